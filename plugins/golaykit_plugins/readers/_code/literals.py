"""The value of a literal. Only constants, and the functions listed here, are understood."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from golaykit_plugins.readers._code.tokens import Group, Node, Token, spelled
from golaykit_plugins.readers._code.types import Type
from golaykit_plugins.readers._text import words
from golaykit_plugins.readers._text.words import Word

CONSTANTS: dict[str, Any] = dict.fromkeys(("i", "j", "I", "im", "_Complex_I"), 1j)
CONSTANTS |= dict.fromkeys(("pi", "Pi", "PI", "M_PI", "np.pi", "math.pi", "numpy.pi"), math.pi)
CONSTANTS |= {"true": 1, "True": 1, "TRUE": 1, "false": 0, "False": 0, "FALSE": 0}
CONSTANTS |= {"M_SQRT1_2": math.sqrt(0.5), "M_SQRT2": math.sqrt(2)}


class UnreadError(Exception):
    """The nodes are no literal; `node` is where that shows."""

    def __init__(self, node: Node) -> None:
        self.node = node


class ChangedError(UnreadError):
    """A type changes the values that it is given."""


class Literal(NamedTuple):
    """An array in the source."""

    values: Any
    """An array, or a list of rows that differ in length."""
    layout: str = "array"
    is_list: bool = False
    """Whether `*` and `+` might repeat and join it, as they do with a Python list."""
    is_computed: bool = False
    kind: Type | None = None
    """The type that it was cast to. Arithmetic stays in that type."""
    word_bits: int = 0
    """The width of its words, if it was written in radix 2, 8 or 16."""

    def equals(self, other: object) -> bool:
        """Whether another value is this array again, perhaps transposed."""
        theirs = other.values if isinstance(other, Literal) else None
        if not (isinstance(self.values, np.ndarray) and isinstance(theirs, np.ndarray)):
            return False
        return np.array_equal(self.values, theirs) or np.array_equal(self.values.T, theirs)

    @classmethod
    def of_word(cls, word: Word) -> Literal:
        """A symbol for each bit."""
        return cls(word.bits()[None], "words", word_bits=word.width)


def cast(value: Any, kind: Type | None, at: Node) -> Any:
    """The value as one of a type, which must not change it."""
    if kind is None:
        return value
    numbers = value.values if isinstance(value, Literal) else value
    bits = value.width if isinstance(value, Word) else getattr(value, "word_bits", 0)
    if not (bits <= kind.bits if bits else kind.holds(numbers)):
        raise ChangedError(at)
    return value._replace(kind=kind, is_list=False) if isinstance(value, Literal) else value


def token_value(token: Token, constant: Callable[[str], Any]) -> Any:
    """A number, a `Word` or a `Literal`."""
    value: Any = None
    if token.kind == "number":
        value = _number(token.text)
    elif token.kind == "decimal":
        value = int(re.split("[dD]", token.text)[1])
    elif token.kind == "bits":
        value = words.word_of_bits(token.text)
    elif token.kind == "string":
        value = words.quoted_symbols(token.text[1:-1])
        value = Literal(value, "rows", True) if isinstance(value, np.ndarray) else value
    elif token.kind == "name":
        value = constant(token.text)
    if value is None:
        raise UnreadError(token)
    return value


def signs_of(group: Group, allows_ones: bool) -> Literal | None:
    """The rows of `[+ + - +]` or `[++-+; +---]`; with `allows_ones`, also of `[1 1 - 1]`."""
    nodes = group.nodes
    marks = {node.text for node in nodes} - {",", ";", "\n", "&", "|"}
    if not marks <= ({"-", "1"} if allows_ones and "1" in marks else {"+", "-", "0"}):
        return None
    has_signed_digits = any(
        sign.text in "+-" and digit.kind == "number" and not digit.spaced
        for sign, digit in itertools.pairwise(nodes)
    )
    # `+0` is a number, unless it stands among packed signs as in `++0-`.
    is_packed = "1" not in marks and re.search("[-+]{2}", spelled(nodes))
    if not {"+", "-"} & marks or (has_signed_digits and not is_packed):
        return None
    lines = re.split("[;\n]", re.sub("[,&|]", "", spelled(nodes)))
    rows = [words.unpacked(line) for line in lines if line]
    return Literal(rows[0] if len(rows) == 1 else stacked(rows), "rows")


def with_pairs_as_complex(rows: list[list[Any]]) -> list[list[Any]]:
    """C++ and Octave print a complex value as `(0,1)`. Such pairs all have modulus 1."""
    pairs = [item.values if isinstance(item, Literal) else None for row in rows for item in row]
    are_pairs = all(
        isinstance(p, np.ndarray) and p.shape == (2,) and np.isrealobj(p) for p in pairs
    )
    if not are_pairs or any(abs(np.linalg.norm(np.asarray(pair)) - 1) > 0.05 for pair in pairs):
        return rows
    return [[complex(*item.values) for item in row] for row in rows]


def stacked(rows: list[Any]) -> Any:
    """One array if the rows have one shape, else the list of them."""
    return np.array(rows) if len({np.shape(row) for row in rows}) == 1 else rows


def joined(items: list[Any], at: Node, *, side_by_side: bool = False) -> Literal:
    """The items of one list as an array, with one more axis unless they go side by side."""
    if not items:
        raise UnreadError(at)
    if all(isinstance(item, Word) for item in items):
        values = words.from_words(items)
        bits = max(word.width for word in items)
        return Literal(values, "words" if values.ndim == 2 else "array", word_bits=bits)
    if not any(isinstance(item, Literal) for item in items):
        return Literal(np.array([as_number(item, at) for item in items]))
    if not all(isinstance(item, Literal) and isinstance(item.values, np.ndarray) for item in items):
        raise UnreadError(at)
    rows = [item.values.ravel() if item.layout == "words" else item.values for item in items]
    is_computed = any(item.is_computed for item in items)
    if side_by_side and len(rows) > 1:
        if any(row.ndim > 1 for row in rows):
            raise UnreadError(at)
        return Literal(np.concatenate(rows), is_computed=is_computed)
    if side_by_side:
        return items[0]
    values = stacked(rows)
    if isinstance(values, list) and any(row.ndim > 1 for row in rows):
        raise UnreadError(at)
    are_sequences = all(item.layout in ("rows", "words") for item in items)
    bits = max(item.word_bits for item in items)
    layout = "rows" if are_sequences else "array"
    return Literal(values, layout, is_computed=is_computed, kind=items[0].kind, word_bits=bits)


def as_number(value: Any, at: Node) -> Any:
    """A scalar as a plain number."""
    if isinstance(value, Word):
        if value.value.bit_length() > 62:
            raise UnreadError(at)
        return value.value
    if isinstance(value, Literal):
        raise UnreadError(at)
    return value


def arithmetic(left: Any, mark: Token, right: Any, *, divides_whole: bool = False) -> Any:
    """Two constants, or a constant and an array, under an operator. `^` is a power here."""
    arrays = [side for side in (left, right) if isinstance(side, Literal)]
    operator = mark.text.lstrip(".").replace("**", "^")
    if isinstance(left, Literal) and operator == "-" and isinstance(right, int) and right == 0:
        # MATLAB turns a text of digits into numbers with `'0110' - '0'`.
        return left._replace(is_list=False)
    if len(arrays) > 1 or any(a.is_list or a.layout == "words" for a in arrays):
        raise UnreadError(mark)
    if arrays and (
        isinstance(arrays[0].values, list) or (mark.text == "^" and arrays[0].values.ndim > 1)
    ):
        raise UnreadError(mark)
    x, y = (s.values if isinstance(s, Literal) else as_number(s, mark) for s in (left, right))
    functions = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power}
    with np.errstate(all="ignore"):
        result = functions[operator](np.asarray(x, complex), np.asarray(y, complex))
    if operator == "^" and np.abs(result - np.round(result)).max() < 1e-12:
        result = np.round(result)
    result = result if result.imag.any() else result.real
    are_whole = all(np.asarray(side).dtype.kind in "iub" for side in (x, y))
    if not np.isfinite(result).all():
        raise UnreadError(mark)
    if are_whole and (operator != "/" or divides_whole) and np.abs(result).max() < 2**53:
        if (result % 1).any() and divides_whole:
            raise ChangedError(mark)
        result = result if (result % 1).any() else result.astype(np.int64)
    if not arrays:
        return result.item()
    return cast(
        arrays[0]._replace(values=result, is_computed=True, word_bits=0), arrays[0].kind, mark
    )


def _number(text: str) -> int | float | complex:
    whole = re.fullmatch(r"([0-9]{1,18})(?:[uUlL]{1,3}|_?[iu][0-9]+)?", text)
    if whole:
        return int(whole[1])
    match = re.match(r"[0-9.]+(?:[eE][-+]?[0-9]+)?", re.sub(r"[dD]|\*\^", "e", text))
    assert match is not None
    is_imaginary = re.search("(?:im|[ijJ][fF]?)$", text)
    return complex(0, float(match[0])) if is_imaginary else float(match[0])
