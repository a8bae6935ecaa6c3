"""One line of text as cells: signs, integers, decimals and complex values in usual spellings."""

from __future__ import annotations

import csv
import re
from collections import Counter
from functools import lru_cache
from typing import TypeAlias

Number: TypeAlias = int | float | complex

_REAL = r"(?:[0-9]{1,20}(?:\.[0-9]{0,60})?|\.[0-9]{1,60})(?:[eE][-+]?[0-9]{1,3})?"
_IMAGINARY = rf"(?:({_REAL})\*?)?(?:im|[ijIJ])"
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_DECIMAL = re.compile(rf"[-+]?{_REAL}|[-+]?(?i:nan|inf)")
_COMPLEX = re.compile(rf"(?:([-+]?{_REAL})(?=[-+]))?([-+]?){_IMAGINARY}")
_SPACED_SIGN = re.compile(rf"(?<=[0-9.]) {{1,9}}([-+]) {{1,9}}(?={_IMAGINARY}(?!\w))")
# NumPy pads the real part: `0.5 +0.87j`. All its parts have a point, which `1 -1j` lacks.
_PADDED = r"[-+]?[0-9]*+\.[0-9]*+(?:e[-+][0-9]++)? *+[-+][0-9]*+\.[0-9]*+(?:e[-+][0-9]++)?[ij]"
_ALL_PADDED = re.compile(rf"(?:{_PADDED}\s*+)++")
# Octave and C++ print a complex value as (real,imaginary).
_PAIR = re.compile(rf"\(\s*+([-+]?{_REAL}), *+([-+]?{_REAL})\s*+\)")
_SIGNED_ONES = re.compile(r"(?:[-+] ?1\s*+){2,}+")
_DELIMITERS = "\t;,|&"
_SPACES = re.compile(r"[\s,;|&]+")
_TYPESET = str.maketrans(
    "\u2212\u2013\u2014\u2010\u2011\u00a0\u202f\u2009\u3000\u201c\u201d\u2018\u2019",
    "-----    \"\"''",
    "\u200b\u200e\u200f\u2060",
) | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_ROW_OF_UNITS = re.compile(r"(?<![\w=])(?:(?:[-+]?[1ij]|[-+])[ \t,;&|]++){2,}[-+]?[1ij]?(?![\w=])")
J_NOTE = "j taken as -i, since both letters occur"
_MISSING = re.compile(r"(?i)#.*|n/?a|<na>|nat|null|none|nil|missing|err(or)?|\W*[?.*_]\W*|x{2,}")


def plain_text(text: str) -> str:
    """Text without terminal colours, and with ASCII for typeset minus signs, quotes and spaces."""
    text = re.sub("\x1b\\[[0-9;]*m", "", text) if "\x1b" in text else text
    return text if text.isascii() else text.translate(_TYPESET)


def fields(line: str) -> list[str]:
    """The fields of a line, split at its delimiter, or at spaces if it has none."""
    unquoted = re.sub(r'"[^"]*"', "", line)
    delimiter = next((mark for mark in _DELIMITERS if mark in unquoted), " ")
    if '"' not in line:
        return line.split() if delimiter == " " else [f.strip() for f in line.split(delimiter)]
    try:
        found = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        found = line.replace('"', "").split(delimiter)
    return [field.strip() for field in found if field or delimiter != " "]


def words(line: str) -> list[str]:
    """The cells of a line as text, one number in each. An empty cell is kept."""
    if "'" in line:
        line = re.sub(r"'([-+])'", r"\1", line)
    if "(" in line:
        line = _PAIR.sub(_as_complex, line) if _holds_pairs(line) else line
    line = _SPACED_SIGN.sub(r"\1", re.sub(r"(?<=[0-9.])\+-", "-", line))
    if _ALL_PADDED.fullmatch(line):
        line = re.sub(r" +(?=[-+][0-9.]+(?:e[-+][0-9]+)?[ij])", "", line)
    if _SIGNED_ONES.fullmatch(line) and ("+" in line or " 1" not in line):
        return [sign + "1" for sign in re.findall("[-+]", line)]
    found = []
    for field in fields(line):
        field = field.replace(" ", "") if re.fullmatch(_PADDED, field) else field
        found += [word for word in _SPACES.split(field) if word] or [""]
    return found


