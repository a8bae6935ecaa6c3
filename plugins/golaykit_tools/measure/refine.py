"""Tuning the drift and the carrier offset until the fit leaves the least, by Gauss-Newton steps.

An error of the clock leaves a residual that grows with time: for the drift it is like the slope of
the signal, and for the offset like the signal turned by a right angle.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.ndimage

from golaykit.toolkit import Array, FloatArray
from golaykit_tools.measure import chance
from golaykit_tools.measure.evidence import CLEARLY_BETTER, evidence
from golaykit_tools.measure.fit import ROUNDING, Fit
from golaykit_tools.measure.slots import add_by_member
from golaykit_tools.measure.transmission import Clock, Search, Transmission
from golaykit_tools.signals import power

_MOST_STEPS = 16
# A move below this share of its standard error is lost in the noise.
_SMALL_MOVE = 0.5
# Without noise, a move below this share of a coarse step leaves an error of about -100 dB.
_TINY_MOVE = 3e-5
# A very short train says nothing about the drift, which then must not run away further than this.
_OVERSHOOT = 3
# The noise is averaged over so many frequencies, or over this share of them if that is more.
_FEWEST_BINS, _BAND_SHARE = 32, 1 / 256
# A band that is emptier than this, beside the mean noise, holds only what leaks from the others.
_DEEPEST_NOISE = 1e-4
# Only the shape of the signal matters here, so weak parts of a pulse's spectrum are left damped.
_PULSE_CUTOFF = 0.01
# A single clear echo is at least this far above its noise in its own band.
_MOST_RATIO = 4
# With a smaller error than this share of a coarse step, the signal is far above the noise peaks.
_SURE_LOCK = 0.01


class Lock(NamedTuple):
    """A fit, and the standard errors of its drift and offset."""

    fit: Fit
    drift_error: float = 0.0
    offset_error: float = 0.0


def coarse_steps(sent: Transmission) -> FloatArray:
    """Changes of the drift and of the offset that cost a few percent of the energy."""
    return np.array([0.3 * sent.detail, 0.1]) / sent.length


def refined(model: Fit, search: Search) -> Lock:
    """The fit with the best clock near that of this one."""
    ranges = np.array([search.drift[1] - search.drift[0], search.offset[1] - search.offset[0]])
    errors: FloatArray = np.zeros(2)
    sent = model.sent
    for _ in range(_MOST_STEPS if ranges.any() else 0):
        moves, errors = _newton_step(model, ranges)
        if not model.clear_power.any():
            break
        if (
            np.abs(moves) <= np.maximum(_SMALL_MOVE * errors, _TINY_MOVE * coarse_steps(sent))
        ).all():
            break
        clock = model.clock.with_offset(model.clock.offset + moves[1])
        if search.drift_is_free:
            low, high = (_OVERSHOOT * bound for bound in search.drift)
            clock = _with_drift(clock, min(max(clock.drift + moves[0], low), high), sent)
        if clock == model.clock:
            break
        model = model.with_clock(clock)
    return Lock(model, *errors)


def _newton_step(model: Fit, ranges: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The moves of the drift and of the offset, and their standard errors."""
    sent, estimator, free = model.sent, model.estimator, np.flatnonzero(ranges)
    counts, within = sent.counts[:, None], np.arange(sent.width) - sent.length / 2
    middles = np.bincount(sent.members, sent.starts)[:, None] / counts
    times = middles + within
    spreads = np.bincount(sent.members, sent.starts**2.0)[:, None] / counts - middles**2
    moment = np.zeros_like(model.predicted)
    for which, left in model.residuals():
        weights = model.slots.weights(which)
        ramps = (sent.starts[which, None] + within)[:, None]
        ramps = ramps if weights is None else ramps * np.sqrt(weights)
        add_by_member(moment, sent.members[which], left * ramps)
    noise = _noise_levels(model, moment, float((counts * (times**2 + spreads)).sum()))
    spectra = estimator.spectrum(estimator.predicted(_cleared(model)))
    factors = [-2j * np.pi * estimator.frequencies, 2j * np.pi]
    slopes = [estimator.samples(spectra * factors[k])[..., : sent.width] for k in free]
    probes = [estimator.samples(spectra * factors[k] / noise)[..., : sent.width] for k in free]
    # What a change of the response could imitate says nothing about the clock.
    changes = [
        counts * ((times**2 + spreads) * s - times * estimator.projected(times * s, sent.window))
        for s in slopes
    ]
    halves = 2 if model.slots.capture.is_complex else 1
    information = halves * np.array([[np.vdot(p, c).real for c in changes] for p in probes])
    gradient = halves * np.array([np.vdot(probe, moment).real for probe in probes])
    # The range of the search is what is known where the recording says nothing.
    scaled = information * np.outer(ranges[free], ranges[free])
    values, vectors = np.linalg.eigh((scaled + scaled.T) / 2)
    covariance = (vectors / (np.maximum(values, 0) + 1)) @ vectors.T
    moves, errors = np.zeros((2, 2))
    moves[free] = ranges[free] * (covariance @ (ranges[free] * gradient))
    errors[free] = ranges[free] * np.sqrt(np.diag(covariance))
    return moves, errors


