"""The modulus and the primitive element of a field. No other module imports galois.

A modulus is a tuple of coefficients, that of x^0 first.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, TypeAlias

from golaykit._algebra import polynomial
from golaykit._algebra.from_galois import TypedPolynomial, as_text
from golaykit._algebra.integers import is_primitive_root, least_primitive_root
from golaykit._base.errors import GolaykitError, brief

Modulus: TypeAlias = tuple[int, ...]

_galois_lock = threading.Lock()


@lru_cache(maxsize=256)
def default_modulus(p: int, n: int) -> Modulus:
    """The Conway polynomial."""
    if n == 1:
        return (-least_primitive_root(p) % p, 1)
    with _galois(p) as galois:
        conway = galois.conway_poly(p, n, search=True)
        return tuple(int(c) for c in conway.coeffs[::-1])


def parse_modulus(text: str, p: int, n: int) -> Modulus:
    """A typed monic polynomial of degree n."""
    text = as_text(text, is_modulus=True)
    require_coefficients_in(text, p, None)
    terms = polynomial.expand(text, {"x": 0}, p)
    coefficients = {monomial[0][1] if monomial else 0: c for monomial, c in terms.items()}
    degree = max(coefficients, default=0)
    if degree != n:
        raise GolaykitError(f"{brief(text)} has degree {brief(degree)}, and GF({p}^{n}) needs {n}")
    if coefficients[n] != 1:
        raise GolaykitError(f"{brief(text)} is not monic: x^{n} must have the coefficient 1")
    return tuple(coefficients.get(power, 0) for power in range(n + 1))


def require_coefficients_in(text: str, p: int, modulus: Modulus | None) -> None:
    """Refuse a `galois.Poly` whose coefficients are elements of another field than this one."""
    if isinstance(text, TypedPolynomial) and (text.p != p or text.modulus not in (None, modulus)):
        theirs, ours = _field_name(text.p, text.modulus), _field_name(p, modulus)
        raise GolaykitError(f"the polynomial is over {theirs}, but the field here is {ours}")


def _field_name(p: int, modulus: Modulus | None) -> str:
    if modulus is None or len(modulus) == 2:
        return f"GF({p})"
    return f"GF({p}^{len(modulus) - 1}) with the modulus {format_modulus(modulus)}"


def format_modulus(modulus: Modulus) -> str:
    """`x^2 + 2x + 2`."""
    terms = []
    for power, c in reversed(list(enumerate(modulus))):
        variable = "" if power == 0 else "x" if power == 1 else f"x^{power}"
        if c:
            terms.append(variable if c == 1 and variable else f"{c}{variable}")
    return " + ".join(terms)


@lru_cache(maxsize=256)
def primitive_element(p: int, modulus: Modulus) -> int:
    """The root of the modulus if it is primitive, else the least primitive element."""
    if len(modulus) == 2:
        root = -modulus[0] % p
        return root if is_primitive_root(root, p) else least_primitive_root(p)
    with _galois(p) as galois:
        poly = galois.Poly(modulus[::-1], field=galois.GF(p))
        if not poly.is_irreducible():
            factor = format_modulus(tuple(int(c) for c in poly.factors()[0][0].coeffs[::-1]))
            raise GolaykitError(
                f"{format_modulus(modulus)} is reducible over GF({p}): {factor} divides it"
            )
        return int(galois.primitive_element(poly))


@contextmanager
def _galois(p: int) -> Iterator[Any]:
    """galois with GF(p) uncompiled: compiling takes seconds, and this work milliseconds."""
    import galois

    with _galois_lock:
        # The class is shared with the user's own galois code, so its mode is put back.
        modes = {field: field.ufunc_mode for field in galois.FieldArray.__subclasses__()}
        prime_field = galois.GF(p, compile="python-calculate")
        try:
            yield galois
        finally:
            prime_field.compile(modes.get(prime_field, "auto"))