@lru_cache(maxsize=2**12)
def number(word: str) -> Number | None:
    """The value of a cell, or None if it is not a number."""
    if _INTEGER.fullmatch(word):
        return int(word)
    if _DECIMAL.fullmatch(word):
        return float(word)
    if word.lower() in ("true", "false"):
        return int(word.lower() == "true")
    if len(word) > 200:
        return None
    # A ledger writes -1 as (1), so only a complex value may stand in brackets.
    is_wrapped = word[:1] + word[-1:] == "''" or (word[:1] + word[-2:] in ("(j)", "(i)"))
    if is_wrapped or "*^" in word:
        return number(word[1:-1] if is_wrapped else word.replace("*^", "e"))
    if match := _COMPLEX.fullmatch(word):
        return complex(float(match[1] or 0), float(match[2] + (match[3] or "1")))
    top, _, bottom = word.partition("/")
    value = number(top) if re.fullmatch("[1-9][0-9]{0,3}", bottom) else None
    return None if value is None else value / int(bottom)


def is_missing_value(word: str) -> bool:
    """Whether a word is what programs write for a value that they do not have."""
    return _MISSING.fullmatch(word) is not None


def looks_like_a_value(word: str) -> bool:
    """Whether a word is more like a damaged or symbolic value than a name: `w^2`, `1-`, `(1)`."""
    return is_missing_value(word) or bool(re.search(r"[\^*]|^\(?[-+0-9]|^[lO]$|^\W+$", word))


def has_decimal_commas(line: str) -> bool:
    """Whether a line is like `1,0;-1,0` or `0,5+0,87i<tab>1`.

    `1,1;1,-1` is not: read that way its cells would be neither whole nor of modulus 1.
    """
    found = [field.strip(' "') for field in re.split("[;\t]", line)]
    if len(found) < 2 or "," not in line:
        return False
    numeric = [field for field in found if "," in field]
    values = [number(field.replace(",", ".").replace(" ", "")) for field in numeric]
    return all(
        value is not None
        and (abs(value) % 1 == 0 or abs(abs(value) - 1) < 0.05 or re.search(",[0-9]{2}|^0,", field))
        for value, field in zip(values, numeric, strict=True)
    ) and not (
        len(numeric) == len(found) and all(re.fullmatch("[0-9],[1-9]", f) for f in found[1:])
    )


def usual_decimals(text: str) -> int | None:
    """The decimal places that most numbers at the start of a text show."""
    found = re.findall(r"(?<![0-9.])([0-9]*)\.([0-9]+)(?:[eE]([-+]?[0-9]{1,3}))?", text[: 2**14])
    places = Counter(
        len(fraction) - int(exponent or 0)
        for whole, fraction, exponent in found
        if (whole + fraction).strip("0")
    )
    return max(sorted(places), key=places.__getitem__) if places else None


def _holds_pairs(line: str) -> bool:
    """Whether `(1,0)` is a complex value. Alone on a line it may also be a row of two."""
    pairs = _PAIR.findall(line)
    return len(pairs) > 1 or any(abs(abs(complex(float(x), float(y))) - 1) < 0.05 for x, y in pairs)


def _as_complex(pair: re.Match[str]) -> str:
    space = " " * pair.string.startswith("(", pair.end())
    return f"{pair[1]}{'' if pair[2][0] in '+-' else '+'}{pair[2]}j{space}"


def uses_j_for_minus_i(text: str) -> bool:
    """Whether rows have both `i` and `j`, and no `-i` or `-j`, as in tables of quaternary pairs."""
    rows = " ".join(_ROW_OF_UNITS.findall(text[: 2**16]))
    return {"i", "j"} <= set(re.split(r"[\s,;&|]+", rows)) and not re.search("-[ij]", rows)
