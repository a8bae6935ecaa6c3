"""The `three-term` family."""

import attrs
import numpy as np

from golaykit import Field
from golaykit_plugins.sequences._base import FieldSequence, power_sum


@attrs.frozen(kw_only=True)
class ThreeTerm(FieldSequence):
    """Binary Tr(y + y^(2^k + 1) + y^(2^k + 2^(k-1) + 1)), for odd n = 2k + 1 >= 5."""

    def check(self) -> None:
        self.require_odd_degree(5)

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        k = self.n // 2
        return field.trace(power_sum(field, y, (1, 2**k + 1, 2**k + 2 ** (k - 1) + 1)))
