"""The `linearized` permutation."""

import attrs
import numpy as np

from golaykit import Domain, GolaykitError, option
from golaykit_plugins._field import FieldOptions
from golaykit_plugins.permutations._shared import constant


@attrs.frozen(kw_only=True)
class Linearized(FieldOptions):
    """c_0 x + c_1 x^p + c_2 x^(p^2) + ... over GF(p^n), if 0 is its only root."""

    coefficients: list[int | str] = option("c_0, c_1, ..., at most n.", example=[0, "a"])

    def permutation(self, domain: Domain) -> np.ndarray:
        field = domain.field(self.modulus, self.basis)
        if len(self.coefficients) > field.n:
            cause = f"has {len(self.coefficients)} entries, and {field} takes at most {field.n}"
            raise GolaykitError(cause, key="coefficients")
        images = np.zeros_like(field.elements)
        for i, typed in enumerate(self.coefficients):
            c = constant(field, typed, f"coefficients[{i}]")
            images = field.add(images, field.multiply(c, field.power(field.elements, field.p**i)))
        roots = np.flatnonzero(images == 0)
        if len(roots) > 1:
            cause = f"needs 0 to be the only root in {field}, but {roots[1]} maps to 0 too"
            raise GolaykitError(cause, key="coefficients")
        return field.label(images)
