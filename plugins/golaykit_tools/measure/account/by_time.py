"""Disturbances: stretches of time in which some band of the residual is far above its level."""

from __future__ import annotations

import numpy as np
import scipy.fft
import scipy.ndimage

from golaykit.toolkit import Array, FloatArray, IntArray
from golaykit_tools.measure import chance
from golaykit_tools.measure.capture import Weights
from golaykit_tools.measure.chance import NEGLIGIBLE
from golaykit_tools.measure.fit import Fit
from golaykit_tools.signals import power

# A slot is cut into about so many frames that overlap by half, of at least so many samples.
_FRAMES, _SHORTEST_FRAME = 64, 32
_POOLED = 8
# The bands are octaves, up to this share of the spectrum.
_WIDEST_BAND = 1 / 8
# The level of a band is itself measured, and real noise is never quite steady.
_MARGIN = 2.0
# A disturbance counts if it adds 1 dB to the noise of some band. The fit may hide as much again.
_HARM = 0.25
# Beyond this share of the time, it is the noise.
_MOST_DISTURBED = 0.5
# A gap or a slip of the signal is bridged up to this share of the time; a longer one is a fault.
_MOST_BRIDGED = 0.1
# The signal is gone, or elsewhere, if this share of it is in the residual.
_GONE = 0.3
# If this share of what is left has the shape of the signal, only the gain has changed.
_LIKE_THE_SIGNAL = 0.5
# A disturbed part still counts this much, so that every part of a slot has some value.
_LEAST_WEIGHT = 1e-9


def disturbances(model: Fit) -> Weights | None:
    """Weights that give each stretch of the residual the same noise; None if it has that."""
    sent = model.sent
    size = max(_SHORTEST_FRAME, 2 ** round(np.log2(2 * sent.width / _FRAMES)))
    if sent.width < size:
        return None
    middles = np.arange(size // 2, sent.width - size // 2 + 1, size // 2)
    positions = model.slots.positions(slice(None), middles)
    known = model.slots.capture.weights
    is_clean = known.at(positions) == 1 if known else np.ones(positions.shape, bool)
    ratios, levels, counts = _band_ratios(model, size, is_clean)
    # What comes at the same time in most slots belongs to the signal, as distortion does.
    usual = np.maximum(np.sort(ratios, axis=0)[(len(ratios) - 1) // 2], 1)
    is_high = ratios > _MARGIN * usual * chance.limit(counts, ratios.size)
    # A fainter one shows over several frames, of which every second is independent.
    pooled = scipy.ndimage.uniform_filter1d(np.where(is_high, 1, ratios / usual), _POOLED, axis=2)
    is_high |= pooled > _MARGIN * chance.limit(counts * _POOLED / 2, ratios.size)
    excess = np.where(is_high, ratios, 0)
    harm = excess.mean(axis=(0, 2))
    matters = (harm > _HARM) & (harm * levels * sent.width > NEGLIGIBLE * model.signal[:, None])
    if not matters.any():
        return None
    worst = (excess / usual).max(axis=(1, 3)).ravel()
    # Its rise and its decay are below the limit, but not harmless.
    weights = np.maximum(1 / scipy.ndimage.maximum_filter1d(np.maximum(worst, 1), 5), _LEAST_WEIGHT)
    return Weights(positions.ravel(), weights)


def are_passing(model: Fit) -> bool:
    """Whether the weighted parts hold the signal and something foreign, or are brief gaps in it."""
    weights = model.slots.capture.weights
    share = float(np.mean(weights.values < 1)) if weights else 0.0
    if not 0 < share <= _MOST_DISTURBED:
        return not share
    overlap = signal = rest = 0.0
    for which, left in model.residuals(weighted=False):
        expected = model.predicted[:, model.sent.members[which]].swapaxes(0, 1)
        is_disturbed = np.asarray(model.slots.weights(which)) < 1
        overlap += np.vdot(expected * is_disturbed, left)
        signal += (power(expected) * is_disturbed).sum()
        rest += (power(left) * is_disturbed).sum()
    if abs(overlap) > _GONE * max(signal, rest):
        return share <= _MOST_BRIDGED
    return bool(abs(overlap) ** 2 < _LIKE_THE_SIGNAL * signal * rest)


def _band_ratios(model: Fit, size: int, is_clean: Array) -> tuple[FloatArray, FloatArray, Array]:
    """The power of each (slot, receiver, frame, band) over the usual one.

    Also each band's usual share of a sample's power, and its number of independent values.
    """
    window = np.hanning(size + 2)[1:-1]
    is_complex = model.slots.capture.is_complex
    least = NEGLIGIBLE**2 * model.signal.max() / model.sent.width + 1e-300

    def spectra(left: Array) -> FloatArray:
        frames = np.lib.stride_tricks.sliding_window_view(left, size, -1)[:, :, :: size // 2]
        transform = scipy.fft.fft if is_complex else scipy.fft.rfft
        # The first and the last value of a real spectrum are real, and scatter more.
        found = transform(frames * window)[..., slice(None) if is_complex else slice(1, -1)]
        return power(found) / (window @ window) + least

    # The mean of the logarithms hardly feels a short disturbance.
    logs = sum(
        np.einsum("srtf,st->rf", np.log(spectra(left)), is_clean[which])
        for which, left in model.residuals(weighted=False)
    )
    usual = np.exp(logs / max(is_clean.sum(), 1) + np.euler_gamma)
    starts = _band_starts(usual.shape[-1])
    widths = np.diff(starts, append=usual.shape[-1])
    ratios = np.concatenate(
        [
            np.add.reduceat(spectra(left) / usual[:, None], starts, axis=-1) / widths
            for _, left in model.residuals(weighted=False)
        ]
    )
    levels = np.add.reduceat(usual, starts, axis=-1) / usual.shape[-1]
    # Under this window, two neighbouring values count as one.
    return ratios, levels, np.maximum(widths / 2, 1)


def _band_starts(count: int) -> IntArray:
    starts, widest = [0], max(round(_WIDEST_BAND * count), 4)
    while (following := starts[-1] + min(max(starts[-1], 2), widest)) < count - 1:
        starts.append(following)
    return np.array(starts)
