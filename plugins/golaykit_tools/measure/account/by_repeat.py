"""What the residual has in every repeat, and how the echoes differ from slot to slot."""

from __future__ import annotations

import attrs
import numpy as np
import scipy.ndimage

from golaykit.toolkit import Array, FloatArray
from golaykit_tools.measure import chance
from golaykit_tools.measure.fit import Fit
from golaykit_tools.signals import power

# The change of the echoes is measured on those within 20 dB of the strongest.
_STRONG = 0.01
# The side lobes of a single member stay below this share of its peak.
_SIDE_LOBE = 0.3
# A slot with less than this share of the signal lacks it.
_LEAST_GAIN = 0.4
# The noise of a fit is not spread quite evenly, so a part must exceed it by this factor as well.
_MARGIN = 1.5


@attrs.frozen(eq=False)
class Repeats:
    """For each receiver. A share is relative to the signal, and 0 unless it is above the noise."""

    signal: FloatArray
    """The mean power that the model explains."""
    noise: FloatArray
    """The mean power of all the rest."""
    misfit: FloatArray
    """The share that fits no response, though it follows the bursts."""
    stray: FloatArray
    """The part of that which correlates with single members."""
    change: FloatArray
    """The share by which the echoes differ from slot to slot."""
    lost: FloatArray
    """The part of that which is in echoes that change so fast that their average lacks them."""
    lost_tap: int
    """The tap of the strongest of those."""
    missing: list[int]
    """The slots that lack the signal."""


def by_repeat(model: Fit) -> Repeats:
    """Compare each slot with the model."""
    sent, estimator, count = model.sent, model.estimator, len(model.sent.members)
    left, everywhere = np.zeros((2, len(model.dc)))
    variances, gains = np.zeros(model.matched.shape), np.zeros(count)
    for which, values in model.residuals():
        members = sent.members[which]
        left += power(values).sum(axis=(0, 2)) / count
        for member in np.unique(members):
            chosen, expected = members == member, model.predicted[:, member]
            overlaps = np.einsum("srn,rn->s", values[chosen], expected.conj())
            gains[which][chosen] = np.abs(1 + overlaps / power(expected).sum())
            lags = power(estimator.correlations(values[chosen], member)).sum(axis=0) / count
            everywhere += lags.sum(axis=(1, 2))
            variances += lags[..., : sent.window]
    spare = sent.spare_share(count)
    levels = everywhere / (len(sent.bursts) * sent.width * spare) + 1e-300
    change, lost, energy = _changes(model, variances, levels)
    gain_error = np.sqrt((levels * energy).sum() / model.independence) / energy.sum()
    stray = model.stray[0] / energy
    return Repeats(
        np.maximum(model.signal - left * (1 - spare) / spare, model.signal / 100)
        / sent.burst_period,
        left / (sent.width * spare),
        np.maximum(_repeating(model, left), stray),
        stray,
        np.maximum(change, lost.sum(axis=(1, 2))),
        lost.sum(axis=(1, 2)),
        int(lost.sum(axis=(0, 1)).argmax()),
        np.flatnonzero(gains < min(_LEAST_GAIN, 1 - chance.SIGNIFICANT * gain_error)).tolist(),
    )


def _changes(model: Fit, variances: FloatArray, levels: FloatArray) -> tuple[Array, Array, Array]:
    """The share of change in the strong echoes, that in each lost one, and the echoes' energy."""
    count, values = len(model.sent.members), power(model.matched)
    peaks = values.max(axis=(1, 2), keepdims=True)
    energy = np.maximum(model.clear_power.sum(axis=(1, 2)), peaks.ravel())
    is_strong = (model.echoes & (values > _STRONG * peaks)) | (values == peaks)
    strong = scipy.ndimage.maximum_filter1d(is_strong, 2 * model.sent.chip + 1)
    taps, found = strong.sum(axis=(1, 2)), (variances * strong).sum(axis=(1, 2))
    counts = count * np.maximum(taps * model.independence, 1) / model.tails
    is_real = found > _MARGIN * taps * levels * chance.limit(counts, len(levels))
    change = np.where(is_real, found - taps * levels, 0) / (values * strong).sum(axis=(1, 2))
    limit = _MARGIN * levels * chance.limit(count / model.tails, values.size)
    # Each member's own side lobes change too, around an echo that does.
    side_lobes = _SIDE_LOBE * (variances * strong).max(axis=(1, 2), keepdims=True)
    # A peak that every repeat has is a misfit, and no echo that moves.
    least = np.maximum(limit, 2 * model.stray[1] * (count > len(model.sent.counts)))
    is_lost = variances > np.maximum(np.maximum(least[:, None, None], values), side_lobes)
    return change, np.where(is_lost, variances, 0) / energy[:, None, None], energy


def _repeating(model: Fit, left: FloatArray) -> FloatArray:
    """Noise shrinks when the repeats are averaged. What does not shrink is a misfit."""
    sent, count, members = model.sent, len(model.sent.members), len(model.sent.counts)
    if count == members:
        return np.zeros_like(left)
    spare = sent.spare_share(members)
    from_noise = (left - model.residual) * members / (count - members) * spare
    values = max(members * sent.width * spare * model.independence, 1) / model.tails
    is_real = model.residual > _MARGIN * from_noise * chance.limit(values, len(left)) ** 2
    return np.where(is_real, model.residual - from_noise, 0) / model.signal
