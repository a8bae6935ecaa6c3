"""Colours of the rows of a Butson matrix that every equivalence keeps.

The sum over all columns of H[a] conj(H[b]) conj(H[c]) H[d] keeps its modulus when rows and
columns are reordered or turned. A pair (a, b) is coloured by a hash of these moduli over all c and
d, and a row by the colours of its pairs. Equal hashes of different moduli only lose a distinction:
the colours guide a search, and decide no equivalence by themselves.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from golaykit._algebra.roots import conjugate_exponents, unit_roots
from golaykit._base.arrays import Array, IntArray

_BLOCK_ENTRIES = 2**16
_LEAST_BLOCK_ROWS = 64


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
    differences = table[first] - table[second]
    hashes = _real_hashes(differences) if q == 2 else _complex_hashes(differences, q)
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


def _real_hashes(differences: IntArray) -> IntArray:
    count, size = differences.shape
    # Sums of signs are exact in float32.
    products = np.where(differences, np.float32(-1), np.float32(1))
    table = _mixed(np.arange(size + 1, dtype=np.uint64)).astype(np.uint32)
    hashes = np.zeros(count, np.uint32)
    for block in _blocks(count):
        # The sums are symmetric in the two pairs, so each block meets only itself and later ones.
        sums = products[block] @ products[block.start :].T
        values = table.take(np.abs(sums).astype(np.intp))
        hashes[block] += values.sum(axis=1, dtype=np.uint32)
        hashes[block.stop :] += values[:, len(values) :].sum(axis=0, dtype=np.uint32)
    return hashes.astype(np.uint64)


def _complex_hashes(differences: IntArray, q: int) -> IntArray:
    """The squared moduli are summed over the conjugates, to an integer that rounding finds."""
    count, size = differences.shape
    exponents = conjugate_exponents(q)
    conjugates = [unit_roots(q)[differences * j % q] for j in exponents]
    table = _mixed(np.arange(len(exponents) * size**2 + 1, dtype=np.uint64))
    hashes = np.zeros(count, np.uint64)
    for block in _blocks(count):
        for turned in (np.positive, np.conjugate):
            squares = np.zeros((block.stop - block.start, count - block.start))
            for products in conjugates:
                sums = turned(products[block]) @ products[block.start :].T
                squares += sums.real**2 + sums.imag**2
            values = table.take((squares + 0.5).astype(np.intp))
            hashes[block] += values.sum(axis=1)
            hashes[block.stop :] += values[:, len(values) :].sum(axis=0)
    return hashes


def _blocks(count: int) -> list[slice]:
    rows = max(_LEAST_BLOCK_ROWS, _BLOCK_ENTRIES // count)
    return [slice(start, min(start + rows, count)) for start in range(0, count, rows)]


def _mixed(values: IntArray) -> IntArray:
    """SplitMix64's scrambling of 64-bit integers."""
    values = values + np.uint64(0x9E3779B97F4A7C15)
    values = (values ^ values >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ values >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return values ^ values >> np.uint64(31)
