"""From text to numbered lines, one for each row, however the rows were wrapped or bracketed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from golaykit._base import limits
from golaykit._base.errors import GolaykitError
from golaykit._files import cells

Line: TypeAlias = tuple[int, str]

_TYPESET = str.maketrans(
    "\u2212\u2013\u2014\u2010\u2011\u00a0\u202f\u2009\u3000\u201c\u201d\u2018\u2019",
    "-----    \"\"''",
    "\u200b\u200e\u200f\u2060",
) | {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
_COLOUR = re.compile("\x1b\\[[0-9;]*m")
# A spreadsheet's #N/A or #DIV/0! is a bad cell, and so is 5%; neither begins a comment.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]{1,9}[!?])|(?<![0-9])%|//")
_NESTED = re.compile(r"[\[{]\s*+[\[{]")
_COLUMNS = re.compile(r"Columns? (\d{1,9})(?: (?:through|and) \d+)?:?")
_NUMPY_WIDTH = 68


def logical_lines(text: str, *, square: bool) -> list[Line]:
    """The lines without comments. `square` says that they hold matrices."""
    source = [
        line if line.lstrip().startswith("BH1") else _COMMENT.split(line, 1)[0]
        for line in _COLOUR.sub("", text).translate(_TYPESET).split("\n")
    ]
    lines = [(number, line.strip()) for number, line in enumerate(source, 1)]
    for number, line in lines:
        if re.search(r"(?:^|[=,;]) {0,9}(?:-|[0-9.ij]{1,20} ?\*) ?\[", line):
            raise GolaykitError(f"line {number} has arithmetic before a bracket; write the values")
    if _NESTED.search(joined := "\n".join(source)):
        return list(_nested(joined))
    lines = _side_by_side(_continued(lines))
    return [row for line in (lines if square else _unwrapped(lines)) for row in _rows_of(*line)]


def _rows_of(number: int, line: str) -> list[Line]:
    if pointed := cells.with_decimal_commas(line):
        return [(number, pointed)]
    parts = [part for part in line.split(";") if part.strip(' "[]')]
    # In `[1 1; 1 -1]` the semicolons end rows; in `1;1` they part cells.
    if len(parts) > 1 and all(cells.count_numbers(part) > 1 for part in parts):
        return [(number, part) for part in parts]
    return [(number, line.removesuffix("\\\\"))]


def _nested(text: str) -> Iterator[Line]:
    """The innermost brackets are rows; outer ones end a table."""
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


def _continued(lines: list[Line]) -> list[Line]:
    """Join a line of numbers that ends in MATLAB's `...` to the next."""
    groups: list[tuple[int, list[str]]] = []
    goes_on = False
    for number, line in lines:
        if not goes_on:
            groups.append((number, []))
        goes_on = line.endswith("...") and cells.count_numbers(line[:-3]) > 0
        groups[-1][1].append(line[:-3] if goes_on else line)
    return [(number, " ".join(parts)) for number, parts in groups]


def _side_by_side(lines: list[Line]) -> list[Line]:
    """Put together the blocks that MATLAB prints under `Columns 1 through 13`."""
    result: list[Line] = []
    rows: list[int] = []
    waiting: list[int] = []
    first_block = False
    for number, line in lines:
        if heading := _COLUMNS.fullmatch(line):
            if waiting:
                raise GolaykitError(f"the block of columns before line {number} lacks rows")
            first_block = heading[1] == "1"
            rows = [] if first_block else rows
            waiting = rows[::-1]
        elif line and waiting:
            place = waiting.pop()
            result[place] = result[place][0], f"{result[place][1]}  {line}"
        else:
            rows += [len(result)] if line and first_block else []
            result.append((number, line))
    if waiting:
        raise GolaykitError("its last block of columns lacks rows; is it cut off?")
    return result


def _unwrapped(lines: list[Line]) -> list[Line]:
    """Join a bracketed list that runs over several lines, unless the lines are a table's rows."""
    groups: list[list[Line]] = []
    is_open = False
    for number, line in lines:
        if is_open:
            groups[-1].append((number, line))
        else:
            groups.append([(number, line)])
        is_open = line.rfind("[") > line.rfind("]") or (is_open and "]" not in line)
    if is_open:
        raise GolaykitError(f"the bracket of line {groups[-1][0][0]} is not closed; is it cut off?")
    several = sum(len(group) > 1 for group in groups) > 1
    result: list[Line] = []
    for group in groups:
        texts = [text for _, text in group]
        counts = [n for text in texts if (n := cells.count_numbers(text))] if texts[1:] else []
        wrapped = len(counts) > 1 and ";" not in "".join(texts).rstrip(";")
        if wrapped and not any(text.endswith(",") for text in texts):
            wrapped = counts[-1] < counts[0] or (several and len(texts[0]) >= _NUMPY_WIDTH)
        result += [(group[0][0], " ".join(texts))] if wrapped else group
    return result
