"""The best model of a recording for one clock: a response and a DC level."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import attrs
import numpy as np

from golaykit.toolkit import Array, FloatArray
from golaykit_tools.measure import chance
from golaykit_tools.measure.capture import Capture
from golaykit_tools.measure.estimator import FIT_CUTOFF, Estimator
from golaykit_tools.measure.slots import Slots
from golaykit_tools.measure.transmission import Clock, Transmission
from golaykit_tools.signals import power

# Without noise, the floor is what rounding to single precision leaves.
ROUNDING = 1e-14
# A search looks at each sample with about so many clocks.
_CLOCKS_TRIED = 1000


@attrs.frozen(eq=False, slots=False)
class Fit:
    """The first axis of each array is the receiver."""

    slots: Slots
    estimator: Estimator
    matched: Array
    """(receivers, transmitters, taps)."""
    predicted: Array
    """(receivers, members, samples)."""
    leftover: Array
    """What the mean of each member's slots has beyond that."""
    dc: Array

    @property
    def clock(self) -> Clock:
        return self.slots.clock

    @property
    def sent(self) -> Transmission:
        return self.slots.sent

    def with_clock(self, clock: Clock) -> Fit:
        """The fit of the same recording for another clock."""
        if clock == self.clock:
            return self
        return fit(self.slots.capture, self.sent, clock, self.estimator)

    def with_capture(self, capture: Capture) -> Fit:
        return fit(capture, self.sent, self.clock, self.estimator)

    def without_dc(self) -> Iterator[tuple[slice, Array]]:
        """Which slots, and a copy of their samples: (slots, receivers, samples)."""
        per_slot, within = self.slots.constant()
        for which, values in self.slots:
            yield which, values - np.outer(per_slot[which], self.dc)[..., None] * within

    def residuals(self, *, weighted: bool = True) -> Iterator[tuple[slice, Array]]:
        """Which slots, and what the model leaves of them: (slots, receivers, samples)."""
        for which, left in self.without_dc():
            left -= self.predicted[:, self.sent.members[which]].swapaxes(0, 1)
            weights = self.slots.weights(which) if weighted else None
            yield which, left if weights is None else left * np.sqrt(weights)

    @cached_property
    def signal(self) -> FloatArray:
        """The energy of a slot that the model explains."""
        return power(self.predicted).sum(axis=-1) @ self.estimator.weights

    @cached_property
    def residual(self) -> FloatArray:
        """The energy of an averaged slot that it does not."""
        return power(self.leftover).sum(axis=-1) @ self.estimator.weights

    @cached_property
    def _lag_spectra(self) -> Array:
        """The leftover, correlated with each burst: it shows the noise as the taps see it."""
        return self.estimator.spectrum(self.leftover)[:, None] * self.estimator.filters

    @cached_property
    def noise_spectrum(self) -> FloatArray:
        """The noise power in one tap of `matched` if all frequencies were like this one."""
        sent, weights = self.sent, self.estimator.weights
        spread = len(sent.bursts) * sent.width * sent.spare_share(len(weights))
        levels = np.einsum("v,ruvf->rf", weights**2, power(self._lag_spectra)) / spread
        return levels + ROUNDING * power(self.matched).max() + 1e-300

    @cached_property
    def floor(self) -> FloatArray:
        """The noise power in one tap of `matched`."""
        return self.noise_spectrum.mean(axis=-1)

    @cached_property
    def independence(self) -> float:
        """The share of the taps whose noise is independent: 1 if it is white."""
        shape = self.noise_spectrum / self.floor[:, None]
        # Each value of the spectrum scatters by itself, the less the more members it is made of.
        return min(1.0, (1 + 1 / self.sent.set_size) / float((shape**2).mean(axis=-1).max()))

    @cached_property
    def tails(self) -> float:
        """2 for real noise and 1 for complex noise: a threshold must be this much higher."""
        if not self.slots.capture.is_complex:
            return 2.0
        spectra = self._lag_spectra
        squares = (spectra * np.roll(spectra[..., ::-1], 1, axis=-1)).sum(axis=(1, 2, 3))
        return 1 + float((np.abs(squares) / (power(spectra).sum(axis=(1, 2, 3)) + 1e-300)).max())

    @cached_property
    def stray(self) -> tuple[FloatArray, FloatArray]:
        """The energy of the clear peaks in the correlated leftover, and the highest of them."""
        values = power(self.estimator.samples(self._lag_spectra))
        members = len(self.estimator.weights)
        spread = len(self.sent.bursts) * self.sent.width * self.sent.spare_share(members)
        levels = values.sum(axis=(1, 3), keepdims=True) / spread
        clear = np.where(values > levels * chance.limit(1 / self.tails, values[0].size), values, 0)
        return clear.sum(axis=(1, 3)) @ self.estimator.weights, clear.max(axis=(1, 2, 3))

    @cached_property
    def clear_power(self) -> FloatArray:
        """The power of each tap that stands out from the noise, and 0 for the others."""
        values = power(self.matched)
        threshold = self.floor * chance.limit(1 / self.tails, values.size)
        return np.where(values > threshold[:, None, None], values, 0)

    @cached_property
    def echoes(self) -> Array:
        """Which taps hold echoes: those that are clear, and faint ones in long stretches."""
        ratios = power(self.matched) / self.floor[:, None, None]
        return chance.stands_out(ratios, self.independence, self.tails)

    def is_detected(self) -> Array:
        """For each receiver, whether its peak is higher than any search of noise would find."""
        places = _CLOCKS_TRIED * self.slots.capture.length * self.matched.shape[1]
        threshold = self.floor * chance.limit(1 / self.tails, places)
        return power(self.matched).max(axis=(1, 2)) > threshold


def fit(
    capture: Capture, sent: Transmission, clock: Clock, estimator: Estimator | None = None
) -> Fit:
    """Fit all taps that can be measured, and a DC level."""
    estimator = estimator or Estimator(sent, capture.is_complex, sent.width)
    slots = Slots(capture, sent, clock, sent.width)
    averaged, trust = slots.averages()
    # One more channel that is always 1 shows what DC does to a fit.
    per_slot, within = slots.constant()
    means = np.array(
        [per_slot[sent.members == member].mean() for member in range(len(sent.counts))]
    )
    averaged = np.concatenate([averaged, np.outer(means, within)[None]])
    if trust is not None:
        # Where no repeat is clean, the rest of the recording says what should be there.
        response = estimator.solved(
            estimator.matched(averaged * trust, sent.window), FIT_CUTOFF, trust
        )
        averaged += (1 - trust) * (estimator.predicted(response) - averaged)
    matched = estimator.matched(averaged, sent.window)
    predicted = estimator.predicted(estimator.solved(matched, FIT_CUTOFF))
    leftover = averaged - predicted
    overlaps = (leftover * leftover[-1].conj()).sum(axis=-1) @ estimator.weights
    if clock.offset:
        # DC turns from slot to slot, so most of it shows only in how the slots differ.
        turns = (per_slot - means[sent.members]).conj() / len(sent.members)
        overlaps[:-1] += sum(turns[which] @ (values @ within.conj()) for which, values in slots)
        overlaps[-1] += turns @ per_slot * sent.width
    # If the model can imitate a constant, as for unipolar bursts, DC cannot be told apart.
    dc = overlaps[:-1] / overlaps[-1].real if overlaps[-1].real > 1e-6 else 0 * overlaps[:-1]
    matched, predicted, leftover = (
        values[:-1] - dc[:, None, None] * values[-1] for values in (matched, predicted, leftover)
    )
    return Fit(slots, estimator, matched, predicted, leftover, dc)
