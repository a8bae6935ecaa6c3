"""Colours of the rows of a Butson matrix that every equivalence keeps.

The sum over all columns of H[a] conj(H[b]) conj(H[c]) H[d] keeps its modulus when rows and
columns are reordered or turned. A pair (a, b) is coloured by a hash of these moduli over all c and
d, and a row by the colours of its pairs. Equal hashes of different moduli only lose a distinction:
the colours guide a search, and decide no equivalence by themselves.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import combinations_with_replacement
from typing import NamedTuple, TypeAlias

import numpy as np

from golaykit import unit_roots
from golaykit.toolkit import Array, IntArray

_TILE = 256

_Squares: TypeAlias = Callable[[slice, slice], Iterator[IntArray]]


class Colouring(NamedTuple):
    """The colours of one side of a matrix."""

    colours: IntArray
    """(N,): the colours 0, 1, ..., numbered in the order of their hashes."""
    joined: Array
    """(N, N) booleans: the pairs of every second colour, as edges a < b between the rows."""
    fingerprint: int
    """A hash of all the colours."""

    @property
    def is_discrete(self) -> bool:
        """Whether each row has a colour of its own."""
        return int(self.colours.max()) == len(self.colours) - 1


def colouring_of(table: IntArray, q: int) -> Colouring:
    """The colours of the rows. The work grows as N^5."""
    size = len(table)
    first, second = np.triu_indices(size, 1)
    hashes = _pair_hashes(table[first] - table[second], q)
    pairs = np.zeros((size, size), np.uint64)
    pairs[first, second] = pairs[second, first] = _mixed(hashes)
    rows, colours = np.zeros(size, np.uint64), np.zeros(size, np.intp)
    while colours.max() < size - 1:
        rows = _mixed(pairs + rows).sum(axis=1)
        known, colours = colours.max(), np.unique(rows, return_inverse=True)[1]
        if colours.max() <= known:
            break
    joined = np.zeros((size, size), bool)
    joined[first, second] = np.unique(hashes, return_inverse=True)[1] % 2
    return Colouring(colours, joined, int(rows.sum()))


def one_colour(size: int) -> Colouring:
    """The colouring that tells no rows apart."""
    return Colouring(np.zeros(size, np.intp), np.zeros((size, size), bool), 0)


def _pair_hashes(differences: IntArray, q: int) -> IntArray:
    """For each pair of rows, the sum of a hash of its squared modulus against every pair."""
    squares_of = _real_squares(differences) if q == 2 else _complex_squares(differences, q)
    hashes = np.zeros(len(differences), np.uint32)
    tiles = [slice(start, start + _TILE) for start in range(0, len(differences), _TILE)]
    # The moduli are symmetric in the two pairs, so half of the tiles are enough.
    for first, second in combinations_with_replacement(tiles, 2):
        for values in squares_of(first, second):
            values *= np.uint32(0x9E3779B1)
            values ^= values >> np.uint32(15)
            values *= values
            hashes[first] += values.sum(axis=1, dtype=np.uint32)
            if first != second:
                hashes[second] += values.sum(axis=0, dtype=np.uint32)
    return hashes.astype(np.uint64)


def _real_squares(differences: IntArray) -> _Squares:
    # Sums of signs are exact in float32.
    products = np.where(differences, np.float32(-1), np.float32(1))

    def squares_of(first: slice, second: slice) -> Iterator[IntArray]:
        sums = (products[first] @ products[second].T).astype(np.int32)
        sums *= sums
        yield sums.view(np.uint32)

    return squares_of


def _complex_squares(differences: IntArray, q: int) -> _Squares:
    """The squared moduli of all conjugates sum to an integer, so rounding makes them exact."""
    units = [j for j in range(1, q // 2 + 1) if math.gcd(j, q) == 1]
    conjugates = [unit_roots(q)[differences * j % q] for j in units]

    def squares_of(first: slice, second: slice) -> Iterator[IntArray]:
        # The pair (a, b) gives other sums than (b, a), and both belong to its colour.
        for turned in (np.asarray, np.conjugate):
            sums = (turned(products[first]) @ products[second].T for products in conjugates)
            yield np.rint(sum(s.real**2 + s.imag**2 for s in sums)).astype(np.uint32)

    return squares_of


def _mixed(values: IntArray) -> IntArray:
    """SplitMix64's scrambling of 64-bit integers."""
    values = values + np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ values >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ values >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return values ^ values >> np.uint64(31)
