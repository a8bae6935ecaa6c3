"""The `affine` permutation."""

import attrs
import numpy as np

from golaykit import Domain, GolaykitError, option
from golaykit_plugins._field import FieldOptions, require_coprime
from golaykit_plugins.permutations._shared import constant


@attrs.frozen(kw_only=True)
class Affine(FieldOptions):
    """a*x + b: in the field of the link's matrix if it has one, else modulo N.

    A `modulus`, a `basis` or a coefficient typed as text asks for GF(N) in any case.
    """

    a: int | str = option("The factor.", default=1, example=2)
    b: int | str = option("The offset.", default=0, example=1)

    def permutation(self, domain: Domain) -> np.ndarray:
        a, b, size = self.a, self.b, domain.size
        wants_field = domain.matrix_field or self.modulus or self.basis
        if isinstance(a, int) and isinstance(b, int) and not wants_field:
            require_coprime(a, size, "gcd(a, N) = 1", "a")
            return (a % size * np.arange(size) + b % size) % size
        field = domain.field(self.modulus, self.basis)
        factor = constant(field, a, "a")
        if factor == 0:
            raise GolaykitError(f"needs a factor other than 0 in {field}", key="a")
        return field.label(
            field.add(field.multiply(factor, field.elements), constant(field, b, "b"))
        )
