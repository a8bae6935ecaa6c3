"""Telling rows of data from titles.

A line that is nearly a row is refused, never skipped: a dropped row would be a silent misread.
"""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple, NoReturn

from golaykit._base.errors import GolaykitError, brief
from golaykit._files import cells
from golaykit._files.cells import Number
from golaykit._files.lines import Line

_LABEL = re.compile(
    r"""[^=:]{1,80}[=:](?:\s*+(?:np\.|numpy\.)?(?:array|[mM]atrix)\b)?
    |\s*+array\b
    |"?[A-Za-z]{2,20}\ \d{1,6}"?[,;\t](?!\ ?"?[A-Za-z]{2})      # Seq 1,
    |\d{1,6}\)
    |[A-Za-z]\w{0,20}\s++(?=[-+]{3,}$)""",
    re.VERBOSE,
)
_HEADER = re.compile(r'[A-Za-z][\w ]*+(?:"?[,;\t] ?"?[A-Za-z][\w ]*+)++')
_SIGNS = re.compile(r"[-+]{2,}+(?:\s++[-+]{2,}+)*+")
_RULE = re.compile(r"[+|:= ]?(?:\s*+[-=_*]{2,}+[+|: ]{0,3}+)++")
_GROUPED_DIGITS = re.compile(r"(?:[0-9]{4,}+ ++)++[0-9]++")
_SAMPLE = 50
"""How many lines decide the style of a file."""


class Row(NamedTuple):
    """A line of numbers."""

    line: int
    values: list[Number]
    label: str
    """A colon after any `name:` or `name =`; else the word beside the numbers, if any."""


class Words(NamedTuple):
    """A line that is not all numbers, or is blank."""

    line: int
    text: str
    cells: list[Number | str]


def rows_and_titles(lines: list[Line], width: int | None = None) -> list[Row | Words]:
    """Each line as a row or a title. `width` is that of the data, if it is not in these lines."""
    items = _items(lines)
    rows = [item for item in items if isinstance(item, Row)]
    if width is None:
        width = _usual_width(rows) if rows else 0
    items = [_settle_label(item, width, rows) for item in items]
    for item in items:
        if isinstance(item, Words) and item.cells:
            _refuse_near_miss(item, width, bool(rows) and rows[0].line < item.line < rows[-1].line)
    return items


def _items(lines: list[Line]) -> list[Row | Words]:
    bare = []
    for number, line in lines:
        label = _LABEL.match(line)
        bare.append((number, line[label.end() if label else 0 :].strip(" \t[]\"',;|"), bool(label)))
    data = [text for _, text, _ in bare if text and not _RULE.fullmatch(text)]
    signs = {len("".join(text.split())) for text in data if _SIGNS.fullmatch(text)}
    most = max((cells.count_numbers(text) for text in data[:_SAMPLE]), default=0)
    ones = most < 2 and any(re.fullmatch("-*1+-[-1]*", text) for text in data[:_SAMPLE])
    packed = _digits_are_packed(data, most)
    items: list[Row | Words] = []
    for number, text, labelled in bare:
        title = items[-1].text if items and isinstance(items[-1], Words) else ""
        # Among rows of signs `--+--` is one too, but not where it underlines a title.
        among_signs = len(text) in signs or (not signs and most < 2 and "+" in text) or ones
        if _RULE.fullmatch(text) and (not among_signs or text == "-" * len(title)):
            continue
        found: list[Number | str]
        if _SIGNS.fullmatch(text) or (ones and re.fullmatch("[-1]+", text)):
            found = [-1 if sign == "-" else 1 for sign in text if not sign.isspace()]
        elif packed and re.fullmatch("[0-9 ]+", text) and (" " not in text or len(text) > 8):
            found = [*map(int, text.replace(" ", ""))]
        elif re.search(r"[0-9ij] {0,9}([,;]) {0,9}\1 {0,9}[-+0-9]", text):
            raise GolaykitError(f"line {number} has an empty cell")
        else:
            found = cells.split(text)
        numbers = [cell for cell in found if not isinstance(cell, str)]
        if len(numbers) < len(found) and (
            not re.search("[-+0-9]", text) or _HEADER.fullmatch(text)
        ):
            # In a header such as `I,Q` or `chip 1,chip 2` all is name.
            found, numbers = [*map(str, found)], []
        # A name may stand before the numbers or after them.
        ends = [cell for cell in found[:1] + found[-1:] if isinstance(cell, str)]
        named = len(found) > 2 and len(numbers) == len(found) - 1 and ends
        if numbers and (len(numbers) == len(found) or named):
            items.append(Row(number, numbers, ":" if labelled else ends[0] if named else ""))
        else:
            items.append(Words(number, text, found))
    return items


