"""The `dft` matrix."""

from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import ButsonMatrix, Request, option
from golaykit_plugins._limits import require_order
from golaykit_plugins.matrices._offers import Options, accepts


@attrs.frozen
class Dft:
    """The Fourier matrix u*v modulo N, over q = N."""

    size: int = option("The order N.", minimum=2, example=5)

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        if request.size >= 2 and accepts(request, request.size):
            yield {"size": request.size}

    def matrix(self) -> ButsonMatrix:
        require_order(self.size, 1, "size")
        labels = np.arange(self.size, dtype=np.int32)
        return ButsonMatrix(np.outer(labels, labels) % self.size, q=self.size)
