"""Choosing among clocks that all fit well.

Whole cycles per slot in a carrier offset show only within the bursts, and a complete code can
absorb much of them as false echoes. The true clock leaves the least noise with the fewest taps.
"""

from __future__ import annotations

import math

import numpy as np

from golaykit import Recording
from golaykit_tools.measure.estimator import Fit, fit
from golaykit_tools.measure.slots import slots, without
from golaykit_tools.measure.transmission import Clock, Search, Transmission
from golaykit_tools.signals import power

# A tap is clear if it has this many times the power of the noise.
_CLEAR = 4
# Below this share of the signal, what is left tells more about the tuning than about the offset.
_LEAST_NOISE = 1e-4
# In natural logarithms of the likelihood.
_CLEARLY_BETTER = 10


def evidence(recording: Recording, sent: Transmission, model: Fit) -> float:
    """The log-likelihood ratio of a fit against complex noise alone, less a cost for its taps."""
    left, width = np.zeros(recording.channels), model.predicted.shape[-1]
    for which, values in slots(without(recording, model.dc), sent, model.clock, width):
        expected = model.predicted[:, sent.members[which]].swapaxes(0, 1)
        left += power(values - expected).sum(axis=(0, 2)) / len(sent.members)
    samples, noise = len(sent.members) * width, left + _LEAST_NOISE * model.signal + 1e-300
    explained = samples * np.log1p(model.signal / noise).sum()
    # A faint tap gives back all that it explains. The cost of a clear one hardly grows.
    least_floor = _LEAST_NOISE * model.signal / (samples * model.estimator.burst_energy)
    heights = power(model.matched) / (_CLEAR * (model.floor + least_floor))[:, None, None]
    costs = _CLEAR * np.minimum(heights, 1) + np.log(np.maximum(heights, 1)) / 2
    return float(explained - costs.sum() / model.estimator.blur)


def unaliased(recording: Recording, sent: Transmission, model: Fit, search: Search) -> Clock:
    """The clock with the best of the offsets that give the slots the same phases."""
    clock, alias = model.clock, 1 / (sent.period * (1 + model.clock.drift))
    known = {0.0: evidence(recording, sent, model)}

    def at(cycles: float) -> float:
        if round(cycles, 6) not in known:
            trial = fit(recording, sent, clock.with_offset(clock.offset + cycles * alias))
            known[round(cycles, 6)] = evidence(recording, sent, trial)
        # Some offsets only exchange the rows of a code. Of those, the smallest is the likeliest.
        return known[round(cycles, 6)] - abs(clock.offset + cycles * alias) * sent.chips_length

    half_cycle_in_a_burst = sent.period / sent.chips_length / 2
    strides = [2.0**k for k in range(max(math.floor(math.log2(half_cycle_in_a_burst)), 0), -1, -1)]
    starts = [0.0]
    if len(sent.bursts) > 1:
        # Distant offsets turn rows into each other, so one climb could stop at the wrong one.
        low, high = ((bound - clock.offset) / alias / strides[0] for bound in search.offset)
        grid = strides[0] * np.arange(math.ceil(low), math.floor(high) + 1)
        starts = sorted({0.0, *grid.tolist()}, key=at)[-3:]
        strides += [1 / sent.set_size, 1.0]

    def climbed(cycles: float) -> float:
        for stride in strides:
            for _ in range(sent.set_size + 2):
                rival = max(cycles - stride, cycles + stride, key=at)
                if at(rival) <= at(cycles) + 1:
                    break
                cycles = rival
        return cycles

    best = max(map(climbed, starts), key=at)
    smallest = best - round(clock.offset / alias + best)
    is_near = abs(smallest - best) * sent.chips_length < sent.period
    if is_near and at(smallest) > at(best) - _CLEARLY_BETTER:
        best = smallest
    return clock.with_offset(clock.offset + best * alias)
