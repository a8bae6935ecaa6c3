"""The `base-sequences` construction."""

from collections.abc import Iterator
from typing import Any

import attrs

from golaykit import Claim, Code, Construction, GolaykitError, Request, option
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._strung import ONE, A, B, strung
from golaykit_plugins.constructions.golay import Golay
from golaykit_plugins.seeds.base_sequences import has_adjacent, is_golay_length, joined
from golaykit_plugins.seeds.tables import as_signs


@attrs.frozen
class BaseSequences:
    """The set of size 4 and length 2n + 1 from base sequences BS(n+1, n).

    Base sequences A, B, C, D have the lengths n+1, n+1, n, n, and their autocorrelations cancel.
    The set is A|C, A|-C, B|D, B|-D. They come from our search, or they are a|+, a|-, b, b for a
    Golay pair (a, b) of length n.
    """

    n: int | None = option(
        "For binary ones: the length of a binary Golay pair, or an n that our search reached.",
        default=None,
        minimum=1,
        example=6,
    )
    pair: Construction | None = option("Or make them from this Golay pair.", default=None)

    def code(self) -> Code:
        if (self.n is None) == (self.pair is None):
            raise GolaykitError("give either n or pair", key="n")
        if self.n is not None and not is_golay_length(self.n):
            rows = _shared.seed("base_sequences", self.n, "n", "no BS(n+1, n) with n = {}")
            return _shared.short_code(joined(as_signs(rows)) < 0, 2)
        pair = _shared.pair(self.pair or Golay(self.n or 1), "pair")
        return strung(pair, {A: (1, 1, 1, 1), ONE: (1, 1, -1, -1), B: (1, -1, 1, -1)}, Claim())

    def describe(self) -> str:
        if self.n is None:
            return f"base sequences from ({self.pair})"
        return f"base sequences BS({self.n + 1}, {self.n}) of length {2 * self.n + 1}"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        n, odd = divmod(request.length, 2)
        if (
            (request.size, request.sets) == (4, 1)
            and n
            and odd
            and _shared.has_alphabet(request, 2)
        ):
            if has_adjacent(request.length):
                yield {"n": n}
            yield {"pair": Request(2, n, request.q)}
