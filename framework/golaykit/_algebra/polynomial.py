"""Typed polynomials over Z_q, expanded into monomials and evaluated on digits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from golaykit._algebra import expression
from golaykit._algebra.expression import Name, Node, Power, Product, Sum
from golaykit._algebra.integers import is_prime
from golaykit._base import limits
from golaykit._base.arrays import IntArray, as_alphabet, as_integer
from golaykit._base.errors import GolaykitError, brief

# (variable, exponent) pairs, ascending; the constant monomial is ().
Monomial: TypeAlias = tuple[tuple[int, int], ...]
Polynomial: TypeAlias = dict[Monomial, int]

_MAX_PRODUCTS = 2**20


def expand(text: str, names: Mapping[str, int], q: int, radix: int | None = None) -> Polynomial:
    """The monomials of `text` with their nonzero coefficients modulo q.

    `names` gives each variable's number. With a `radix`, the variables are digits, and
    exponents are reduced where x^radix = x.
    """
    cycles = radix is not None and (radix == 2 or (radix == q and is_prime(q)))
    period = radix - 1 if radix and cycles else None
    return _Expander(names, q, period).visit(expression.parse(text))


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
    """The values modulo q of a typed polynomial in x0, x1, ... at t = 0 .. p^variables - 1.

    x0 is the least significant base-p digit of t.

    >>> truth_table("2*x0*x1 + x0 + 3*x1", 2, q=4).tolist()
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


class _Expander:
    def __init__(self, names: Mapping[str, int], q: int, period: int | None) -> None:
        self._names = names
        self._q = q
        self._period = period
        self._products = 0

    def visit(self, node: Node) -> Polynomial:
        if isinstance(node, int):
            return self._reduced({(): node})
        if isinstance(node, Name):
            if node.text not in self._names:
                names = list(self._names)
                known = f"{names[0]} to {names[-1]}" if len(names) > 2 else " and ".join(names)
                raise GolaykitError(f"unknown variable {node.text}; here there is only {known}")
            return {((self._names[node.text], 1),): 1}
        if isinstance(node, Sum):
            total: Polynomial = {}
            for sign, term in node.terms:
                for monomial, coefficient in self.visit(term).items():
                    total[monomial] = total.get(monomial, 0) + sign * coefficient
            return self._reduced(total)
        if isinstance(node, Product):
            product = self.visit(node.factors[0])
            for factor in node.factors[1:]:
                product = self._multiply(product, self.visit(factor))
            return product
        if isinstance(node, Power):
            return self._power(self.visit(node.base), node.exponent)
        raise GolaykitError("Tr() needs a field, and this polynomial is over the integers mod q")

    def _power(self, base: Polynomial, exponent: int) -> Polynomial:
        if exponent < 0:
            raise GolaykitError(f"the exponent {brief(exponent)} is negative")
        if len(base) == 1 and exponent:
            ((monomial, c),) = base.items()
            raised = tuple((i, self._exponent(e * exponent)) for i, e in monomial)
            return self._reduced({raised: pow(c, exponent, self._q)})
        result: Polynomial = {(): 1}
        for bit in bin(exponent)[2:]:
            result = self._multiply(result, result)
            if bit == "1":
                result = self._multiply(result, base)
        return result

    def _multiply(self, left: Polynomial, right: Polynomial) -> Polynomial:
        self._products += max(1, len(left) * len(right))
        what = "the number of products in the expanded expression"
        limits.refuse_above(_MAX_PRODUCTS, self._products, what)
        product: Polynomial = {}
        for first, a in left.items():
            for second, b in right.items():
                powers = dict(first)
                for variable, exponent in second:
                    powers[variable] = self._exponent(powers.get(variable, 0) + exponent)
                monomial = tuple(sorted(powers.items()))
                product[monomial] = product.get(monomial, 0) + a * b
        return self._reduced(product)

    def _exponent(self, power: int) -> int:
        return (power - 1) % self._period + 1 if self._period else power

    def _reduced(self, polynomial: Polynomial) -> Polynomial:
        return {monomial: c % self._q for monomial, c in polynomial.items() if c % self._q}
