"""The errors that input can cause, and helpers that say where the input was."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class GolaykitError(ValueError):
    """The error for bad input. Its message is ``file: key: cause``, with the parts that are known.

    A plugin raises it with the name of one of its options as `key`. golaykit adds the rest.

    Parameters
    ----------
    cause : str
        What is wrong, and if possible how to fix it.
    key : str
        The option, config key or argument that is wrong.
    file : str
        The file that holds it.

    Examples
    --------
    >>> import golaykit
    >>> print(golaykit.GolaykitError("6 is not a prime", key="matrix.p", file="mine.toml"))
    mine.toml: matrix.p: 6 is not a prime
    """

    def __init__(self, cause: str, *, key: str = "", file: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.key = key
        self.file = file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.key, self.cause) if part)


class PluginError(GolaykitError):
    """The error for a plugin that is broken, raised an exception, or returned a wrong result.

    Parameters
    ----------
    cause, key, file : str
        As in `GolaykitError`.
    plugin : str
        The name of the plugin at fault.

    Examples
    --------
    >>> import golaykit
    >>> class Wrong:
    ...     def code(self):
    ...         return golaykit.Code.from_phases([[0, 0], [0, 0]], q=2)
    >>> try:
    ...     golaykit.build({"construction": Wrong()})
    ... except golaykit.PluginError as error:
    ...     print(error.plugin)
    Wrong
    """

    def __init__(self, cause: str, *, plugin: str = "", key: str = "", file: str = "") -> None:
        super().__init__(cause, key=key, file=file)
        self.plugin = plugin


class CheckFailedError(GolaykitError):
    """The error for a failed check: a code lacks its property, or a file did not come through.

    Nothing was written. The command line gives the exit status 1 for it, and 2 for other errors.

    Examples
    --------
    >>> import golaykit
    >>> issubclass(golaykit.CheckFailedError, golaykit.GolaykitError)
    True
    """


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

    names, word = sorted(known), word[:100].lower()

    def is_close(name: str) -> bool:
        misspelt = difflib.SequenceMatcher(None, word, name).ratio() >= 0.75
        same_letters = set(word) == set(name)
        shortened = len(word) >= 3 and (name.startswith(word) or word in re.split("[-_:]", name))
        return misspelt or same_letters or shortened

    near = difflib.get_close_matches(word, list(filter(is_close, names)), n=1, cutoff=0)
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
