"""The `matrix` construction."""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from golaykit import Code, MatrixSource, Request, Stage, option, unit_roots


@attrs.frozen
class Matrix:
    """A Butson matrix of order N as a complete code of N sets of length 1."""

    matrix: MatrixSource = option("The matrix.", example={"plugin": "dft", "size": 3})

    def code(self) -> Code:
        matrix = self.matrix.matrix()
        return Code.lazy(
            lambda rows, members, start, stop: matrix.phases[np.ix_(rows, members)][..., None],
            (matrix.size, matrix.size, 1),
            matrix.q,
            stages=lambda: [Stage.from_matrix(unit_roots(matrix.q)[matrix.phases])],
        )

    def describe(self) -> str:
        return f"{self.matrix}, length 1"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        if request.length == 1:
            yield {"matrix": Request(request.size, q=request.q)}
