"""A file that computes its SHA-256 beside the writing, on another core."""

from __future__ import annotations

import hashlib
import io
import os
import threading
from pathlib import Path
from typing import Any

_WORTH_A_THREAD = 2**20


class HashedFile(io.RawIOBase):
    """A new file. It has no `fileno`, so no library can write past the hash."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._file = path.open("xb", buffering=0)
        self._hash = hashlib.sha256()
        self._in_order = True

    def writable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET, /) -> int:
        before = self._file.tell()
        position = self._file.seek(offset, whence)
        self._in_order &= position == before
        return position

    def write(self, data: Any, /) -> int:
        view = memoryview(data).cast("B")
        hasher = None
        if len(view) < _WORTH_A_THREAD:
            self._hash.update(view)
        else:
            hasher = threading.Thread(target=self._hash.update, args=(view,))
            hasher.start()
        try:
            done = 0
            while done < len(view):
                done += self._file.write(view[done:])
        finally:
            if hasher:
                hasher.join()
        return done

    def close(self) -> None:
        if not self.closed:
            super().close()
            self._file.close()

    def sha256(self) -> str:
        """The digest of the closed file."""
        if self._in_order:
            return self._hash.hexdigest()
        with self._path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()


class BufferedFile(io.BufferedIOBase):
    """A buffer for a `HashedFile`. Older NumPy takes any `io.BufferedWriter` for a real file."""

    def __init__(self, raw: HashedFile) -> None:
        self._buffer = io.BufferedWriter(raw, 2**18)

    @property
    def closed(self) -> bool:
        return self._buffer.closed

    def writable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET, /) -> int:
        return self._buffer.seek(offset, whence)

    def tell(self) -> int:
        return self._buffer.tell()

    def write(self, data: Any, /) -> int:
        return self._buffer.write(data)

    def flush(self) -> None:
        self._buffer.flush()

    def close(self) -> None:
        self._buffer.close()
