"""Typed polynomials over Z_q, expanded into monomials and evaluated on digits."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from typing import TypeAlias

import numpy as np

from golaykit._algebra import expression
from golaykit._algebra.expression import Name, Node, Power, Product, Sum
from golaykit._algebra.integers import is_prime, prime_factors
from golaykit._base import limits
from golaykit._base.arrays import IntArray, as_alphabet, as_integer
from golaykit._base.errors import GolaykitError, brief

# (variable, exponent) pairs, ascending; the constant monomial is ().
Monomial: TypeAlias = tuple[tuple[int, int], ...]
Polynomial: TypeAlias = dict[Monomial, int]

_MAX_PRODUCTS = 2**20
_MANY_FACTORS = 4
_PRODUCTS = "the number of products in the expanded expression"


def expand(text: str, names: Mapping[str, int], q: int, radix: int | None = None) -> Polynomial:
    """The monomials of `text` with their nonzero coefficients modulo q.

    `names` gives each variable's number. With a `radix`, the variables are digits, and
    exponents are reduced without changing the function. Without one, there is one variable.
    """
    return dict(expanded_terms(text, names, q, radix))


def expanded_terms(
    text: str, names: Mapping[str, int], q: int, radix: int | None
) -> Iterator[tuple[Monomial, int]]:
    """The items of `expand`, one by one."""
    expander = _Expander(names, q, radix)
    for packed, coefficient in expander.visit(expression.parse(text)).items():
        yield expander.unpacked(packed), coefficient


def digit_names(count: int) -> dict[str, int]:
    """x0, x1, ... and their numbers."""
    return {f"x{i}": i for i in range(count)}


def evaluate(
    polynomial: Polynomial, digits: Mapping[int, IntArray] | Sequence[IntArray], size: int, q: int
) -> IntArray:
    """The values at `size` points; `digits[i]` holds variable i at each point."""
    work = size * sum(map(len, polynomial))
    limits.refuse_above(limits.EXPRESSION_WORK, work, "the number of factors times points")
    total = np.zeros(size, np.int64)
    for monomial, coefficient in polynomial.items():
        term = np.full(size, coefficient, np.int64)
        for variable, exponent in monomial:
            values = digits[variable]
            if exponent > 1:
                powers = [pow(x, exponent, q) for x in range(int(values.max()) + 1)]
                values = np.array(powers)[values]
            term = term * values % q
        total += term
    return total % q


def truth_table(anf: str, variables: int, *, p: int = 2, q: int = 2) -> IntArray:
    """The values of a polynomial in the digits x0, x1, ... at every position.

    Parameters
    ----------
    anf : str
        The polynomial. x0 is the least significant digit of the position.
    variables : int
        The number of digits.
    p : int
        The base of the digits.
    q : int
        The values are taken modulo q.

    Returns
    -------
    ndarray of int, shape (p ** variables,)

    Examples
    --------
    >>> import golaykit
    >>> golaykit.truth_table("2*x0*x1 + x0 + 3*x1", 2, q=4).tolist()
    [0, 1, 3, 2]
    """
    p, q = as_integer(p, "p", 2), as_alphabet(q)
    variables = as_integer(variables, "variables", 0)
    size = limits.limited_power(p, variables, limits.FIELD_ORDER, "the size of the table")
    terms = expand(anf, digit_names(variables), q, p)
    if p <= limits.MATRIX_ORDER and all(e < p for monomial in terms for _, e in monomial):
        # One transform an axis, however many terms there are. The floats hold exact integers.
        table, powers = np.zeros(size), np.ones((p, p))
        for monomial, coefficient in terms.items():
            table[sum(e * p**i for i, e in monomial)] = coefficient
        for e in range(1, p):
            powers[e] = powers[e - 1] * np.arange(p) % q
        for _ in range(variables):
            table = powers.T @ table.reshape(-1, p).T % q
        return table.ravel().astype(np.int64)
    points = np.arange(size, dtype=np.int32)
    digits = [(points // p**i % p).astype(np.min_scalar_type(p)) for i in range(variables)]
    return evaluate(terms, digits, size, q)


def format_monomial(monomial: Monomial) -> str:
    """`x0*x2^3`."""
    return "*".join(f"x{i}" if power == 1 else f"x{i}^{brief(power)}" for i, power in monomial)


_Packed: TypeAlias = dict[int, int]


class _Expander:
    """A monomial is one integer with a bit field for each exponent, so a product is a sum."""

    def __init__(self, names: Mapping[str, int], q: int, radix: int | None) -> None:
        self._names, self._q = names, q
        self._products = 0
        self._period = self._top = self._width = self._guards = self._bias = 0
        if radix is None:
            return
        # An exponent above `_top` gives the same function as one that is `_period` smaller.
        if radix == 2 or (radix == q and is_prime(q)):
            self._period = self._top = radix - 1
        else:
            self._period = q * math.prod(p - 1 for p in prime_factors(q))
            self._period //= math.prod(prime_factors(q))
            self._top = self._period + q.bit_length()
        self._width = (2 * self._top).bit_length() + 1
        ones = sum(1 << self._width * variable for variable in names.values())
        # Adding the bias sets the highest bit of exactly the fields that are above `_top`.
        self._guards = ones << self._width - 1
        self._bias = self._guards - ones * (self._top + 1)

    def unpacked(self, packed: int) -> Monomial:
        if not self._width:
            return ((0, packed),) if packed else ()
        mask = (1 << self._width) - 1
        fields = enumerate(range(0, packed.bit_length(), self._width))
        return tuple((i, exponent) for i, place in fields if (exponent := packed >> place & mask))

    def visit(self, node: Node) -> _Packed:
        if isinstance(node, int):
            return self._reduced({0: node})
        if isinstance(node, Name):
            if node.text not in self._names:
                names = list(self._names)
                known = f"{names[0]} to {names[-1]}" if len(names) > 2 else " and ".join(names)
                raise GolaykitError(f"unknown variable {node.text}; here there is only {known}")
            return {1 << self._width * self._names[node.text]: 1}
        if isinstance(node, Sum):
            total: _Packed = {}
            for sign, term in node.terms:
                for monomial, coefficient in self.visit(term).items():
                    total[monomial] = total.get(monomial, 0) + sign * coefficient
            return self._reduced(total)
        if isinstance(node, Product):
            factors = [self.visit(factor) for factor in node.factors]
            limits.refuse_above(
                _MAX_PRODUCTS, self._least_products(factors), f"a lower bound on {_PRODUCTS}"
            )
            return reduce(self._multiply, factors)
        if isinstance(node, Power):
            return self._power(self.visit(node.base), node.exponent)
        raise GolaykitError("Tr() needs a field, and this polynomial is over the integers mod q")

    def _least_products(self, factors: list[_Packed]) -> int:
        """A lower bound on the work of multiplying, so that a hopeless product is not begun.

        While the factors share no variable, terms whose coefficients are units never cancel.
        """
        if len(factors) < _MANY_FACTORS:
            return 0
        seen: set[int] = set()
        work, terms = 0, 1
        for factor in factors:
            work += terms * len(factor) if seen else 0
            variables = {i for monomial in factor for i, _ in self.unpacked(monomial)}
            if seen & variables or work > _MAX_PRODUCTS:
                break
            seen |= variables
            terms *= sum(math.gcd(c, self._q) == 1 for c in factor.values())
        return work

    def _power(self, base: _Packed, exponent: int) -> _Packed:
        if exponent < 0:
            raise GolaykitError(f"the exponent {brief(exponent)} is negative")
        if len(base) == 1 and exponent:
            ((monomial, c),) = base.items()
            raised = sum(
                self._exponent(e * exponent) << self._width * i for i, e in self.unpacked(monomial)
            )
            return self._reduced({raised: pow(c, exponent, self._q)})
        result = {0: 1}
        for bit in bin(exponent)[2:]:
            result = self._multiply(result, result)
            if bit == "1":
                result = self._multiply(result, base)
        return result

    def _multiply(self, left: _Packed, right: _Packed) -> _Packed:
        self._products += max(1, len(left) * len(right))
        limits.refuse_above(_MAX_PRODUCTS, self._products, _PRODUCTS)
        product: _Packed = {}
        bias, guards = self._bias, self._guards
        for first, a in left.items():
            for second, b in right.items():
                monomial = first + second
                if too_high := monomial + bias & guards:
                    monomial -= (too_high >> self._width - 1) * self._period
                product[monomial] = product.get(monomial, 0) + a * b
        return self._reduced(product)

    def _exponent(self, power: int) -> int:
        if self._period and power > self._top:
            return self._top - (self._top - power) % self._period
        return power

    def _reduced(self, polynomial: _Packed) -> _Packed:
        q = self._q
        return {monomial: c % q for monomial, c in polynomial.items() if c % q}
