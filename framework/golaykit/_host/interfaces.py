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
from golaykit._base.arrays import ComplexArray, as_integer
from golaykit._base.errors import GolaykitError
from golaykit._codes.code import Code
from golaykit._codes.inspection import origin

if TYPE_CHECKING:
    from golaykit._signals.waveform import Waveform

hookimpl = pluggy.HookimplMarker("golaykit")
"""Marks a function as one of the hooks."""


class Domain:
    """The labels 0..size-1 that a permutation plugin must reorder.

    golaykit makes a domain for each side of each link. Make one yourself only to test a plugin.

    Parameters
    ----------
    size : int
        N, the order of the link's matrix.
    field : Field or galois field, optional
        The field of the link's matrix, if it has one. It becomes `matrix_field`.
    seed : int
        The config's seed.
    place : str
        Where in the config the permutation is used. With `seed`, it decides `rng`.

    Examples
    --------
    >>> import golaykit
    >>> print(golaykit.Domain(9).field())
    GF(3^2)
    """

    def __init__(
        self, size: int, *, field: Field | None = None, seed: int = 0, place: str = ""
    ) -> None:
        self.size = as_integer(size, "size", minimum=1)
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
    """Where a sink writes. The files get their names only if the whole run succeeds.

    golaykit makes the target and passes it to the sink's method ``write``.

    Attributes
    ----------
    path : PurePath
        The `path` of the config, for its name and suffix. Write through `open` or `open_text`.
    config : dict
        A copy of the resolved config, with the structure of the TOML.
    verification : Verification
        The check that the code passed. Its message says what holds for the sink's selection.
    waveform : Waveform or None
        The config's ``[waveform]``. `PulseTrain` makes the samples from it.

    Examples
    --------
    >>> import golaykit
    >>> class Note:
    ...     def write(self, code, target):
    ...         target.open_text().write(str(target.verification))
    >>> result = golaykit.run({"golay": {"length": 4}}, sinks=[{"plugin": Note(), "path": "a.txt"}])
    >>> result.files[0].read_text()[:14]
    'proved exactly'
    """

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
        self.config = config
        self.verification = verification
        self.waveform = waveform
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
    """A plugin that gives a Butson matrix.

    As the type of an option, it takes any matrix plugin or sequence plugin.

    Examples
    --------
    >>> import golaykit
    >>> class Two:
    ...     def matrix(self):
    ...         return golaykit.ButsonMatrix([[0, 0], [0, 1]], q=2)
    >>> golaykit.build({"code": {"m": 3}, "matrix": Two()}).shape
    (2, 2, 8)
    """

    def matrix(self) -> ButsonMatrix:
        """The matrix."""


class SequenceSource(Protocol):
    """A plugin that gives a sequence with two-level autocorrelation. It also serves as a matrix.

    Examples
    --------
    >>> import golaykit
    >>> class Three:
    ...     def sequence(self):
    ...         return golaykit.TwoLevelSequence([0, 1, 1], p=2)
    >>> golaykit.build({"code": {"m": 1}, "matrix": Three()}).shape
    (4, 4, 4)
    """

    def sequence(self) -> TwoLevelSequence:
        """One period."""


class PermutationSource(Protocol):
    """A plugin that reorders the rows or columns of a link's matrix.

    Examples
    --------
    >>> import golaykit
    >>> class Reverse:
    ...     def permutation(self, domain):
    ...         return range(domain.size)[::-1]
    >>> matrix = {"plugin": "dft", "size": 3}
    >>> golaykit.build({"code": {"m": 1}, "matrix": matrix, "permutation": Reverse()})[1, 0]
    array([2, 1, 0], dtype=uint8)
    """

    def permutation(self, domain: Domain) -> ArrayLike:
        """The images of the labels 0..domain.size-1, as integers of the shape (domain.size,)."""


class Sink(Protocol):
    """A plugin that writes a checked code in some format.

    Examples
    --------
    >>> import golaykit
    >>> class Raw:
    ...     def write(self, code, target):
    ...         target.open().write(code.phases.tobytes())
    >>> result = golaykit.run({"golay": {"length": 10}}, sinks=[{"plugin": Raw(), "path": "a"}])
    >>> result.files[0].stat().st_size
    40
    """

    def write(self, code: Code, target: Target) -> None:
        """Write `code` through ``target.open()`` or ``target.open_text()``."""


class Construction(Protocol):
    """A plugin that gives a whole code.

    As the type of an option, it takes any construction, so constructions nest.

    Examples
    --------
    >>> import golaykit
    >>> class Shortest:
    ...     def code(self):
    ...         return golaykit.Code.from_phases([[0, 0], [0, 1]], q=2)
    >>> golaykit.build({"construction": Shortest()}).shape
    (2, 2)
    """

    def code(self) -> Code:
        """The code, from `Code.from_phases` or `Code.lazy`. golaykit proves its claim."""


class Score(Protocol):
    """A plugin that gives a figure of merit for each sequence of a sweep.

    Examples
    --------
    >>> import golaykit
    >>> class Imbalance:
    ...     higher_is_better = False
    ...     def score(self, symbols):
    ...         return abs(symbols.sum(axis=1))
    >>> search = {"grid": {"golay.length": [4, 10]}, "scores": [Imbalance()]}
    >>> golaykit.sweep({"sweep": search}).best[0]["score"]
    2.0
    """

    @property
    def higher_is_better(self) -> bool:
        """Whether a larger score is a better one. A plain class attribute will do."""

    def score(self, symbols: ComplexArray) -> ArrayLike:
        """Real numbers of the shape (count,), from complex symbols of the shape (count, L)."""
