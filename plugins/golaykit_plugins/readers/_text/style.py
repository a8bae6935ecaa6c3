"""How a text writes its symbols. One style holds for the whole file."""

from __future__ import annotations

import re
from typing import NamedTuple

from golaykit_plugins.readers._text import cells
from golaykit_plugins.readers._text.lines import Line

_LABEL = re.compile(
    r"""(?P<name>[^=:]{1,80})[=:](?![0-9]{2}:)
    |(?P<number>[0-9]{1,6})(?:\)|\.(?=\s[^.]*+$))
    |(?P<source>[A-Za-z]\w{0,20})\ ->(?=\ )
    |\[\s*+(?P<row>[0-9]{1,6}),\]""",
    re.VERBOSE,
)
# In `(1, 0)` the brackets may make one complex value, and `(1)` is a ledger's -1, so they stay.
_IN_PARENTHESES = re.compile(
    r"\((?![-+ ]*[0-9.][-+0-9.e ]*,[-+0-9.e ]*\))([-+0-9][^()]*[,;\s][^()]*|[-+]+)\)"
)
_REMARK = re.compile(r"\(.*[A-Za-z]{2}")
_BRACKETS = str.maketrans("[]{}", "    ")
_IN_BARS = re.compile(r"\|(.*)\|")
_SAMPLE = 200
FRAME = re.compile(r"\[?[+|]?(?: ?(?::?[-=]{2,}+:?|:-:?|-:) ?[+|]?)++\]?")
"""A rule of a table whose cells are parted by bars."""


class Style(NamedTuple):
    """What a word such as `0110` or `-` means in this file."""

    sign_widths: frozenset[int]
    """The lengths of the words of signs, such as `++-+`."""
    ones: bool
    """Whether rows are packed as in `11-1`."""
    digits: bool
    """Whether `0110` is a row of digits."""
    hexadecimal: bool
    """Whether `3e17` is a word of bits."""
    bare_signs: bool
    """Whether `-` alone is -1, and not a missing value."""
    decimal_commas: bool
    j_is_minus_i: bool
    """Whether the rows have both `i` and `j`."""
    has_frame: bool
    """Whether bars part the cells, so that `--+--` is a rule."""

    @property
    def is_packed(self) -> bool:
        return bool(self.sign_widths) or self.ones or self.digits or self.hexadecimal


def label_and_rest(text: str) -> tuple[str, str]:
    """Split off `name:`, `name =` or `1)`, and take away brackets or bars around the rest."""
    label = _LABEL.match(text)
    name = label[label.lastindex or 0].strip(" \t\"'*-") if label else ""
    if label and re.search(r"[-+]{3}|(?:[-+]?\b[0-9]+[\s,;]+){3}", label[0]):
        # The colon is in a note after the data.
        label, name = None, ""
    rest = text[label.end() :].strip() if label else text
    rest = rest.removesuffix("\\\\").rstrip()
    if barred := _IN_BARS.fullmatch(rest):
        rest = barred[1]
    if rest.count("[") + rest.count("{") <= 1 and not rest.startswith("\\"):
        rest = rest.translate(_BRACKETS)
    if rest.count("(") == 1 and rest.rstrip(",; ").endswith(")") and not _REMARK.search(rest):
        rest = _IN_PARENTHESES.sub(r" \1 ", rest)
    return name, rest.strip(" ")


def style_of(lines: list[Line]) -> Style:
    """The style that the first lines show."""
    texts: list[str] = []
    for line in lines:
        texts += line.text[: 2**16].split("\n", 20)[:20] if line.is_bulk else [line.text[: 2**16]]
        if len(texts) > _SAMPLE and sum(bool(re.match(r"\s*[-+0-9]", t)) for t in texts[-20:]) > 5:
            break
    has_frame = sum("|" in text for text in texts) > 1
    texts = [text for text in texts if not (has_frame and FRAME.fullmatch(text))]
    rests = [rest for text in texts if (rest := label_and_rest(text)[1])]
    rows = [re.findall(r"[^\s,;|&\"']+", rest)[:64] for rest in rests]
    # A title may hold any word, so only lines that are mostly data count.
    data = [
        [word for word in row if not word.isalpha()]
        for row in rows
        if row and (_is_data(row[0]) or (len(row) > 1 and _is_long_data(row[1:])))
    ]
    found = [word for row in data for word in row]
    signs = [w for w in found if re.fullmatch(r"[-+0]{2,}", w) and cells.number(w) is None]
    has_lists = any(sum(len(w) < 3 and w[-1].isdigit() for w in row) > 2 for row in data)
    has_negatives = any(re.match(r"-[0-9.]", word) and cells.number(word) for word in found)
    ones = not has_lists and any(re.fullmatch("-*1+-[-1]*", word) for word in found)
    return Style(
        frozenset(len(word) for word in signs if "+" in word and not has_lists),
        ones,
        not (signs and not has_lists and "+" in "".join(signs)) and _digits_are_packed(data),
        _is_bare_hexadecimal(rows),
        not has_negatives,
        _has_decimal_commas(rests),
        cells.uses_j_for_minus_i("\n".join(rests)),
        has_frame,
    )


