"""What the reader finds in a file, before anyone decides what the numbers mean."""

from __future__ import annotations

import re

import attrs

from golaykit._base.arrays import Array
from golaykit._base.errors import GolaykitError

MAX_FILE_BYTES = 2**30
MAX_TEXT_BYTES = 2**27
MAX_ENTRIES = 2**27
FORMAT_VERSION = 1
"""Of every data format that a built-in sink writes."""

_STAMP = re.compile(r"golaykit format=(\d{1,9}) q=(\d{1,9}) shape=(\d{1,20}(?:x\d{1,20}){0,2})\b")


@attrs.frozen(eq=False)
class Table:
    """One array of numbers."""

    values: Array
    q: int | None = None
    """The alphabet, if the file states it."""
    place: str = ""
    """Where in the file: `line 3`, or a variable's name."""
    shaped: bool = False
    """Whether the file fixes which axis is which."""


def check_version(version: object) -> None:
    """Refuse one of our own formats from a later release."""
    if not isinstance(version, int) or version > FORMAT_VERSION:
        raise GolaykitError(
            f"it has format version {version}, and this golaykit reads up to {FORMAT_VERSION}"
        )


def read_stamp(text: str) -> tuple[int, tuple[int, ...]] | None:
    """The q and shape in the comment that heads our text formats."""
    match = _STAMP.search(text[:400])
    if match is None:
        return None
    check_version(int(match[1]))
    return int(match[2]), tuple(map(int, match[3].split("x")))
