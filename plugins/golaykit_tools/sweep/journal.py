"""What a sweep has finished, kept so that a killed one resumes with no row lost or doubled."""

from __future__ import annotations

import json
import zlib
from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any


class Journal:
    """An append-only file of JSON entries, one a line, each with a checksum."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def entries(
        self, holds: Callable[[dict[str, Any]], bool] = lambda entry: True
    ) -> Generator[dict[str, Any], None, None]:
        """The entries up to the first that is half written or no longer holds; the rest is cut."""
        with self.path.open("a+b") as stream:
            stream.seek(0)
            end = 0
            for line in stream:
                if line != _line(line[9:-1]) or not holds(entry := json.loads(line[9:])):
                    break
                end += len(line)
                yield entry
            stream.truncate(end)

    def append(self, entry: dict[str, Any]) -> None:
        with self.path.open("ab") as stream:
            stream.write(_line(json.dumps(entry).encode()))


def _line(payload: bytes) -> bytes:
    return b"%08x %s\n" % (zlib.crc32(payload), payload)
