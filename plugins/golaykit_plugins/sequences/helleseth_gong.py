"""The `helleseth-gong` family."""

import attrs
import numpy as np

from golaykit import Field, GolaykitError, option
from golaykit_plugins._field import require_coprime
from golaykit_plugins.sequences._base import AnyPrimeSequence


@attrs.frozen(kw_only=True)
class HellesethGong(AnyPrimeSequence):
    """Tr(sum of u_i y^((Q^(2i) + 1)/2) for i = 0..j), for odd p, n = (2j + 1)k and Q = p^k.

    With indices modulo 2j + 1, b_(is) = b_(-is) = (-1)^i. Then u_0 = 1/2 and u_i = b_(2i).
    """

    p: int = option("The characteristic, an odd prime.", minimum=3, example=3)
    k: int = option("A divisor of n with n/k odd.", default=1, minimum=1)
    s: int = option("The step, prime to n/k.", default=1, minimum=1)

    def check(self) -> None:
        if self.n % self.k or self.n // self.k % 2 == 0:
            raise GolaykitError(f"needs n/k to be an odd integer, not {self.n}/{self.k}", key="k")
        require_coprime(self.s, self.n // self.k, "gcd(s, n/k) = 1", "s")

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        odd = self.n // self.k
        b = {side * i * self.s % odd: (-1) ** i for i in range(odd // 2 + 1) for side in (1, -1)}
        total = np.zeros_like(y)
        for i in range(odd // 2 + 1):
            u = b[2 * i] if i else (self.p + 1) // 2
            total += u * field.trace(field.power(y, (self.p ** (2 * i * self.k) + 1) // 2))
        return total % self.p
