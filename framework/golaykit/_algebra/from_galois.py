"""Polynomials and fields of the galois package, in place of their text."""

from __future__ import annotations

import sys
from typing import Any


class TypedPolynomial(str):
    """The text of a `galois.Poly`. Its coefficients have a meaning only in their own field."""

    p: int
    modulus: tuple[int, ...] | None
    """That of the coefficients' field, x^0 first; None for a prime field."""


def is_galois_field(value: object) -> bool:
    """Whether it is a class that `galois.GF` made. A caller who has one has imported galois."""
    galois: Any = sys.modules.get("galois")
    return bool(galois) and isinstance(value, type) and issubclass(value, galois.FieldArray)


def as_text(value: Any, *, is_modulus: bool = False) -> Any:
    """A `galois.Poly` as text, and in place of a modulus a field too. Other values pass."""
    galois: Any = sys.modules.get("galois")
    if is_modulus and is_galois_field(value):
        value = value.irreducible_poly
    if not (galois and isinstance(value, galois.Poly)):
        return value
    # str(value) depends on the user's display settings.
    terms = zip(value.nonzero_coeffs.tolist(), value.nonzero_degrees.tolist(), strict=True)
    text = TypedPolynomial(" + ".join(_term(c, power) for c, power in terms) or "0")
    field = value.field
    text.p = int(field.characteristic)
    is_prime_field = field.degree == 1
    text.modulus = None if is_prime_field else tuple(field.irreducible_poly.coeffs.tolist()[::-1])
    return text


def _term(coefficient: int, power: int) -> str:
    variable = "" if power == 0 else "x" if power == 1 else f"x^{power}"
    return variable if coefficient == 1 and variable else f"{coefficient}{variable}"
