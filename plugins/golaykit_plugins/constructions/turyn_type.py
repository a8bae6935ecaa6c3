"""The `turyn-type` construction."""

from collections.abc import Iterator
from typing import Any

import attrs

from golaykit import Code, Request, option
from golaykit_plugins.constructions import _shared
from golaykit_plugins.seeds.base_sequences import from_turyn_type, has_turyn_type, joined
from golaykit_plugins.seeds.tables import as_signs


@attrs.frozen
class TurynType:
    """The binary set of size 4 and length 3n - 1 from Turyn-type sequences TT(n).

    X, Y, Z, W have the lengths n, n, n, n-1. Their autocorrelations cancel when those of Z and W
    count twice. So Z|W, Z|-W, X, Y are base sequences.
    """

    n: int = option("An even n for which our search found them.", minimum=2, example=8)

    def code(self) -> Code:
        rows = _shared.seed("turyn_type", self.n, "n", "no TT({})")
        return _shared.short_code(joined(from_turyn_type(as_signs(rows))) < 0, 2)

    def describe(self) -> str:
        return f"Turyn-type sequences TT({self.n}) of length {3 * self.n - 1}"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        fits = (request.size, request.sets) == (4, 1) and _shared.has_alphabet(request, 2)
        if fits and has_turyn_type(request.length):
            yield {"n": (request.length + 1) // 3}
