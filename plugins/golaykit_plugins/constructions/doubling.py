"""The `doubling` construction."""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from golaykit import Code, Construction, GolaykitError, Request, Stage, option
from golaykit_plugins._limits import require_order
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._stages import between_identities

# The phases of X, Y and -X for the symbols 1, i, -1, -i.
_BLOCKS = np.array([[0, 0, 1, 1], [0, 1, 1, 0], [1, 1, 0, 0]], np.uint8)


@attrs.frozen
class Doubling:
    """A binary code from a quaternary one, with twice the size and twice the number of sets.

    With X = Re C + Im C and Y = Re C - Im C, it is [[X, Y], [Y, -X]] in blocks over set and member.
    """

    base: Construction = option("A code with q = 4.", example={"plugin": "golay", "length": 3})

    def code(self) -> Code:
        base = _shared.complementary(self.base, "base")
        if 4 % base.q:
            raise GolaykitError(f"must have q = 2 or 4, not q = {base.q}", key="base")
        sets, size, length = base.grid
        require_order(2 * size, 1, "base", "the doubled size")

        def read(rows: list[int], members: list[int], start: int, stop: int) -> np.ndarray:
            (lower, own_rows), (right, own_members) = (
                np.divmod(rows, sets),
                np.divmod(members, size),
            )
            phases = _shared.read_over(4, base, own_rows, own_members, range(start, stop))
            phases += (4 * (lower[:, None] + right)).astype(np.uint8)[..., None]
            return _BLOCKS.take(phases)

        def stages() -> list[Stage] | None:
            signs = between_identities(1, Stage.from_matrix([[1, 1], [1, -1]]), size)
            return None if base.stages is None else [*map(_real, base.stages), signs]

        return Code.lazy(read, (2 * sets, 2 * size, length), 2, digits=base.digits, stages=stages)

    def describe(self) -> str:
        return f"({self.base}) doubled to binary"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        # With q = 4 at hand, a product with a matrix of order 2 does the same.
        binary_only = request.q is not None and request.q % 4 == 2
        if binary_only and request.size % 2 == 0 and request.size > 2:
            yield {"base": Request(request.size // 2, request.length, 4, -(-request.sets // 2))}


def _real(stage: Stage) -> Stage:
    """[[Re, Im], [-Im, Re]]. Such matrices multiply as the complex ones do."""
    height, width = stage.shape
    real, imaginary = stage.weights.real, stage.weights.imag
    weights = np.concatenate([real, imaginary, -imaginary, real])
    rows = np.concatenate([stage.rows + top for top in (0, 0, height, height)])
    columns = np.concatenate([stage.columns + left for left in (0, width, 0, width)])
    terms = (values[weights != 0] for values in (rows, columns, np.tile(stage.delays, 4), weights))
    return Stage((2 * height, 2 * width), *terms)
