"""Tuning the drift and the carrier offset until the echoes hold the most energy."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy.ndimage

from golaykit import Recording
from golaykit.toolkit import Array
from golaykit_tools.measure.estimator import Fit, fit
from golaykit_tools.measure.slots import averages, slots, without
from golaykit_tools.measure.transmission import Clock, Search, Transmission
from golaykit_tools.signals import peak_offset, power

# While the clock is wrong, weak taps are mostly side lobes. So they are admitted in stages.
_DEPTHS_DB = (15, 30, 50, 70, 90, 110)
_SIGNIFICANT = 4.5
_OVERSHOOT = 3


class Lock(NamedTuple):
    """A fit, and the standard errors of its drift and offset."""

    fit: Fit
    drift_error: float = 0.0
    offset_error: float = 0.0


class _Energy:
    """The energy in the clear taps of a fit as a function of the clock, in noise variances."""

    def __init__(self, recording: Recording, sent: Transmission, model: Fit, depth_db: float):
        self._recording, self._sent, self._model = without(recording, model.dc), sent, model
        self._noise = model.floor * model.tails * model.estimator.blur
        self._weights = clear_taps(model, sent, depth_db) / self._noise[:, None, None]
        self.at_fit = float((self._weights * power(model.matched)).sum())
        self._total_at_fit = self._total(model.clock)

    def __call__(self, clock: Clock) -> float:
        model = self._model
        if clock == model.clock:
            return self.at_fit
        averaged = averages(self._recording, self._sent, clock, model.predicted.shape[-1])
        matched = model.estimator.matched(averaged, self._sent.window)
        leaked = self._total(clock) - self._total_at_fit
        return float((self._weights * power(matched)).sum()) - leaked

    def _total(self, clock: Clock) -> float:
        """The energy of all slots, if it depends on the clock.

        With a wrong clock the two halves of a unipolar slot do not cancel. What leaks through
        must not count as a gain.
        """
        model, sent = self._model, self._sent
        if not sent.waveform.unipolar:
            return 0.0
        batches = slots(self._recording, sent, clock, model.predicted.shape[-1])
        totals = sum(power(values).sum(axis=(0, 2)) for _, values in batches) / len(sent.members)
        gains = power(model.matched).sum(axis=(1, 2)) / (model.signal + 1e-300)
        return float((totals * gains / self._noise).sum())

    def is_as_good(self, clock: Clock, distance: float) -> bool:
        """Whether noise explains what a clock loses that is `distance` steps from the fit's."""
        # A distant clock also sees other noise in the taps.
        noise = math.sqrt(np.count_nonzero(self._weights)) * min(1, distance / 10)
        return self.at_fit - self(clock) < _SIGNIFICANT * (_SIGNIFICANT / 2 + noise)


def clear_taps(model: Fit, sent: Transmission, depth_db: float) -> Array:
    """The taps above the noise and within `depth_db` of the peak, and their neighbours."""
    values = power(model.matched)
    peaks = values.max(axis=(1, 2), keepdims=True)
    lowest, floor = peaks * 10 ** (-depth_db / 10), model.floor[:, None, None]
    single = values >= np.minimum(np.maximum(lowest, 8 * model.tails * floor), peaks)
    diffuse = scipy.ndimage.uniform_filter1d(values, 32 * sent.chip) > np.maximum(lowest, 3 * floor)
    return scipy.ndimage.maximum_filter1d(single | diffuse, 2 * sent.chip + 1)


def steps(sent: Transmission) -> tuple[float, float]:
    """Changes of the drift and of the offset that cost a few percent of the energy."""
    return 0.3 * sent.detail / sent.length, 0.1 / sent.length


