"""What a sweep has finished, kept so that a killed one resumes with no row lost or doubled."""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any


class Journal:
    """An append-only file of JSON entries, one a line, each with a checksum.

    An entry's place is the number of its first byte.
    """

    def __init__(self, path: Path) -> None:
        self.path = path

    def entries(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Each entry with its place, up to the first that is half written. The rest is cut."""
        with self.path.open("a+b") as stream:
            place = stream.seek(0)
            for line in stream:
                if line != _line(line[9:-1]):
                    break
                yield place, json.loads(line[9:])
                place += len(line)
            stream.truncate(place)

    def at(self, places: Iterable[int]) -> Iterator[dict[str, Any]]:
        """The entries at these places."""
        with self.path.open("rb") as stream:
            for place in places:
                stream.seek(place)
                yield json.loads(stream.readline()[9:])

    def append(self, entry: dict[str, Any]) -> int:
        """Add an entry, and give its place."""
        with self.path.open("ab") as stream:
            place = stream.tell()
            stream.write(_line(json.dumps(entry).encode()))
        return place


def _line(payload: bytes) -> bytes:
    return b"%08x %s\n" % (zlib.crc32(payload), payload)
