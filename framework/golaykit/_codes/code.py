"""`Code`: sequences over Z_q of which any block is computed on demand."""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from golaykit._algebra.roots import unit_roots
from golaykit._base import limits
from golaykit._base.arrays import Array, ComplexArray, IntArray, frozen, phase_dtype
from golaykit._base.errors import GolaykitError, brief
from golaykit._base.progress import track

BATCH_SYMBOLS = 2**24

_TITLES = {
    "sequence": "sequence",
    "css": "complementary sequence set",
    "ccc": "complete complementary code",
    "zcz": "zero-correlation-zone set",
    "selection": "selection of sequences",
}


class Code(ABC):
    """A sequence (L,), a set (N, L), or N sets (N, N, L) indexed [row, member, position].

    Nothing is computed until it is asked for. `code[u, v, a:b]` computes only that block,
    `blocks()` streams all of it, and `phases` holds all of it in memory.
    """

    def __init__(self, kind: str, shape: tuple[int, ...], q: int) -> None:
        self._kind, self._shape, self._q = kind, shape, q

    @property
    def kind(self) -> str:
        """`sequence`, `css`, `ccc` or `zcz`; `selection` for some of the rows or members."""
        return self._kind

    @property
    def shape(self) -> tuple[int, ...]:
        """(L,), (members, L) or (rows, members, L)."""
        return self._shape

    @property
    def q(self) -> int:
        """The size of the alphabet: the phase f stands for exp(2 pi i f / q)."""
        return self._q

    @property
    def length(self) -> int:
        """L, the length of each member."""
        return self._shape[-1]

    @property
    def dtype(self) -> np.dtype[Any]:
        """The unsigned integer type of the phases."""
        return phase_dtype(self._q)

    @property
    def title(self) -> str:
        """What it is, in words."""
        outer = self._shape[:-1]
        if len(outer) == 2:
            return f"{outer[0]} x {outer[1]} {_TITLES[self._kind]}"
        return f"{_TITLES[self._kind]} of size {outer[0]}" if outer else _TITLES[self._kind]

    @property
    def pmepr_bound(self) -> int | None:
        """N: no member of a complementary set of N has a larger PMEPR. None for a ZCZ set."""
        whole = self._origin(0, 0)[0]._proof_set()
        return whole.shape[0] if whole.kind in ("css", "ccc") else None

    @cached_property
    def phases(self) -> IntArray:
        """Every phase, read-only."""
        return frozen(self[...])

    def symbols(self) -> ComplexArray:
        """Every complex value."""
        what = "the size of the complex values in bytes"
        limits.refuse_above(2 * limits.SYMBOLS_IN_MEMORY, 16 * math.prod(self._shape), what)
        return unit_roots(self._q)[self.phases]

    def arrays(self) -> IntArray:
        """The phases with one axis a digit of the position, x0 first: a CAS or a CCA."""
        outer, digits = self._shape[:-1], self._digits()
        axes = range(len(outer), len(outer) + len(digits))
        return np.moveaxis(self.phases.reshape(outer + digits[::-1]), axes, axes[::-1])

    def blocks(self) -> Iterator[tuple[tuple[int, ...], int, IntArray]]:
        """All phases in order, in bounded memory, as (member's index, first position, phases)."""
        axes = len(self._shape) - 1
        with track("Writing", math.prod(self._shape)) as advance:
            for rows, members, start, batch in self._batches():
                for row, pieces in zip(rows, batch, strict=True):
                    for member, piece in zip(members, pieces, strict=True):
                        yield (row, member)[2 - axes :], start, piece
                        advance(len(piece))

    def __getitem__(self, key: Any) -> Array:
        """The phases at integers and slices, as NumPy would index `phases`."""
        keys = list(key) if isinstance(key, tuple) else [key]
        gap = next((i for i, k in enumerate(keys) if k is Ellipsis), len(keys))
        del keys[gap : gap + 1]
        if len(keys) > len(self._shape):
            raise IndexError(f"{len(keys)} indices for a code of shape {self._shape}")
        keys[gap:gap] = [slice(None)] * (len(self._shape) - len(keys))
        keys[:0] = [0] * (3 - len(keys))
        rows, members, positions = map(_span, keys, self._grid())
        if rows and members and positions:
            start, last = sorted((positions[0], positions[-1]))
            size = len(rows) * len(members) * (last + 1 - start)
            advice = "take a part with code[...], or stream it with code.blocks()"
            what = "the number of symbols to hold in memory"
            limits.refuse_above(limits.SYMBOLS_IN_MEMORY, size, what, advice=advice)
            block = self._block(rows, members, start, last + 1)[..., :: positions.step]
        else:
            block = np.empty((len(rows), len(members), len(positions)), self.dtype)
        return block[tuple(slice(None) if isinstance(k, slice) else 0 for k in keys)]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.phases, dtype=dtype, copy=copy)

    def __repr__(self) -> str:
        return f"<Code: {self.title}, length {self.length}, q = {self._q}>"

    def _repr_html_(self) -> str:
        from golaykit._codes.notebook import summary_html

        return summary_html(self)

    @abstractmethod
    def _read(self, rows: Sequence[int], members: Sequence[int], start: int, stop: int) -> IntArray:
        """A new array (rows, members, stop - start) of `dtype`. Missing axes have one entry."""

    def _block(
        self, rows: Sequence[int], members: Sequence[int], start: int, stop: int
    ) -> IntArray:
        """`_read`, but from `phases` once they exist: a run writes the array that it proved."""
        if "phases" not in vars(self):
            return self._read(rows, members, start, stop)
        held = self.phases.reshape(self._grid())
        return held[np.asarray(rows)[:, None], np.asarray(members), start:stop]

    def _origin(self, row: int, member: int) -> tuple[Code, int, int]:
        """The code that makes this member, and the member's place in it."""
        return self, row, member

    def _grid(self) -> tuple[int, ...]:
        """The shape with three axes."""
        return (1,) * (3 - len(self._shape)) + self._shape

    def _digits(self) -> tuple[int, ...]:
        """The radix of each digit of a position, least significant first."""
        return (self.length,)

    def _proof_set(self) -> Code:
        """The code whose check vouches for this one: for a lone sequence, a set that it leads."""
        return self

    def _batch_width(self) -> int:
        """How many symbols to compute at once."""
        # Pairs and products need several times a block's size while they compute it.
        return max(1, BATCH_SYMBOLS // 8)

    def _batches(self) -> Iterator[tuple[range, range, int, IntArray]]:
        """All phases in order, as (rows, members, first position, array of three axes)."""
        rows, members, length = self._grid()
        width = min(length, self._batch_width())
        member_step = max(1, self._batch_width() // length)
        row_step = max(1, member_step // members)
        for row in range(0, rows, row_step):
            some_rows = range(row, min(row + row_step, rows))
            for member in range(0, members, member_step):
                some = range(member, min(member + member_step, members))
                for start in range(0, length, width):
                    stop = min(start + width, length)
                    yield some_rows, some, start, self._block(some_rows, some, start, stop)


class Selection(Code):
    """Some rows and members of a code, in the order given, with the same number of axes."""

    def __init__(
        self, code: Code, rows: Sequence[int] | None, members: Sequence[int] | None
    ) -> None:
        self._code = code
        self._rows = _chosen(rows, code, 0, "rows")
        self._members = _chosen(members, code, 1, "members")
        grid = (len(self._rows), len(self._members), code.length)
        super().__init__("selection", grid[3 - len(code.shape) :], code.q)

    def _read(self, rows: Sequence[int], members: Sequence[int], start: int, stop: int) -> IntArray:
        rows, members = [self._rows[i] for i in rows], [self._members[i] for i in members]
        return self._code._block(rows, members, start, stop)

    def _origin(self, row: int, member: int) -> tuple[Code, int, int]:
        return self._code._origin(self._rows[row], self._members[member])

    def _digits(self) -> tuple[int, ...]:
        return self._code._digits()

    def _batch_width(self) -> int:
        return self._code._batch_width()


def _span(key: Any, size: int) -> range:
    if isinstance(key, slice):
        return range(size)[key]
    try:
        index = operator.index(key)
    except TypeError:
        raise IndexError(f"a code takes integers and slices, not {brief(key)}") from None
    if not -size <= index < size:
        raise IndexError(f"index {index} is outside an axis of size {size}")
    return range(index % size, index % size + 1)


def _chosen(indices: Sequence[int] | None, code: Code, axis: int, key: str) -> Sequence[int]:
    size = code._grid()[axis]
    if indices is None:
        return range(size)
    if axis < 3 - len(code.shape):
        advice = "; choose among its sequences with members" if len(code.shape) == 2 else ""
        raise GolaykitError(f"a {_TITLES[code.kind]} has no {key}{advice}", key=key)
    if not indices:
        raise GolaykitError("selects nothing; leave it out to take all", key=key)
    for index in indices:
        if not 0 <= index < size:
            raise GolaykitError(f"{brief(index)} is outside 0 to {size - 1}", key=key)
    return indices
