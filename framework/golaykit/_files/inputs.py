"""The files that a task has read, so that none of its outputs replaces one.

Every reader of files in the core notes its file here, and the staging of outputs asks here.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from golaykit._base.errors import GolaykitError

# Each file that the task has touched, by its real path, and whether it is an input.
_files: ContextVar[dict[str, bool] | None] = ContextVar("files_of_the_task", default=None)


@contextmanager
def guarding_inputs() -> Iterator[None]:
    """Make the block one task: no file that golaykit writes in it may replace one read in it.

    Every command is such a task already. A task inside another is a part of it.
    """
    outer = _files.get()
    token = _files.set({} if outer is None else outer)
    try:
        yield
    finally:
        _files.reset(token)


def protect_input(path: str | os.PathLike[str]) -> None:
    """Count a file as an input of the running task. golaykit does so for the files it reads."""
    if (files := _files.get()) is not None:
        with suppress(ValueError):  # No file can have such a name.
            files.setdefault(os.path.realpath(path), True)


def note_output(path: Path) -> None:
    """The task made this file, or means to renew it. It may read it and still write it again."""
    if (files := _files.get()) is not None:
        files[os.path.realpath(path)] = False


def refuse_if_input(path: Path) -> None:
    """Refuse an output that is an input under any name, also on a disk that ignores case."""
    if not os.path.exists(path):
        return
    for name, is_input in (_files.get() or {}).items():
        if is_input and os.path.exists(name) and path.samefile(name):
            cause = "the output would overwrite this input; choose another name"
            raise GolaykitError(f"{path}: {cause}")