def _is_data(word: str) -> bool:
    return not word.strip("+-0123456789") or (cells.number(word) is not None and not word.isalpha())


def _is_long_data(row: list[str]) -> bool:
    """Whether the words after a label are more than the number in a title."""
    data = [word for word in row if _is_data(word)]
    is_short_word = len(row) <= 2 and len(row[-1]) > 2 and not row[-1].strip("+-01")
    return len(data) > 1 or sum(map(len, data)) > 4 or is_short_word


def _digits_are_packed(data: list[list[str]]) -> bool:
    """Whether `0110` or `0110 1001` is a row of digits, and not of larger numbers."""
    rows = [row for row in data if row and row[0].strip("-")]
    if not rows or not all(word.isdigit() for row in rows for word in row[:1]):
        return False
    singles = [row[0] for row in rows if len(row) == 1]
    if len(singles) == len(rows) > 1 and len(set(map(len, singles))) == 1:
        return len(singles[0]) > 1
    long = [word for row in rows for word in row if word.isdigit() and len(word) > 3]
    short = [word for row in rows for word in row if len(word) <= 3]
    if len(short) > 2 * len(rows) or sum(map(len, long)) <= 2 * sum(map(len, short)):
        return any(word[0] == "0" and len(word) > 1 for word in singles) and len(singles) > 1
    are_symbols = any(w[0] == "0" or len(w) > 6 for w in long) or not "".join(long).strip("01")
    return are_symbols and singles.count("0") < 2


def _is_bare_hexadecimal(rows: list[list[str]]) -> bool:
    """Whether the data are words such as `3e17` and `b7c9`: of one length, and not all numbers."""
    lines = [row for row in rows if row and any(map(str.isdigit, "".join(row[-1:])))]
    lines += [row for row in rows if len(row) == 1 and re.fullmatch("(?i)[a-f]+", row[0])]
    found = [w for row in lines for w in row[len(row[0]) != len(row[-1]) or not _is_hex(row[0]) :]]
    hexadecimal = [word for word in found if _is_hex(word) and len(word) == len(found[-1])]
    with_letters = [word for word in hexadecimal if not word.isdigit()]
    if not with_letters or len(hexadecimal) < 2 or 4 * len(hexadecimal) < 3 * len(found):
        return False
    if len(found[-1]) == 1:
        return len(hexadecimal) > 7 and len(with_letters) > 2 and all(len(r) == 1 for r in lines)
    # A header such as `a1,b1` has letters too, but the data below it has none.
    is_header = all(word in rows[0] for word in with_letters) and len(rows[0]) > 1 and len(rows) > 2
    are_floats = all(re.fullmatch("[0-9][eE][0-9]", word) for word in with_letters)
    return not (is_header or are_floats) and any(map(str.isdigit, "".join(hexadecimal)))


def _is_hex(word: str) -> bool:
    return re.fullmatch("[0-9a-fA-F]+", word) is not None


def _has_decimal_commas(rests: list[str]) -> bool:
    numeric = [rest for rest in rests if re.search("[0-9],[0-9]", rest) and not rest[0].isalpha()]
    numeric = numeric or [rest for rest in rests if re.search("[0-9],[0-9]", rest)]
    if not numeric:
        return False
    # A single column shows no delimiter, but no row of two holds `00` or `0000` as a number.
    if all(re.fullmatch(r'"?-?[0-9],[0-9]+"?', rest) for rest in numeric):
        return all(re.search(r',[0-9]{2}|"', rest) for rest in numeric) or (
            any(rest[0] == "-" for rest in numeric)
            and all(r.endswith("1,0") for r in numeric)
            and len(numeric) == len(rests)
        )
    is_spaced = all(re.fullmatch(r"(?:-?[0-9]+,[0-9]+ +)+-?[0-9]+,[0-9]+", r) for r in numeric)
    # A spreadsheet's table, whatever its values: many lines with one number in each cell.
    cell = r"-?[0-9]+(?:,[0-9]+)?"
    is_table = len(numeric) > 3 and all(
        re.fullmatch(rf"(?:{cell}[;\t])+{cell};?", r) for r in numeric
    )
    return is_spaced or is_table or all(map(cells.has_decimal_commas, numeric))
