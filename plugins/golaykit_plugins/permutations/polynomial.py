"""The `polynomial` permutation."""

import attrs
import numpy as np

from golaykit import Domain, option
from golaykit_plugins._field import FieldOptions
from golaykit_plugins.permutations._shared import evaluate, require_bijection


@attrs.frozen(kw_only=True)
class Polynomial(FieldOptions):
    """A typed permutation polynomial over GF(N), such as `(x+1)^3 + 4` or `a^2*x`."""

    poly: str = option("The polynomial in x; a is the root of the modulus.", example="x^3")

    def permutation(self, domain: Domain) -> np.ndarray:
        field = domain.field(self.modulus, self.basis)
        images = field.label(evaluate(field, self.poly, "poly"))
        return require_bijection(images, self.poly, str(field), "poly")
