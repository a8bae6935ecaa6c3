"""Refusing a large table before it is made; the core would refuse it only afterwards."""

from golaykit.toolkit import limits


def require_order(base: int, exponent: int, key: str, what: str = "the matrix's order") -> None:
    """Refuse a matrix of order base^exponent if that is past the limit."""
    if exponent == 1 or base < 2:
        limits.refuse_above(limits.MATRIX_ORDER, base, what, key=key)
    else:
        limits.limited_power(base, exponent, limits.MATRIX_ORDER, what, key=key)
