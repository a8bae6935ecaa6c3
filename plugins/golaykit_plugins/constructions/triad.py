"""The `triad` construction."""

from collections.abc import Iterator
from typing import Any

import attrs

from golaykit import Code, Request, option
from golaykit_plugins.constructions import _shared
from golaykit_plugins.seeds.tables import read_table


@attrs.frozen
class Triad:
    """A short set of size 3 with q = 3, found by search. `concatenate` triples its length."""

    length: int = option("One of the lengths that were found.", minimum=1, example=5)

    def code(self) -> Code:
        rows = _shared.seed("triads", self.length, "length", "no triad of length {}")
        return _shared.short_code([[int(digit) for digit in row] for row in rows], 3)

    def describe(self) -> str:
        return f"ternary triad of length {self.length}"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        fits = (request.size, request.sets) == (3, 1) and _shared.has_alphabet(request, 3)
        if fits and request.length in read_table("triads"):
            yield {"length": request.length}
