"""The `dickson` permutation."""

import attrs
import numpy as np

from golaykit import Domain, option
from golaykit_plugins._field import FieldOptions, require_coprime
from golaykit_plugins.permutations._shared import constant


@attrs.frozen(kw_only=True)
class Dickson(FieldOptions):
    """The Dickson polynomial D_k(x, a) over GF(N), for gcd(k, N^2 - 1) = 1.

    D_0 = 2, D_1 = x and D_k = x D_(k-1) - a D_(k-2). For a = 0 it is x^k.
    """

    degree: int = option("k.", minimum=1, maximum=2**63, example=5)
    a: int | str = option("The parameter, a field element.", default=1)

    def permutation(self, domain: Domain) -> np.ndarray:
        field = domain.field(self.modulus, self.basis)
        a, x = constant(field, self.a, "a"), field.elements
        if a == 0:
            require_coprime(self.degree, field.order - 1, "gcd(k, N - 1) = 1", "degree")
        else:
            require_coprime(self.degree, field.order**2 - 1, "gcd(k, N^2 - 1) = 1", "degree")
        times, minus, two = field.multiply, field.subtract, 2 % field.p
        # From D_j and D_(j+1), by D_i D_j = D_(i+j) + a^j D_(i-j), a bit of k at a time.
        j, low, high = 0, np.full_like(x, two), x
        for bit in map(int, bin(self.degree)[2:]):
            middle = minus(times(low, high), times(field.power(a, j), x))
            half = high if bit else low
            even = minus(times(half, half), times(two, field.power(a, j + bit)))
            j, low, high = (2 * j + 1, middle, even) if bit else (2 * j, even, middle)
        return field.label(low)