def _noise_levels(model: Fit, moment: Array, squares: float) -> FloatArray:
    """The noise power of a sample, by frequency: (receivers, 1, frequencies).

    It holds the misfit too. So a band counts only once the clock is nearly right for it.
    """
    sent = model.sent
    powers = power(model.estimator.spectrum(moment)).sum(axis=1, keepdims=True)
    levels = _smoothed(powers) / (squares * sent.spare_share(len(sent.members)))
    least = _DEEPEST_NOISE * levels.mean(axis=-1, keepdims=True)
    return levels + least + ROUNDING * model.signal.max() / sent.width + 1e-300


def _band_width(spectra: Array) -> int:
    return max(_FEWEST_BINS, round(_BAND_SHARE * spectra.shape[-1]))


def _smoothed(spectra: FloatArray) -> FloatArray:
    return np.maximum(scipy.ndimage.uniform_filter1d(spectra, _band_width(spectra)), 0)


def _cleared(model: Fit) -> Array:
    """The response without the taps and the frequencies that hold only noise."""
    values, estimator = power(model.matched), model.estimator
    is_echo = model.echoes | (values == values.max(axis=(1, 2), keepdims=True))
    # A sharp cut through narrow-band noise would spread it into bands that are quiet.
    soft = 2 * min(round(1 / model.independence), model.sent.window) - 1
    kept = scipy.ndimage.maximum_filter1d(is_echo, 2 * (model.sent.chip + 2 * soft) - 1) * 1.0
    for _ in range(3):
        kept = scipy.ndimage.uniform_filter1d(kept, soft, mode="nearest")
    spectra = estimator.spectrum(model.matched * kept)
    taps = (kept**2).sum(axis=-1, keepdims=True) + 1e-9
    noise, found = _smoothed(model.noise_spectrum)[:, None] * taps, _smoothed(power(spectra))
    counts = np.maximum(_band_width(spectra) * taps / estimator.size, 1)
    is_signal = found > noise * chance.limit(counts).clip(max=_MOST_RATIO)
    spectra *= np.where(is_signal, 1 - noise / (found + 1e-300), 0)
    return estimator.solved(estimator.samples(spectra)[..., : model.sent.window], _PULSE_CUTOFF)


def simplified(lock: Lock, search: Search) -> Lock:
    """With 0 for a drift or an offset that the recording does not show.

    Most equipment shares one clock, and then the response should be the exact convolution.
    """
    model, (drift_step, offset_step) = lock.fit, coarse_steps(lock.fit.sent)
    if search.drift_is_free:
        clock = _with_drift(model.clock, 0.0, model.sent)
        size = abs(model.clock.drift) / drift_step
        model = _simpler(model, clock, size, lock.drift_error / drift_step)
    if search.offset_is_free:
        size = abs(model.clock.offset) / offset_step
        model = _simpler(model, model.clock.with_offset(0.0), size, lock.offset_error / offset_step)
    return lock._replace(fit=model)


def _simpler(model: Fit, clock: Clock, size: float, error: float) -> Fit:
    """The fit for `clock`, if that is as good. `size` and `error` are in coarse steps."""
    is_chance = size < chance.SIGNIFICANT * error
    # A faint signal can lock on a peak of the noise, far from the truth.
    may_be_astray = size > 1 and error > _SURE_LOCK
    if size == 0 or not (is_chance or may_be_astray or size < 1):
        return model
    trial = model.with_clock(clock.on_grid())
    # Without noise, even the rounding of the search would count as significant.
    is_exact = trial.residual.sum() <= model.residual.sum() + 100 * ROUNDING * model.signal.sum()
    is_as_good = may_be_astray and evidence(trial) > evidence(model) - CLEARLY_BETTER
    return trial if is_chance or is_as_good or (is_exact and size < 1) else model


def _with_drift(clock: Clock, drift: float, sent: Transmission) -> Clock:
    """Turning about the middle of the train leaves the echoes at their taps."""
    return clock.with_drift(drift, sent.length / 2)
