"""Finite fields whose elements are plain integers."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from golaykit._algebra import expression, moduli
from golaykit._algebra.expression import Name, Node, Power, Product, Sum
from golaykit._algebra.from_galois import as_text, is_galois_field
from golaykit._algebra.integers import is_prime
from golaykit._base import limits
from golaykit._base.arrays import IntArray, as_integer, frozen
from golaykit._base.errors import GolaykitError, brief, located_at


class Field:
    """The finite field GF(p^n), with plain integers as its elements.

    The base-p digits of an element are its coefficients of 1, a, a^2, ..., where a is the root of
    `modulus`. The galois package uses the same integers. The arrays here are ordinary NumPy
    arrays, so use the methods for field arithmetic. They work element by element and broadcast.

    The rows and columns of a matrix, and the values of a stage, are *labels*. The digits of a label
    are coordinates in `basis`. With the default basis, each element is its own label.

    Parameters
    ----------
    p : int or galois field
        The characteristic, a prime. A field from ``galois.GF`` gives p, n and the modulus.
    n : int
        The degree.
    modulus : str or galois.Poly, optional
        The irreducible polynomial; by default the Conway polynomial.
    basis : list of n integers or texts, optional
        The elements that the digits of a label multiply; by default 1, a, a^2, ...

    Examples
    --------
    >>> import golaykit
    >>> field = golaykit.Field(2, 2)
    >>> field.modulus, field.evaluate("a*x^2", field.elements).tolist()
    ('x^2 + x + 1', [0, 2, 1, 3])
    """

    def __init__(
        self,
        p: int | type[Any],
        n: int = 1,
        modulus: str | None = None,
        basis: Sequence[int | str] | None = None,
    ) -> None:
        if is_galois_field(p):
            given: Any = p
            if modulus is not None or n not in (1, given.degree):
                raise GolaykitError("a galois field has its own degree and modulus", key="p")
            p, n, modulus = given.characteristic, given.degree, as_text(given, is_modulus=True)
        p, n = as_integer(p, "p", 2), as_integer(n, "n", 1)
        key = "n" if p <= limits.FIELD_ORDER else "p"
        self._order = limits.limited_power(p, n, limits.FIELD_ORDER, "the field's order", key=key)
        if not is_prime(p):
            raise GolaykitError(f"{p} is not a prime", key="p")
        self._p, self._n = p, n
        with located_at("modulus"):
            self._modulus = (
                moduli.default_modulus(p, n)
                if modulus is None
                else moduli.parse_modulus(modulus, p, n)
            )
            self._primitive = moduli.primitive_element(p, self._modulus)
        self._basis = tuple(p**i for i in range(n))
        if basis is not None:
            with located_at("basis"):
                self._use_basis(basis)

    @property
    def p(self) -> int:
        """The characteristic."""
        return self._p

    @property
    def n(self) -> int:
        """The degree over GF(p)."""
        return self._n

    @property
    def order(self) -> int:
        """p^n."""
        return self._order

    @property
    def modulus(self) -> str:
        """The irreducible polynomial, as text."""
        return moduli.format_modulus(self._modulus)

    @property
    def basis(self) -> tuple[int, ...]:
        """The elements that the digits of a label multiply."""
        return self._basis

    @cached_property
    def elements(self) -> IntArray:
        """Every element, in the order of the labels."""
        return frozen(linear_table(self._p, self._n, self._basis))

    @property
    def powers(self) -> IntArray:
        """alpha^0 .. alpha^(order-2). alpha is a if that is primitive, else the least that is."""
        return _powers(self._p, self._modulus, self._primitive)

    def label(self, x: ArrayLike) -> IntArray:
        """The labels of elements: the inverse of `elements`."""
        return self._labels[np.asarray(x)]

    def log(self, x: ArrayLike) -> IntArray:
        """The i with alpha^i = x, and 0 for x = 0."""
        return _logs(self._p, self._modulus, self._primitive)[np.asarray(x)]

    def add(self, x: ArrayLike, y: ArrayLike) -> IntArray:
        """x + y."""
        return _add(self._p, self._n, np.asarray(x, np.int64), np.asarray(y, np.int64))

    def subtract(self, x: ArrayLike, y: ArrayLike) -> IntArray:
        """x - y."""
        return self.add(x, y if self._p == 2 else self.multiply(y, self._p - 1))

    def multiply(self, x: ArrayLike, y: ArrayLike) -> IntArray:
        """x y."""
        product = self.powers.take(self.log(x) + self.log(y), mode="wrap")
        return np.where(np.equal(x, 0) | np.equal(y, 0), 0, product)

    def power(self, x: ArrayLike, exponent: int) -> IntArray:
        """x^exponent, with 0^0 = 1. A negative exponent inverts, and leaves 0 at 0."""
        period, exponent = self._order - 1, as_integer(exponent, "exponent")
        result = self.powers[self.log(x) * (exponent % period) % period]
        return np.where(np.equal(x, 0), int(exponent == 0), result)

    def trace(self, x: ArrayLike, degree: int = 1) -> IntArray:
        """The trace onto the subfield GF(p^degree). For degree 1 its values are 0..p-1."""
        degree = as_integer(degree, "degree")
        if degree < 1 or self._n % degree:
            raise GolaykitError(f"{self} has no subfield of degree {degree}")
        return _traces(self, degree)[np.asarray(x)]

    def evaluate(self, polynomial: str, x: ArrayLike) -> IntArray:
        """A polynomial at the elements `x`: a `galois.Poly`, or text in x with `a` and `Tr()`."""
        points, polynomial = np.asarray(x, np.int64), as_text(polynomial)
        moduli.require_coefficients_in(polynomial, self._p, self._modulus)
        tree = expression.parse(polynomial)
        work = len(polynomial) * points.size
        limits.refuse_above(limits.EXPRESSION_WORK, work, "the expression's length times points")
        return np.broadcast_to(self._value(tree, points, set()), points.shape).copy()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __str__(self) -> str:
        return f"GF({self._p})" if self._n == 1 else f"GF({self._p}^{self._n})"

    def __repr__(self) -> str:
        return f"Field({self._p}, {self._n}, modulus={self.modulus!r}, basis={self._basis})"

    def _identity(self) -> tuple[object, ...]:
        return self._p, self._modulus, self._basis

    @cached_property
    def _labels(self) -> IntArray:
        return _inverse(self.elements, self._order)

    def _use_basis(self, basis: Sequence[int | str]) -> None:
        if not isinstance(basis, list | tuple | range | np.ndarray) or len(basis) != self._n:
            raise GolaykitError(f"a basis of {self} has {self._n} elements, not {brief(basis)}")
        trees = [expression.parse(b) if isinstance(b, str) else as_integer(b, "", 0) for b in basis]
        self._basis = tuple(int(self._value(tree, None, set())) for tree in trees)
        if np.count_nonzero(self.elements == 0) > 1:
            raise GolaykitError(f"{brief(list(basis))} is linearly dependent over GF({self._p})")

    def _value(self, node: Node, x: IntArray | None, variables: set[str]) -> IntArray:
        if isinstance(node, int):
            if self._n > 1 and node >= self._order:
                last = self._order - 1
                raise GolaykitError(f"{brief(node)} is not an element of {self}: use 0 to {last}")
            return np.asarray(node % self._order)
        if isinstance(node, Name):
            return self._named(node.text, x, variables)
        if isinstance(node, Sum):
            total: IntArray = np.asarray(0)
            for sign, term in node.terms:
                combine = self.add if sign > 0 else self.subtract
                total = combine(total, self._value(term, x, variables))
            return total
        if isinstance(node, Product):
            product: IntArray = np.asarray(1)
            for factor in node.factors:
                product = self.multiply(product, self._value(factor, x, variables))
            return product
        if isinstance(node, Power):
            return self.power(self._value(node.base, x, variables), node.exponent)
        return self.trace(self._value(node.argument, x, variables))

    def _named(self, name: str, x: IntArray | None, variables: set[str]) -> IntArray:
        if name in ("a", "alpha"):
            return np.asarray(self._p if self._n > 1 else -self._modulus[0] % self._p)
        if x is None:
            raise GolaykitError(f"{name} is not a constant; write an element with integers and a")
        if name not in ("x", "y"):
            raise GolaykitError(f"unknown name {name}; use the variable x, and a for alpha")
        variables.add(name)
        if len(variables) > 1:
            raise GolaykitError("use one variable, x or y, not both")
        return x


def as_field(field: Any) -> Field | None:
    """The argument `field`, which may be a `Field`, a galois field or None."""
    if field is None or isinstance(field, Field):
        return field
    if not is_galois_field(field):
        cause = f"must be a golaykit.Field or a galois field, not {brief(field)}"
        raise GolaykitError(cause, key="field")
    return Field(field)


def _add(p: int, n: int, x: IntArray, y: IntArray) -> IntArray:
    if p == 2:
        return x ^ y
    total = (x + y) % p
    for place in (p**i for i in range(1, n)):
        total = total + (x // place + y // place) % p * place
    return total


def linear_table(p: int, n: int, images: Sequence[int]) -> IntArray:
    """The table of the linear map that sends the digit of weight p^i to `images[i]`."""
    places = p ** np.arange(n)
    table: IntArray = np.zeros(1, np.int64)
    for image in images:
        multiples = np.outer(np.arange(p), image // places % p) % p @ places
        table = _add(p, n, multiples[:, None], table).ravel()
    return table


def _inverse(table: IntArray, size: int) -> IntArray:
    inverse = np.zeros(size, np.int64)
    inverse[table] = np.arange(len(table))
    return frozen(inverse)


@lru_cache(maxsize=16)
def _powers(p: int, modulus: moduli.Modulus, primitive: int) -> IntArray:
    """Doubles the list: multiplying by alpha^k is linear, so two half-size tables apply it."""
    n = len(modulus) - 1
    places = p ** np.arange(n)
    times_root = np.eye(n, k=1, dtype=np.int64)
    times_root[-1] = np.negative(modulus[:-1]) % p
    rows = [primitive // places % p]
    while len(rows) < n:
        rows.append(rows[-1] @ times_root % p)
    step = np.array(rows)
    powers: IntArray = np.ones(1, np.int64)
    while (missing := p**n - 1 - len(powers)) > 0:
        if n == 1:
            more = powers[:missing] * step[0, 0] % p
        else:
            images = (step @ places).tolist()
            high, low = np.divmod(powers[:missing], p ** (n // 2))
            low_table, high_table = (
                linear_table(p, n, images[: n // 2]),
                linear_table(p, n, images[n // 2 :]),
            )
            more = _add(p, n, low_table[low], high_table[high])
        powers = np.concatenate([powers, more])
        step = step @ step % p
    return frozen(powers)


@lru_cache(maxsize=16)
def _logs(p: int, modulus: moduli.Modulus, primitive: int) -> IntArray:
    return _inverse(_powers(p, modulus, primitive), p ** (len(modulus) - 1))


@lru_cache(maxsize=16)
def _traces(field: Field, degree: int) -> IntArray:
    monomials = field.p ** np.arange(field.n)
    images: IntArray = np.zeros(field.n, np.int64)
    for i in range(0, field.n, degree):
        images = field.add(images, field.power(monomials, field.p**i))
    return frozen(linear_table(field.p, field.n, images.tolist()))
