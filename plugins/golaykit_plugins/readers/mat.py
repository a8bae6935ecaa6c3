"""The `mat` reader. It runs scipy in a process of its own: a damaged file can crash that code."""

from __future__ import annotations

import io
import math
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

import golaykit
from golaykit_plugins.readers import _shared, npy

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts


class Mat:
    """MATLAB's MAT-files up to version 7, with their structs and cell arrays."""

    order = 20

    def read(self, file: golaykit.InputFile) -> Parts | None:
        has_header = file.data.startswith(b"MATLAB") and file.data[126:128] in (b"IM", b"MI")
        # Version 4 has no header to know it by.
        if not (has_header or (file.path.suffix == ".mat" and b"\0\0\0" in file.data[:20])):
            return None
        if not has_header and file.data.startswith((b"\x93NUMPY", b"PK")):
            return None
        if file.data.startswith(b"MATLAB 7.3"):
            raise golaykit.GolaykitError("MATLAB's format 7.3 is not read; save the file with -v7")
        parts = npy.archive_parts(_as_npz(file.data)) or []
        return _shared.named_parts(parts, square=file.square, newest_version=2)


def _as_npz(content: bytes) -> bytes:
    import subprocess

    program = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as m; m.convert()"
    done = subprocess.run(
        [sys.executable, "-W", "ignore", "-c", program, *map(str, sys.path)],
        input=content,
        capture_output=True,
    )
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        cause = f"it is not a readable MATLAB file: {_shared.quoted(reason or 'damaged', 120)}"
        raise golaykit.GolaykitError(cause)
    return done.stdout


def convert() -> None:
    """Take a MAT-file on stdin, and give its variables on stdout as `.npz`."""
    import zipfile

    import scipy.io

    stream, archive = io.BytesIO(sys.stdin.buffer.read()), io.BytesIO()
    try:
        shapes = {name: shape for name, shape, _ in scipy.io.whosmat(stream)}
        entries = sum(map(math.prod, shapes.values()))
        _shared.refuse_above(_shared.MAX_ENTRIES, entries, "the number of entries")
        found = scipy.io.loadmat(stream)
        names = [name for name in shapes if not name.startswith("__")]
        arrays = [item for name in names for item in _arrays(name, found[name])]
    except Exception as error:
        sys.exit(str(error) or type(error).__name__)
    with zipfile.ZipFile(archive, "w") as entries_out:
        for name, array in arrays:
            with entries_out.open(f"{name}.npy", "w", force_zip64=True) as entry:
                np.save(entry, array)
    sys.stdout.buffer.write(archive.getbuffer())


def _arrays(name: str, value: Any) -> Iterator[tuple[str, np.ndarray]]:
    """The arrays in a variable, which may be a struct or a cell array."""
    value = value.toarray() if hasattr(value, "toarray") else value
    if type(value) is not np.ndarray:
        yield name, np.array("an object of a MATLAB class")
    elif value.dtype.kind not in "OV":
        yield name, value
    else:
        for index in np.ndindex(value.shape):
            numbers = [i + 1 for i, size in zip(index, value.shape, strict=True) if size > 1]
            place = f"{name}{{{','.join(map(str, numbers))}}}" if numbers else name
            item = value[index]
            fields = {f".{field}": item[field] for field in value.dtype.names or ()}
            for field, part in (fields or {"": item}).items():
                yield from _arrays(place + field, part)
