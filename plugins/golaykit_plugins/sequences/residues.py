"""The binary families of prime period: `legendre` and `hall`."""

import math

import attrs
import numpy as np

from golaykit import Field, GolaykitError, TwoLevelSequence, option
from golaykit_plugins._field import prime_power


@attrs.frozen
class Legendre:
    """Binary, 0 on the nonzero squares modulo a prime period = 3 mod 4."""

    period: int = option("A prime that is 3 modulo 4.", minimum=3, maximum=2**24, example=11)

    @property
    def matrix_order(self) -> int:
        return self.period + 1

    def sequence(self) -> TwoLevelSequence:
        if prime_power(self.period) != (self.period, 1) or self.period % 4 != 3:
            raise GolaykitError(f"needs a prime = 3 mod 4, not {self.period}", key="period")
        values = np.ones(self.period, np.uint8)
        values[np.arange(1, self.period) ** 2 % self.period] = 0
        return TwoLevelSequence(values, 2)


@attrs.frozen
class Hall(Legendre):
    """Binary, 0 on the sextic classes 0, 1 and 3 modulo a prime period 4a^2 + 27.

    The classes are numbered by a primitive root that puts 3 in class 1.
    """

    period: int = option("A prime of the form 4a^2 + 27.", minimum=3, maximum=2**24, example=31)

    def sequence(self) -> TwoLevelSequence:
        a = math.isqrt(max(0, self.period - 27) // 4)
        if prime_power(self.period) != (self.period, 1) or 4 * a * a + 27 != self.period:
            cause = f"needs a prime 4a^2 + 27 (31, 43, 127, 223, 283, ...), not {self.period}"
            raise GolaykitError(cause, key="period")
        field = Field(self.period)
        # 3 is in class 1 or 5; in the second case the inverse root numbers the classes.
        classes = field.log(field.elements) * field.log(3) % 6
        return TwoLevelSequence(~np.isin(classes, (0, 1, 3)) | (field.elements == 0), 2)
