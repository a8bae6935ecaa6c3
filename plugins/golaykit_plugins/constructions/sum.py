"""The `sum` construction."""

import math
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import attrs
import numpy as np

import golaykit
from golaykit import Code, Construction, GolaykitError, MatrixSource, Request, Stage, option
from golaykit_plugins._limits import require_order
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._stages import mixing, side_by_side

_MAX_OFFERED_PARTS = 32


@attrs.frozen
class Sum:
    """Sets of one size, end to end: the lengths add, and so do the sizes.

    From two sets x and y it gives every x_i followed by y_i, and then every x_i followed by -y_i.
    For t parts, the rows of a Butson matrix of order t take the place of the signs. If each part
    has K mutually orthogonal sets, so has the sum.
    """

    parts: list[Construction] = option(
        "Two or more sets of one size.",
        example=[{"plugin": "golay", "length": 10}, {"plugin": "golay", "length": 2}],
    )
    matrix: MatrixSource | None = option(
        "A matrix whose order is the number of parts; by default the DFT matrix.", default=None
    )

    def code(self) -> Code:
        count = len(self.parts)
        if count < 2:
            raise GolaykitError(f"a sum needs at least 2 parts, not {count}", key="parts")
        codes = [_shared.complementary(part, f"parts[{i}]") for i, part in enumerate(self.parts)]
        size = codes[0].grid[1]
        for i, code in enumerate(codes):
            if code.grid[1] != size:
                cause = f"has size {code.grid[1]}, but the first part has size {size}"
                raise GolaykitError(f"{cause}; a sum needs one size", key=f"parts[{i}]")
        require_order(count * size, 1, "parts", "the size of the sum")
        matrix = (
            self.matrix.matrix() if self.matrix else golaykit.matrix("golaykit:dft", size=count)
        )
        if matrix.size != count:
            cause = f"has order {matrix.size}, but there are {count} parts"
            raise GolaykitError(cause, key="matrix")
        return _sum(codes, matrix)

    def describe(self) -> str:
        return f"sum of {_shared.listed(self.parts)}"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        # Unions and products reach the larger sizes with far fewer parts.
        largest_part = max(4, 2 * request.sets)
        for count in _shared.divisors(request.size)[1:-1]:
            size = request.size // count
            is_small = size <= largest_part or len(_shared.divisors(size)) == 2
            is_sum_of_sums = count % 2 == 0 and count > 2 and 2 * size <= largest_part
            if count > min(request.length, _MAX_OFFERED_PARTS) or request.sets > size:
                return
            if not is_small or is_sum_of_sums:
                continue
            part = Request(size, request.length, request.q, request.sets)
            if count > 2:
                yield {"matrix": Request(count, q=request.q), "parts": golaykit.Split(part, count)}
            elif _shared.has_alphabet(request, 2):
                yield {"parts": golaykit.Split(part, 2)}


def _sum(codes: list[Code], matrix: "golaykit.ButsonMatrix") -> Code:
    q = math.lcm(matrix.q, *(code.q for code in codes))
    sets, size = min(code.grid[0] for code in codes), codes[0].grid[1]
    *offsets, length = accumulate((code.length for code in codes), initial=0)
    turns = _shared.widened(matrix.phases, matrix.q, q)

    def read(rows: list[int], members: list[int], start: int, stop: int) -> np.ndarray:
        groups, own_members = np.divmod(members, size)
        pieces = []
        for column, (code, offset) in enumerate(zip(codes, offsets, strict=True)):
            if span := range(max(start - offset, 0), min(stop - offset, code.length)):
                piece = _shared.read_over(q, code, rows, own_members, span)
                pieces.append(_shared.add_phases(piece, turns[groups, column, None], q))
        return np.concatenate(pieces, axis=-1)

    def stages() -> list[Stage] | None:
        parts = side_by_side(codes, sets)
        return parts and [*parts, mixing(matrix.phases, matrix.q, offsets, size)]

    return Code.lazy(read, _shared.shape_of(sets, len(codes) * size, length), q, stages=stages)
