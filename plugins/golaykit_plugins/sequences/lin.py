"""The `lin` family."""

import attrs
import numpy as np

from golaykit import Field
from golaykit_plugins.sequences._base import FieldSequence, power_sum


@attrs.frozen(kw_only=True)
class Lin(FieldSequence):
    """Ternary Tr(y + y^(2*3^j + 1)), for odd n = 2j + 1."""

    @property
    def characteristic(self) -> int:
        return 3

    def check(self) -> None:
        self.require_odd_degree(3)

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        return field.trace(power_sum(field, y, (1, 2 * 3 ** (self.n // 2) + 1)))
