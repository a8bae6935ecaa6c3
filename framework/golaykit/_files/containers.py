"""Arrays in NumPy and JSON files."""

from __future__ import annotations

import io
import json
import math
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from golaykit._base import limits
from golaykit._base.arrays import Array
from golaykit._base.errors import GolaykitError, brief
from golaykit._files import cells
from golaykit._files.table import MAX_FILE_BYTES, Table, check_version

# Of the arrays that describe one code, in order of preference.
_MAIN_NAMES = ("phases", "symbols", "signs", "matrix", "sequences", "data")


def npy_tables(content: bytes) -> list[Table]:
    with _damage("NumPy"):
        return [Table(_load_npy(content))]


def npz_tables(content: bytes) -> list[Table]:
    with _damage("NumPy .npz"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = [entry for entry in archive.infolist() if entry.filename.endswith(".npy")]
        if not entries:
            raise GolaykitError("it is a zip file with no arrays; save a spreadsheet as CSV")
        unpacked = sum(entry.file_size for entry in entries)
        limits.refuse_above(MAX_FILE_BYTES, unpacked, "the unpacked size in bytes")
        return _named({e.filename[:-4]: _load_npy(archive.read(e)) for e in entries})


def parse_json(text: str) -> Any:
    """A JSON document, or a message that names the line."""
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise GolaykitError(f"it is not valid JSON: {error.msg} at {where}") from None
    except (RecursionError, ValueError):
        raise GolaykitError("its JSON is nested too deeply, or has an overlong number") from None


def json_tables(document: Any) -> list[Table]:
    if isinstance(document, list) and document and all(isinstance(d, dict) for d in document):
        return [table for item in document for table in json_tables(item)]
    if not isinstance(document, dict):
        return [Table(_json_array(document))]
    if document.get("format") == "golaykit-run-record":
        raise GolaykitError("it is a run record, with no symbols; give one of the run's outputs")
    # pandas saves a column as an object from row numbers to values.
    columns = {k: [*v.values()] for k, v in document.items() if isinstance(v, dict) and "0" in v}
    lists = columns | {k: v for k, v in document.items() if isinstance(v, list) and k != "shape"}
    main = [name for name in _MAIN_NAMES if name in lists][:1]
    arrays = {name: _json_array(lists[name]) for name in main or lists}
    if {"real", "imag"} <= set(arrays) and arrays["real"].shape == arrays["imag"].shape:
        arrays = {"symbols": arrays["real"] + 1j * arrays["imag"]}
    scalars = {k: np.array(v) for k, v in document.items() if type(v) is int and abs(v) < 2**31}
    return _named(arrays | scalars)


def _named(arrays: dict[str, Array]) -> list[Table]:
    """The tables among named arrays; a scalar `q` among them is their alphabet."""
    scalars = {name: array.item() for name, array in arrays.items() if array.size == 1}
    ours = "format_version" in scalars
    if ours:
        check_version(int(scalars["format_version"]))
    q = scalars.get("q")
    if q is not None and (isinstance(q, complex | str | bytes) or q % 1):
        raise GolaykitError(f"its q must be an integer, not {brief(q)}")
    names = [name for name in _MAIN_NAMES if name in arrays][:1]
    names = names or [name for name in arrays if name not in scalars]
    if not names:
        raise GolaykitError("it holds no array of numbers")
    return [Table(arrays[name], None if q is None else int(q), name, ours) for name in names]


def _load_npy(content: bytes) -> Array:
    stream = io.BytesIO(content)
    major, _ = np.lib.format.read_magic(stream)
    formats = np.lib.format
    read_header = formats.read_array_header_1_0 if major == 1 else formats.read_array_header_2_0
    shape, fortran, dtype = read_header(stream)
    if dtype.kind not in "biufc":
        raise GolaykitError(f"it holds {dtype}, not numbers")
    size = math.prod(shape)
    if size * dtype.itemsize != len(content) - stream.tell():
        raise GolaykitError(f"its size does not fit its shape {shape}; is it cut off?")
    values = np.frombuffer(content, dtype, size, stream.tell())
    return values.reshape(shape, order="F" if fortran else "C")


def _json_array(value: Any, depth: int = 0) -> Array:
    """Nested lists of numbers, in which a text is one number (`"1i"`) or a row (`"+--+"`)."""
    if isinstance(value, str):
        packed = len(value) > 1 and not value.strip("+-")
        found = [cells.parse_cell(c) for c in value] if packed else cells.split(value)
        value = found[0] if len(found) == 1 else found
    if isinstance(value, list) and set(map(type, value)) - {int, float, complex}:
        limits.refuse_above(4, depth + 1, "the number of axes")
        value = [_json_array(item, depth + 1) for item in value]
    try:
        array = np.array(value)
    except ValueError:
        raise GolaykitError("the rows differ in length") from None
    if array.dtype.kind not in "biufc":
        raise GolaykitError(f"{brief(value)} is not a number")
    return array


@contextmanager
def _damage(kind: str) -> Iterator[None]:
    """These libraries raise many types for a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except GolaykitError:
        raise
    except Exception as error:
        reason = brief(str(error) or type(error).__name__, 100)
        raise GolaykitError(f"it is not a readable {kind} file: {reason}") from None
