"""Tables in text as people publish and type them.

A line is data, a whole matrix (the catalogue and hexadecimal layouts), or a title. A line that
is nearly data is refused, never skipped: a dropped row would be a silent misread.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from golaykit._base import limits
from golaykit._base.arrays import Array
from golaykit._base.errors import GolaykitError, brief
from golaykit._files import cells
from golaykit._files.cells import Number
from golaykit._files.table import Table

_TYPESET = str.maketrans(
    "\u2212\u2013\u2014\u2010\u2011\u00a0\u202f\u2009\u3000\u201c\u201d\u2018\u2019",
    "-----    \"\"''",
    "\u200b\u200e\u200f\u2060",
) | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
# A spreadsheet's #N/A or #DIV/0! is a bad cell, and so is 5%; neither begins a comment.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])|(?<![0-9])%|//")
_COLOUR = re.compile("\x1b\\[[0-9;]*m")
_LABEL = re.compile(r"[^=:]{1,80}[=:](?:\s*(?:np\.|numpy\.)?(?:array|[mM]atrix)\b)?|\s*array\b")
_SIGNS = re.compile(r"[-+]{2,}(?:\s+[-+]{2,})*")
_RULE = re.compile(r"[+|:= ]?(?:\s*[-=_*]{2,}[+|: ]{0,3})+")
_NESTED = re.compile(r"[\[{]\s*[\[{]")


class _Row(NamedTuple):
    line: int
    values: list[Number]
    label: str
    """A colon after any `name:` or `name =`; else the word before the numbers, if any."""


class _Words(NamedTuple):
    """A line that is not all numbers."""

    line: int
    text: str
    cells: list[Number | str]


def text_tables(text: str, *, square: bool) -> list[Table]:
    """The tables of a text: square ones, or else each run of rows between blank lines or titles."""
    lines = list(_lines(_COLOUR.sub("", text).translate(_TYPESET)))
    whole = [table for number, line in lines if (table := _whole_matrix(line, number))]
    items = _items([(number, line) for number, line in lines if not _whole_matrix(line, number)])
    rows = [item for item in items if isinstance(item, _Row)]
    if whole:
        _refuse_near_misses(items, len(whole[0].values))
        _refuse_broken_matrices(lines)
        return whole
    if not rows:
        _refuse_near_misses(items, 0)
        raise GolaykitError("it holds no rows of numbers or signs")
    width = _usual_width(rows)
    items = [_settle_label(item, width, rows) for item in items]
    _refuse_near_misses(items, width)
    runs: list[list[_Row]] = [[]]
    for item in items:
        if isinstance(item, _Row):
            runs[-1].append(item)
        elif runs[-1]:
            runs.append([])
    runs = _without_headers([run for run in runs if run], square)
    return _squares([row for run in runs for row in run]) if square else _blocks(runs)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered lines without comments, with a bracketed row on one line of its own."""
    source = [
        line if line.lstrip().startswith("BH1") else _COMMENT.split(line, 1)[0]
        for line in text.split("\n")
    ]
    if _NESTED.search(joined := "\n".join(source)):
        yield from _nested_lines(joined)
        return
    for number, line in enumerate(source, 1):
        line = line.strip()
        pointed = cells.with_decimal_commas(line)
        parts = [part for part in line.split(";") if part.strip(' "[]')]
        # In `[1 1; 1 -1]` the semicolons end rows; in `1;1` they part cells.
        if not pointed and len(parts) > 1 and all(_count_numbers(part) > 1 for part in parts):
            yield from ((number, part) for part in parts)
        else:
            yield number, pointed or line.removesuffix("\\\\")


def _nested_lines(text: str) -> Iterator[tuple[int, str]]:
    """The innermost brackets are rows, however they are wrapped; outer ones end a table."""
    number, depth, before = 1, 0, ""
    pieces = re.split(r"([\[\]{}])", text)
    for piece, bracket in zip(pieces[::2], [*pieces[1::2], ""], strict=True):
        if before in ("[", "{") and bracket in ("]", "}"):
            yield number, piece.replace("\n", " ").strip()
        elif piece.strip(" \t\n,;()") or bracket in ("]", "}"):
            yield from enumerate((line.strip() for line in piece.split("\n")), number)
        depth += 1 if bracket in ("[", "{") else -1 if bracket else 0
        limits.refuse_above(limits.NESTING, depth, "the nesting of brackets")
        number, before = number + piece.count("\n"), bracket
    if depth:
        raise GolaykitError("its brackets do not match; is it cut off?")


