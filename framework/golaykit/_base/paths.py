"""Paths that callers pass."""

from __future__ import annotations

import os
from pathlib import Path

from golaykit._base.errors import GolaykitError, brief


def as_path(value: object, key: str) -> Path:
    """`value` as a path, if it is text, bytes or a path object."""
    if not isinstance(value, str | bytes | os.PathLike):
        raise GolaykitError(f"must be a path, not {brief(value)}", key=key)
    text = os.fsdecode(value)
    if "\0" in text:
        raise GolaykitError(f"{brief(text)} cannot be a path", key=key)
    return Path(text)
