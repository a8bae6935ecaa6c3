"""What a plugin implements, and what the core hands to it."""

from __future__ import annotations

import io
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, BinaryIO, Protocol, TextIO

import attrs
import numpy as np
import pluggy
from numpy.typing import ArrayLike

from golaykit._algebra.butson import ButsonMatrix
from golaykit._algebra.field import Field, as_field
from golaykit._algebra.integers import digit_system, is_prime
from golaykit._algebra.two_level import TwoLevelSequence
from golaykit._analysis.verify import Verification
from golaykit._base import randomness
from golaykit._base.arrays import ComplexArray
from golaykit._base.errors import GolaykitError
from golaykit._codes.code import Code
from golaykit._codes.inspection import origin

if TYPE_CHECKING:
    from golaykit._signals.waveform import Waveform

hookimpl = pluggy.HookimplMarker("golaykit")
"""Marks a function as one of the hooks."""


class Domain:
    """The labels 0..size-1 that a permutation must reorder."""

    def __init__(
        self, size: int, *, field: Field | None = None, seed: int = 0, place: str = ""
    ) -> None:
        self.size = size
        self.matrix_field = as_field(field)
        """The field of the link's matrix, if it has one."""
        self._seed, self._place = seed, place
        self._default_field: Field | None = None

    @cached_property
    def rng(self) -> np.random.Generator:
        """The only source of randomness to use: the config's seed and this place decide it."""
        return randomness.stream(self._seed, self._place)

    def field(self, modulus: str | None = None, basis: Sequence[int | str] | None = None) -> Field:
        """GF(size): the field of the link's matrix, unless the arguments ask for another."""
        p, n = digit_system(self.size)
        if not is_prime(p):
            raise GolaykitError(f"needs a field, and the order {self.size} is not a prime power")
        own = self.matrix_field
        if own is None:
            self._default_field = Field(p, n, modulus, basis)
            return self._default_field
        if modulus is not None and Field(p, n, modulus).modulus != own.modulus:
            return Field(p, n, modulus, basis)
        return own if basis is None else Field(p, n, own.modulus, basis)


class Target:
    """Where a sink writes. The files reach their names only if the whole run succeeds."""

    def __init__(
        self,
        path: PurePath,
        opener: Callable[[PurePath], BinaryIO],
        code: Code,
        config: Mapping[str, Any],
        verification: Verification,
        waveform: Waveform | None = None,
    ) -> None:
        self.path = path
        """The `path` of the config, for its name and suffix. Write through `open`."""
        self.config = config
        """The resolved config, shaped like the TOML."""
        self.verification = verification
        """The check that the whole code passed."""
        self.waveform = waveform
        """The config's `[waveform]`, or None. `PulseTrain` makes the samples from it."""
        self._facts: dict[str, Any] = {}
        self._opener, self._code = opener, code
        self._streams: list[BinaryIO | TextIO] = []

    def open(self, suffix: str | None = None) -> BinaryIO:
        """The binary file at `path`, or the one beside it with another suffix.

        It can seek, but has no `fileno`: use `write(array.data)`, not `array.tofile`.
        """
        stream = self._opener(self.path if suffix is None else self.path.with_suffix(suffix))
        self._streams.append(stream)
        return stream

    def open_text(self, suffix: str | None = None) -> TextIO:
        """Like `open`, for UTF-8 text with `\\n` line ends."""
        stream = io.TextIOWrapper(self.open(suffix), encoding="utf-8", newline="\n")
        self._streams.append(stream)
        return stream

    def origin(self, index: Sequence[int]) -> tuple[int, ...]:
        """The index in the whole code of the member at `index` of the selection being written."""
        _, row, member = origin(self._code, *(0, 0, *index)[-2:])
        return (row, member)[2 - len(index) :]

    def record_waveform(self, waveform: Waveform, *, simultaneous: bool) -> None:
        """Note in the run record that the file holds this waveform, so that `measure` can use it.

        Parameters
        ----------
        waveform : Waveform
            The one from which the samples were made.
        simultaneous : bool
            True if the rows are channels that are sent at once; False if one follows another.

        Examples
        --------
        >>> import golaykit
        >>> class Floats:
        ...     def write(self, code, target):
        ...         stream, waveform = target.open(), target.waveform or golaykit.Waveform()
        ...         for block in golaykit.PulseTrain(code, waveform).blocks():
        ...             stream.write(block.T.astype("<f4").tobytes())
        ...         target.record_waveform(waveform, simultaneous=True)
        >>> pair = golaykit.Code.from_phases([[0, 0], [0, 1]], q=2)
        >>> golaykit.run(pair, sinks=[{"plugin": Floats(), "path": "x.f32"}]).files[0].name
        'x.f32'
        """
        rows, members, _ = self._code.grid
        sent = {
            "rows": [origin(self._code, row, 0)[1] for row in range(rows)],
            "members": [origin(self._code, 0, member)[2] for member in range(members)],
            "simultaneous": bool(simultaneous),
        }
        self._facts = {"waveform": waveform.table(), "sent": sent}


def recorded_facts(target: Target) -> dict[str, Any]:
    """What the sink wants the run record to say about its files."""
    return target._facts


def close_target(target: Target) -> int:
    """Close what the sink left open, and count its streams."""
    for stream in reversed(target._streams):
        stream.close()
    return len(target._streams)


def field_chosen_in(domain: Domain) -> Field | None:
    """The field that a permutation asked for, where the link's matrix had none."""
    return domain._default_field


@attrs.frozen
class Request:
    """What `design` asks of the class method ``offers`` of a construction or a matrix.

    ``offers`` yields dicts of options. Where an option is itself a construction or a matrix, its
    value may be another `Request`, and `design` then finds that part among all plugins. The part
    may have more sets than were asked for, and an alphabet that divides `q`.

    Parameters
    ----------
    size : int
        The number of sequences in a set, or the order of a matrix.
    length : int
        The number of symbols in a sequence; 1 for a matrix.
    q : int or None
        The alphabet size of the result must divide this. None allows any.
    sets : int
        The least number of mutually orthogonal sets.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.Request(4, 100, q=2)
    Request(size=4, length=100, q=2, sets=1)
    """

    size: int
    length: int = 1
    q: int | None = None
    sets: int = 1


class MatrixSource(Protocol):
    """A plugin that gives a Butson matrix. As an option's type: any matrix or sequence plugin."""

    def matrix(self) -> ButsonMatrix: ...


class SequenceSource(Protocol):
    """A plugin that gives a two-level sequence."""

    def sequence(self) -> TwoLevelSequence: ...


class PermutationSource(Protocol):
    """A plugin that gives the images of the labels 0..domain.size-1."""

    def permutation(self, domain: Domain) -> ArrayLike: ...


class Sink(Protocol):
    """A plugin that writes a checked code."""

    def write(self, code: Code, target: Target) -> None: ...


class Construction(Protocol):
    """A plugin that gives a whole code. As the type of an option: any construction."""

    def code(self) -> Code: ...


class Score(Protocol):
    """A plugin that gives a figure of merit of each sequence, for sweeps."""

    @property
    def higher_is_better(self) -> bool: ...

    def score(self, symbols: ComplexArray) -> ArrayLike: ...
