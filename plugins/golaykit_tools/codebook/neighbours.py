"""The words next to a given word, and how much less each correlates with what was received.

All functions start from *turned* values (batch, L): the received values with the word's own
phases removed, so that the word's correlation is the real part of their sum.
"""

from __future__ import annotations

from functools import lru_cache, reduce

import numpy as np

from golaykit.toolkit import Array, FloatArray, IntArray
from golaykit_tools.codebook import linear

_MAX_MOVES = 8


class Neighbours:
    """The neighbours of a batch of words with m stages of N values."""

    def __init__(self, turned: Array, size: int, m: int, q: int) -> None:
        self._q = q
        self.steps = sorted({1, q - 1})
        self.pairs = np.triu_indices(m, 1)
        """The first and the second stage of each pair."""
        if m == 1:
            self._lines = turned[:, None]
            self._planes = np.zeros((len(turned), 0, 0, size, size), turned.dtype)
        else:
            self._planes = _plane_sums(turned, size, m)
            self._lines = np.einsum("wkkaa->wka", self._planes)

    def one_entry(self) -> FloatArray:
        """(batch, step, stage, N): the loss when one entry of a linear table turns by a step."""
        return np.stack([self._loss(self._lines, step) for step in self.steps], axis=1)

    def two_entries(self) -> FloatArray:
        """(batch, step, pair, N, N): one entry turns a step, and one of a later stage turns back.

        Where both entries apply, the symbol stays; for N = 2 such words are as near as any.
        """
        first, second = self.pairs
        both = self._planes[:, first, second]
        rows, columns = self._lines[:, first, :, None] - both, self._lines[:, second, None] - both
        losses = [self._loss(rows, step) + self._loss(columns, -step) for step in self.steps]
        return np.stack(losses, axis=1)

    def link_planes(self, paths: IntArray) -> Array:
        """(batch, link, N, N): the sums over all stages but the two of each link."""
        return self._planes[np.arange(len(paths))[:, None], paths[:, :-1], paths[:, 1:]]

    def swaps(self, paths: IntArray, links: IntArray) -> FloatArray:
        """(batch, swaps): the loss when two rows or two columns of a link change places."""
        planes, terms = self.link_planes(paths), linear.conjugates(self._q)[links]
        first, second = np.triu_indices(planes.shape[-1], 1)
        losses = []
        for plane, term in ((planes, terms), (planes.swapaxes(2, 3), terms.swapaxes(2, 3))):
            moved = linear.best_projection((plane * term.conj()) @ term.swapaxes(2, 3), self._q)
            loss = plane.sum(axis=3).real[..., None] - moved
            losses.append(loss[..., first, second] + loss[..., second, first])
        return np.hstack(losses).reshape(len(paths), -1)

    def _loss(self, sums: Array, step: int) -> FloatArray:
        return (sums * (1 - linear.conjugates(self._q)[step])).real


def descend(stripped: Array, tables: IntArray, q: int) -> FloatArray:
    """Change tables (m, N, batch), two entries at a time, while that fits `stripped` better.

    `linear.climb` changes one table at a time, and may stop short. Returns the correlations.
    """
    m, size, count = tables.shape
    for move in range(_MAX_MOVES + 1):
        phases = reduce(lambda low, table: (table[:, None] + low).reshape(-1, count), tables)
        turned = (stripped * linear.conjugates(q)[phases % q]).T
        if m == 1 or move == _MAX_MOVES:
            break
        near = Neighbours(turned, size, m, q)
        losses = near.two_entries()
        flat = losses.reshape(count, -1)
        words = np.flatnonzero(flat.min(axis=1) < 0)
        if not len(words):
            break
        step, pair, row, column = np.unravel_index(flat[words].argmin(axis=1), losses.shape[1:])
        tables[near.pairs[0][pair], row, words] += np.take(near.steps, step)
        tables[near.pairs[1][pair], column, words] -= np.take(near.steps, step)
        tables %= q
    return turned.sum(axis=1).real


def _plane_sums(turned: Array, size: int, m: int) -> Array:
    """S[word, i, j, a, b]: the sum over the positions with y_i = a and y_j = b.

    With the stages split into a low and a high half, all sums are small matrix products.
    """
    low, high = (_indicators(size, stages).astype(turned.dtype) for stages in (m // 2, m - m // 2))
    grid = turned.reshape(len(turned), len(high), len(low))
    across = high.T @ grid @ low
    within_low = (low.T * grid.sum(axis=1)[:, None]) @ low
    within_high = (high.T * grid.sum(axis=2)[:, None]) @ high
    sums = np.block([[within_low, across.swapaxes(1, 2)], [across, within_high]])
    return sums.reshape(-1, m, size, m, size).swapaxes(2, 3)


@lru_cache(maxsize=8)
def _indicators(size: int, m: int) -> Array:
    """(position, m N): whether y_k = a, in column k N + a."""
    digits = np.indices((size,) * m).reshape(m, -1)[::-1]
    return (digits.T[:, :, None] == np.arange(size)).reshape(size**m, -1)
