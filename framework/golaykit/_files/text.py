"""The one place where users' files become bytes and text."""

from __future__ import annotations

import codecs
from pathlib import Path
from typing import IO, Any

from golaykit._base import limits
from golaykit._base.errors import GolaykitError, describe_os_error, located_at
from golaykit._files.inputs import protect_input

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path | IO[Any], limit: int) -> bytes:
    """The content of a file of at most `limit` bytes, or the rest of one that is open."""
    if not isinstance(path, Path):
        return _read_open_file(path, limit)
    protect_input(path)
    with located_at(file=str(path)):
        try:
            limits.refuse_above(limit, path.stat().st_size, "the file's size in bytes")
            with path.open("rb") as stream:
                # A pipe or a device has no size to look at beforehand.
                content = stream.read() if path.is_file() else stream.read(limit + 1)
        except OSError as error:
            raise GolaykitError(f"cannot read it: {describe_os_error(error)}") from None
        except ValueError as error:
            if isinstance(error, GolaykitError):
                raise
            raise GolaykitError(f"cannot read it: {error}") from None
        limits.refuse_above(limit, len(content), "the file's size in bytes")
    return content


def _read_open_file(stream: IO[Any], limit: int) -> bytes:
    if isinstance(name := getattr(stream, "name", None), str):
        protect_input(name)
    try:
        content = stream.read(limit + 1)
    except (OSError, ValueError) as error:
        raise GolaykitError(f"cannot read the open file: {error}") from None
    limits.refuse_above(limit, len(content), "the file's size in bytes")
    return content.encode("utf-8", "replace") if isinstance(content, str) else content


def decode_text(content: bytes) -> str:
    """Text with `\\n` line ends, from UTF-8, UTF-16 or UTF-32, with or without a mark.

    A byte that is not UTF-8 comes from a code page that the file does not name. It becomes
    U+FFFD: harmless in a comment, and for the caller to refuse where it matters.
    """
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None:
        head = content[:4096]
        even, odd = head[0::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) // 4:
            encoding = "utf-16-be" if even > odd else "utf-16-le"
    text = content.decode(encoding or "utf-8", errors="replace")
    # DOS tools end a file with Ctrl-Z, and joined files carry a mark in the middle.
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
