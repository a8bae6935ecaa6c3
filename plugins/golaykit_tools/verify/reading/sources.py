"""The files that a caller names, and the refusal of a doubtful part of one."""

from __future__ import annotations

import os
from pathlib import Path
from typing import IO, Any, TypeAlias, cast

from golaykit import GolaykitError, Skipped, Table
from golaykit.toolkit import as_path, limits, located_at, read_bytes

FileLike: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]
Part: TypeAlias = Table | Skipped


def path_and_data(source: FileLike) -> tuple[Path, bytes | None]:
    """The path of a file; for an open file, its name and what is left of its content."""
    if not hasattr(source, "read"):
        return as_path(source, "path"), None
    name = getattr(source, "name", None)
    path = Path(name if isinstance(name, str) else "the open file")
    with located_at(file=str(path)):
        return path, read_bytes(cast(IO[Any], source), limits.FILE_BYTES)


def refusal(doubt: Skipped, way_out: str) -> GolaykitError:
    """The error for something skipped that could be data."""
    cause = f"{doubt.place}: {doubt.reason}" if doubt.place else doubt.reason
    return GolaykitError(f"{cause}; {way_out}", file=doubt.file)
