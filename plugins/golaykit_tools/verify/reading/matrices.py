"""The matrices of a file."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import attrs
import numpy as np

from golaykit import ButsonMatrix, GolaykitError, InputFile, Registry, Skipped, Table
from golaykit.toolkit import Array, as_integer, ask_readers, brief, infer_matrix, located_at
from golaykit_tools.verify.reading.counts import counts_up
from golaykit_tools.verify.reading.sources import FileLike, cause_of, path_and_data


class _Row(NamedTuple):
    values: Array
    line: int
    table: Table


def read_matrix(
    path: FileLike,
    index: int | None = None,
    q: int | None = None,
    *,
    registry: Registry | None = None,
) -> ButsonMatrix:
    """Read a matrix of signs, complex values or exponents, and check that it is Butson.

    What was inferred is logged to the logger `golaykit`, at the level INFO.

    Parameters
    ----------
    path : path or open file
        A file in any format that a reader plugin knows.
    index : int, optional
        Which of several matrices in the file, counted from 0.
    q : int, optional
        The alphabet size. It is inferred where only one reading is Butson.
    registry : Registry, optional
        The plugins whose readers are asked; by default the installed ones.

    Returns
    -------
    ButsonMatrix

    Examples
    --------
    >>> import io
    >>> read_matrix(io.StringIO("1 1\\n1 -1"))
    ButsonMatrix(size=2, q=2)
    """
    file, data = path_and_data(path)
    with located_at("path"):
        tables = _matrix_tables(file, data, registry)
    if index is None and len(tables) > 1:
        cause = f"{file} holds {len(tables)} matrices; choose one, from 0 to {len(tables) - 1}"
        raise GolaykitError(cause, key="index")
    if index is not None and as_integer(index, "index", 0) >= len(tables):
        cause = (
            f"{file} holds {len(tables)} matrices, counted from 0, so there is no {brief(index)}"
        )
        raise GolaykitError(cause, key="index")
    with located_at("path"):
        matrix, note = _checked(tables[index or 0], q, file)
    logging.getLogger("golaykit").info("%s: order %d, read as %s", file, matrix.size, note)
    return matrix


def read_matrices(
    path: FileLike, q: int | None = None, registry: Registry | None = None
) -> list[ButsonMatrix]:
    """All the matrices of a file, checked."""
    file, data = path_and_data(path)
    return [_checked(table, q, file)[0] for table in _matrix_tables(file, data, registry)]


def _checked(table: Table, q: int | None, path: Path) -> tuple[ButsonMatrix, str]:
    place = table.place or table.name
    with located_at(file=f"{path}, {place}" if place else str(path)):
        if table.q is not None and q not in (None, table.q):
            raise GolaykitError(f"the file states q = {table.q}, not {brief(q)}")
        return infer_matrix(table.values, table.q if q is None else q, table.decimals)


def _matrix_tables(path: Path, data: bytes | None, registry: Registry | None) -> list[Table]:
    parts = ask_readers(InputFile(path, data, square=True), registry)
    for part in parts:
        if isinstance(part, Skipped) and part.doubtful:
            way_out = "correct it, or make it a comment" if part.line else "correct it"
            raise GolaykitError(f"{cause_of(part)}; {way_out}", file=part.file)
    tables: list[Table] = []
    rows: list[_Row] = []
    with located_at(file=str(path)):
        for table in (part for part in parts if isinstance(part, Table)):
            values = table.values
            is_text = table.line is not None and table.layout != "fixed"
            if isinstance(values, np.ndarray) and (values.ndim > 2 or not is_text):
                tables += [*_squares(rows), *_layers(table, values, path)]
                rows = []
            elif table.line is None:
                raise GolaykitError("the rows differ in length")
            elif not rows and _is_plain_square(table):
                tables.append(table)
            else:
                lines = values if isinstance(values, tuple) else np.atleast_2d(values)
                is_column = table.layout == "array" and all(len(row) == 1 for row in lines)
                lines = np.transpose(lines) if is_column else lines
                step = table.layout in ("table", "rows")
                rows += [_Row(row, table.line + i * step, table) for i, row in enumerate(lines)]
        tables += _squares(rows)
        if not tables:
            raise GolaykitError("it holds no rows of numbers or signs")
    return tables


def _is_plain_square(table: Table) -> bool:
    """Whether a table is one matrix, and its first row cannot be the numbers of its columns."""
    values = table.values
    is_square = isinstance(values, np.ndarray) and values.shape == (len(values),) * 2
    return is_square and len(values) > 2 and not counts_up(values[0])


def _layers(table: Table, values: Array, path: Path) -> list[Table]:
    """An array of three axes is a stack: along the first in NumPy, along the last in MATLAB."""
    if values.ndim != 3:
        return [table]
    is_matlab = values.shape[0] == values.shape[1] and (
        values.shape[1] != values.shape[2] or path.suffix == ".mat"
    )
    layers = np.moveaxis(values, 2, 0) if is_matlab else values
    return [attrs.evolve(table, values=layer) for layer in layers]


def _without_counts(rows: list[_Row]) -> list[_Row]:
    """Leave out a line that gives the size, and a spreadsheet's column and row numbers.

    A count is dropped only where the rest is square and the whole is not.
    """
    if len(rows) > 2:
        first, width = rows[0].values, len(rows[1].values)
        is_size = len(first) < min(4, width) and (width in first or len(rows) - 1 in first)
        is_header = (
            counts_up(first) and width - len(first) in (0, 1) and len(rows) == len(first) + 1
        )
        rows = rows[1:] if is_size or is_header else rows
    is_numbered = all(len(row.values) == len(rows) + 1 for row in rows)
    if is_numbered and counts_up(np.array([row.values[0] for row in rows])):
        return [row._replace(values=row.values[1:]) for row in rows]
    return rows


def _squares(rows: list[_Row]) -> Iterator[Table]:
    """Each matrix takes as many rows as it has columns, whatever lies between them."""
    rows, start = _without_counts(rows), 0
    while start < len(rows):
        size = max(2, len(rows[start].values))
        some = rows[start : start + size]
        width = Counter(len(row.values) for row in some).most_common(1)[0][0]
        alike = [row for row in some if len(row.values) == width]
        for row in some:
            if len(row.values) != width:
                cause = f"line {row.line} has {len(row.values)} entries, not {width}"
                raise GolaykitError(f"{cause} like line {alike[0].line}")
        if (len(some), width) != (size, size):
            count = sum(len(row.values) == width for row in rows)
            found = f"{count} rows of {width} entries"
            raise GolaykitError(f"the table from line {alike[0].line} is not square: {found}")
        table = some[0].table
        values = [row.values for row in some]
        yield attrs.evolve(table, values=values, line=some[0].line, row_names=(), column_names=())
        start += size
