"""The one reader of matrices and sequences. The content, not the suffix, tells the format."""

from __future__ import annotations

import logging
import os
from pathlib import Path

import attrs
import numpy as np

from golaykit._algebra.butson import ButsonMatrix
from golaykit._algebra.inference import infer_matrix
from golaykit._base import limits
from golaykit._base.arrays import as_integer
from golaykit._base.errors import GolaykitError, brief, located_at
from golaykit._files import containers, hardware, matlab
from golaykit._files.layouts import text_tables
from golaykit._files.table import MAX_FILE_BYTES, MAX_TEXT_BYTES, Table, read_stamp
from golaykit._files.text import decode_text, read_bytes


def read_tables(path: Path, *, square: bool) -> list[Table]:
    """The arrays of numbers in a file. `square` says that text holds matrices."""
    with located_at(file=str(path)):
        if path.suffix in hardware.SIGMF_SUFFIXES:
            return hardware.sigmf_tables(path)
        content = read_bytes(path, MAX_FILE_BYTES)
        if content.startswith(b"\x93NUMPY"):
            return containers.npy_tables(content)
        if content.startswith(b"PK\x03\x04"):
            return containers.npz_tables(content)
        if content.startswith(b"MATLAB") and content[126:128] in (b"IM", b"MI"):
            return containers.npz_tables(matlab.as_npz(content))
        limits.refuse_above(MAX_TEXT_BYTES, len(content), "the size of the text in bytes")
        text = decode_text(content)
        if "\0" in text:
            if path.suffix == ".mat":
                return containers.npz_tables(matlab.as_npz(content))
            raise GolaykitError("it is not text, NumPy or MATLAB data; name raw IQ .cf32 or .sc16")
        if text.startswith(("% golaykit LaTeX", "<!DOCTYPE html")):
            raise GolaykitError("it is a page to be read by people, not a data format")
        if stamp := read_stamp(text):
            return hardware.memory_tables(text, *stamp)
        if text.lstrip().startswith(("[", "{")):
            try:
                document = containers.parse_json(text)
            except GolaykitError:
                if path.suffix == ".json" or '":' in text:
                    raise
            else:
                return containers.json_tables(document)
        return text_tables(text, square=square)


def matrix_tables(path: Path) -> list[Table]:
    """The matrices of a file, not yet checked; an array of three axes is a stack of them."""
    tables = []
    for table in read_tables(path, square=True):
        values = table.values
        if values.ndim != 3:
            tables.append(table)
            continue
        # NumPy stacks along the first axis, MATLAB along the last.
        matlab = values.shape[0] == values.shape[1] and (
            values.shape[1] != values.shape[2] or path.suffix == ".mat"
        )
        layers = np.moveaxis(values, 2, 0) if matlab else values
        tables += [attrs.evolve(table, values=layer) for layer in layers]
    if not tables:
        raise GolaykitError("it holds no matrix", file=str(path))
    return tables


def table_matrix(table: Table, q: int | None, path: Path) -> tuple[ButsonMatrix, str]:
    """The checked matrix of one table, and how its numbers were read."""
    with located_at(file=f"{path}, {table.place}" if table.place else str(path)):
        if table.q is not None and q not in (None, table.q):
            raise GolaykitError(f"the file states q = {table.q}, not {brief(q)}")
        return infer_matrix(table.values, table.q if q is None else q)


def read_matrix(
    path: str | os.PathLike[str], index: int | None = None, q: int | None = None
) -> ButsonMatrix:
    """A matrix from a text, NumPy, MATLAB or JSON file; `index` chooses among several.

    What was inferred is logged to the logger `golaykit`, at the level INFO.
    """
    file = Path(path)
    with located_at("path"):
        tables = matrix_tables(file)
    if index is None and len(tables) > 1:
        cause = f"{file} holds {len(tables)} matrices; choose one, from 0 to {len(tables) - 1}"
        raise GolaykitError(cause, key="index")
    if index is not None and as_integer(index, "index", 0) >= len(tables):
        cause = (
            f"{file} holds {len(tables)} matrices, counted from 0, so there is no {brief(index)}"
        )
        raise GolaykitError(cause, key="index")
    with located_at("path"):
        matrix, note = table_matrix(tables[index or 0], q, file)
    logging.getLogger("golaykit").info("%s: order %d, read as %s", file, matrix.size, note)
    return matrix