def _digits_are_packed(data: list[str], most: int) -> bool:
    """Whether `0110` or `0110 1001` is a row of digits, and not of larger numbers."""
    grouped = [text for text in data[:_SAMPLE] if _GROUPED_DIGITS.fullmatch(text)]
    if any(re.search(r"\b0[0-9]", text) for text in grouped):
        return True
    words = [text for text in data if text.isascii() and text.isdigit()]
    lengths = Counter(map(len, words))
    if most > 3 or not lengths:
        return False
    length, count = max(lengths.items(), key=lambda item: item[0] * item[1])
    return length > 3 or (length > 1 and (count == len(words) or any(w[0] == "0" for w in words)))


def _usual_width(rows: list[Row]) -> int:
    plain = [row for row in rows if not row.label]
    single = len(plain) > 3 and all(len(row.values) == 1 for row in plain)
    counts = Counter(len(row.values) for row in (plain if single else rows))
    return max(counts, key=lambda width: width * counts[width])


def _settle_label(item: Row | Words, width: int, rows: list[Row]) -> Row | Words:
    """`a: 1 1 -1` is a row, `q = 4` and `BH(6,3)` are titles, and `l 1 -1` is a mistake."""
    if not isinstance(item, Row) or not item.label:
        return item
    count = len(item.values)
    if item.label == ":":
        return item if count > 3 or count == width > 1 else Words(item.line, "", [])
    if (
        count == width
        and all(row.label for row in rows[-2:])
        and not _is_mathematics(item.label, 0)
    ):
        return item
    inside = rows[0].line < item.line < rows[-1].line
    if count > 2 or (count + 1 == width and (inside or _is_mathematics(item.label, 1))):
        _not_a_number(item.line, item.label)
    return Words(item.line, "", [])


def _refuse_near_miss(item: Words, width: int, inside: bool) -> None:
    words = [cell for cell in item.cells if isinstance(cell, str)]
    numbers = len(item.cells) - len(words)
    for word in item.text.split()[-2:]:
        symbols = sum(map(word.count, "+-0123456789"))
        if abs(len(word) - width) < 2 < width <= 2 * symbols + 1 and len(item.text.split()) < 3:
            raise GolaykitError(
                f"line {item.line}: {brief(word, 30)} is not a row of signs or digits"
            )
    if (
        numbers > len(words) + 1
        or (
            len(item.cells) == width
            and (numbers >= len(words) > 0 < width - 2 or (inside and width < 3))
        )
        or (
            numbers and all(_is_mathematics(word, 1) for word in words) and len(item.cells) >= width
        )
        or any(word.startswith("#") for word in words)
    ):
        _not_a_number(item.line, words[0])


def _is_mathematics(word: str, letters: int) -> bool:
    """Whether a word looks more like a value than a name: `w`, `w^2`, `1-`, `(1)`."""
    return len(word) <= letters or bool(re.search(r"[\^*/]|^[-+(0-9]", word))


def _not_a_number(line: int, word: str) -> NoReturn:
    raise GolaykitError(f"line {line}: {brief(word, 30)} is not a number")
