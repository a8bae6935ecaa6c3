"""The files that a caller names."""

from __future__ import annotations

import os
from pathlib import Path
from typing import IO, Any, TypeAlias, cast

from golaykit import Skipped, Table
from golaykit.toolkit import as_path, limits, located_at, read_bytes

FileLike: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]
Part: TypeAlias = Table | Skipped


def path_and_data(source: FileLike) -> tuple[Path, bytes | None]:
    """The path of a file, and its content if it can be read only once, as a pipe can."""
    if not hasattr(source, "read"):
        path = as_path(source, "path")
        return path, read_bytes(path, limits.FILE_BYTES) if _is_pipe(path) else None
    name = getattr(source, "name", None)
    path = Path(name if isinstance(name, str) else "the open file")
    with located_at(file=str(path)):
        return path, read_bytes(cast(IO[Any], source), limits.FILE_BYTES)


def _is_pipe(path: Path) -> bool:
    return os.path.exists(path) and path.is_fifo()


def cause_of(doubt: Skipped) -> str:
    """Why something skipped could be data, and where it is."""
    return f"{doubt.place}: {doubt.reason}" if doubt.place else doubt.reason
