"""What the user says about a file, and the questions that are left open."""

from __future__ import annotations

import shlex
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

import attrs
import numpy as np

from golaykit import GolaykitError, option
from golaykit.toolkit import as_integer, brief, check_fields, limits, suggest


def _several(value: Any) -> list[Any]:
    is_one = isinstance(value, str) or not isinstance(value, Iterable)
    return [value] if is_one else list(value)


def _names(value: Any, key: str) -> tuple[str, ...]:
    items = _several(value)
    for item in items:
        if isinstance(item, bool) or not isinstance(item, str | int | np.integer):
            raise GolaykitError(f"must be a name or a list of names, not {brief(item)}", key=key)
    return tuple(map(str, items))


@attrs.frozen(kw_only=True)
class Options:
    """The flags of `golaykit verify`. None leaves the choice to the file."""

    q: int | None = option("", default=None, minimum=2, maximum=limits.ALPHABET)
    shape: tuple[int, ...] | None = None
    ndim: int | None = option("", default=None, minimum=1, maximum=limits.ARRAY_AXES)
    unit: Literal["phases", "amplitudes", "degrees", "radians"] | None = None
    name: tuple[str, ...] = ()
    column: tuple[str, ...] = ()
    sheet: tuple[str, ...] = ()
    skip_lines: frozenset[int] = frozenset()
    layout: Literal["rows", "columns"] | None = None
    group: Literal["each", "all", "across"] | None = None
    join: bool | None = None
    iq: bool | None = None
    header: bool | None = None
    index: bool | None = None
    word_bits: int | None = option("", default=None, minimum=1)
    lsb_first: bool | None = None
    reader: str | None = None
    as_written: bool = False

    def __attrs_post_init__(self) -> None:
        check_fields(self)
        if self.shape is not None and not 0 < len(self.shape) < 4:
            cause = f"must be (L,), (N, L) or (K, N, L), not {brief(self.shape)}"
            raise GolaykitError(cause, key="shape")

    @classmethod
    def of(cls, given: dict[str, Any]) -> Options:
        """The options that a caller gave. Where there may be several values, one will do."""
        known = attrs.fields_dict(cls)
        for key in given.keys() - known:
            raise GolaykitError(f"there is no such option; {suggest(key, known)}", key=key)
        values = {key: value for key, value in given.items() if value is not None}
        for key in values.keys() & {"name", "column", "sheet"}:
            values[key] = _names(values[key], key)
        for key in values.keys() & {"shape", "skip_lines"}:
            numbers = [as_integer(number, key, 1) for number in _several(values[key])]
            values[key] = numbers if key == "shape" else frozenset(numbers)
        return cls(**values)


def as_flags(settings: dict[str, Any]) -> str:
    """Options as they are typed on the command line."""
    flags = []
    for key, value in settings.items():
        name = key.replace("_", "-")
        if key == "unit":
            flags.append(f"--{value}")
        elif isinstance(value, bool):
            flags.append(f"--{name}" if value else f"--no-{name}")
        elif key == "skip_lines":
            flags.append(f"--{name} {','.join(map(str, sorted(value)))}")
        elif key in ("name", "column"):
            flags.append(f"--{name} {shlex.quote(','.join(value))}")
        else:
            flags.append(f"--{name} {'x'.join(map(str, value)) if key == 'shape' else value}")
    return " ".join(flags)


class Way(NamedTuple):
    """Options that might end a refusal."""

    sentence: str
    """The advice, with `{}` for the flags."""
    changes: dict[str, Any]
    verdict: bool | None = None
    """The verdict that the sentence promises, if any."""


class UnsettledError(GolaykitError):
    """A refusal with ways out. The user is told only of those that lead to a verdict."""

    def __init__(self, cause: str, *ways: Way, otherwise: str = "", file: str = "") -> None:
        super().__init__(cause, file=file)
        self.ways, self.otherwise = ways, otherwise


class Alternative(NamedTuple):
    """Another plausible way to read the file."""

    question: str
    ours: dict[str, Any]
    """The options that insist on the reading that was taken."""
    theirs: dict[str, Any]
    is_as_likely: bool
    """If so, a pass stands only where this reading passes too. Either way, a failure stands only
    where this reading fails too."""
    stands_if_it_passes: bool = False
    """Whether it replaces a reading that fails. Only a true set could pass in such a reading."""
    is_finer: bool = False
    """Whether it is shown if both fail, since it tells more about where they do."""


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
        may_stand: bool = False,
        is_finer: bool = False,
    ) -> None:
        """Note another reading, unless the user has already answered the question."""
        alternative = Alternative(question, ours, theirs, as_likely, may_stand, is_finer)
        is_open = all(getattr(self.options, key) is None for key in theirs)
        if is_open and alternative not in self.alternatives:
            self.alternatives.append(alternative)

    def either(self, question: str, key: str, ours: object, theirs: object, **how: bool) -> None:
        """`consider`, for two values of one option."""
        self.consider(question, {key: ours}, {key: theirs}, **how)