def _count_numbers(text: str) -> int:
    return sum(not isinstance(cell, str) for cell in cells.split(text))


def _whole_matrix(line: str, number: int) -> Table | None:
    place = f"line {number}"
    line = line.strip('"')
    if line.startswith("BH1") and len(line) > 9 and line.isascii() and " " not in line:
        rows, columns, q, *exponents = (code - 48 for code in line[3:].encode())
        if min(rows, columns) > 0 and len(exponents) == rows * columns:
            return Table(np.reshape(exponents, (rows, columns)), q, place)
    words = re.split(r"[\s,;\"]+", line.strip(",; ")) if re.search("[A-Fa-f]", line) else []
    size = len(words)
    if size >= 4 and all(re.fullmatch(f"[0-9A-Fa-f]{{{size / 4:g}}}", word) for word in words):
        signs = np.array([[2 * int(b) - 1 for b in f"{int(word, 16):0{size}b}"] for word in words])
        # Four single letters may as well be the header `A B C D`.
        if size > 4 or not (signs @ signs.T - 4 * np.eye(4)).any():
            return Table(signs, 2, place)
    return None


def _refuse_broken_matrices(lines: list[tuple[int, str]]) -> None:
    for number, line in lines:
        alike = re.search(r"BH1\S{7,}|(?:\b[0-9A-Fa-f]{2,}\s+){4}", line)
        if alike and not _whole_matrix(line, number):
            raise GolaykitError(f"line {number} looks like a matrix, but is damaged or cut off")


def _items(lines: list[tuple[int, str]]) -> list[_Row | _Words]:
    """Each line as a row or as words; rules such as `---+---` between rows are left out."""
    bare = []
    for number, line in lines:
        label = _LABEL.match(line)
        bare.append((number, line[label.end() if label else 0 :].strip(" \t[]\"',;|"), bool(label)))
    data = [text for _, text, _ in bare if text and not _RULE.fullmatch(text)]
    signs = {len("".join(text.split())) for text in data if _SIGNS.fullmatch(text)}
    # Where there are no other rows, even `--+--` is one.
    only_rules = not signs and not any(_count_numbers(text) > 1 for text in data[:50])
    packed = not any(_count_numbers(text) > 3 for text in data[:50]) and _digits_are_packed(data)
    items: list[_Row | _Words] = []
    for number, text, labelled in bare:
        found: list[Number | str]
        if _RULE.fullmatch(text) and len(text) not in signs and not (only_rules and "+" in text):
            continue
        if _SIGNS.fullmatch(text):
            found = [1 if sign == "+" else -1 for sign in text if sign in "+-"]
        elif packed and text.isascii() and text.isdigit():
            found = [*map(int, text)]
        else:
            if re.search(r"[0-9ij]\s*([,;])\s*\1\s*[-+0-9]", text):
                raise GolaykitError(f"line {number} has an empty cell")
            found = cells.split(text)
        numbers = [cell for cell in found if not isinstance(cell, str)]
        # A name may stand before the numbers or after them.
        ends = [cell for cell in found[:1] + found[-1:] if isinstance(cell, str)]
        named = len(found) > 2 and len(numbers) == len(found) - 1 and ends
        if numbers and (len(numbers) == len(found) or named):
            items.append(_Row(number, numbers, ":" if labelled else ends[0] if named else ""))
        else:
            items.append(_Words(number, text, found))
    return items


def _digits_are_packed(data: list[str]) -> bool:
    """Whether lines like `0110` are rows of digits, and not a column of larger numbers."""
    words = [text for text in data if text.isascii() and text.isdigit()]
    lengths = Counter(map(len, words))
    if not lengths:
        return False
    length, count = max(lengths.items(), key=lambda item: item[0] * item[1])
    return length > 3 or (length > 1 and (count == len(words) or any(w[0] == "0" for w in words)))


def _usual_width(rows: list[_Row]) -> int:
    plain = [row for row in rows if not row.label]
    single = plain and all(len(row.values) == 1 for row in plain) and len(plain) > 3
    counts = Counter(len(row.values) for row in (plain if single else rows))
    return max(counts, key=lambda width: width * counts[width])


