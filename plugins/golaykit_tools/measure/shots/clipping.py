"""Which samples are clipped.

With noise, few samples reach the highest level, and more the levels below it. Clipping piles them
up at the highest one. This needs no knowledge of the instrument's range or of its step.
"""

from __future__ import annotations

import numpy as np

from golaykit.toolkit import Array, FloatArray
from golaykit_tools.measure.shots.average import BLOCK_SAMPLES, Average, as_reals
from golaykit_tools.measure.shots.traces import Traces

# Noise all but never puts so many samples on its top level, and fewer on the two below.
_FEWEST_PILED = 6
# At the end of an integer's range, so many are enough.
_FEWEST_AT_FULL_SCALE = 3
# A channel gets a second look if so many shots, or a quarter of them, share its highest value.
_FEWEST_SHOTS = 4
# A fit that leaves less than this share is exact, as it is for a simulation without noise.
_EXACT = 1e-6


def clipped_samples(traces: Traces, found: Average, signal: FloatArray, rest: FloatArray) -> Array:
    """(receivers, aligned samples). `signal` and `rest` are powers in one trace."""
    extremes = found.extremes
    is_full = (extremes >= 1 - 1.5 * traces.resolution) & (extremes <= 1) & (traces.resolution > 0)
    suspects = is_full | (found.ties >= min(_FEWEST_SHOTS, traces.shots // 4))
    # Counts of photons pile up at 0, and a dead channel is flat.
    suspects &= (extremes != 0) & (extremes.sum(axis=1) > 0)[:, None]
    suspects &= is_full | (rest > _EXACT * signal)[:, None]
    marks = np.zeros((len(extremes), traces.width), bool)
    for receiver in np.flatnonzero(suspects.any(axis=1)).tolist():
        piles = {
            side: _Pile(extremes[receiver, side]) for side in np.flatnonzero(suspects[receiver])
        }
        for sets in traces.batches(1, BLOCK_SAMPLES):
            reals = as_reals(traces.read(sets, range(receiver, receiver + 1)).raw)
            for side, pile in piles.items():
                pile.add((-reals if side else reals).reshape(-1, reals.shape[-1]))
        for side, pile in piles.items():
            is_piled = pile.count >= max(_FEWEST_PILED, pile.below + 1)
            # With less noise than a step, any flat signal piles up.
            is_piled &= rest[receiver] > pile.step**2
            if is_piled or (is_full[receiver, side] and pile.count >= _FEWEST_AT_FULL_SCALE):
                places = np.asarray(pile.places.reshape(1, traces.raw_width, -1).any(axis=-1))
                marks[receiver] |= traces.aligned_marks(places)[0]
    return marks


class _Pile:
    """The samples at the highest level, and at the next two in the shots that reach it."""

    def __init__(self, top: float) -> None:
        self.top, self.count, self.below, self.step = top, 0, 0, np.inf
        self.places: Array = np.zeros(1, bool)

    def add(self, shots: Array) -> None:
        at_top = shots == self.top
        self.places = self.places | at_top.any(axis=0)
        self.count += int(at_top.sum())
        shots, level = shots[at_top.any(axis=1)], self.top
        for _ in range(2):
            lower = float(shots.max(where=shots < level, initial=-np.inf))
            if lower == -np.inf:
                return
            self.below += int((shots == lower).sum())
            self.step, level = min(self.step, level - lower), lower
