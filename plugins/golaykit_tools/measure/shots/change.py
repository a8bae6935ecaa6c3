"""How the echoes of one channel differ from shot to shot."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.ndimage
import scipy.special

from golaykit.toolkit import Array, IntArray
from golaykit_tools.measure import chance
from golaykit_tools.measure.shots.account import MARGIN, Filters, median_level
from golaykit_tools.signals import power

# The noise around a tap is the median over so many chips, of which an echo fills few.
_NEAR_CHIPS = 33
# If two terms have the same sign, their difference is below their sum, and with noise about equal.
_OPPOSITE = 4
# A spectrum that lies almost all at one frequency leaves nothing to measure chance on.
_MOST_CROWDING = 0.99
# The side lobes of a single member stay below this share of its peak.
_SIDE_LOBE = 0.3


class Change(NamedTuple):
    """Shares of the signal, and 0 unless they are above the noise."""

    share: float = 0.0
    slot: int = 0
    """The slot that differs most."""
    lost: float = 0.0
    """In echoes that change so fast that their average lacks them."""
    lost_tap: int = 0


class Differences:
    """Takes the slots block by block, and compares each with the mean of its member."""

    def __init__(self, filters: Filters, means: Array) -> None:
        """`means` are the spectra (members, frequencies)."""
        self._filters, self._means = filters, means
        self._taps = slice(filters.sent.burst_length - 1, filters.width)
        self._variances = np.zeros((len(filters.bursts), filters.width - self._taps.start))
        self._overlap = _Overlap()
        self._sizes: list[Array] = []

    def add(self, spectra: Array, members: IntArray) -> None:
        filters, means = self._filters, self._means[members]
        left = spectra - means
        self._overlap = self._overlap.plus(_Overlap.of(left, means, filters.size / filters.width))
        self._sizes.append(power(left).sum(axis=1))
        for row, reversed_bursts in enumerate(filters.reversed):
            lags = filters.samples(left * reversed_bursts[members])[:, self._taps]
            self._variances[row] += power(lags).sum(axis=0)

    def change(self, matched: Array, energy: float, valid: Array) -> Change:
        """`matched` and `energy` are those of the mean, and `valid` marks the taps to judge."""
        filters, sizes = self._filters, np.concatenate(self._sizes)
        spare = len(sizes) - len(self._means)
        if spare < 1:
            return Change()
        # All echoes together: a gain, a phase or a small delay.
        together = self._overlap.excess(spare, 1) / (spare * self._overlap.size**2)
        # Single echoes.
        variances = self._variances * valid / spare
        limit = MARGIN * chance.limit(spare / filters.tails, variances.size)
        clear = np.where(variances > limit * self._levels(variances, spare), variances, 0)
        reach = 2 * filters.sent.burst_length + 1
        clear *= clear > _SIDE_LOBE * scipy.ndimage.maximum_filter1d(clear.max(axis=0), reach)
        lost = np.where(clear > power(matched), clear, 0).sum(axis=0)
        return Change(
            float(max(together, clear.sum() / energy)),
            int(sizes.argmax()),
            float(lost.sum() / energy),
            int(lost.argmax()),
        )

    def _levels(self, variances: Array, spare: int) -> Array:
        """The noise at each tap. It may rise along the trace, as a receiver's gain often does."""
        chip, mean = self._filters.sent.chip, variances.mean(axis=0)
        tails = self._filters.tails / spare
        near = scipy.ndimage.median_filter(mean[::chip], _NEAR_CHIPS, mode="reflect").repeat(chip)
        scale = median_level(np.ones((1, 1)), tails)
        return np.maximum(scale * near[: len(mean)], median_level(mean[None], tails))


def members_differ(filters: Filters, means: Array, valid: Array) -> float:
    """The share by which the mean traces differ in sign, gain, phase or a small delay.

    Among many echoes the null looks like noise, but it then follows the sum of its two terms.
    """
    taps = slice(filters.sent.burst_length - 1, filters.width)
    terms = filters.crossed(means[None])
    first, second = (filters.spectrum(filters.samples(t[0])[:, taps] * valid) for t in terms)
    spacing = filters.size / max(valid.sum(), 1)
    shares = [0.0]
    for null, both in zip(first - second, first + second, strict=True):
        fit = _Overlap.of(null[None], both[None], spacing)
        shares.append(fit.excess(1, len(first)) / fit.size**2)
        # With opposite signs, the two terms cancel in their sum.
        rest = _Overlap.of((null + both)[None], (both - null)[None], spacing)
        is_opposite = power(null).sum() > _OPPOSITE * power(both).sum()
        shares.append(float(is_opposite and rest.excess(1, len(first)) > 0))
    return max(shares)


class _Overlap(NamedTuple):
    """How far some spectra follow others, summed over the rows."""

    along: float = 0.0
    """The squares of the inner products."""
    by_chance: float = 0.0
    """What those would be if all were like the part that does not follow."""
    freedom: float = 0.0
    """How many independent values that part is measured on."""
    size: float = 1.0
    """The mean energy of the others."""

    @staticmethod
    def of(first: Array, second: Array, spacing: float) -> _Overlap:
        """So many neighbouring frequencies count as one, since the samples were padded."""
        weights = power(second).astype(float)
        sizes = weights.sum(axis=1, keepdims=True) + np.finfo(float).tiny ** 0.25
        products = np.einsum("sf,sf->s", first, second.conj())[:, None].astype(complex)
        left = power(first - (products / sizes).astype(first.dtype) * second)
        crowding = spacing * ((weights / sizes) ** 2).sum(axis=1)
        counts = 1 / np.clip(crowding, 1 / weights.shape[1], _MOST_CROWDING)
        by_chance = spacing * np.einsum("sf,sf->s", left, weights) * counts / (counts - 1)
        return _Overlap(power(products).sum(), by_chance.sum(), (counts - 1).sum(), sizes.mean())

    def plus(self, other: _Overlap) -> _Overlap:
        along, by_chance, freedom = np.add(self[:3], other[:3])
        return _Overlap(along, by_chance, freedom, other.size)

    def excess(self, rows: int, tests: int) -> float:
        """What is beyond chance, or 0 if chance could give it."""
        ratio = scipy.special.fdtri(rows, max(self.freedom, 1), 1 - chance.FALSE_ALARM / tests)
        return (self.along - self.by_chance) * (self.along > MARGIN * ratio * self.by_chance)
