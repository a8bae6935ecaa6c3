"""The `monomial` permutation."""

import attrs
import numpy as np

from golaykit import Domain, option
from golaykit_plugins._field import FieldOptions, require_coprime


@attrs.frozen(kw_only=True)
class Monomial(FieldOptions):
    """x^k over GF(N), for gcd(k, N - 1) = 1."""

    exponent: int = option("k.", minimum=1, example=3)

    def permutation(self, domain: Domain) -> np.ndarray:
        field = domain.field(self.modulus, self.basis)
        require_coprime(self.exponent, field.order - 1, "gcd(k, N - 1) = 1", "exponent")
        return field.label(field.power(field.elements, self.exponent))
