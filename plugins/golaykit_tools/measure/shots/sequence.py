"""Whether the shots of one channel come in the order sent, and share a trigger.

Both tests ignore the phase and the gain of each shot, so they hold for a moving scene too.
"""

from __future__ import annotations

import numpy as np
import scipy.fft
import scipy.special

from golaykit.toolkit import Array, IntArray
from golaykit_tools.measure import chance
from golaykit_tools.measure.shots.account import Filters
from golaykit_tools.signals import power

# Another member must explain a shot's spectrum better than its own by this much, of 2 at most.
_BETTER = 0.3
# The peak that shows a delay is this many times all else, apart from so many chips around it.
_CLEAR, _LOBE_CHIPS = 2.0, 3
# Two shots are out of step if their match without a delay is below this share of the peak.
_OUT_OF_STEP = 0.8
# Frequencies that are this far below the mean hold rounding errors, and get no more weight.
_FAINT = 1e-6


def misplaced(filters: Filters, spectra: Array, members: IntArray) -> tuple[int, int] | None:
    """The first shot that holds another member than it should, and that member.

    A shot's power spectrum, over the mean of all, is its member's own, whatever the channel is.
    """
    count, length = len(filters.sent.counts), filters.sent.burst_length
    own = power(filters.bursts[0])
    band = own.mean(axis=0)

    def shapes(powers: Array, mean: Array) -> Array:
        """Their autocorrelations, apart from lag 0, as vectors of length 1."""
        lags = filters.samples((powers / mean - 1) * band)[:, filters.sent.chip : length]
        sizes = np.linalg.norm(lags, axis=1, keepdims=True)
        return lags / np.maximum(sizes, np.sqrt(_FAINT) * filters.energy)

    powers = power(spectra)
    # Where one shot is too noisy, all that should hold the same member may show it together.
    firsts = np.unique(members, return_index=True)[1]
    powers = np.concatenate(
        [powers, [powers[members == members[at]].mean(axis=0) for at in firsts]]
    )
    shots = np.concatenate([np.arange(len(members)), firsts])
    expected = shapes(own, band + _FAINT * band.max())
    matches = (shapes(powers, _mean_power(powers[: len(members)])) @ expected.conj().T).real
    freedom = max(filters.sent.chips_length // filters.sent.chip - 2, 1)
    quantile = -scipy.special.stdtrit(freedom, chance.FALSE_ALARM / (len(shots) * count))
    least = np.maximum(
        quantile / np.sqrt(freedom + quantile**2),
        matches[np.arange(len(shots)), members[shots]] + _BETTER,
    )
    wrong = np.flatnonzero(matches.max(axis=1) > least)
    if not len(wrong):
        return None
    first = wrong[shots[wrong].argmin()]
    return int(shots[first]), int(matches[first].argmax())


def out_of_step(filters: Filters, spectra: Array, members: IntArray) -> tuple[int, int] | None:
    """The first slot whose echoes come later or earlier than in the one before, and by how much.

    Each of two traces, convolved with the other's burst, gives the same signal but for that delay.
    """
    bursts, chip, size = filters.bursts[0], filters.sent.chip, filters.size
    later, earlier = spectra[1:] * bursts[members[:-1]], spectra[:-1] * bursts[members[1:]]
    weights = 1 / (filters.energy * _mean_power(power(spectra)))
    matches = np.abs(scipy.fft.ifft(later * weights * earlier.conj(), size))
    peaks, places = matches.max(axis=1), matches.argmax(axis=1)
    for slot in np.flatnonzero(matches[:, 0] < _OUT_OF_STEP * peaks):
        around = np.roll(matches[slot], -places[slot])
        others = around[_LOBE_CHIPS * chip + 1 : -_LOBE_CHIPS * chip]
        step = peaks[slot] - matches[slot, 0]
        is_clear = len(others) > _LOBE_CHIPS * chip and peaks[slot] > _CLEAR * others.max()
        if is_clear and step > chance.SIGNIFICANT * np.sqrt(np.mean(others**2)):
            return int(slot) + 1, int((places[slot] + size // 2) % size - size // 2)
    return None


def _mean_power(powers: Array) -> Array:
    mean = powers.mean(axis=0)
    return mean + max(_FAINT * float(mean.mean()), float(np.finfo(mean.dtype).tiny) ** 0.5)
