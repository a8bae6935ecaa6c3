"""One run of rows as a table, with its header and its labels."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from golaykit import GolaykitError, Skipped, Table
from golaykit_plugins.readers._shared import quoted
from golaykit_plugins.readers._text import cells, words
from golaykit_plugins.readers._text.rows import Prose, Row
from golaykit_plugins.readers._text.style import label_and_rest

_SEQUENCE_NAME = re.compile(r"\b(?:[A-Za-z]{0,8}_?[a-dA-D]_?[0-9]+|G[a-d])\b")
_DELIMITER = re.compile("[,;\t|]")


@attrs.define
class Block:
    """Rows with no blank line or title between them."""

    title: str
    header: list[str]
    is_delimited: bool
    """Whether the header has commas or the like, so that it is no title of several words."""
    rows: list[Row] = attrs.Factory(list)
    is_ruled: bool = False
    """Whether a rule follows its first row, so that rules only decorate it."""

    @classmethod
    def below(cls, above: list[Prose], first: Row) -> Block:
        """The block that starts with `first`, after the lines `above`."""
        texts = [prose.text.lstrip("#%/ ") for prose in above if prose.text]
        # A line of units may stand between the header and the rows.
        has_units = len(texts) > 1 and _are_alike(texts[-2], texts[-1])
        titles = texts[: len(texts) - has_units]
        names = _header_names(titles[-1], first) if titles else []
        if not names:
            return cls(_name(texts[-1]) if texts else "", [], False)
        title = _name(titles[-2]) if len(titles) > 1 else ""
        return cls(title, names, _DELIMITER.search(titles[-1]) is not None)


def _are_alike(header: str, units: str) -> bool:
    is_delimited = _DELIMITER.search(header) is not None
    return is_delimited and len(cells.fields(header)) == len(cells.fields(units))


def _header_names(text: str, first: Row) -> list[str]:
    """The names in a line, if there is one for each column of the row below."""
    names = cells.fields(label_and_rest(text)[1] if "|" in text else text)
    while names and not names[-1]:
        names.pop()
    most = first.width + bool(first.label) + bool(first.note)
    fits = first.width - 1 <= len(names) <= most or (len(names) > most and first.empty)
    return names if fits and len(names) > 1 and not first.pieces else []


def block_parts(block: Block, square: bool) -> Iterator[Table | Skipped]:
    """The table of a block; for lines of several packed words, a table for each line."""
    first = block.rows[0]
    notes = ["the line above the numbers taken as a header"] * bool(block.header)
    for part in _parts(block, square):
        if isinstance(part, Table) and first.bits:
            radix = "binary" if re.search("(?i)\\b0b[01]|'b", first.text) else "hexadecimal"
            unit = "bit" if part.layout in ("words", "rows") else "word"
            notes = [f"{radix} words, a symbol for each {unit}"]
        elif first.pieces and not first.is_a_set:
            notes = ["a symbol for each character"]
        yield attrs.evolve(part, notes=notes) if isinstance(part, Table) else part


def _parts(block: Block, square: bool) -> Iterator[Table | Skipped]:
    rows = _with_numbered_labels(block.rows)
    first = rows[0]
    if all(len(row.bits) == len(first.bits) > 0 and not row.label for row in rows):
        values = words.from_words([word for row in rows for word in row.bits])
        if values.ndim == 1:
            values = values.reshape(len(rows), -1)
            layout: Any = "stream" if 1 in values.shape else "array"
            yield Table(values, block.title, first.line, layout=layout)
            return
    if not square and any(len(row.pieces) > 1 for row in rows):
        for row in rows:
            for offset, values in enumerate(row.values):
                pieces = row.pieces if len(row.values) == 1 and row.pieces else [values]
                layout = "rows" if row.is_a_set else "words"
                yield Table(list(pieces), row.label, row.line + offset, layout=layout)
        return
    header = block.header
    if len(rows) > 1 and _counts_the_columns(first, rows[1:]):
        yield Skipped(first.line, first.text, "the numbers of the columns")
        names = [str(int(value.real)) for value in first.values[0, len(first.empty) :]]
        header, rows = ["", *names], rows[1:]
    yield from _rectangle(block.title, header, rows, square)


def _name(title: str) -> str:
    """A title, or the word in it that names a sequence: `Ga128` in `The sequence Ga128(n)`."""
    symbols = _SEQUENCE_NAME.findall(title)
    return symbols[0] if len(symbols) == 1 else title.strip(' \t:=,;"*')[:60]


def _with_numbered_labels(rows: list[Row]) -> list[Row]:
    """In `Seq 1, ...` and `Seq 2, ...` the numbers belong to the labels."""
    labels = {row.label for row in rows}
    is_one_word = len(labels) == 1 and "" not in labels
    if len(rows) < 2 or not is_one_word or any(row.is_named or row.pieces for row in rows):
        return rows
    firsts = [row.values[0, 0] for row in rows]
    if not _counts(firsts) or any(row.width < 2 or row.empty for row in rows):
        return rows
    return [
        row._replace(label=f"{row.label} {int(first.real)}", values=row.values[:, 1:])
        for row, first in zip(rows, firsts, strict=True)
    ]


def _counts_the_columns(first: Row, rest: list[Row]) -> bool:
    """Whether a row is `0 1 2 ...` with nothing above the column of row numbers."""
    if first.label or first.pieces or not _counts(first.values[0, len(first.empty) :].tolist()):
        return False
    if all(row.label and row.width == first.width - len(first.empty) for row in rest):
        return True
    has_corner = first.empty == (0,) and first.width == rest[0].width
    is_indented = not first.empty and 1 < first.width == rest[0].width - 1
    row_numbers = np.concatenate([row.values[:, 0] for row in rest]).tolist()
    return (has_corner or is_indented) and len(row_numbers) > 1 and _counts(row_numbers)


def _counts(values: list[complex]) -> bool:
    return values in (list(range(len(values))), list(range(1, len(values) + 1)))


def _rectangle(
    title: str, header: list[str], rows: list[Row], square: bool
) -> Iterator[Table | Skipped]:
    first, count = rows[0], sum(len(row.values) for row in rows)
    has_labels = any(row.label for row in rows)
    labels = [row.label for row in rows for _ in row.values] if has_labels else []
    names_all = not any(labels[1:]) or len({row.line for row in rows}) == 1
    if first.is_named and count > 1 and names_all:
        title, labels = first.label, []
    if labels.count("") > max(first.width, count // 2):
        stray = next(row for row in rows if row.label)
        yield Skipped(
            stray.line, stray.text, f"{quoted(stray.label)} is not a number", doubtful=True
        )
        return
    if any(row.empty for row in rows) or (header and len({row.width for row in rows}) > 1):
        yield _with_gaps(title, header, rows, labels)
        return
    is_packed = any(row.pieces for row in rows)
    if len({row.width for row in rows}) > 1:
        widths: Counter[int] = Counter()
        for row in rows:
            widths[row.width] += len(row.values)
        if square:
            # Matrices of several orders may follow each other; the caller cuts them apart.
            yield from (Table(row.values, title, row.line, layout="table") for row in rows)
            return
        if not (is_packed or labels) and (count > max(widths) or 1 in widths) and count > 4:
            yield from _odd_rows(rows, widths.most_common(1)[0][0])
            return
        ragged = [values for row in rows for values in row.values]
        yield Table(ragged, title, first.line, layout="rows", row_names=labels)
        return
    values = np.concatenate([row.values for row in rows])
    is_hexadecimal = any(row.bits for row in rows) and not labels
    yield Table(
        values,
        title,
        first.line,
        layout="words" if is_hexadecimal else "rows" if is_packed else "table",
        row_names=labels,
        column_names=_column_names(header, first.width, bool(labels)),
    )


def _column_names(header: list[str], width: int, has_labels: bool) -> list[str]:
    if not header:
        return []
    if len(header) == width - 1:
        # R and pandas print no name above the row numbers.
        return ["", *header]
    names = header[has_labels and len(header) > width :][:width]
    return names if len(names) == width else []


def _with_gaps(title: str, header: list[str], rows: list[Row], labels: list[str]) -> Table:
    """A table with empty cells: empty columns, or sequences that end before the others."""
    width = max(row.width for row in rows)
    count = sum(len(row.values) for row in rows)
    grid = np.zeros((count, width), np.result_type(*{row.values.dtype for row in rows}))
    filled = np.zeros((count, width), bool)
    lines = np.concatenate([row.line + np.arange(len(row.values)) for row in rows])
    start = 0
    for row in rows:
        span = slice(start, start := start + len(row.values))
        grid[span, : row.width], filled[span, : row.width] = row.values, True
        filled[span, list(row.empty)] = False
    names = np.array((header[bool(labels) :] + [""] * width)[:width])
    used = filled.any(axis=0)
    # An empty column is a margin or a spacer, unless it is a position that every sequence lacks.
    is_spacer = ~used & (count > width) | (np.cumsum(used) == 0)
    keep = ~(is_spacer & (names == ""))
    grid, filled, names = grid[:, keep], filled[:, keep], names[keep]
    line, shown = rows[0].line, names.tolist() if header else []
    if filled.all():
        return Table(grid, title, line, layout="table", row_names=labels, column_names=shown)
    is_tall = count > filled.shape[1]
    along = filled.T if is_tall else filled
    if along[:, 0].all() and (along[:, :-1] >= along[:, 1:]).all():
        sequences = [v[mask] for v, mask in zip(grid.T if is_tall else grid, along, strict=True)]
        return Table(sequences, title, line, layout="rows", row_names=shown if is_tall else labels)
    number = lines[(~filled).any(axis=1)][0]
    raise GolaykitError(f"line {number} has an empty cell")


def _odd_rows(rows: list[Row], width: int) -> Iterator[Skipped]:
    usual = next(row for row in rows if row.width == width)
    for odd in (row for row in rows if row.width != width):
        reason = f"it has {odd.width} entries, not {width} like line {usual.line}"
        yield Skipped(odd.line, odd.text, reason, doubtful=True)
