"""`Code`: sequences over Z_q of which any block is computed on demand."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from golaykit._algebra.roots import unit_roots
from golaykit._base import limits
from golaykit._base.arrays import (
    Array,
    ComplexArray,
    IntArray,
    as_alphabet,
    as_integer,
    as_phases,
    frozen,
    phase_dtype,
)
from golaykit._base.errors import GolaykitError, brief
from golaykit._base.progress import track
from golaykit._codes import indexing
from golaykit._codes.claim import TITLE_OF_KIND, Claim, in_words, kind_of
from golaykit._codes.notebook import summary_html
from golaykit._codes.stage import Stage, checked_product

BATCH_SYMBOLS = 2**24

DigitTable: TypeAlias = tuple[tuple[int, ...], IntArray]
"""Some digits of the position, and a table indexed by the number that they form."""

_COMPLEMENTARY = Claim()


class Code(ABC):
    """A sequence (L,), a set (N, L), or K sets (K, N, L), indexed [row, member, position].

    The symbols are stored as phases: the integer f stands for exp(2 pi i f / q). Nothing is
    computed until you ask for it. ``code[u, v, a:b]`` computes only that block, `blocks` streams
    the whole code, and `phases` holds the whole code in memory.

    `golaykit.build` makes a code from a config. A construction plugin makes one with
    `from_phases` or `lazy`.

    Examples
    --------
    >>> import golaykit
    >>> code = golaykit.build({"construction": {"plugin": "golay", "length": 10}})
    >>> code
    <Code: 2 x 2 complete complementary code, length 10, q = 2>
    >>> code[0, 1, :5].tolist()
    [0, 1, 1, 1, 1]
    """

    def __init__(
        self, kind: str, shape: tuple[int, ...], q: int, claim: Claim | None = _COMPLEMENTARY
    ) -> None:
        self._kind, self._shape, self._q, self._claim = kind, shape, q, claim

    @staticmethod
    def from_phases(phases: ArrayLike, q: int, *, claim: Claim = _COMPLEMENTARY) -> Code:
        """A code that holds a copy of these phases.

        Parameters
        ----------
        phases : array_like of int, shape (N, L) or (K, N, L)
            One set of N sequences of length L, or K such sets, as integers from 0 to q - 1.
        q : int
            The size of the alphabet.
        claim : Claim, optional
            By default, the sets are complementary and mutually orthogonal. `run` and `verify`
            prove the claim.

        Returns
        -------
        Code

        Examples
        --------
        >>> import golaykit
        >>> golaykit.Code.from_phases([[0, 0], [0, 1]], q=2)
        <Code: complementary sequence set of size 2, length 2, q = 2>
        """
        held = frozen(np.array(as_phases(phases, as_alphabet(q)), order="C"))
        if held.ndim not in (2, 3):
            cause = f"must have the shape (N, L) or (K, N, L), not {held.shape}"
            raise GolaykitError(cause, key="phases")
        code = Code.lazy(partial(_cut, held), held.shape, q, claim=claim)
        vars(code)["phases"] = held
        return code

    @staticmethod
    def lazy(
        read: Callable[[list[int], list[int], int, int], ArrayLike],
        shape: Sequence[int],
        q: int,
        *,
        claim: Claim = _COMPLEMENTARY,
        digits: Sequence[int] | None = None,
        stages: Callable[[], Sequence[Stage] | None] | None = None,
    ) -> Code:
        """A code whose phases are computed block by block, so that it can have any length.

        Parameters
        ----------
        read : callable
            ``read(rows, members, start, stop)`` gives the phases at the positions from start up
            to stop, with the shape (len(rows), len(members), stop - start). `rows` and `members`
            are lists of indices in any order. A single set has only the row 0.
        shape : sequence of int
            (N, L) or (K, N, L).
        q : int
            The size of the alphabet.
        claim : Claim, optional
            As in `from_phases`.
        digits : sequence of int, optional
            The value of the property `digits`; by default (L,).
        stages : callable, optional
            Gives the value of the property `stages` when it is first needed.

        Returns
        -------
        Code

        Examples
        --------
        >>> import golaykit
        >>> pair = golaykit.build({"golay": {"length": 10**12}})
        >>> def negated(rows, members, start, stop):
        ...     return 1 - pair.block(rows, members, start, stop)
        >>> golaykit.Code.lazy(negated, pair.shape, q=2)[0, 0, :4].tolist()
        [1, 0, 0, 1]
        """
        sizes = tuple(as_integer(size, "shape", minimum=1) for size in shape)
        if len(sizes) not in (2, 3):
            raise GolaykitError(f"must be (N, L) or (K, N, L), not {brief(shape)}", key="shape")
        limits.refuse_above(limits.LENGTH, sizes[-1], "the length")
        radices = tuple(as_integer(size, "digits", minimum=1) for size in digits or sizes[-1:])
        if math.prod(radices) != sizes[-1]:
            raise GolaykitError(f"must multiply to the length {sizes[-1]:,}", key="digits")
        return _LazyCode(read, sizes, as_alphabet(q), claim, radices, stages)

    @property
    def kind(self) -> str:
        """What it is: `sequence`, `css`, `orthogonal-sets`, `ccc`, `zcs`, `zcz` or `selection`.

        `zcs` has an aperiodic zone and `zcz` a periodic one. A sink gets a `selection` if its
        config chooses rows or members. A claim of a side-lobe level gives `approximate`, and one
        of a subarray gives `sector`.
        """
        return self._kind

    @property
    def claim(self) -> Claim | None:
        """The property that the code claims; for a single sequence, that of its set.

        It is None for a selection that does not keep the property of the whole code.
        """
        return self._claim

    @property
    def shape(self) -> tuple[int, ...]:
        """(L,), (members, L) or (rows, members, L)."""
        return self._shape

    @property
    def grid(self) -> tuple[int, ...]:
        """The shape with three axes, (rows, members, L). A missing axis has the size 1."""
        return (1,) * (3 - len(self._shape)) + self._shape

    @property
    def q(self) -> int:
        """The size of the alphabet: the phase f stands for exp(2 pi i f / q)."""
        return self._q

    @property
    def length(self) -> int:
        """L, the length of each member."""
        return self._shape[-1]

    @property
    def digits(self) -> tuple[int, ...]:
        """The base of each digit of a position, least significant first; see `arrays`."""
        return (self.length,)

    @property
    def stages(self) -> tuple[Stage, ...] | None:
        """The code as a product of `Stage` matrices, or None if its construction gives none."""
        return None

    @property
    def dtype(self) -> np.dtype[Any]:
        """The unsigned integer type of the phases."""
        return phase_dtype(self._q)

    @property
    def title(self) -> str:
        """What it is, in words."""
        outer, words = self._shape[:-1], TITLE_OF_KIND[self._kind]
        if len(outer) == 2:
            words = f"{outer[0]} x {outer[1]} {words}"
        elif outer:
            words += f" of size {outer[0]}"
        claim = self._whole_claim()
        if claim.array:
            words = f"{words.replace('sequence', 'array')}, {in_words(claim.array)} elements"
        if claim.sidelobe_db is not None:
            words += f", not exact: side lobes up to {claim.sidelobe_db:g} dB"
        return words

    @property
    def pmepr_bound(self) -> int | None:
        """N: no member of a complementary set of N has a larger PMEPR. None for other claims."""
        whole = self._origin(0, 0)[0]._proof_set()
        return whole.grid[1] if whole.claim and whole.claim.is_complementary else None

    @cached_property
    def phases(self) -> IntArray:
        """All phases, as a read-only array of the code's `shape`."""
        return frozen(self[...])

    def symbols(self) -> ComplexArray:
        """All symbols, as a complex array of the code's `shape`."""
        what = "the size of the complex values in bytes"
        limits.refuse_above(2 * limits.SYMBOLS_IN_MEMORY, 16 * math.prod(self._shape), what)
        return unit_roots(self._q)[self.phases]

    def arrays(self) -> IntArray:
        """The phases as arrays: in the shape that the code claims, such as (N, 12, 8).

        Without such a claim, there is one axis for each digit of the position, x0 first. For a
        chain, that is the paper's CAS or CCA.
        """
        outer, digits = self._shape[:-1], self.digits
        if sides := self._whole_claim().array:
            return self.phases.reshape(outer + sides)
        axes = range(len(outer), len(outer) + len(digits))
        return np.moveaxis(self.phases.reshape(outer + digits[::-1]), axes, axes[::-1])

    def block(self, rows: Sequence[int], members: Sequence[int], start: int, stop: int) -> IntArray:
        """Some phases, always with three axes. This is how one lazy code reads another.

        Parameters
        ----------
        rows, members : sequence of int
            Indices into the first two axes of `grid`, in any order. They may repeat.
        start, stop : int
            The positions, with 0 <= start <= stop <= L.

        Returns
        -------
        ndarray of `dtype`, shape (len(rows), len(members), stop - start)
            A new array, which the caller may change.
        """
        rows, members = map(indexing.checked_indices, (rows, members), self.grid)
        start, stop = int(start), int(stop)
        if not 0 <= start <= stop <= self.length:
            raise IndexError(f"the positions {start} to {stop} are outside 0 to {self.length}")
        if not (rows and members and start < stop):
            return np.empty((len(rows), len(members), stop - start), self.dtype)
        # A run writes the very array that it proved.
        if "phases" in vars(self):
            return _cut(self.phases, rows, members, start, stop)
        return self._read(rows, members, start, stop)

    def blocks(self) -> Iterator[tuple[tuple[int, ...], int, IntArray]]:
        """Stream all phases in order, in bounded memory.

        Yields
        ------
        index : tuple of int
            The member: (row, member), (member,) or ().
        start : int
            The position of the first phase of this piece.
        phases : ndarray, shape (n,)
            The piece.
        """
        axes = len(self._shape) - 1
        with track("Writing", math.prod(self._shape)) as advance:
            for rows, members, start, stop in indexing.batch_spans(self.grid, self._batch_width()):
                for row, pieces in zip(rows, self.block(rows, members, start, stop), strict=True):
                    for member, piece in zip(members, pieces, strict=True):
                        yield (row, member)[2 - axes :], start, piece
                        advance(len(piece))

    def __getitem__(self, key: Any) -> Array:
        """The phases at integers and slices, as NumPy would index `phases`."""
        keys = indexing.three_keys(key, self._shape)
        rows, members, positions = map(indexing.span, keys, self.grid)
        if rows and members and positions:
            start, last = sorted((positions[0], positions[-1]))
            size = len(rows) * len(members) * (last + 1 - start)
            advice = "take a part with code[...], or stream it with code.blocks()"
            what = "the number of symbols to hold in memory"
            limits.refuse_above(limits.SYMBOLS_IN_MEMORY, size, what, advice=advice)
            block = self.block(rows, members, start, last + 1)[..., :: positions.step]
        else:
            block = np.empty((len(rows), len(members), len(positions)), self.dtype)
        return block[tuple(slice(None) if isinstance(k, slice) else 0 for k in keys)]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        if copy is None:
            return np.asarray(self.phases, dtype)
        return np.array(self.phases, dtype, copy=copy)

    def __repr__(self) -> str:
        return f"<Code: {self.title}, length {self.length}, q = {self._q}>"

    def _repr_html_(self) -> str:
        return summary_html(self.title, self._shape, self._q, self.pmepr_bound, self.__getitem__)

    @abstractmethod
    def _read(self, rows: list[int], members: list[int], start: int, stop: int) -> IntArray:
        """What `block` gives, for checked arguments that select at least one symbol."""

    def _origin(self, row: int, member: int) -> tuple[Code, int, int]:
        """The code from which this member was selected, and the member's place in it."""
        return self, row, member

    def _whole_claim(self) -> Claim:
        """That of the code from which this one was selected."""
        return self._origin(0, 0)[0].claim or _COMPLEMENTARY

    def _proof_set(self) -> Code:
        """The code whose check vouches for this one: for a lone sequence, a set that it leads."""
        return self

    def _digit_tables(self, row: int, member: int) -> list[DigitTable] | None:
        """Small tables whose sum is this member, if the code has them."""
        return None

    def _batch_width(self) -> int:
        """How many symbols to compute at once."""
        # Most constructions need several times a block's size while they compute it.
        return max(1, BATCH_SYMBOLS // 8)


class _LazyCode(Code):
    def __init__(
        self,
        read: Callable[[list[int], list[int], int, int], ArrayLike],
        shape: tuple[int, ...],
        q: int,
        claim: Claim,
        digits: tuple[int, ...],
        stages: Callable[[], Sequence[Stage] | None] | None,
    ) -> None:
        super().__init__(kind_of(claim, shape), shape, q, claim)
        self._reader, self._radices, self._make_stages = read, digits, stages

    @property
    def digits(self) -> tuple[int, ...]:
        return self._radices

    @cached_property
    def stages(self) -> tuple[Stage, ...] | None:
        found = self._make_stages() if self._make_stages else None
        return None if found is None else checked_product(found, self.grid[:2])

    def _read(self, rows: list[int], members: list[int], start: int, stop: int) -> IntArray:
        wanted = (len(rows), len(members), stop - start)
        block = as_phases(self._reader(rows, members, start, stop), self._q, "")
        if block.shape != wanted:
            raise GolaykitError(f"read() gave the shape {block.shape}, not {wanted}")
        # The function may give a part of an array that it keeps.
        return np.array(block, order="C")


def _cut(phases: IntArray, rows: list[int], members: list[int], start: int, stop: int) -> IntArray:
    held = phases.reshape((1,) * (3 - phases.ndim) + phases.shape)
    return held[np.asarray(rows)[:, None], np.asarray(members), start:stop]
