"""Choosing among clocks that all fit well.

Whole cycles per slot in a carrier offset show only within the bursts, and a complete code can
absorb much of them as false echoes. The true clock leaves the least noise with the fewest taps.
"""

from __future__ import annotations

import math

import numpy as np

from golaykit_tools.measure.estimator import Estimator
from golaykit_tools.measure.fit import Fit
from golaykit_tools.measure.transmission import Clock, Search
from golaykit_tools.signals import mix, moving_sum, power

# A tap is clear if it has this many times the power of the noise.
_CLEAR = 4
# Below this share of the signal, what is left tells more about the tuning than about the offset.
_LEAST_NOISE = 1e-4
# In natural logarithms of the likelihood.
CLEARLY_BETTER = 10
# No oscillator is off by more than this share of the chip rate.
_FAR = 1 / 8
# An offset whose pattern is longer than so many chips is inside the usual search.
_LONGEST_PATTERN = 256
# A false fit that holds less of the energy than this is refused for its misfit.
_SAME_FIT = 0.9


def evidence(model: Fit) -> float:
    """The log-likelihood ratio of a fit against complex noise alone, less a cost for its taps."""
    count = len(model.sent.members)
    left = sum(power(values).sum(axis=(0, 2)) for _, values in model.residuals()) / count
    samples, noise = count * model.sent.width, left + _LEAST_NOISE * model.signal + 1e-300
    explained = samples * np.log1p(model.signal / noise).sum()
    # A faint tap gives back all that it explains. The cost of a clear one hardly grows.
    least_floor = _LEAST_NOISE * model.signal / (samples * model.estimator.burst_energy)
    heights = power(model.matched) / (_CLEAR * (model.floor + least_floor))[:, None, None]
    costs = _CLEAR * np.minimum(heights, 1) + np.log(np.maximum(heights, 1)) / 2
    return float(explained - costs.sum() / model.estimator.blur)


def unaliased(model: Fit, search: Search) -> Clock:
    """The clock with the best of the offsets that give the slots the same phases."""
    sent, clock = model.sent, model.clock
    alias, known = 1 / (sent.period * (1 + clock.drift)), {0.0: evidence(model)}

    def at(cycles: float) -> float:
        if round(cycles, 6) not in known:
            trial = model.with_clock(clock.with_offset(clock.offset + cycles * alias))
            known[round(cycles, 6)] = evidence(trial)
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
    if is_near and at(smallest) > at(best) - CLEARLY_BETTER:
        best = smallest
    return clock.with_offset(clock.offset + best * alias)


def false_offset(model: Fit, search: Search) -> float | None:
    """An offset outside the search with which other channels give the same recording, if any.

    A complete code allows that when an offset turns the chips by a pattern of few digits.
    """
    sent = model.sent
    chips, repeat = sent.chips_length // sent.chip, sent.set_size * sent.period
    patterns = [size for size in range(2, _LONGEST_PATTERN + 1) if chips % size == 0]
    shares = {
        k / size for size in patterns for k in range(-size, size) if 0 < abs(k) / size <= _FAR
    }
    # Every repeat must get the same phases.
    moves = {round(share / sent.chip * repeat) / repeat for share in shares} - {0.0}
    times = sent.starts[[np.argmax(sent.members == m) for m in range(len(sent.counts))]]
    wide = Estimator(sent, True, sent.width + 2 * sent.window)
    padded = np.pad(model.predicted[:1], ((0, 0), (0, 0), (sent.window, sent.window)))
    for move in sorted(moves, key=abs):
        offset = model.clock.offset + move
        if not search.offset[0] <= offset <= search.offset[1]:
            lags = power(wide.matched(mix(padded, -move, times), 3 * sent.window)).sum(axis=(0, 1))
            if moving_sum(lags, sent.window).max() > _SAME_FIT * power(model.matched[0]).sum():
                return offset
    return None
