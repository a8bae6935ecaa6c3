"""MAT-files, read in a process of their own: a damaged one can crash scipy's compiled reader.

As a program, this takes the file on stdin and gives its numeric arrays on stdout, as `.npz`.
"""

from __future__ import annotations

import io
import math
import subprocess
import sys
import zipfile
from collections.abc import Iterator

import numpy as np

from golaykit._base import limits
from golaykit._base.arrays import Array
from golaykit._base.errors import GolaykitError, brief
from golaykit._files.table import MAX_ENTRIES

_KINDS = ("double", "single", "int", "uint", "logical", "struct", "cell")


def as_npz(content: bytes) -> bytes:
    """The numeric arrays of a MAT-file, as a NumPy archive."""
    if content.startswith(b"MATLAB 7.3"):
        raise GolaykitError("MATLAB's format 7.3 is not read; save the file with -v7")
    program = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as m; m._convert()"
    done = subprocess.run(
        [sys.executable, "-W", "ignore", "-c", program, *map(str, sys.path)],
        input=content,
        capture_output=True,
    )
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise GolaykitError(f"it is not a readable MATLAB file: {brief(reason or 'damaged', 120)}")
    return done.stdout


def _convert() -> None:
    import scipy.io

    stream, archive = io.BytesIO(sys.stdin.buffer.read()), io.BytesIO()
    try:
        listed = {
            n: shape for n, shape, kind in scipy.io.whosmat(stream) if kind.startswith(_KINDS)
        }
        limits.refuse_above(
            MAX_ENTRIES, sum(map(math.prod, listed.values())), "the number of entries"
        )
        found = scipy.io.loadmat(stream, variable_names=list(listed))
        arrays = {key: array for name in listed for key, array in _numeric(name, found[name])}
    except Exception as error:
        sys.exit(str(error) or type(error).__name__)
    if not arrays:
        sys.exit("it holds no array of numbers")
    with zipfile.ZipFile(archive, "w") as entries:
        for name, array in arrays.items():
            with entries.open(f"{name}.npy", "w", force_zip64=True) as entry:
                np.save(entry, array)
    sys.stdout.buffer.write(archive.getbuffer())


def _numeric(name: str, value: Array) -> Iterator[tuple[str, Array]]:
    """The numeric arrays in a variable, which may be a struct or a cell array."""
    if value.dtype.kind in "biufc":
        yield name, value
    for i, item in enumerate(value.flat if value.dtype.kind in "OV" else ()):
        place = name + (f"{{{i + 1}}}" if value.size > 1 else "")
        parts = {f".{field}": item[field] for field in value.dtype.names or ()} or {"": item}
        for field, part in parts.items():
            if isinstance(part, np.ndarray):
                yield from _numeric(place + field, part)
