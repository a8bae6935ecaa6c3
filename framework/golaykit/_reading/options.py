"""What the user says about a file, and the questions that are left open."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import attrs
import numpy as np

from golaykit._base.arrays import as_alphabet, as_integer
from golaykit._base.errors import GolaykitError, brief, suggest

_WORDS = {
    "unit": ("phases", "amplitudes", "degrees", "radians"),
    "layout": ("rows", "columns"),
    "group": ("each", "all", "across"),
}


def _several(value: Any) -> list[Any]:
    is_one = isinstance(value, str) or not isinstance(value, Iterable)
    return [value] if is_one else list(value)


def _texts(value: Any, key: str) -> tuple[str, ...]:
    items = _several(value)
    for item in items:
        if isinstance(item, bool) or not isinstance(item, str | int | np.integer):
            raise GolaykitError(f"must be a name or a list of names, not {brief(item)}", key=key)
    return tuple(map(str, items))


def _one_of(value: Any, key: str) -> Any:
    allowed = _WORDS.get(key, (True, False))
    if not isinstance(value, str | bool | np.bool_) or value not in allowed:
        choices = " or ".join(map(repr, allowed))
        raise GolaykitError(f"must be {choices}, not {brief(value)}", key=key)
    return value if key in _WORDS else bool(value)


def _checked(key: str, value: Any) -> Any:
    if key in ("name", "column", "sheet"):
        return _texts(value, key)
    if key == "q":
        return as_alphabet(value)
    if key == "word_bits":
        return as_integer(value, key, 1)
    if key == "skip_lines":
        return frozenset(as_integer(line, key, 1) for line in _several(value))
    if key == "shape":
        if not 0 < len(_several(value)) < 4:
            raise GolaykitError(f"must be (L,), (N, L) or (K, N, L), not {brief(value)}", key=key)
        return tuple(as_integer(size, key, 1) for size in _several(value))
    return str(value) if key == "reader" else _one_of(value, key)


@attrs.frozen(kw_only=True)
class Options:
    """The flags of `golaykit verify`. None leaves the choice to the file."""

    q: int | None = None
    shape: tuple[int, ...] | None = None
    unit: str | None = None
    name: tuple[str, ...] = ()
    column: tuple[str, ...] = ()
    sheet: tuple[str, ...] = ()
    skip_lines: frozenset[int] = frozenset()
    layout: str | None = None
    group: str | None = None
    join: bool | None = None
    iq: bool | None = None
    header: bool | None = None
    index: bool | None = None
    word_bits: int | None = None
    lsb_first: bool | None = None
    reader: str | None = None

    @classmethod
    def of(cls, given: dict[str, Any]) -> Options:
        """The options that a caller gave, checked."""
        known = attrs.fields_dict(cls)
        for key in given.keys() - known:
            raise GolaykitError(f"there is no such option; {suggest(key, known)}", key=key)
        return cls(**{k: _checked(k, value) for k, value in given.items() if value is not None})


def as_flags(settings: dict[str, Any]) -> str:
    """Options as they are typed on the command line."""
    flags = []
    for key, value in settings.items():
        name = key.replace("_", "-")
        if key == "unit":
            flags.append(f"--{value}")
        elif isinstance(value, bool):
            flags.append(f"--{name}" if value else f"--no-{name}")
        else:
            flags.append(f"--{name} {'x'.join(map(str, value)) if key == 'shape' else value}")
    return " ".join(flags)


class Alternative(NamedTuple):
    """Another plausible way to read the file."""

    question: str
    ours: dict[str, Any]
    """The options that insist on the reading that was taken."""
    theirs: dict[str, Any]
    is_as_likely: bool
    """If so, a pass stands only where this reading passes too. Either way, a failure stands only
    where this reading fails too."""


@attrs.define
class Choices:
    """The options, and what had to be decided without them."""

    options: Options
    alternatives: list[Alternative] = attrs.Factory(list)

    def consider(
        self,
        question: str,
        ours: dict[str, Any],
        theirs: dict[str, Any],
        *,
        as_likely: bool = False,
    ) -> None:
        """Note another reading, unless the user has already answered the question."""
        alternative = Alternative(question, ours, theirs, as_likely)
        is_open = all(getattr(self.options, key) is None for key in theirs)
        if is_open and alternative not in self.alternatives:
            self.alternatives.append(alternative)

    def either(
        self, question: str, key: str, ours: object, theirs: object, *, as_likely: bool = False
    ) -> None:
        """`consider`, for two values of one option."""
        self.consider(question, {key: ours}, {key: theirs}, as_likely=as_likely)
