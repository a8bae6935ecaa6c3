"""The `npy` reader."""

from __future__ import annotations

import io
import math
from typing import TYPE_CHECKING

import numpy as np

import golaykit
from golaykit_plugins.readers import _shared

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts


class Npy:
    """NumPy's `.npy` and `.npz`. Pickled objects are never loaded."""

    order = 20

    def read(self, file: golaykit.InputFile) -> Parts | None:
        if file.data.startswith(b"\x93NUMPY"):
            with _shared.reporting_damage("NumPy"):
                return [golaykit.Table(_load(file.data))]
        if file.data.startswith(b"PK\x03\x04"):
            parts = archive_parts(file.data)
            return parts and _shared.named_parts(parts, square=file.square)
        return None


def archive_parts(content: bytes) -> Parts | None:
    """The entries of an `.npz`, or None for another kind of zip file."""
    import zipfile

    with _shared.reporting_damage("NumPy .npz"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        entries = archive.infolist()
        if not any(entry.filename.endswith(".npy") for entry in entries):
            return None
        unpacked = sum(entry.file_size for entry in entries)
        _shared.refuse_above(_shared.MAX_UNPACKED_BYTES, unpacked, "the unpacked size in bytes")
        parts: Parts = []
        for entry in entries:
            with archive.open(entry) as stream:
                # Asking for the stated size keeps an entry that lies about it from inflating.
                parts.append(_entry(entry.filename, stream.read(entry.file_size)))
        return parts


def _entry(filename: str, content: bytes) -> golaykit.Table | golaykit.Skipped:
    name = filename.removesuffix(".npy")
    if name == filename:
        return golaykit.Skipped(None, name, "not an array")
    _, _, dtype = _header(io.BytesIO(content))
    if dtype.kind in "SU":
        texts = np.load(io.BytesIO(content)).astype(str).ravel()
        could_be_data = any(len(text) > 1 and not text.strip("+-01 ") for text in texts)
        reason = f"{name!r} holds text, not numbers"
        return golaykit.Skipped(None, name, reason, doubtful=could_be_data, name=name)
    if dtype.kind not in "biufc":
        reason = f"{name!r} holds {dtype}, not numbers"
        return golaykit.Skipped(None, name, reason, doubtful=True, name=name)
    array = _load(content)
    return golaykit.Table(array, name) if array.size else golaykit.Skipped(None, name, "empty")


def _header(stream: io.BytesIO) -> tuple[tuple[int, ...], bool, np.dtype]:
    formats = np.lib.format
    major, _ = formats.read_magic(stream)
    return (formats.read_array_header_1_0 if major == 1 else formats.read_array_header_2_0)(stream)


def _load(content: bytes) -> np.ndarray:
    """Like `np.load`, but the header cannot ask for more memory than the file fills."""
    stream = io.BytesIO(content)
    shape, fortran, dtype = _header(stream)
    if dtype.kind not in "biufc":
        raise golaykit.GolaykitError(f"it holds {dtype}, not numbers")
    size = math.prod(shape)
    if size * dtype.itemsize != len(content) - stream.tell():
        raise golaykit.GolaykitError(f"its size does not fit its shape {shape}; is it cut off?")
    values = np.frombuffer(content, dtype, size, stream.tell())
    return values.reshape(shape, order="F" if fortran else "C")
