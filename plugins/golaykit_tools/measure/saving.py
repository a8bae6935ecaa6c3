"""Writing a result whole or not at all, in the format that its name asks for."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import (
    Array,
    as_path,
    atomic_file,
    brief,
    limits,
    located_at,
    needing_extras,
    protect_input,
    staged,
)

PICTURES = ("png", "svg", "pdf")
# The format of version 5 counts the bytes of a variable in 32 bits, and MATLAB takes half of that.
_MAX_MAT_BYTES = 2**31 - 1
_CSV_ROWS = 2**12


def format_of(path: Path, known: Sequence[str]) -> str:
    """The format that a path's suffix asks for, if it can be written here."""
    name = path.suffix.lower()[1:]
    if name not in known:
        suffixes = ", ".join(f".{each}" for each in known)
        raise GolaykitError(f"the name must end in one of {suffixes}", file=str(path))
    if name in PICTURES:
        with needing_extras():
            import matplotlib  # noqa: F401
    return name


def save(
    file: str | os.PathLike[str] | BinaryIO,
    file_format: str | None,
    known: Sequence[str],
    write: Callable[[BinaryIO, str], None],
) -> None:
    if file_format and file_format not in known:
        cause = f"must be one of {', '.join(known)}, not {brief(file_format)}"
        raise GolaykitError(cause, key="file_format")
    if hasattr(file, "write"):
        write(file, file_format or format_of(Path(str(getattr(file, "name", ""))), known))  # type: ignore[arg-type]
        return
    path = as_path(file, "file")
    with located_at(file=str(path)), atomic_file(path) as stream:
        write(stream, file_format or format_of(path, known))


@contextmanager
def outputs(
    paths: Sequence[Path], known: Sequence[str], inputs: Sequence[Path]
) -> Iterator[Callable[..., None]]:
    """Open a command's files first, so that one that cannot be written costs no measurement.

    It gives a function that takes a result's method `save` and its options, and writes them all.
    """
    formats = {path: format_of(path, known) for path in paths}
    for source in inputs:
        protect_input(source)
    with ExitStack() as stack:
        staging = stack.enter_context(staged(paths[0].parent)) if paths else None
        streams = {path: staging.open(path) for path in formats} if staging else {}

        def write_all(save_one: Callable[..., None], **options: Any) -> None:
            for path, stream in streams.items():
                with located_at(file=str(path)):
                    save_one(stream, formats[path], **options)

        yield write_all


def write_mat(stream: BinaryIO, variables: Mapping[str, Any]) -> None:
    import scipy.io

    size = max(np.asarray(value).nbytes for value in variables.values())
    limits.refuse_above(_MAX_MAT_BYTES, size, "the size of the result in bytes", advice="use .npy")
    content = io.BytesIO()
    scipy.io.savemat(content, variables)
    # scipy puts the time in the header, which would change the file on every run.
    stream.write(b"MATLAB 5.0 MAT-file, written by golaykit".ljust(116))
    stream.write(content.getbuffer()[116:])


def write_csv(stream: BinaryIO, columns: Mapping[str, Array]) -> None:
    """A header, and a line for each place of the broadcast columns. A complex one becomes two."""
    reals: dict[str, Array] = {}
    for name, values in zip(columns, np.broadcast_arrays(*columns.values()), strict=True):
        is_complex = values.dtype.kind == "c"
        reals |= (
            {f"{name}_re": values.real, f"{name}_im": values.imag} if is_complex else {name: values}
        )
    stream.write((",".join(reals) + "\n").encode())
    for first in range(0, next(iter(reals.values())).size, _CSV_ROWS):
        rows = np.column_stack([each.flat[first : first + _CSV_ROWS] for each in reals.values()])
        np.savetxt(stream, rows, "%.9g", ",")
