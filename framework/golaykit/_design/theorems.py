"""The theorems by which `design` calls a request impossible."""

from __future__ import annotations

from functools import lru_cache

from golaykit._algebra.integers import can_cancel, prime_factors
from golaykit._host.interfaces import Request


def obstacle(request: Request, *, quickly: bool = False) -> str:
    """Why no such sets exist, or "" if no theorem here says so.

    With `quickly`, only the small prime factors of the length are looked at.
    """
    size, length, q, sets = request.size, request.length, request.q, request.sets
    if sets > size:
        return f"at most {size} sets of size {size} can be mutually orthogonal"
    if q is None or length == sets == 1:
        return ""
    if not can_cancel(size, q):
        product = "each sequence" if length > 1 else "each column of two orthogonal rows"
        return (
            f"{'at the largest shift ' * (length > 1)}{product} gives one root of unity, and for "
            f"q = {q} no {size} of them sum to 0"
        )
    if length == 1:
        return _matrix_obstacle(size, q, sets)
    return _binary_obstacle(size, length, quickly) if q == 2 else ""


def _binary_obstacle(size: int, length: int, quickly: bool) -> str:
    # Each periodic autocorrelation of a binary sequence equals its length modulo 4.
    if length % 2 and size % 4:
        if size == 2:
            return "a binary Golay pair has even length"
        return "the size of a binary set of odd length is a multiple of 4"
    if size > 2:
        return ""
    # Eliahou, Kervaire and Saffari.
    for p in (3, 7, 11) if quickly else prime_factors(length):
        if p % 4 == 3 and length % p == 0:
            return f"the length of a binary Golay pair has no prime factor 3 mod 4, such as {p}"
    return ""


def _matrix_obstacle(size: int, q: int, rows: int) -> str:
    """These hold for length 1 only. They say nothing about longer sequences."""
    if q == 2 and rows > 2 and size % 4:
        return "three orthogonal rows of 1 and -1 have a length that is a multiple of 4"
    if rows < size or size % 2 == 0:
        return ""
    # The determinant times its conjugate is size^size. A prime of this kind cannot divide such a
    # product to an odd power (Winterhof).
    for p in prime_factors(size):
        if q % p and _exponent(p, size) % 2 and _has_power_minus_one(p, q):
            return (
                f"no Butson matrix BH({size}, {q}) exists, because the order is odd, it has the "
                f"prime {p} to an odd power, and a power of {p} is -1 mod {q}"
            )
    return ""


@lru_cache(maxsize=4096)
def _has_power_minus_one(p: int, q: int) -> bool:
    return any(pow(p, j, q) == q - 1 for j in range(1, q))


def _exponent(prime: int, number: int) -> int:
    return 0 if number % prime else 1 + _exponent(prime, number // prime)
