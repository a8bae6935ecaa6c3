"""Refusing a large table before it is made; the core would refuse it only afterwards."""

from golaykit import GolaykitError

_MATRIX_ORDER = 4096


def require_order(base: int, exponent: int, key: str, what: str = "the matrix's order") -> None:
    """Refuse a matrix of order base^exponent if that is past the limit."""
    if exponent > 64 or base**exponent > _MATRIX_ORDER:
        order = f"{base:,}" if exponent == 1 else f"{base}^{exponent}"
        cause = f"{what} is {order}, above the limit of {_MATRIX_ORDER:,}"
        raise GolaykitError(cause, key=key)
