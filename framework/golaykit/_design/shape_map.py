"""Which arrays can be built, for all the shapes up to some sides."""

from __future__ import annotations

from golaykit._base import limits
from golaykit._design.query import Query
from golaykit._host.interfaces import Request
from golaykit._host.registry import Registry

MAX_SIDE = 128
KINDS = {
    "B": "a binary pair",
    "Q": "a quaternary pair",
    "f": "a pair with free phases",
    "4": "a binary set of four",
}
"""By their letters, the best first."""


def shape_map(rows: int, columns: int, registry: Registry) -> list[list[str]]:
    """For each shape from 1 x 1 on, the letters of the kinds that reach it."""
    limits.refuse_above(MAX_SIDE, max(rows, columns), "a side of the map", key="--array")
    query = Query(registry, None, 1)

    def letters(*sides: int) -> str:
        def request(size: int, q: int | None) -> Request:
            return Request(size, sides[0] * sides[1], q, array=sides)

        binary, quaternary, four = (query.has(request(*kind)) for kind in ((2, 2), (2, 4), (4, 2)))
        reached = binary, quaternary, quaternary or query.has_approximation(request(2, None)), four
        return "".join(letter for letter, has in zip(KINDS, reached, strict=True) if has)

    return [[letters(r, c) for c in range(1, columns + 1)] for r in range(1, rows + 1)]
