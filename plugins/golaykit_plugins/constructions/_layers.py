"""The kernels of Golay pairs, and the two products that lengthen a pair.

Every product here has one shape. Take a pair (c, d) and its mate (d*, -c*), where * reverses
and conjugates. A longer pair is then a row of blocks, each one of those four sequences turned
by a constant. A `_Layer` lists the blocks, so any part of a long pair needs only parts of the
shorter one.
"""

from typing import NamedTuple

import numpy as np

from golaykit import Stage, unit_roots
from golaykit_plugins.constructions._shared import split_into_blocks

# As phases modulo 4.
_BINARY_KERNELS = {
    2: ("00", "02"),
    10: ("0220202220", "0222222002"),
    26: ("20220020000222222200222020", "20220020000202000022000202"),
}
_QUATERNARY_KERNELS = {
    1: ("0", "0"),
    3: ("002", "010"),
    5: ("11020", "10012"),
    11: ("01202132110", "00333001202"),
    13: ("0001200302031", "0122212003203"),
}


class Recipe(NamedTuple):
    """The kernels of a pair, by their lengths."""

    binary: tuple[int, ...]
    quaternary: tuple[int, ...]
    """Each one after the first costs a further factor of 2."""


class _Layer(NamedTuple):
    """Block i of new sequence s is old sequence `source[s, i]` plus `turn[s, i]`.

    The sequences are numbered: the pair 0 and 1, its mate 2 and 3.
    """

    source: np.ndarray
    turn: np.ndarray


def _kernel(rows: tuple[str, str]) -> np.ndarray:
    return np.array([[int(digit) for digit in row] for row in rows])


def _with_mate(source: np.ndarray, turn: np.ndarray) -> _Layer:
    """The layer of a new pair, with the blocks of its mate (b*, -a*) added."""
    # With c, d, d*, -c* numbered 0..3, the star of number s is number 3 - s, negated for 0 and 3.
    starred = 2 * np.isin(source, (0, 3)) - turn
    mate_turn = starred[::-1, ::-1] + [[0], [2]]
    return _Layer(np.vstack([source, 3 - source[::-1, ::-1]]), np.vstack([turn, mate_turn]) % 4)


def _turyn(length: int) -> _Layer:
    """With binary (a, b): e = (a+b)/2 x c + (a-b)/2 x d*, and f = (a+b)/2 x d - (a-b)/2 x c*."""
    a, b = _kernel(_BINARY_KERNELS[length])
    return _with_mate(2 * (a != b) + np.array([[0], [1]]), np.array([a, a]))


def _join(length: int) -> _Layer:
    """With any (a, b): e = a x c followed by b x d*, and f = a x d followed by -b x c*."""
    a, b = _kernel(_QUATERNARY_KERNELS[length])
    source = np.repeat([0, 2], length) + np.array([[0], [1]])
    return _with_mate(source, np.tile(np.concatenate([a, b]), (2, 1)))


class LayeredPair:
    """A kernel and the layers that lengthen it."""

    def __init__(self, kernels: Recipe) -> None:
        self.q = 4 if kernels.quaternary else 2
        first, *others = kernels.quaternary or (1,)
        pair = _kernel(_QUATERNARY_KERNELS[first])
        self._base = (np.vstack([pair, [[0], [2]] - pair[::-1, ::-1]]) % 4).astype(np.uint8)
        self._layers = [*map(_join, others), *map(_turyn, kernels.binary)]
        self._lengths = [first]
        for layer in self._layers:
            self._lengths.append(self._lengths[-1] * layer.source.shape[1])

    def stages(self) -> list[Stage]:
        """A layer multiplies the 2 x 2 matrix of the shorter code by a matrix in z^L."""
        roots = unit_roots(4)
        rows, members, places = np.indices((2, 2, self._lengths[0])).reshape(3, -1)
        stages = [Stage((2, 2), rows, members, places, roots[self._base.ravel()])]
        for layer, width in zip(self._layers, self._lengths, strict=False):
            source, turn = layer.source[::2], layer.turn[::2]
            rows, blocks = np.indices(source.shape).reshape(2, -1)
            columns = source.ravel() // 2
            stages.insert(0, Stage((2, 2), rows, columns, blocks * width, roots[turn.ravel()]))
        return stages

    def read(self, rows: list[int], members: list[int], start: int, stop: int) -> np.ndarray:
        wanted = tuple(2 * row + member for row in rows for member in members)
        phases = self._part(len(self._layers), wanted, range(start, stop), {})
        return (phases >> (1 if self.q == 2 else 0)).reshape(len(rows), len(members), -1)

    def _part(
        self, level: int, wanted: tuple[int, ...], span: range, known: dict[object, np.ndarray]
    ) -> np.ndarray:
        """Positions `span` of some of the four sequences after `level` layers."""
        if level == 0:
            return self._base[wanted, span.start : span.stop]
        if (level, wanted, span) not in known:
            source, turn = (table[wanted, :] for table in self._layers[level - 1])
            width, pieces = self._lengths[level - 1], []
            for blocks, within in split_into_blocks(span.start, span.stop, width):
                columns = slice(blocks.start, blocks.stop)
                needed = tuple(sorted(set(source[:, columns].ravel().tolist())))
                shorter = self._part(level - 1, needed, within, known)
                piece = shorter.take(np.searchsorted(needed, source[:, columns]), axis=0)
                piece += turn[:, columns, None].astype(np.uint8)
                piece &= 3
                pieces.append(piece.reshape(len(wanted), -1))
            known[level, wanted, span] = pieces[0] if len(pieces) == 1 else np.hstack(pieces)
        return known[level, wanted, span]
