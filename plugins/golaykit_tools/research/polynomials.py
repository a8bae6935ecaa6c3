"""Permutations as formulas: interpolation, and the paper's two lists without duplicates."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from golaykit import Domain, Field, GolaykitError, truth_table
from golaykit.toolkit import (
    IntArray,
    as_integer,
    as_integers,
    as_permutation,
    as_phases,
    brief,
    digit_system,
    is_prime,
    limits,
)
from golaykit_tools.research.anf import format_polynomial, monomials_of
from golaykit_tools.research.catalogue import Catalogue
from golaykit_tools.research.forest import Forest
from golaykit_tools.research.recurrence import format_element


def interpolate(values: ArrayLike, field: Field | None = None) -> str:
    """The polynomial over GF(N) that maps each label i to ``values[i]``.

    Parameters
    ----------
    values : array_like of int, shape (N,)
        Labels from 0 to N - 1, where N is a prime power.
    field : Field or galois field, optional
        The field of order N; by default that of the Conway polynomial.

    Returns
    -------
    str
        The polynomial in x, as the permutation plugin ``polynomial`` reads it.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.interpolate([0, 2, 1, 3, 4])
    'x^3 + 3x^2 + 3x'
    """
    size = as_integers(values, "values").size
    field = Domain(1, field=field).matrix_field
    limits.refuse_above(limits.MATRIX_ORDER, size, "the number of values", key="values")
    p, n = digit_system(size)
    if not is_prime(p) or (field and field.order != size):
        cause = f"{size} values are not one for each element of {field or 'a field'}"
        raise GolaykitError(cause, key="values")
    field = field or Field(p, n)
    images = field.elements[as_phases(values, size, "values").ravel()]
    return _format(_coefficients(field, images[field.label(np.arange(size))]), field)


class PermutationPolynomials(Catalogue[str]):
    """The (N - 2)! monic permutation polynomials of GF(N) with g(0) = 0, as text."""

    def __init__(self, field: Field) -> None:
        limits.refuse_above(limits.MATRIX_ORDER, field.order, "the field's order")
        self._field = field
        # Each is a multiple of exactly one permutation that fixes 0 and 1.
        self._orders = Forest([-1, 0] + [1] * (field.order - 2))
        super().__init__(self._orders.count)

    def index(self, polynomial: str) -> int:
        """The number of a polynomial, however it is written."""
        field = self._field
        images = as_permutation(field.evaluate(polynomial, np.arange(field.order)), field.order)
        if images[0] != 0 or np.trim_zeros(_coefficients(field, images), "b")[-1] != 1:
            raise GolaykitError(f"{brief(polynomial)} is not monic with g(0) = 0")
        return self._orders.rank(field.multiply(images, field.power(images[1], -1)).tolist())

    def unrank(self, rank: int) -> str:
        field = self._field
        coefficients = _coefficients(field, np.array(self._orders.unrank(rank)))
        leading = np.trim_zeros(coefficients, "b")[-1]
        return _format(field.multiply(coefficients, field.power(leading, -1)), field)


class BijectiveGbfs(Catalogue[str]):
    """The bijections from n bits to Z_(2^n) with g(0) = 0, one from each class of odd multiples."""

    def __init__(self, n: int) -> None:
        self._n = n
        size = limits.limited_power(2, n, limits.MATRIX_ORDER, "the order", key="n")
        # The one listed takes the value 1 before any other odd value.
        self._orders = Forest([-1, 0] + [0, 1] * (size // 2 - 1))
        super().__init__(self._orders.count)

    def index(self, anf: str) -> int:
        """The number of a function, however it is written."""
        size = 2**self._n
        images = as_permutation(truth_table(anf, self._n, q=size), size)
        if images[0] != 0 or images[images % 2 == 1][0] != 1:
            raise GolaykitError(f"{brief(anf)} needs g(0) = 0, and 1 as its first odd value")
        return self._orders.rank(images.tolist())

    def unrank(self, rank: int) -> str:
        table = np.array(self._orders.unrank(rank))
        return format_polynomial(monomials_of(table, range(self._n), 2, len(table)))


def permutation_polynomials(p: int, n: int = 1, modulus: str | None = None) -> Catalogue[str]:
    """The semi-normalized permutation polynomials of GF(p^n): monic, and with g(0) = 0.

    Parameters
    ----------
    p : int or galois field
        The characteristic, a prime; or the whole field.
    n : int
        The degree of the field.
    modulus : str or galois.Poly, optional
        Its irreducible polynomial; by default the Conway polynomial.

    Returns
    -------
    Catalogue of str
        All (p^n - 2)! of them, as the permutation plugin ``polynomial`` reads them.

    Examples
    --------
    >>> import golaykit
    >>> sorted(golaykit.permutation_polynomials(5))[:3]
    ['x', 'x^3', 'x^3 + 2x^2 + 3x']
    """
    return PermutationPolynomials(Field(p, n, modulus))


def bijective_gbfs(n: int) -> Catalogue[str]:
    """The bijective generalized Boolean functions of the paper's section 4.2.

    They map n bits to Z_(2^n), with g(0) = 0. Of the odd multiples of a function, one is listed.

    Parameters
    ----------
    n : int
        The number of variables.

    Returns
    -------
    Catalogue of str
        The functions of x0, x1, ..., as the permutation plugin ``gbf`` reads them.

    Examples
    --------
    >>> import golaykit
    >>> list(golaykit.bijective_gbfs(2))
    ['x0 + 2*x1', '2*x0*x1 + x0 + 3*x1', '2*x0 + x1']
    """
    return BijectiveGbfs(as_integer(n, "n", 1))


def _coefficients(field: Field, images: IntArray) -> IntArray:
    """c_0 = g(0), and c_k = -sum_x g(x) x^(N-1-k), for g given at the elements 0..N-1."""
    x, places = np.arange(field.order), field.p ** np.arange(field.n)
    sums = [
        (field.multiply(images, field.power(x, field.order - 1 - k))[:, None] // places).sum(axis=0)
        for k in range(1, field.order)
    ]
    return np.append(images[0], -np.array(sums) % field.p @ places)


def _format(coefficients: IntArray, field: Field) -> str:
    terms = []
    for power in np.flatnonzero(coefficients)[::-1].tolist():
        variable = "" if power == 0 else "x" if power == 1 else f"x^{power}"
        factor = format_element(field, int(coefficients[power]))
        joint = "*" if variable and "a" in factor else ""
        terms.append(variable if factor == "1" and variable else factor + joint + variable)
    return " + ".join(terms) or "0"
