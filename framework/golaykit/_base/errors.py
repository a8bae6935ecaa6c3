"""The errors that input can cause, and helpers that say where the input was."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class GolaykitError(ValueError):
    """Bad input. The message reads `file: key: cause`, with the parts that are known.

    A plugin raises it with the name of its own option as `key`; the core adds the rest.
    """

    def __init__(self, cause: str, *, key: str = "", file: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.key = key
        self.file = file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.key, self.cause) if part)


class PluginError(GolaykitError):
    """A plugin is at fault: it is broken, it raised, or it returned a wrong table."""

    def __init__(self, cause: str, *, plugin: str = "", key: str = "", file: str = "") -> None:
        super().__init__(cause, key=key, file=file)
        self.plugin = plugin


class CheckFailedError(GolaykitError):
    """A code lacks the property that it must have, so nothing was written."""


@contextmanager
def located_at(key: str = "", *, file: str = "") -> Iterator[None]:
    """Put `key` and `file` in front of the place of any `GolaykitError` raised inside."""
    try:
        yield
    except GolaykitError as error:
        if error.file and key:
            # The fault is in another file, which `key` points to.
            error.cause, error.key, error.file = str(error), "", ""
        if not error.file:
            error.key = join_key(key, error.key)
            error.file = file
        raise


def join_key(outer: str, inner: str) -> str:
    """`link[1]` and `left` give `link[1].left`."""
    dot = "." if outer and inner and not inner.startswith("[") else ""
    return outer + dot + inner


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or all of them."""
    import difflib

    names = sorted(known)
    near = difflib.get_close_matches(word[:100].lower(), names, n=1)
    if near:
        return f"did you mean {near[0]!r}?"
    return f"choose from {', '.join(names)}" if names else "none is expected here"


def brief(value: object, width: int = 60) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and value.bit_length() > 128:
        return f"about {'-' * (value < 0)}2^{value.bit_length() - 1}"
    try:
        text = " ".join(repr(value).split())
    except (ValueError, RecursionError):
        text = f"a {type(value).__name__}"
    return text if len(text) <= width else text[: width - 3] + "..."


def describe_os_error(error: OSError) -> str:
    """The system's reason, without its number."""
    reason = error.strerror or str(error)
    return reason[:1].lower() + reason[1:]
