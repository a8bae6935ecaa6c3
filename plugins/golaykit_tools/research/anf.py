"""The algebraic normal form of a member, found link by link."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

import attrs
import numpy as np

from golaykit import Code, GolaykitError, Registry, build
from golaykit.toolkit import (
    ConfigLike,
    FloatArray,
    IntArray,
    as_integer,
    brief,
    digit_system,
    digit_tables,
    is_prime,
    limits,
)

Monomial: TypeAlias = tuple[tuple[int, int], ...]
"""Digits with their exponents."""
Polynomial: TypeAlias = dict[Monomial, int]

MAX_TERMS = 2**17
_MAX_TABLE_ENTRIES = 2**20
_LONGEST_WHOLE = 2**16
_SLAB_ROWS = 64
_TERMS = "the number of terms found so far in the formula"


@attrs.frozen(eq=False)
class Formula:
    """A member as a function of the digits x0, x1, ... of its position, least significant first.

    ``print`` shows the polynomial, or the tables where there is none.

    Attributes
    ----------
    p : int
        The base of the digits.
    q : int
        The size of the alphabet.
    variables : int
        The number of digits; the length is p^variables.
    tables : tuple of (tuple of int, ndarray)
        The member is the sum of these tables modulo q. Each comes with its digits, and is indexed
        by the number that they form, the first being the least significant.
    text : str or None
        The polynomial, as `truth_table` reads it. It exists if p = 2, or if q = p is a prime.
    latex : str or None
        The same polynomial in LaTeX.
    degree : int or None
        Its degree.

    Examples
    --------
    >>> import golaykit
    >>> formula = golaykit.anf({"code": {"m": 2}, "matrix": {"plugin": "dft", "size": 3}})
    >>> formula.text, formula.reed_muller
    ('x0*x1', 'GRM_3(2, 2)')
    """

    p: int
    q: int
    variables: int
    tables: tuple[tuple[tuple[int, ...], IntArray], ...]
    text: str | None = None
    latex: str | None = None
    degree: int | None = None

    @property
    def reed_muller(self) -> str | None:
        """The smallest Reed-Muller code that holds the member; its order is the degree."""
        if self.degree is None:
            return None
        return f"{'RM' if self.p == 2 else 'GRM'}_{self.q}({self.degree}, {self.variables})"

    def __str__(self) -> str:
        if self.text is not None:
            return f"f = {self.text}  (mod {self.q})\ndegree {self.degree}, in {self.reed_muller}"
        entries = sum(table.size for _, table in self.tables)
        limits.refuse_above(_MAX_TABLE_ENTRIES, entries, "the number of table entries to print")
        lines = [
            f"No polynomial form: it needs digits of base 2, or of a prime base equal to q, and "
            f"here the base is {self.p} and q = {self.q}. f is the sum modulo {self.q} of:"
        ]
        for digits, table in self.tables:
            index = " + ".join(f"{self.p**j}*x{d}".removeprefix("1*") for j, d in enumerate(digits))
            lines.append(f"  entry {index} of {table.tolist()}")
        return "\n".join(lines)

    def _repr_latex_(self) -> str | None:
        return self.latex and f"${self.latex}$"


def anf(
    code: Code | ConfigLike, row: int = 0, member: int = 0, *, registry: Registry | None = None
) -> Formula:
    """The algebraic normal form of one member. For a chain, its cost does not depend on the length.

    Parameters
    ----------
    code : Code, path, open file or dict
        A code, or the config that builds it.
    row : int
        The set, u, within a complete code.
    member : int
        The sequence within that set.
    registry : Registry, optional
        The plugins; by default the installed ones.

    Returns
    -------
    Formula

    Examples
    --------
    >>> import golaykit
    >>> config = {"code": {"m": 3}, "matrix": {"plugin": "dft", "size": 2}}
    >>> print(golaykit.anf(config, row=1))
    f = x0*x1 + x1*x2 + x0  (mod 2)
    degree 2, in RM_2(2, 3)
    """
    if not isinstance(code, Code):
        code = build(code, registry=registry)
    for key, index, size in zip(("row", "member"), (row, member), code.grid, strict=False):
        if not 0 <= as_integer(index, key) < size:
            raise GolaykitError(f"a {code.title} has no {key} {brief(index)}", key=key)
    row, member = int(row), int(member)
    tables = digit_tables(code, row, member)
    if tables is not None:
        p, count = code.digits[0], len(code.digits)
    else:
        what = "the length of a code that is not a chain, whose formula needs every symbol,"
        limits.refuse_above(_LONGEST_WHOLE, code.length, what)
        p, count = digit_system(code.length)
        tables = [(tuple(range(count)), code.block([row], [member], 0, code.length).ravel())]
    formula = Formula(p, code.q, count, tuple(tables))
    if p != 2 and not (p == code.q and is_prime(p)):
        return formula
    total: Polynomial = {}
    for digits, table in tables:
        for monomial, coefficient in monomials_of(table, digits, p, code.q).items():
            total[monomial] = (total.get(monomial, 0) + coefficient) % code.q
        limits.refuse_above(MAX_TERMS, len(total), _TERMS)
    total = {monomial: c for monomial, c in total.items() if c}
    text = format_polynomial(total)
    limits.refuse_above(limits.EXPRESSION_CHARACTERS, len(text), "the length of the formula")
    degree = max(map(_degree, total), default=0)
    return attrs.evolve(formula, text=text, latex=_latex(total), degree=degree)


def monomials_of(table: IntArray, digits: Sequence[int], p: int, q: int) -> Polynomial:
    """The polynomial of a table over these digits, for p = 2 or q = p: one transform an axis."""
    transform = _transform(p)
    places: list[int] = []
    coefficients: list[float] = []
    rows = table.astype(float, order="C").reshape(p, -1)
    # A few exponents of the top digit at a time, so that a formula too long is refused early.
    for start in range(0, p, _SLAB_ROWS):
        slab = (transform[start : start + _SLAB_ROWS] @ rows % q).T
        for _ in digits[1:]:
            slab = slab.reshape(p, -1).T @ transform.T % q
        found = np.flatnonzero(slab)
        limits.refuse_above(MAX_TERMS, len(places) + len(found), _TERMS)
        places += (start * rows.shape[1] + found).tolist()
        coefficients += slab.ravel()[found].tolist()
    exponents = np.array(places, int)[:, None] // p ** np.arange(len(digits)) % p
    return {
        tuple(sorted((d, e) for d, e in zip(digits, row, strict=True) if e)): int(c)
        for row, c in zip(exponents.tolist(), coefficients, strict=True)
    }


def _transform(p: int) -> FloatArray:
    """The matrix from the values of a function of one digit to its coefficients."""
    if p == 2:
        return np.array([[1.0, 0.0], [-1.0, 1.0]])
    # c_0 = g(0), and c_k = -sum_x g(x) x^(p-1-k).
    transform, x = np.zeros((p, p)), np.arange(p, dtype=np.uint32)
    transform[0, 0], row = 1, np.full(p, p - 1, np.uint32)
    for k in range(p - 1, 0, -1):
        transform[k], row = row, row * x % np.uint32(p)
    return transform


def format_polynomial(polynomial: Polynomial) -> str:
    """`2*x0*x1 + x0 + 3`, the highest degree first."""
    terms = [
        "*".join([str(c), *(f"x{i}^{e}".removesuffix("^1") for i, e in monomial)]).removeprefix(
            "1*"
        )
        for monomial, c in _in_order(polynomial)
    ]
    return " + ".join(terms) or "0"


def _latex(polynomial: Polynomial) -> str:
    terms = [
        ("" if c == 1 and monomial else str(c))
        + "".join(f"x_{{{i}}}" + (f"^{{{e}}}" if e > 1 else "") for i, e in monomial)
        for monomial, c in _in_order(polynomial)
    ]
    return " + ".join(terms) or "0"


def _in_order(polynomial: Polynomial) -> list[tuple[Monomial, int]]:
    return sorted(polynomial.items(), key=lambda term: (-_degree(term[0]), term[0]))


def _degree(monomial: Monomial) -> int:
    return sum(exponent for _, exponent in monomial)
