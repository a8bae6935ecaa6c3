"""Writing files whole or not at all.

Files grow in a hidden folder under names of their own. Only when all are complete do they move
to their final names, and if one move fails the earlier files come back.
"""

from __future__ import annotations

import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, cast

from golaykit._base.errors import GolaykitError, describe_os_error
from golaykit._files.hashing import BufferedFile, HashedFile
from golaykit._files.inputs import note_output, refuse_if_input

_PREFIX = ".golaykit-partial-"


class Staging:
    """The files of one task, not yet under their final names. `staged` makes one."""

    def __init__(self, cleanup: ExitStack, undo: ExitStack) -> None:
        self._cleanup, self._undo = cleanup, undo
        self._hidden: dict[Path, Path] = {}
        self._files: dict[Path, tuple[Path, HashedFile, BinaryIO]] = {}

    def open(self, final: Path) -> BinaryIO:
        """A new binary file that will become `final`."""
        if final in self._files:
            raise GolaykitError(f"{final} would be written twice")
        if final.exists() and not final.is_file():
            kind = "a folder" if final.is_dir() else "not a regular file"
            raise GolaykitError(f"cannot write {final}: it is {kind}")
        refuse_if_input(final)
        partial = self._hidden_folder(Path(os.path.realpath(final)).parent)
        partial /= f"{len(self._files)}.part"
        raw = HashedFile(partial)
        stream = cast(BinaryIO, BufferedFile(raw))
        self._cleanup.callback(_close_quietly, stream)
        self._files[final] = partial, raw, stream
        return stream

    def finish(self) -> dict[Path, tuple[int, str]]:
        """Close the files so far, and give the size and SHA-256 of each."""
        for _, _, stream in self._files.values():
            stream.close()
        return {
            final: (partial.stat().st_size, raw.sha256())
            for final, (partial, raw, _) in self._files.items()
        }

    def _commit(self) -> None:
        for _, _, stream in self._files.values():
            stream.close()
        for final, (partial, _, _) in self._files.items():
            # The task may have read this file only after it opened its output.
            refuse_if_input(final)
            if final.exists():
                # Even a power cut must not trade an earlier output for one not yet on the disk.
                with partial.open("ab") as whole:
                    os.fsync(whole.fileno())
        with _uninterrupted(), ExitStack() as undo:
            for final, (partial, _, _) in self._files.items():
                _make_folders(final.parent, undo)
                _replace(partial, Path(os.path.realpath(final)), undo)
            undo.pop_all()
        for final in self._files:
            note_output(final)

    def _hidden_folder(self, folder: Path) -> Path:
        """Where the files for `folder` grow. Moving them into place must stay on one disk."""
        real = Path(os.path.realpath(folder))
        disk = _nearest_existing(real).stat().st_dev
        for known, hidden in self._hidden.items():
            if real.is_relative_to(known) and hidden.stat().st_dev == disk:
                return hidden
        with _writing_in(folder):
            _make_folders(folder, self._undo)
            _remove_abandoned(folder)
            hidden = self._hidden[real] = folder / f"{_PREFIX}{os.urandom(6).hex()}"
            self._cleanup.callback(shutil.rmtree, hidden, ignore_errors=True)
            hidden.mkdir()
            self._cleanup.enter_context(locked(hidden))
        return hidden


@contextmanager
def staged(folder: Path) -> Iterator[Staging]:
    """Write several files: they all appear if the block ends well, and otherwise none does.

    A file may lie outside `folder`, but it may not be an input of the task.
    """
    with _writing_in(folder), ExitStack() as undo:
        with ExitStack() as cleanup:
            staging = Staging(cleanup, undo)
            staging._hidden_folder(folder)
            yield staging
            staging._commit()
        undo.pop_all()


@contextmanager
def _writing_in(folder: Path) -> Iterator[None]:
    """Turn a full disk, a missing permission and the like into one message."""
    try:
        yield
    except OSError as error:
        raise GolaykitError(f"cannot write in {folder}: {describe_os_error(error)}") from error


@contextmanager
def atomic_file(path: Path) -> Iterator[BinaryIO]:
    """One binary file, written whole or not at all."""
    with staged(path.parent) as staging:
        yield staging.open(path)


def require_space(folder: Path, needed: int) -> None:
    """Refuse at once if the disk of `folder`, which need not exist yet, lacks `needed` bytes."""
    folder = folder.absolute()
    free = shutil.disk_usage(_nearest_existing(folder)).free
    if needed > free:
        raise GolaykitError(
            f"the output needs {needed:,} bytes, and the disk of {folder} has {free:,} free"
        )


@contextmanager
def locked(folder: Path) -> Iterator[bool | None]:
    """Hold a folder until this process ends or lets go.

    Gives True if it is ours, False if another process holds it, None where there are no locks.
    """
    if sys.platform == "win32":
        yield None
        return
    import fcntl

    descriptor = os.open(folder, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            ours = False if isinstance(error, BlockingIOError) else None
        else:
            ours = True
        yield ours
    finally:
        os.close(descriptor)


def _nearest_existing(folder: Path) -> Path:
    return next(each for each in (folder, *folder.parents) if os.path.exists(each))


def _close_quietly(stream: BinaryIO) -> None:
    with suppress(OSError):
        stream.close()


def _remove_abandoned(folder: Path) -> None:
    """Free the space of runs that were killed: a live run holds its folder from the start."""
    for hidden in folder.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if any(hidden.iterdir()) or time.time() - hidden.stat().st_mtime > 2:
                with locked(hidden) as ours:
                    if ours:
                        shutil.rmtree(hidden)


def _make_folders(folder: Path, undo: ExitStack) -> None:
    for missing in reversed([f for f in (folder, *folder.parents) if not f.is_dir()]):
        if missing.exists() and not missing.is_dir():
            raise GolaykitError(f"cannot write in {folder}: {missing} is not a folder")
        missing.mkdir(exist_ok=True)
        undo.callback(_remove_if_empty, missing)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _replace(partial: Path, final: Path, undo: ExitStack) -> None:
    if final.is_dir():
        raise GolaykitError(f"cannot write {final}: it is a folder")
    if not final.exists():
        os.replace(partial, final)
        undo.callback(final.unlink)
        return
    earlier = partial.with_suffix(".earlier")
    try:
        os.link(final, earlier)
    except OSError:
        shutil.copy2(final, earlier)
    os.replace(partial, final)
    undo.callback(os.replace, earlier, final)


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off Ctrl-C and termination for the moment that the moves take."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    numbers = [n for n in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(n) is not None]
    before = [signal.signal(n, lambda number, frame: caught.append(number)) for n in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)
        if caught:
            signal.raise_signal(caught[0])
