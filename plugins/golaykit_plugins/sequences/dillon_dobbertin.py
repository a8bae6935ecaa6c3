"""The `dillon-dobbertin` family."""

import attrs
import numpy as np

from golaykit import Field, option
from golaykit_plugins._field import require_coprime
from golaykit_plugins.sequences._base import FieldSequence, zero_on


@attrs.frozen(kw_only=True)
class DillonDobbertin(FieldSequence):
    """Binary, 0 on the image of (x+1)^d + x^d + 1, where d = 4^k - 2^k + 1 and gcd(k, n) = 1."""

    k: int = option("The parameter of the Kasami exponent d.", minimum=1, example=2)

    def check(self) -> None:
        require_coprime(self.k, self.n, "gcd(k, n) = 1", "k")

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        r = 2 ** (self.k % self.n)
        d, x = r * r - r + 1, field.elements
        image = field.add(field.add(field.power(field.add(x, 1), d), field.power(x, d)), 1)
        return zero_on(image, field, y)