def _settle_label(item: _Row | _Words, width: int, rows: list[_Row]) -> _Row | _Words:
    """`a: 1 1 -1` is a row, `q = 4` and `BH(6,3)` are titles, and `l 1 -1` is a mistake."""
    if not isinstance(item, _Row) or not item.label:
        return item
    count, marked = len(item.values), item.label == ":"
    if (count > 3 and marked) or (
        count == width > 1 and (marked or all(row.label for row in rows[-2:]))
    ):
        return item
    inside = rows[0].line < item.line < rows[-1].line and count + 1 == width
    if not marked and (
        count > 2 or inside or (count + 1 == width and not item.label[1:].isalpha())
    ):
        raise GolaykitError(f"line {item.line}: {brief(item.label, 30)} is not a number")
    return _Words(item.line, "", [])


def _refuse_near_misses(items: list[_Row | _Words], width: int) -> None:
    rows = [item.line for item in items if isinstance(item, _Row)]
    for item in items:
        if isinstance(item, _Row) or not item.cells:
            continue
        words = [cell for cell in item.cells if isinstance(cell, str)]
        numbers = len(item.cells) - len(words)
        symbols = sum(map(item.text.count, "+-0123456789"))
        if len(item.cells) == 1 and abs(len(item.text) - width) < 2 <= width / 2 < symbols:
            raise GolaykitError(
                f"line {item.line}: {brief(item.text, 30)} is not a row of signs or digits"
            )
        if (
            numbers > len(words) + 1
            or (numbers >= len(words) and len(item.cells) == width > 2)
            or (len(item.cells) == width < 3 and rows and rows[0] < item.line < rows[-1])
        ):
            raise GolaykitError(f"line {item.line}: {brief(words[0], 30)} is not a number")


def _without_headers(runs: list[list[_Row]], square: bool) -> list[list[_Row]]:
    """Leave out a line that gives the size, and a spreadsheet's column and row numbers."""
    rows = [row for run in runs for row in run]
    if len(rows) > 2:
        first, width = rows[0].values, len(rows[1].values)
        if len(first) < min(4, width) and (width in first or len(rows) - 1 in first):
            rows = rows[1:]
        elif _counts(first) and width - len(first) in (0, 1):
            rest = np.array([value for row in rows[1:] for value in row.values[-len(first) :]])
            unlike = rest.dtype.kind == "c" or rest.min() < 0 or 2 * rest.max() < len(first) - 2
            if len(rows) == len(first) + 1 if square else unlike or width > len(first):
                rows = rows[1:]
    if len(rows) > 1 and _counts([row.values[0] for row in rows]) and len(rows[0].values) > 1:
        numbered = len(rows[0].values) == len(runs[0][0].values) + 1
        if numbered or (square and len(rows[0].values) == len(rows) + 1):
            for row in rows:
                del row.values[0]
    kept = {id(row) for row in rows}
    return [left for run in runs if (left := [row for row in run if id(row) in kept])]


def _counts(values: list[Number]) -> bool:
    size = len(values)
    return size > 1 and values in (list(range(size)), list(range(1, size + 1)))


def _stack(rows: list[_Row]) -> Array:
    width = Counter(len(row.values) for row in rows).most_common(1)[0][0]
    for row in rows:
        if len(row.values) != width:
            usual = next(other for other in rows if len(other.values) == width)
            cause = f"line {row.line} has {len(row.values)} entries, not {width}"
            raise GolaykitError(f"{cause} like line {usual.line}")
    return np.array([row.values for row in rows])


def _squares(rows: list[_Row]) -> list[Table]:
    """Each matrix takes as many rows as it has columns, whatever lies between them."""
    tables, start = [], 0
    while start < len(rows):
        size = max(2, len(rows[start].values))
        values = _stack(rows[start : start + size])
        if values.shape != (size, size):
            alike = [row for row in rows if len(row.values) == values.shape[1]]
            raise GolaykitError(
                f"the table from line {alike[0].line} is not square: "
                f"{len(alike)} rows of {values.shape[1]} entries"
            )
        tables.append(Table(values, place=f"line {rows[start].line}"))
        start += size
    return tables


def _blocks(runs: list[list[_Row]]) -> list[Table]:
    _stack([row for run in runs for row in run])
    return [Table(_stack(run), place=f"line {run[0].line}") for run in runs]