def refined(recording: Recording, sent: Transmission, model: Fit, search: Search) -> Lock:
    """The fit with the best clock near that of this one."""
    lock, clock, (drift_step, offset_step) = Lock(model), model.clock, steps(sent)
    if not (search.drift_is_free or search.offset_is_free):
        return lock
    first_bend = 0.0
    for depth_db in _DEPTHS_DB:
        energy = _Energy(recording, sent, lock.fit, depth_db)
        offset = drift = _Climb(0.0, 0.0, math.inf)
        if search.offset_is_free:
            offset = _climb(energy, clock.with_offset, clock.offset, offset_step)
            clock = clock.with_offset(clock.offset + offset.move)
        if search.drift_is_free:
            drift = _climb(energy, _drift_changer(clock, sent), clock.drift, drift_step)
            # A very short train says nothing about the drift, which then must not run away.
            low, high = (_OVERSHOOT * bound for bound in search.drift)
            clock = _drift_changer(clock, sent)(min(max(clock.drift + drift.move, low), high))
        # With a complete code, enough taps can absorb any error. Then they show nothing.
        bend = min(offset.bend, drift.bend)
        if bend < first_bend / 4 and first_bend > 0:
            break
        lock = Lock(fit(recording, sent, clock), drift.error, offset.error)
        settled = drift.is_small(drift_step, depth_db) and offset.is_small(offset_step, depth_db)
        if settled and depth_db > _DEPTHS_DB[0]:
            break
        first_bend = max(first_bend, bend)
    return lock


def simplified(recording: Recording, sent: Transmission, lock: Lock, search: Search) -> Lock:
    """With 0 for a drift or an offset that the recording does not show.

    Most equipment shares one clock, and then the response should be the exact convolution.
    """

    def simpler(model: Fit, clock: Clock, size: float, error: float, step: float) -> Fit:
        if size == 0:
            return model
        is_chance = size < _SIGNIFICANT * error
        if not is_chance and size > step and error > 0.01 * step:
            energy = _Energy(recording, sent, model, _DEPTHS_DB[0])
            is_chance = energy.is_as_good(clock, size / step)
        if not is_chance and size > step:
            return model
        # Without noise, even the rounding of the search would count as significant.
        trial = fit(recording, sent, clock.on_grid())
        allowed = model.residual.sum() * (1 if size < 0.1 * step else 0.5)
        fits_as_well = trial.residual.sum() <= allowed + 1e-12 * model.signal.sum()
        return trial if is_chance or fits_as_well else model

    model, (drift_step, offset_step) = lock.fit, steps(sent)
    if search.drift_is_free:
        clock = _drift_changer(model.clock, sent)(0.0)
        model = simpler(model, clock, abs(model.clock.drift), lock.drift_error, drift_step)
    if search.offset_is_free:
        clock = model.clock.with_offset(0.0)
        model = simpler(model, clock, abs(model.clock.offset), lock.offset_error, offset_step)
    return lock._replace(fit=model)


def _drift_changer(clock: Clock, sent: Transmission) -> Callable[[float], Clock]:
    """Turning about the middle of the train leaves the echoes at their taps."""
    return lambda drift: clock.with_drift(drift, sent.length / 2)


class _Climb(NamedTuple):
    """The top of a parabola through three energies."""

    move: float
    error: float
    """The standard error of its place."""
    bend: float
    """The share of the energy that a step to each side loses."""

    def is_small(self, step: float, depth_db: float) -> bool:
        """Whether the next move, which is much smaller still, would be lost in the noise."""
        # Without noise, the taps that were left out still pull a little.
        tolerance = 3e-3 * step if depth_db >= _DEPTHS_DB[2] else 0
        return abs(self.move) <= max(3 * self.error, tolerance)


def _climb(
    energy: _Energy, clock_at: Callable[[float], Clock], value: float, step: float
) -> _Climb:
    before, at, after = (energy(clock_at(value + side * step)) for side in (-1, 0, 1))
    curvature = 2 * at - before - after
    error = step / math.sqrt(max(curvature, 1e-4))
    return _Climb(step * peak_offset(before, at, after), error, curvature / max(at, 1e-300))
