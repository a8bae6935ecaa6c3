"""From a rough guess to a clock with which the first slots add up in phase."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import scipy.fft

from golaykit.toolkit import Array
from golaykit_tools.measure.arrival import first_echo, last_echo, onset
from golaykit_tools.measure.capture import Capture
from golaykit_tools.measure.estimator import Estimator
from golaykit_tools.measure.fit import Fit, fit
from golaykit_tools.measure.slots import Slots
from golaykit_tools.measure.transmission import Clock, Search, Transmission
from golaykit_tools.signals import MatchedFilters, moving_sum, phasors, power

_PATHS = 4
# Another window is better if it leaves less than this share of the residual.
_BETTER = 0.98
# A residual with a smaller share of independent values may be a smooth part of the response.
_COLOURED = 0.5
_SPARE_CHIPS = 16
# A guess is narrowed in cells of this share of its slack, down to a slack of so many details.
_CELLS_IN_A_SLACK, _LEAST_SLACK = 12, 12
# More drifts than this are first narrowed down by the power alone.
_MOST_DRIFTS = 600
NARROWED_SLOTS = 64


class Guess(NamedTuple):
    """A place where the train may be. The origin is that of its strongest echo."""

    score: float
    clock: Clock
    slack: int
    """By how many samples any slot may be off."""


def narrowed(capture: Capture, sent: Transmission, guess: Guess) -> Guess:
    """The guess with a small slack over the first slots, from powers in ever finer cells."""
    head = sent.head(NARROWED_SLOTS)
    while guess.slack > _LEAST_SLACK * sent.detail + 3:
        cell, clock = max(guess.slack // _CELLS_IN_A_SLACK, 1), guess.clock
        reach = 2 * guess.slack // cell
        lags = 4 * reach * cell
        peaks = power(_peaks(capture, head, clock.later(-lags // 2), lags)).sum(axis=1)
        pooled = peaks.reshape(len(peaks), -1, cell).max(axis=-1)
        pooled = np.maximum(pooled[:, 1:], pooled[:, :-1])
        origins, slopes = np.arange(reach, 3 * reach - 1), np.arange(-reach, reach + 1)
        shifts = np.rint(np.outer(slopes, head.starts / head.length)).astype(int)
        places = origins[:, None, None] + shifts
        scores = pooled[np.arange(len(pooled)), places].sum(axis=-1)
        origin, slope = np.argwhere(scores >= (1 - 1e-9) * scores.max()).mean(axis=0)
        clock = clock.later(round((origin + 1 - reach) * cell))
        drift = clock.drift + (slope - reach) * cell / head.length
        guess = Guess(guess.score, Clock(clock.origin, drift, clock.offset), 3 * cell)
    return guess


def aligned(
    capture: Capture, head: Transmission, guess: Guess, length: int, search: Search
) -> Clock:
    """The drift and offset, from a fine grid, that make the strongest echoes sharpest.

    `length` is that of the whole train, over which the guess has its slack. The offset is found
    only up to whole cycles per slot.
    """
    step = head.detail / (4 * head.length)
    if search.drift_is_free and 4 * guess.slack / length > _MOST_DRIFTS * step:
        guess, length = narrowed(capture, head, guess), head.length
    clock, reach = guess.clock, 2 * guess.slack + 24 * head.chip
    spectra = scipy.fft.fft(_peaks(capture, head, clock.later(-reach), 2 * reach))
    frequencies = scipy.fft.fftfreq(2 * reach)
    times = head.starts - head.starts.mean()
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


def _peaks(capture: Capture, head: Transmission, clock: Clock, lags: int) -> Array:
    """Each slot's correlations for the strongest pairs of receiver and transmitter.

    The shape is (slots, pairs, lags).
    """
    width = head.burst_length + lags - 1
    bursts = head.bursts.swapaxes(0, 1)
    filters = [MatchedFilters(b, width, real=not capture.is_complex) for b in bursts]
    found = []
    for which, values in Slots(capture, head, clock, width):
        values = values - values.mean(axis=-1, keepdims=True)
        for member, slot in zip(head.members[which], values, strict=True):
            found.append(filters[member](slot[:, None]).reshape(-1, lags).copy())
    peaks = np.array(found)
    strongest = power(peaks).sum(axis=0).max(axis=1).argsort()[-_PATHS:]
    return peaks[:, strongest] / (np.abs(peaks).max() or 1)


def windowed(capture: Capture, sent: Transmission, clock: Clock) -> Fit:
    """The fit for a clock, with its window of taps moved to hold the whole response."""
    model = fit(capture, sent, _near_most_energy(capture, sent, clock.on_grid()))
    # The fit shows fainter echoes, because the neighbouring slots no longer disturb it.
    for _ in range(3):
        before, after = min(first_echo(model), onset(model)), sent.window - 1 - last_echo(model)
        shift = (before - after) // 2
        if min(before, after) > sent.window // 4 or shift == 0:
            break
        trial = model.with_clock(model.clock.later(shift))
        # A window that cuts into a rise is left for any gain; else the gain must beat the noise.
        if trial.residual.sum() >= (_BETTER if before else 1) * model.residual.sum():
            break
        model = trial
    return model


def is_coloured(model: Fit) -> bool:
    """Whether the residual lies in a narrower band than the bursts do."""
    return model.independence * model.estimator.blur < _COLOURED


def least_residual(model: Fit) -> Fit:
    """The best of three windows. A smooth response that is cut hides under its own misfit."""
    if not is_coloured(model):
        return model
    window, margin = model.sent.window, _SPARE_CHIPS * model.sent.chip
    shifts = [last_echo(model) + margin + 1 - window, first_echo(model) - margin]
    trials = [model.with_clock(model.clock.later(shift)) for shift in shifts if abs(shift) > margin]
    best = min(trials, key=lambda trial: trial.residual.sum(), default=model)
    return best if best.residual.sum() < _BETTER * model.residual.sum() else model


def _near_most_energy(capture: Capture, sent: Transmission, clock: Clock) -> Clock:
    """Move tap 0 from near the strongest echo to where the window holds most energy."""
    reach = sent.window + 8 * sent.chip
    lags = 2 * reach + 1
    width = sent.burst_length + lags - 1
    averaged, trust = Slots(capture, sent, clock.later(-reach), width).averages()
    averaged *= 1 if trust is None else trust
    averaged -= averaged.mean(axis=-1, keepdims=True)
    values = power(Estimator(sent, capture.is_complex, width).matched(averaged, lags))
    floor = np.median(values, axis=(1, 2), keepdims=True)
    threshold = np.minimum(40 * floor, values.max() / 2)
    energy = moving_sum(np.where(values > threshold, values, 0).sum(axis=(0, 1)), sent.window)
    best = np.flatnonzero(energy >= (1 - 1e-6) * energy.max())
    return clock.later(int(best[len(best) // 2]) - reach)
