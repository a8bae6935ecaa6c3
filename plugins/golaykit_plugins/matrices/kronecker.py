"""The `kronecker` matrix."""

import math
from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import ButsonMatrix, GolaykitError, MatrixSource, Request, option
from golaykit_plugins._limits import require_order
from golaykit_plugins.matrices._offers import Options


@attrs.frozen
class Kronecker:
    """The Kronecker product of matrices, over the least alphabet that holds them all."""

    factors: list[MatrixSource] = option(
        "The matrices; the first varies slowest.",
        example=[{"plugin": "dft", "size": 2}, {"plugin": "dft", "size": 3}],
    )

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        for first in range(2, math.isqrt(request.size) + 1):
            if request.size % first == 0:
                orders = first, request.size // first
                yield {"factors": [Request(order, q=request.q) for order in orders]}

    def matrix(self) -> ButsonMatrix:
        if not self.factors:
            raise GolaykitError("needs at least one matrix", key="factors")
        matrices = []
        for factor in self.factors:
            matrices.append(factor.matrix())
            require_order(math.prod(matrix.size for matrix in matrices), 1, "factors")
        q = math.lcm(*(matrix.q for matrix in matrices))
        phases = np.zeros((1, 1), np.min_scalar_type(2 * q))
        for matrix in matrices:
            scaled = matrix.phases.astype(phases.dtype) * (q // matrix.q)
            size = len(phases) * matrix.size
            phases = (phases[:, None, :, None] + scaled[:, None]).reshape(size, size)
            # The sums are below 2q, and an unsigned difference below 0 becomes large.
            phases = np.minimum(phases, phases - q)
        return ButsonMatrix(phases, q)
