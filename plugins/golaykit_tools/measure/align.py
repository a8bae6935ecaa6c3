"""From a rough guess to a clock with which the first slots add up in phase."""

from __future__ import annotations

import math

import numpy as np
import scipy.fft

from golaykit import Recording
from golaykit.toolkit import Array
from golaykit_tools.measure.acquire import Guess
from golaykit_tools.measure.arrival import first_echo, last_echo
from golaykit_tools.measure.estimator import Estimator, Fit, fit
from golaykit_tools.measure.slots import averages, slots
from golaykit_tools.measure.transmission import Clock, Search, Transmission
from golaykit_tools.signals import MatchedFilters, moving_sum, phasors, power

_PATHS = 4


def aligned(
    recording: Recording, head: Transmission, guess: Guess, length: int, search: Search
) -> Clock:
    """The drift and offset, from a fine grid, that make the strongest echoes sharpest.

    `length` is that of the whole train, over which the guess has its slack. The offset is found
    only up to whole cycles per slot.
    """
    clock, reach = guess.clock, 2 * guess.slack + 24 * head.chip
    spectra = scipy.fft.fft(_peaks(recording, head, clock.later(-reach), 2 * reach))
    frequencies = scipy.fft.fftfreq(2 * reach)
    times = head.starts - head.starts.mean()
    step = head.detail / (4 * head.length)
    low = max(search.drift[0], clock.drift - 2 * guess.slack / length)
    high = min(search.drift[1], clock.drift + 2 * guess.slack / length)
    drifts = np.linspace(low, high, max(math.ceil((high - low) / step), 0) // 2 * 2 + 1)
    turns = 8 * len(times) if search.offset_is_free else 1
    sharpness = np.zeros((len(drifts), turns))
    for row, drift in zip(sharpness, drifts, strict=True):
        delays = phasors(np.outer(times * (drift - clock.drift), frequencies))
        shifted = scipy.fft.ifft(spectra * delays[:, None])
        sums = scipy.fft.fft(shifted, turns, axis=0) if turns > 1 else shifted.sum(0)[None]
        row[:] = (power(sums) ** 2).sum(axis=(1, 2))
    drift_place, turn = np.unravel_index(sharpness.argmax(), sharpness.shape)
    clock = clock.with_drift(float(drifts[drift_place]), head.length / 2)
    cycles = float(scipy.fft.fftfreq(turns)[turn])
    return clock.with_offset(clock.offset + cycles / (head.period * (1 + clock.drift)))


def _peaks(recording: Recording, head: Transmission, clock: Clock, lags: int) -> Array:
    """Each slot's correlations for the strongest pairs of receiver and transmitter.

    The shape is (slots, pairs, lags).
    """
    width = head.burst_length + lags - 1
    bursts = head.bursts.swapaxes(0, 1)
    filters = [MatchedFilters(b, width, real=not recording.is_complex) for b in bursts]
    found = []
    for which, values in slots(recording, head, clock, width):
        values = values - values.mean(axis=-1, keepdims=True)
        for member, slot in zip(head.members[which], values, strict=True):
            found.append(filters[member](slot[:, None]).reshape(-1, lags).copy())
    peaks = np.array(found)
    strongest = power(peaks).sum(axis=0).max(axis=1).argsort()[-_PATHS:]
    return peaks[:, strongest] / (np.abs(peaks).max() or 1)


def windowed(recording: Recording, sent: Transmission, clock: Clock) -> Fit:
    """The fit for a clock, with its window of taps moved to hold the whole response."""
    model = fit(recording, sent, _near_most_energy(recording, sent, clock.on_grid()))
    # The fit shows fainter echoes, because the neighbouring slots no longer disturb it.
    for _ in range(3):
        before, after = first_echo(model), sent.window - 1 - last_echo(model)
        shift = (before - after) // 2
        if min(before, after) > sent.window // 4 or shift == 0:
            break
        trial = fit(recording, sent, model.clock.later(shift))
        if trial.residual.sum() >= 0.98 * model.residual.sum():
            break
        model = trial
    return model


def _near_most_energy(recording: Recording, sent: Transmission, clock: Clock) -> Clock:
    """Move tap 0 from near the strongest echo to where the window holds most energy."""
    reach = sent.window + 8 * sent.chip
    lags = 2 * reach + 1
    width = sent.burst_length + lags - 1
    averaged = averages(recording, sent, clock.later(-reach), width)
    averaged -= averaged.mean(axis=-1, keepdims=True)
    values = power(Estimator(sent, recording.is_complex, width).matched(averaged, lags))
    floor = np.median(values, axis=(1, 2), keepdims=True)
    threshold = np.minimum(40 * floor, values.max() / 2)
    energy = moving_sum(np.where(values > threshold, values, 0).sum(axis=(0, 1)), sent.window)
    best = np.flatnonzero(energy >= (1 - 1e-6) * energy.max())
    return clock.later(int(best[len(best) // 2]) - reach)
