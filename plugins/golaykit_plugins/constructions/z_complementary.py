"""The `z-complementary` construction."""

import math

import attrs
import numpy as np

from golaykit import Claim, Code, Construction, MatrixSource, Stage, option, unit_roots
from golaykit_plugins._limits import require_order
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._stages import between_identities


@attrs.frozen
class ZComplementary:
    """More sets than members: P M sets of length P L whose correlations cancel for |shift| < L.

    Set r M + k is row r of a Butson matrix of order P, in a Kronecker product with set k of the
    base, which has M sets of length L. From a complete code, no more sets with this zone exist.
    """

    base: Construction = option(
        "Mutually orthogonal sets; a complete code gives the most.",
        example={"plugin": "golay", "length": 10},
    )
    matrix: MatrixSource = option("The matrix.", example={"plugin": "dft", "size": 2})

    def code(self) -> Code:
        base, matrix = _shared.complementary(self.base, "base"), self.matrix.matrix()
        sets, size, width = base.grid
        require_order(matrix.size * sets, 1, "matrix", "the number of sets")
        q = math.lcm(base.q, matrix.q)
        turns = _shared.widened(matrix.phases, matrix.q, q)

        def rectangle(
            rows: np.ndarray, members: np.ndarray, blocks: range, within: range
        ) -> np.ndarray:
            matrix_rows, own_rows = np.divmod(rows, sets)
            phases = _shared.read_over(q, base, own_rows, members, within)
            row_turns = turns[matrix_rows, blocks.start : blocks.stop]
            return _shared.add_phases(phases[:, :, None], row_turns[:, None, :, None], q)

        def stages() -> list[Stage] | None:
            rows, blocks = np.indices(matrix.phases.shape).reshape(2, -1)
            weights = unit_roots(matrix.q)[matrix.phases.ravel()]
            first = between_identities(
                1, Stage((matrix.size, 1), rows, 0 * rows, blocks, weights), sets, width
            )
            return None if base.stages is None else [first, *base.stages]

        shape = (matrix.size * sets, size, matrix.size * width)
        read = _shared.read_in_blocks(rectangle, width)
        return Code.lazy(read, shape, q, claim=Claim(zone=width - 1), stages=stages)

    def describe(self) -> str:
        return f"Z-complementary sets from ({self.base}) and {self.matrix}"
