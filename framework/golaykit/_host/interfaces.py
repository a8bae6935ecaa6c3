"""What a plugin implements, and what `design` asks of it."""

from __future__ import annotations

from typing import Protocol

import attrs
from numpy.typing import ArrayLike

from golaykit._algebra.butson import ButsonMatrix
from golaykit._algebra.two_level import TwoLevelSequence
from golaykit._base.arrays import ComplexArray
from golaykit._codes.claim import as_sides
from golaykit._codes.code import Code
from golaykit._host.domain import Domain
from golaykit._host.target import Target
from golaykit._options.declare import KIND_OF_PROTOCOL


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
    array : tuple of int, optional
        The sides of the arrays that are wanted. They multiply to `length`. Such a request goes to
        the class method ``array_offers``, and never to ``offers``.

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
    array: tuple[int, ...] | None = attrs.field(default=None, converter=as_sides)

    def __repr__(self) -> str:
        more = f", array={self.array}" if self.array else ""
        return (
            f"Request(size={self.size}, length={self.length}, q={self.q}, sets={self.sets}{more})"
        )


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


KIND_OF_PROTOCOL.update(
    {
        MatrixSource: "matrix",
        SequenceSource: "sequence",
        PermutationSource: "permutation",
        Construction: "construction",
        Score: "score",
        Sink: "sink",
    }
)
