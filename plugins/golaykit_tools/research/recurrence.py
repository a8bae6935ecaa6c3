"""The linear complexity and the trace representation of a periodic sequence over GF(p)."""

from __future__ import annotations

from contextlib import nullcontext

import numpy as np
from numpy.typing import ArrayLike

from golaykit import Field, GolaykitError
from golaykit.toolkit import IntArray, as_alphabet, as_phases, digit_system, limits, one_blas_thread

_MAX_COMPLEXITY = 2**15
_MAX_TRACE_WORK = 2**29
_SHORT_PERIOD = 2**12


def linear_complexity(values: ArrayLike, p: int = 2) -> int:
    """The length of the shortest linear feedback shift register that generates a sequence.

    Parameters
    ----------
    values : array_like of int, shape (period,)
        One period, as elements of GF(p).
    p : int
        A prime.

    Returns
    -------
    int

    Examples
    --------
    >>> import golaykit
    >>> golaykit.linear_complexity([1, 0, 0, 1, 0, 1, 1])
    3
    """
    p = as_alphabet(p, "p")
    return len(_connection(_period(values, p), p)) - 1


def trace_representation(values: ArrayLike, p: int = 2, modulus: str | None = None) -> str:
    """A sequence of period p^n - 1 as a sum of traces, in the form that the `trace` plugin reads.

    Parameters
    ----------
    values : array_like of int, shape (p^n - 1,)
        One period, as elements of GF(p).
    p : int
        A prime.
    modulus : str, galois.Poly or galois field, optional
        The irreducible polynomial of GF(p^n); by default the Conway polynomial.

    Returns
    -------
    str
        The function h for which ``values[i]`` is h(alpha^i).

    Examples
    --------
    >>> import golaykit
    >>> golaykit.trace_representation([1, 0, 0, 1, 0, 1, 1])
    'Tr(x)'
    """
    p = as_alphabet(p, "p")
    period = _period(values, p)
    size = len(period)
    base, n = digit_system(size + 1)
    if base != p:
        raise GolaykitError(f"the period {size} is not of the form {p}^n - 1", key="values")
    field = Field(p, n, modulus)
    connection = _connection(period, p)
    leaders = np.arange(size)
    for i in range(1, n):
        leaders = leaders[leaders * p**i % size >= leaders]
    what = "the work of finding the trace terms (linear complexity x cosets)"
    limits.refuse_above(_MAX_TRACE_WORK, len(connection) * len(leaders), what)
    # values[i] = sum_r c_r alpha^(ri) over the r for which alpha^-r is a root of the connection
    # polynomial. Partial fractions of the generating function give c_r (Forney's formula).
    exponents = leaders[_horner(field, connection, field.powers[-leaders]) == 0]
    roots = field.powers[-exponents]
    numerator = np.convolve(connection, period[: len(connection)])[: len(connection) - 1] % p
    slope = _horner(field, connection * np.arange(len(connection)) % p, roots)
    ratios = field.multiply(_horner(field, numerator, roots), field.power(slope, -1))
    terms = []
    for exponent, c in zip(exponents.tolist(), field.subtract(0, ratios), strict=True):
        degree = next(d for d in range(1, n + 1) if exponent * p**d % size == exponent)
        if degree < n:
            # A short coset has a trace of its own subfield; lift it to one of the whole field.
            c = np.argmax(field.trace(np.arange(size + 1), degree) == c)
        power = "x" if exponent == 1 else f"x^{exponent or size}"
        terms.append(power if c == 1 else f"{format_element(field, int(c))}*{power}")
    return f"Tr({' + '.join(terms) or 0})"


def _period(values: ArrayLike, p: int) -> IntArray:
    period = as_phases(values, Field(p).p, "values").astype(np.int64)
    if period.ndim != 1:
        raise GolaykitError(f"must be one row, not of shape {period.shape}", key="values")
    return period


def _horner(field: Field, coefficients: IntArray, points: IntArray) -> IntArray:
    total: IntArray = np.zeros_like(points)
    for coefficient in coefficients[::-1]:
        total = field.add(field.multiply(total, points), coefficient)
    return total


def _connection(period: IntArray, p: int) -> IntArray:
    # Thousands of dot products in a row: waking BLAS threads for each costs more than it saves.
    with one_blas_thread() if len(period) > _SHORT_PERIOD else nullcontext():
        return _berlekamp_massey(period, p)


def _berlekamp_massey(period: IntArray, p: int) -> IntArray:
    """The shortest c, with c[0] = 1, such that sum_j c[j] s[i - j] = 0 for every i.

    Berlekamp-Massey, stopped as soon as its answer holds on the whole period, so the time
    follows the complexity and not the period.
    """
    size = len(period)
    most = min(size, _MAX_COMPLEXITY)
    backwards = np.resize(period, 2 * most + 1)[::-1].astype(float)
    current, before = np.zeros(most + 1), np.ones(1)
    current[0] = 1
    length, gap, scale, tested = 0, 1, 1, -1
    for i in range(2 * most + 1):
        error = int(current[: length + 1] @ backwards[2 * most - i :][: length + 1]) % p
        if error:
            earlier = current[: length + 1].copy()
            if 2 * length <= i:
                what = "a lower bound on the linear complexity"
                limits.refuse_above(_MAX_COMPLEXITY, i + 1 - length, what)
            span = current[gap : gap + len(before)]
            span += (-error * scale % p) * before
            span -= p * np.floor(span / p)
            if 2 * length <= i:
                length, before, gap, scale = i + 1 - length, earlier, 0, pow(error, -1, p)
        gap += 1
        if i >= 2 * length + 32 and tested != length:
            tested = length
            if _annihilates(current[: length + 1], period, p):
                break
    else:
        if not _annihilates(current[: length + 1], period, p):
            raise GolaykitError(f"the linear complexity is above the limit of {_MAX_COMPLEXITY:,}")
    return current[: length + 1].astype(np.int64)


def _annihilates(connection: np.ndarray, period: IntArray, p: int) -> bool:
    extended = np.resize(period, len(period) + len(connection) - 1).astype(float)
    if len(connection) < 512 or p > 256:
        sums = np.convolve(extended, connection, "valid")
    else:
        from scipy.signal import fftconvolve

        sums = np.rint(fftconvolve(extended, connection, "valid"))
    return not (sums % p).any()


def format_element(field: Field, element: int) -> str:
    """An element as `Field.evaluate` reads it: a power of a, where a is primitive."""
    if element < field.p or field.powers[1] != field.p:
        return str(element)
    return "a" if element == field.p else f"a^{field.log(element)}"
