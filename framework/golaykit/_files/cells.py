"""One line of text as numbers: signs, integers, decimals and complex values in usual spellings."""

from __future__ import annotations

import re
from typing import TypeAlias

Number: TypeAlias = int | float | complex

_REAL = r"(?:[0-9]{1,20}(?:\.[0-9]{0,40})?|\.[0-9]{1,40})(?:[eE][-+]?[0-9]{1,3})?"
_IMAGINARY = rf"(?:({_REAL})\*?)?(?:im|[ijIJ])"
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_INTEGERS = re.compile(r"[-+0-9\s,]*")
_DECIMAL = re.compile(rf"[-+]?{_REAL}|[-+]?(?i:nan|inf)")
_COMPLEX = re.compile(rf"(?:([-+]?{_REAL})(?=[-+]))?([-+]?){_IMAGINARY}")
_SPACED_SIGN = re.compile(rf"(?<=[0-9.]) {{1,9}}([-+]) {{1,9}}(?={_IMAGINARY}(?!\w))")
# Octave and C++ print a complex value as (real,imaginary).
_PAIR = rf"\(([-+]?{_REAL}), ?([-+]?{_REAL})\)"
_PAIRS = re.compile(rf"(?:{_PAIR}\s*+)++")
_SEPARATORS = re.compile(r"[\s,;|&]+")
_WRAPPING = str.maketrans("[]{}()\"'", " " * 8)


def split(line: str) -> list[Number | str]:
    """The cells of a line. One that is not a number stays text."""
    if _INTEGERS.fullmatch(line):
        words = line.replace(",", " ").split()
        if max(map(len, words), default=0) <= 18:
            try:
                return [*map(int, words)]
            except ValueError:
                pass
    if _PAIRS.fullmatch(line):
        pairs = [complex(float(x), float(y)) for x, y in re.findall(_PAIR, line)]
        if all(abs(abs(pair) - 1) < 0.05 for pair in pairs):
            return [*pairs]
    # A ledger writes -1 as (1). That is not to be read as 1, so it stays text.
    line = re.sub(r"\(([0-9.]+)\)", r"<\1>", line)
    line = _SPACED_SIGN.sub(r"\1", re.sub(r"(?<=[0-9.])\+-", "-", line).translate(_WRAPPING))
    cells: list[Number | str] = []
    for word in _SEPARATORS.split(line):
        if word:
            cell = parse_cell(word)
            if cells and word[0] in "+-" and _are_parts(cells[-1], cell, word):
                cell = complex(cells.pop()) + complex(cell)
            cells.append(f"({word[1:-1]})" if word[0] + word[-1] == "<>" else cell)
    return cells


def count_numbers(line: str) -> int:
    return sum(not isinstance(cell, str) for cell in split(line))


def parse_cell(word: str) -> Number | str:
    """A number, or `word` itself."""
    if word in ("+", "-"):
        return int(word + "1")
    if _INTEGER.fullmatch(word):
        return int(word)
    if _DECIMAL.fullmatch(word):
        return float(word)
    match = _COMPLEX.fullmatch(word.replace("*^", "e"))
    if match is None:
        top, _, bottom = word.replace("*^", "e").partition("/")
        value = (
            parse_cell(top) if top != word and re.fullmatch("[1-9][0-9]{0,3}|", bottom) else word
        )
        return word if isinstance(value, str) or word.endswith("/") else value / int(bottom or 1)
    return complex(float(match[1] or 0), float(match[2] + (match[3] or "1")))


def with_decimal_commas(line: str) -> str | None:
    """A line like `1,0;-1,0` or `0,5+0,87i<tab>1` with points for its commas, if it is one.

    `1,1;1,-1` is not: read that way its cells would be neither whole nor of modulus 1.
    """
    words = [word.strip(' "') for word in re.split("[;\t]", line)]
    if len(words) < 2 or "," not in line:
        return None
    cells = [parse_cell(word.replace(",", ".").replace(" ", "")) for word in words if word]
    if all(
        not isinstance(cell, str) and (abs(cell) % 1 == 0 or abs(abs(cell) - 1) < 0.05)
        for cell in cells
    ):
        return line.replace(",", ".")
    return None


def _are_parts(real: Number | str, imaginary: Number | str, word: str) -> bool:
    """Whether `0.5 +0.87j`, as NumPy pads it, is one value. `1 -1i` is two."""
    if isinstance(real, str | complex) or not isinstance(imaginary, complex):
        return False
    match = _COMPLEX.fullmatch(word)
    if match is None or match[1] is not None:
        return False
    return abs(real) != abs(imaginary) or abs(abs(real + imaginary) - 1) < 0.05
