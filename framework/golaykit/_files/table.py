"""What the reader finds in a file, before anyone decides what the numbers mean."""

from __future__ import annotations

from golaykit._base.errors import GolaykitError

MAX_FILE_BYTES = 2**30
MAX_TEXT_BYTES = 2**27
MAX_ENTRIES = 2**27
FORMAT_VERSION = 1
"""Of every data format that a built-in sink writes."""


def check_version(version: object) -> None:
    """Refuse one of our own formats from a later release."""
    if not isinstance(version, int) or version > FORMAT_VERSION:
        raise GolaykitError(
            f"it has format version {version}, and this golaykit reads up to {FORMAT_VERSION}"
        )
