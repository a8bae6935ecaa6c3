"""The options that every plugin with a field has."""

import math

import attrs

from golaykit import Field, GolaykitError, option
from golaykit.toolkit import digit_system, is_prime


@attrs.frozen(kw_only=True)
class FieldOptions:
    """Chooses the field's modulus and the basis of its labels."""

    modulus: str | None = option(
        "The field's irreducible polynomial; by default the Conway polynomial.", default=None
    )
    basis: list[int | str] | None = option(
        "The elements that the digits of a label multiply; by default 1, a, a^2, ...", default=None
    )

    def make_field(self, p: int, n: int) -> Field:
        return Field(p, n, self.modulus, self.basis)


def require_coprime(value: int, other: int, rule: str, key: str) -> None:
    """Refuse with a rule such as `gcd(r, p^l - 1) = 1` and the numbers that break it."""
    if (common := math.gcd(value, other)) != 1:
        raise GolaykitError(f"needs {rule}, but gcd({value}, {other}) = {common}", key=key)


def prime_power(number: int) -> tuple[int, int] | None:
    """(p, n) with number = p^n, if there are such."""
    p, n = digit_system(number)
    return (p, n) if is_prime(p) else None
