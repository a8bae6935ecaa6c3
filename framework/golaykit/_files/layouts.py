"""Tables in text as people publish and type them."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np

from golaykit._base.arrays import Array
from golaykit._base.errors import GolaykitError
from golaykit._files.cells import Number
from golaykit._files.lines import Line, logical_lines
from golaykit._files.rows import Row, Words, rows_and_titles
from golaykit._files.table import Table

_PARTS = (["i", "q"], ["re", "im"], ["real", "imag"], ["real", "imaginary"])


def text_tables(text: str, *, square: bool) -> list[Table]:
    """The tables of a text: square ones, or else each run of rows between blank lines or titles."""
    lines = logical_lines(text, square=square)
    whole = {line: table for line in lines if (table := _whole_matrix(line[1], line[0]))}
    if whole:
        others = [line for line in lines if line not in whole]
        _refuse_broken_matrices(others)
        rows_and_titles(others, len(next(iter(whole.values())).values))
        return list(whole.values())
    runs: list[list[Row]] = [[]]
    in_parts = False
    for item in rows_and_titles(lines):
        if isinstance(item, Words):
            runs += [[]] if runs[-1] else []
            in_parts |= re.findall("[a-z]+", item.text.lower()) in _PARTS
        elif in_parts and len(item.values) == 2:
            runs[-1].append(item._replace(values=[item.values[0] + 1j * item.values[1]]))
        else:
            runs[-1].append(item)
    if not runs[0]:
        raise GolaykitError("it holds no rows of numbers or signs")
    runs = _without_headers([run for run in runs if run], square)
    return _squares([row for run in runs for row in run]) if square else _blocks(runs)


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


def _refuse_broken_matrices(lines: list[Line]) -> None:
    for number, line in lines:
        alike = re.search(r"BH1\S{7,}|(?:\b[0-9A-Fa-f]{2,}+\s++){4}", line)
        if alike:
            raise GolaykitError(f"line {number} looks like a matrix, but is damaged or cut off")


def _without_headers(runs: list[list[Row]], square: bool) -> list[list[Row]]:
    """Leave out a line that gives the size, and a spreadsheet's column and row numbers."""
    rows = [row for run in runs for row in run]
    numbered = False
    if len(rows) > 2:
        first, width = rows[0].values, len(rows[1].values)
        if len(first) < min(4, width) and (width in first or len(rows) - 1 in first):
            rows = rows[1:]
        elif _counts(first) and width - len(first) in (0, 1):
            numbered = width > len(first)
            rest = [value for row in rows[1:] for value in row.values[-len(first) :]]
            if len(rows) == len(first) + 1 if square else numbered or _is_apart(first, rest):
                rows = rows[1:]
    column = [row.values[0] for row in rows]
    if _counts(column) and len(rows[0].values) > 1:
        rest = [value for row in rows for value in row.values[1:]]
        if len(rows[0].values) == len(rows) + 1 if square else numbered or _is_apart(column, rest):
            for row in rows:
                del row.values[0]
    kept = {id(row) for row in rows}
    return [left for run in runs if (left := [row for row in run if id(row) in kept])]


def _is_apart(counting: list[Number], rest: list[Number]) -> bool:
    """Whether 0, 1, 2, ... cannot be symbols of the same kind as the rest."""
    values = np.array(rest)
    return values.dtype.kind == "c" or values.min() < 0 or 1 < abs(counting[-1]) > values.max()


def _counts(values: list[Number]) -> bool:
    size = len(values)
    return size > 1 and values in (list(range(size)), list(range(1, size + 1)))


def _stack(rows: list[Row]) -> Array:
    width = Counter(len(row.values) for row in rows).most_common(1)[0][0]
    for row in rows:
        if len(row.values) != width:
            usual = next(other for other in rows if len(other.values) == width)
            cause = f"line {row.line} has {len(row.values)} entries, not {width}"
            raise GolaykitError(f"{cause} like line {usual.line}")
    return np.array([row.values for row in rows])


def _squares(rows: list[Row]) -> list[Table]:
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


def _blocks(runs: list[list[Row]]) -> list[Table]:
    _stack([row for run in runs for row in run])
    return [Table(_stack(run), place=f"line {run[0].line}") for run in runs]
