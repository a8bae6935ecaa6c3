"""How well a fit explains every slot of a recording."""

from __future__ import annotations

import attrs
import numpy as np

from golaykit import Recording
from golaykit.toolkit import Array, FloatArray
from golaykit_tools.measure.estimator import Fit, spare_share
from golaykit_tools.measure.refine import clear_taps
from golaykit_tools.measure.slots import slots, without
from golaykit_tools.measure.transmission import Transmission
from golaykit_tools.signals import power


@attrs.frozen(eq=False)
class Quality:
    """For each receiver. A share is relative to the signal, and 0 unless it is above the noise."""

    signal: FloatArray
    """The mean power that the model explains."""
    noise: FloatArray
    """The mean power of all the rest."""
    stray: FloatArray
    """The share that correlates with single members but fits no response."""
    distortion: FloatArray
    """The share that is the same in every repeat but fits no response."""
    change: FloatArray
    """The share by which the echoes differ from slot to slot."""
    missing: list[int]
    """The slots that lack the signal."""


def is_detected(model: Fit, recording: Recording) -> Array:
    """For each receiver, whether its peak is higher than any search of noise would find."""
    places = recording.length * model.matched.shape[1]
    threshold = model.floor * model.tails * (np.log(places) + 16)
    return power(model.matched).max(axis=(1, 2)) > threshold


def quality(recording: Recording, sent: Transmission, model: Fit) -> Quality:
    """Compare each slot with the model."""
    estimator, count, width = model.estimator, len(sent.members), model.predicted.shape[-1]
    taps = clear_taps(model, sent, 20)
    left, everywhere, at_echoes = np.zeros((3, recording.channels))
    gains = np.zeros(count)
    for which, values in slots(without(recording, model.dc), sent, model.clock, width):
        members = sent.members[which]
        for member in np.unique(members):
            chosen, expected = members == member, model.predicted[:, member]
            overlaps = np.einsum("srn,rn->s", values[chosen], expected.conj())
            gains[which][chosen] = np.abs(overlaps) / power(expected).sum()
            residual = values[chosen] - expected
            left += power(residual).sum(axis=(0, 2)) / count
            lags = power(estimator.correlations(residual, member)).sum(axis=0) / count
            everywhere += lags.sum(axis=(1, 2))
            at_echoes += (lags[..., : sent.window] * taps).sum(axis=(1, 2))
    spare = spare_share(sent, count)
    slot_floor = everywhere / (len(sent.bursts) * width * spare)
    echoes, tap_count = (power(model.matched) * taps).sum(axis=(1, 2)), taps.sum(axis=(1, 2))
    chance = tap_count * slot_floor
    deviation = chance * np.sqrt(2 * estimator.blur / (tap_count * count))
    gain_error = np.sqrt((slot_floor * echoes).sum() * estimator.blur) / echoes.sum()
    absorbed = left * (1 - spare) / spare
    return Quality(
        np.maximum(model.signal - absorbed, model.signal / 100) / sent.burst_period,
        left / (width * spare),
        model.stray / model.clear_power().sum(axis=(1, 2)),
        _distortion(model, sent, left),
        _excess(at_echoes, chance, 6 * deviation) / echoes,
        np.flatnonzero(gains < min(0.4, 1 - 6 * gain_error)).tolist(),
    )


def _distortion(model: Fit, sent: Transmission, left: FloatArray) -> FloatArray:
    """Noise shrinks when the repeats are averaged. What does not shrink is distortion."""
    count, members = len(sent.members), len(sent.counts)
    if count == members:
        return np.zeros_like(left)
    from_noise = (left - model.residual) * members / (count - members) * spare_share(sent, members)
    return _excess(model.residual, from_noise, 2 * from_noise) / model.signal


def _excess(found: FloatArray, expected: FloatArray, margin: FloatArray) -> FloatArray:
    return np.where(found > expected + margin, found - expected, 0)
