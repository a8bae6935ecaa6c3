"""The `union` construction."""

import math
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from golaykit import Code, Construction, GolaykitError, Request, option
from golaykit_plugins._limits import require_order
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._stages import side_by_side

# `design` makes a union from sets of one such size, and at most one set of another.
_MAX_OFFERED_PART = 32


@attrs.frozen
class Union:
    """Sets of one length, taken together as one set: the sizes add.

    If each part has K mutually orthogonal sets, so has the union.
    """

    parts: list[Construction] = option(
        "Sets of one length.",
        example=[{"plugin": "golay", "length": 5}, {"plugin": "triad", "length": 5}],
    )
    copies: int = option("How many times the last part is taken.", default=1, minimum=1)

    def code(self) -> Code:
        if not self.parts:
            raise GolaykitError("a union needs at least one part", key="parts")
        codes = [_shared.complementary(part, f"parts[{i}]") for i, part in enumerate(self.parts)]
        for i, code in enumerate(codes):
            if code.length != codes[0].length:
                cause = f"has length {code.length:,}, but the first part has {codes[0].length:,}"
                raise GolaykitError(f"{cause}; a sum can join other lengths", key=f"parts[{i}]")
        size = sum(code.grid[1] for code in codes) + (self.copies - 1) * codes[-1].grid[1]
        require_order(size, 1, "parts", "the size of the union")
        return _union(codes, self.copies)

    def describe(self) -> str:
        return f"union of {_shared.listed([*self.parts[:-1], *self.parts[-1:] * self.copies])}"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        smallest = max(request.sets, 2)
        if request.size < 2 * smallest:
            return
        sizes = range(smallest, min(request.size - smallest, _MAX_OFFERED_PART * request.sets) + 1)
        part = {size: Request(size, request.length, request.q, request.sets) for size in sizes}
        # Powers of 2 have the most lengths, and large parts give the fewest equal members.
        for size in sorted(sizes, key=lambda size: (size.bit_count() > 1, -size)):
            for rest in range(request.size % size, min(sizes.stop, 2 * size), size):
                copies = (request.size - rest) // size
                if copies and (rest in part or not rest):
                    parts = [part[rest], part[size]] if rest else [part[size]]
                    yield {"parts": parts} | ({"copies": copies} if copies > 1 else {})


def _union(codes: list[Code], copies: int) -> Code:
    q, sets = math.lcm(*(code.q for code in codes)), min(code.grid[0] for code in codes)
    order = [*range(len(codes) - 1), *[len(codes) - 1] * copies]
    part_of = np.repeat(order, [codes[part].grid[1] for part in order])
    member_of = np.concatenate([np.arange(codes[part].grid[1]) for part in order])

    def read(rows: list[int], members: list[int], start: int, stop: int) -> np.ndarray:
        out = np.empty((len(rows), len(members), stop - start), np.min_scalar_type(q - 1))
        for part in set(part_of[members].tolist()):
            own = part_of[members] == part
            own_members = member_of[members][own]
            out[:, own] = _shared.read_over(q, codes[part], rows, own_members, range(start, stop))
        return out

    shape = _shared.shape_of(sets, len(part_of), codes[0].length)
    return Code.lazy(read, shape, q, stages=lambda: side_by_side([codes[i] for i in order], sets))
