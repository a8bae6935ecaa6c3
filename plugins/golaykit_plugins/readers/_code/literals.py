"""The value of a literal. Only constants, and the functions listed here, are understood."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from golaykit_plugins.readers._code.tokens import Group, Node, Token, spelled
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


class Literal(NamedTuple):
    """An array in the source."""

    values: Any
    """An array, or a list of rows that differ in length."""
    layout: str = "array"
    is_list: bool = False
    """Whether `*` and `+` might repeat and join it, as they do with a Python list."""
    is_computed: bool = False


def token_value(token: Token, constants: Mapping[str, Any]) -> Any:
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
        value = constants.get(token.text)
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
        return Literal(values, "words" if values.ndim == 2 else "array")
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
    return Literal(values, "rows" if are_sequences else "array", is_computed=is_computed)


def as_number(value: Any, at: Node) -> Any:
    """A scalar as a plain number."""
    if isinstance(value, Word):
        if value.value.bit_length() > 62:
            raise UnreadError(at)
        return value.value
    if isinstance(value, Literal):
        raise UnreadError(at)
    return value


def arithmetic(left: Any, mark: Token, right: Any) -> Any:
    """Two constants, or a constant and an array, under an operator."""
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
    return arrays[0]._replace(values=result, is_computed=True) if arrays else result.item()


def _number(text: str) -> int | float | complex:
    if text.isdigit() and len(text) < 19:
        return int(text)
    match = re.match(r"[0-9.]+(?:[eE][-+]?[0-9]+)?", re.sub(r"[dD]|\*\^", "e", text))
    assert match is not None
    is_imaginary = re.search("(?:im|[ijJ][fF]?)$", text)
    return complex(0, float(match[0])) if is_imaginary else float(match[0])
