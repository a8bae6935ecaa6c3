"""The kernels of Golay pairs, and the two products that lengthen a pair.

Every product here has one shape. Take a pair (c, d) and its mate (d*, -c*), where * reverses
and conjugates. A longer pair is then a row of blocks, each one of those four sequences turned
by a constant. A `_Layer` lists the blocks, so any part of a long pair needs only parts of the
shorter one.
"""

from typing import NamedTuple

import numpy as np

from golaykit import Stage, unit_roots
from golaykit.toolkit import phase_dtype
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


class Layer(NamedTuple):
    """Block i of new sequence s is old sequence `source[s, i]` plus `turn[s, i]`.

    The sequences are numbered: the pair 0 and 1, its mate 2 and 3.
    """

    source: np.ndarray
    turn: np.ndarray


def _kernel(rows: tuple[str, str]) -> np.ndarray:
    return np.array([[int(digit) for digit in row] for row in rows])


KERNELS = {length: _kernel(rows) for length, rows in _QUATERNARY_KERNELS.items()}
"""The pairs of odd length, as phases modulo 4."""


def _with_mate(source: np.ndarray, turn: np.ndarray, q: int) -> Layer:
    """The layer of a new pair, with the blocks of its mate (b*, -a*) added."""
    # With c, d, d*, -c* numbered 0..3, the star of number s is number 3 - s, negated for 0 and 3.
    starred = q // 2 * np.isin(source, (0, 3)) - turn
    mate_turn = starred[::-1, ::-1] + [[0], [q // 2]]
    return Layer(np.vstack([source, 3 - source[::-1, ::-1]]), np.vstack([turn, mate_turn]) % q)


def turyn(length: int, q: int) -> Layer:
    """With binary (a, b): e = (a+b)/2 x c + (a-b)/2 x d*, and f = (a+b)/2 x d - (a-b)/2 x c*."""
    a, b = _kernel(_BINARY_KERNELS[length]) * q // 4
    return _with_mate(2 * (a != b) + np.array([[0], [1]]), np.array([a, a]), q)


def join(pair: np.ndarray, q: int, binary: int = 2) -> Layer:
    """With any pair (a, b) modulo q: e = s x c + t x d*, and f = s x d - t x c*.

    A binary pair (x, y) of this length shares the places between s and t. With u = (x+y+x*-y*)/4
    and v = (x+y-x*+y*)/4, s = u x a + v x b and t = u* x b - v* x a. For the length 2, s is a
    followed by zeros, and t is zeros followed by b.
    """
    x, y = 1 - _kernel(_BINARY_KERNELS[binary])
    u, v = ((x + y + sign * (x - y)[::-1]) // 4 for sign in (1, -1))
    signs, takes_b = u + v + (u - v)[::-1], (v != 0) | (u[::-1] != 0)
    turn = (pair[takes_b * 1] + q // 2 * (signs < 0)[:, None]).ravel()
    source = np.repeat(2 * (u + v == 0), pair.shape[1]) + np.array([[0], [1]])
    return _with_mate(source, np.array([turn, turn]), q)


class LayeredPair:
    """A kernel and the layers that lengthen it, as phases modulo a power of 2.

    Each layer is a slower digit of the position. The pair is also complementary as an array with
    an axis for each digit; a join has two, that of its binary pair and that of its own.
    """

    def __init__(self, kernel: np.ndarray, layers: list[Layer], modulus: int) -> None:
        self._modulus, self._layers = modulus, layers
        mate = [[0], [modulus // 2]] - kernel[::-1, ::-1]
        self._base = (np.vstack([kernel, mate]) % modulus).astype(phase_dtype(modulus))
        self._lengths = [kernel.shape[1]]
        for layer in self._layers:
            self._lengths.append(self._lengths[-1] * layer.source.shape[1])

    def stages(self) -> list[Stage]:
        """A layer multiplies the 2 x 2 matrix of the shorter code by a matrix in z^L."""
        roots = unit_roots(self._modulus)
        rows, members, places = np.indices((2, 2, self._lengths[0])).reshape(3, -1)
        stages = [Stage((2, 2), rows, members, places, roots[self._base.ravel()])]
        for layer, width in zip(self._layers, self._lengths, strict=False):
            source, turn = layer.source[::2], layer.turn[::2]
            rows, blocks = np.indices(source.shape).reshape(2, -1)
            columns = source.ravel() // 2
            stages.insert(0, Stage((2, 2), rows, columns, blocks * width, roots[turn.ravel()]))
        return stages

    def read(
        self, q: int, rows: list[int], members: list[int], start: int, stop: int
    ) -> np.ndarray:
        """Rounded to phases modulo q, which divides the modulus."""
        wanted = tuple(2 * row + member for row in rows for member in members)
        phases = self._part(len(self._layers), wanted, range(start, stop), {})
        if shift := (self._modulus // q).bit_length() - 1:
            phases = ((phases + phases.dtype.type(1 << shift - 1)) >> shift) & (q - 1)
        return phases.reshape(len(rows), len(members), -1)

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
                piece += turn[:, columns, None].astype(piece.dtype)
                piece &= self._modulus - 1
                pieces.append(piece.reshape(len(wanted), -1))
            known[level, wanted, span] = pieces[0] if len(pieces) == 1 else np.hstack(pieces)
        return known[level, wanted, span]
