"""The `five-term` family and its transform, `welch-gong`."""

import attrs
import numpy as np

from golaykit import Field, GolaykitError, option
from golaykit_plugins.sequences._base import FieldSequence, power_sum


@attrs.frozen(kw_only=True)
class FiveTerm(FieldSequence):
    """Binary Tr(t(y)) with five exponents, for n not a multiple of 3.

    With 3k = 1 mod n, t has the exponents 1, 2^k + 1, 4^k + 2^k + 1, 4^k - 2^k + 1 and
    4^k + 2^k - 1.
    """

    n: int = option("The degree; the period is 2^n - 1.", minimum=4, maximum=64, example=7)

    def check(self) -> None:
        if self.n % 3 == 0:
            raise GolaykitError(f"needs an n that is not a multiple of 3, not {self.n}", key="n")

    def t(self, field: Field, y: np.ndarray) -> np.ndarray:
        r = 2 ** pow(3, -1, self.n)
        return power_sum(field, y, (1, r + 1, r * r + r + 1, r * r - r + 1, r * r + r - 1))

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        return field.trace(self.t(field, y))


@attrs.frozen(kw_only=True)
class WelchGong(FiveTerm):
    """Binary Tr(t(y + 1) + 1), with the t of `five-term`, for n not a multiple of 3."""

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        return field.trace(field.add(self.t(field, field.add(y, 1)), 1))
