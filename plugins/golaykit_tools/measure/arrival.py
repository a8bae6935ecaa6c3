"""Where the response begins and ends among the taps of a fit."""

from __future__ import annotations

import numpy as np
import scipy.ndimage

from golaykit.toolkit import Array, FloatArray, IntArray
from golaykit_tools.measure import chance
from golaykit_tools.measure.fit import Fit
from golaykit_tools.signals import power

_WEAKEST_ARRIVAL = 1e-4
_LEAD_CHIPS = 32
# After so many chips, the ringing of an echo is below the weakest arrival.
_RINGING_CHIPS = 256
# A slow rise goes on below the noise for a while.
_RISE_MARGIN = 1.25
_SHORTEST_FRAME = 64
# The noise in a band is measured on at least so many values, and may be low by this factor.
_FEWEST_BINS, _MARGIN = 32, 1.5
# So much of the noise leaks into a quiet band of a frame.
_LEAKAGE = 1e-2


def first_arrivals(model: Fit) -> list[int]:
    """For each receiver, the tap of the first echo within 40 dB of its strongest."""
    return first_peaks(model.clear_power.max(axis=1), model.stray[1], model.sent.chip).tolist()


def first_peaks(profiles: FloatArray, stray: FloatArray, chip: int) -> IntArray:
    """The same from the clear powers (receivers, taps), and the highest peak of the residual."""
    strongest = profiles.max(axis=1)
    # Distortion makes false peaks about as high as those that it leaves in the residual.
    lowest = np.minimum(np.maximum(_WEAKEST_ARRIVAL * strongest, 4 * stray), strongest / 4)[:, None]
    firsts = (profiles >= lowest).argmax(axis=1)
    # That first tap is an echo, or the ringing of one that follows soon.
    places = firsts[:, None] + np.arange(min(4 * _RINGING_CHIPS * chip, profiles.shape[1]))
    near = np.take_along_axis(profiles, np.minimum(places, profiles.shape[1] - 1), axis=1)
    distances = np.arange(1, near.shape[1])
    may_ring = (near[:, :1] < near[:, 1:] * _ringing_share(distances, chip)).any(axis=1)
    near, lowest = near[may_ring], lowest[may_ring]
    firsts[may_ring] += (near >= np.maximum(lowest, _ringing(near, chip))).argmax(axis=1)
    return firsts


def _ringing_share(distance: Array | int, chip: int) -> FloatArray:
    return np.minimum(0.8, 1.5 * chip / distance) ** 2


def _ringing(profile: FloatArray, chip: int) -> FloatArray:
    """How much power later echoes can put before themselves. It falls as 1 / distance^2."""
    limit, distance = np.zeros_like(profile), 1
    while distance <= _RINGING_CHIPS * chip:
        size = distance + 1
        ahead = scipy.ndimage.maximum_filter1d(profile, size, mode="constant", origin=-(size // 2))
        limit = np.maximum(limit, ahead * _ringing_share(distance, chip))
        distance *= 2
    return limit


def first_echo(model: Fit) -> int:
    """The tap by which 1/100,000 of the clear energy has arrived."""
    return _tap_with(model, 1e-5)


def last_echo(model: Fit) -> int:
    """The tap by which all but 1/100,000 of the clear energy has arrived."""
    return _tap_with(model, 1 - 1e-5)


def onset(model: Fit) -> int:
    """The tap at which the response leaves the noise, on its way up to the first arrival."""
    first, sent = min(first_arrivals(model)), model.sent
    before = model.matched[..., : first + 1]
    if first < 3:
        return 0
    if sent.chip == 1:
        # An echo between two taps rings at half the sample rate. That is no onset.
        before = scipy.ndimage.convolve1d(before, [0.25, 0.5, 0.25], mode="nearest")
    ratios = power(before[..., :-2]) / model.floor[:, None, None]
    is_echo = chance.stands_out(ratios, model.independence, model.tails).any(axis=(0, 1))
    is_echo |= _narrow_echoes(model, before[..., :-2])
    places = np.r_[first, np.flatnonzero(is_echo)[::-1]]
    # Distortion scatters single peaks, but a rise has no long gaps.
    is_gap = -np.diff(places) > _LEAD_CHIPS * sent.chip + (first - places[:-1]) / 2
    return int(places[is_gap.argmax() if is_gap.any() else -1])


def _narrow_echoes(model: Fit, taps: Array) -> Array:
    """Which taps stand out in a narrow band, as the ringing of a high-pass filter does."""
    count, noise = taps.shape[-1], model.noise_spectrum
    found, size = np.zeros(count, bool), _SHORTEST_FRAME
    transform = np.fft.fft if np.iscomplexobj(taps) else np.fft.rfft
    while size <= count:
        window = np.hanning(size + 2)[1:-1]
        # The frames end with the last tap, so that the strong echo after it leaks into none.
        padded = np.pad(taps, ((0, 0), (0, 0), (-count % (size // 2), 0)))
        frames = np.lib.stride_tricks.sliding_window_view(padded, size, -1)[:, :, :: size // 2]
        powers = power(transform(frames * window)) / (window @ window)
        bins = np.rint(np.arange(powers.shape[-1]) * model.estimator.size / size).astype(int)
        spread = max(2 * model.estimator.size // size, _FEWEST_BINS)
        levels = scipy.ndimage.uniform_filter1d(noise, spread).take(bins, axis=-1, mode="clip")
        levels = np.maximum(levels, _LEAKAGE * model.floor[:, None])
        limit = _MARGIN * levels[:, None, None] * chance.limit(1, powers.size)
        for frame in np.flatnonzero((powers > limit).any(axis=(0, 1, 3))):
            start = frame * (size // 2) - -count % (size // 2)
            found[max(start + size // 4, 0) : start + size] = True
        size *= 4
    return found


def first_tap(model: Fit, taps: int) -> int:
    """Where a result of so many taps should start: a little before the response does."""
    first = min(first_arrivals(model))
    usual = min(-(-taps // 8), _LEAD_CHIPS * model.sent.chip, taps - 1)
    rise = first - onset(model)
    lead = max(usual, round(_RISE_MARGIN * rise) if rise > usual else 0)
    # A response that barely fits can spare less, and one that does not fit loses its end.
    needed = first - first_echo(model) + 1
    spare = taps - 1 - (last_echo(model) - first)
    if spare >= max(needed - 1, 0):
        return first - min(lead, spare)
    return first - max(usual, min(max(needed, rise), taps // 3))


def _tap_with(model: Fit, share: float) -> int:
    arrived = np.cumsum(model.clear_power.sum(axis=(0, 1)))
    return int(np.searchsorted(arrived, share * arrived[-1]))
