"""The `kronecker` matrix."""

import math

import attrs
import numpy as np

from golaykit import ButsonMatrix, GolaykitError, MatrixSource, option
from golaykit_plugins._limits import require_order


@attrs.frozen
class Kronecker:
    """The Kronecker product of matrices, over the least alphabet that holds them all."""

    factors: list[MatrixSource] = option(
        "The matrices; the first varies slowest.",
        example=[{"plugin": "dft", "size": 2}, {"plugin": "dft", "size": 3}],
    )

    def matrix(self) -> ButsonMatrix:
        if not self.factors:
            raise GolaykitError("needs at least one matrix", key="factors")
        matrices = []
        for factor in self.factors:
            matrices.append(factor.matrix())
            require_order(math.prod(matrix.size for matrix in matrices), 1, "factors")
        q = math.lcm(*(matrix.q for matrix in matrices))
        phases = np.zeros((1, 1), np.int64)
        for matrix in matrices:
            scaled = matrix.phases.astype(np.int64) * (q // matrix.q)
            size = len(phases) * matrix.size
            phases = (phases[:, None, :, None] + scaled[:, None]).reshape(size, size) % q
        return ButsonMatrix(phases, q)
