"""The parser of typed polynomials. It builds a tree; no user's text is ever evaluated as code.

sum      = signed product { ("+" | "-") signed product }
product  = power { ["*"] power }          juxtaposition multiplies: 3x^2, 2(x+1), x0x1
power    = atom ["^" exponent]            the exponent is integer arithmetic: x^(2^3+1)
atom     = integer | name | "(" sum ")" | "Tr(" sum ")"
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple, NoReturn, TypeAlias

from golaykit._base import limits
from golaykit._base.errors import GolaykitError, brief

_MAX_DIGITS = 100
_MAX_EXPONENT_BITS = 4096


class Name(NamedTuple):
    """A variable or constant, with its subscript joined on: `x_{10}` is `x10`."""

    text: str


class Sum(NamedTuple):
    """Terms, each with its sign, +1 or -1."""

    terms: tuple[tuple[int, Node], ...]


class Product(NamedTuple):
    factors: tuple[Node, ...]


class Power(NamedTuple):
    base: Node
    exponent: int


class Trace(NamedTuple):
    argument: Node


Node: TypeAlias = "int | Name | Sum | Product | Power | Trace"

_SUPERSCRIPTS = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"
_SUBSCRIPTS = "".join(map(chr, range(0x2080, 0x208A)))
# What arrives when a formula is copied from a typeset page: minus signs, dots, Greek, subscripts.
_TYPESET = str.maketrans(
    "\u2212\u2013\u00b7\u22c5\u00d7\u2217\u03b1" + _SUBSCRIPTS, "--****a0123456789"
)
_TOKEN = re.compile(
    rf"""(?P<space>\s+)
    |(?P<integer>[0-9]+)
    |(?P<trace>[Tt]r(?=\s*\())
    |(?P<name>alpha|[A-Za-z](?:_\{{[0-9]+\}}|_?[0-9]+)?)
    |(?P<superscript>[{_SUPERSCRIPTS}]+)
    |(?P<sign>\*\*|[-+*^(){{}}])
    |(?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


def parse(text: str) -> Node:
    """The tree of `text`."""
    if not isinstance(text, str):
        raise GolaykitError(f"must be a polynomial as text, not {brief(text)}")
    limits.refuse_above(limits.EXPRESSION_CHARACTERS, len(text), "the length of the expression")
    if not text.strip():
        raise GolaykitError("the expression is empty")
    return _Parser(text).whole()


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text.translate(_TYPESET)):
        kind, word, position = match.lastgroup or "", match.group(), match.start()
        if kind == "superscript":
            yield _Token("^", "^", position)
            yield _Token("integer", "".join(str(_SUPERSCRIPTS.index(c)) for c in word), position)
        elif kind == "sign":
            yield _Token("^" if word == "**" else word, word, position)
        elif kind != "space":
            yield _Token(kind, word, position)
    yield _Token("end", "", len(text))


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = _tokens(text)
        self._next = next(self._tokens)
        self._depth = 0

    def whole(self) -> Node:
        tree = self._sum()
        if self._next.kind != "end":
            self._expected("+, -, * or ^")
        return tree

    def _sum(self) -> Node:
        terms = [(self._sign(), self._product())]
        while self._next.kind in ("+", "-"):
            terms.append((self._sign(), self._product()))
        return terms[0][1] if len(terms) == 1 and terms[0][0] == 1 else Sum(tuple(terms))

    def _sign(self) -> int:
        sign = 1
        while self._next.kind in ("+", "-"):
            sign *= -1 if self._take().kind == "-" else 1
        return sign

    def _product(self) -> Node:
        factors = [self._power()]
        while self._next.kind in ("*", "name", "trace", "("):
            if self._next.kind == "*":
                self._take()
                if self._sign() < 0:
                    factors.append(Sum(((-1, 1),)))
            factors.append(self._power())
        return factors[0] if len(factors) == 1 else Product(tuple(factors))

    def _power(self) -> Node:
        self._depth += 1
        limits.refuse_above(limits.NESTING, self._depth, "the nesting of the expression")
        tree = self._atom()
        if self._next.kind == "^":
            self._take()
            position = self._next.position
            tree = Power(tree, self._sign() * self._integer_value(self._power(), position))
        self._depth -= 1
        return tree

    def _atom(self) -> Node:
        token = self._next
        if token.kind in ("integer", "name") and len(token.text) > _MAX_DIGITS:
            self._fail(f"a number has more than {_MAX_DIGITS} digits", token.position)
        if token.kind == "integer":
            return int(self._take().text)
        if token.kind == "name":
            return Name(re.sub("[_{}]", "", self._take().text).lower())
        if token.kind == "trace":
            self._take()
            return Trace(self._atom())
        if token.kind not in ("(", "{"):
            self._expected("a number, a variable or (")
        closing = ")" if self._take().kind == "(" else "}"
        tree = self._sum()
        if self._next.kind != closing:
            self._expected(closing)
        self._take()
        return tree

    def _integer_value(self, node: Node, position: int) -> int:
        if isinstance(node, int):
            return node
        if isinstance(node, Sum):
            return sum(sign * self._integer_value(term, position) for sign, term in node.terms)
        if isinstance(node, Product):
            factors = [self._integer_value(factor, position) for factor in node.factors]
            if sum(factor.bit_length() for factor in factors) <= _MAX_EXPONENT_BITS:
                return math.prod(factors)
        elif isinstance(node, Power) and node.exponent >= 0:
            base = self._integer_value(node.base, position)
            if base.bit_length() * node.exponent <= _MAX_EXPONENT_BITS:
                return base**node.exponent
        else:
            self._fail("an exponent must be an integer", position)
        self._fail(f"an exponent has more than {_MAX_EXPONENT_BITS} bits", position)

    def _take(self) -> _Token:
        token, self._next = self._next, next(self._tokens)
        return token

    def _expected(self, what: str) -> NoReturn:
        found = "the end" if self._next.kind == "end" else brief(self._next.text, 20)
        self._fail(f"expected {what} but found {found}", self._next.position)

    def _fail(self, cause: str, position: int) -> NoReturn:
        raise GolaykitError(f"{cause} at character {position + 1} of {brief(self._text)}")
