"""The `table` matrix."""

import attrs

from golaykit import ButsonMatrix, GolaykitError, option
from golaykit_plugins._field import FieldOptions, prime_power


@attrs.frozen(kw_only=True)
class Table(FieldOptions):
    """A matrix typed as its phases.

    With `modulus` or `basis`, permutations on its link use that field.
    """

    phases: list[list[int]] = option("The rows, as phases 0..q-1.", example=[[0, 0], [0, 1]])
    q: int = option("The alphabet size.", minimum=2, example=2)

    def matrix(self) -> ButsonMatrix:
        if self.modulus is None and self.basis is None:
            return ButsonMatrix(self.phases, self.q)
        power = prime_power(len(self.phases))
        if power is None:
            key = "basis" if self.modulus is None else "modulus"
            raise GolaykitError(f"no field has {len(self.phases)} elements", key=key)
        return ButsonMatrix(self.phases, self.q, self.make_field(*power))
