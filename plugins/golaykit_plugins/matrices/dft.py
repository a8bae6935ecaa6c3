"""The `dft` matrix."""

import attrs
import numpy as np

from golaykit import ButsonMatrix, option
from golaykit_plugins._limits import require_order


@attrs.frozen
class Dft:
    """The Fourier matrix u*v modulo N, over q = N."""

    size: int = option("The order N.", minimum=2, example=5)

    def matrix(self) -> ButsonMatrix:
        require_order(self.size, 1, "size")
        labels = np.arange(self.size, dtype=np.int32)
        return ButsonMatrix(np.outer(labels, labels) % self.size, q=self.size)
