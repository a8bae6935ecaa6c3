"""Where the response begins and ends among the taps of a fit."""

from __future__ import annotations

import numpy as np
import scipy.ndimage

from golaykit.toolkit import FloatArray
from golaykit_tools.measure.estimator import Fit
from golaykit_tools.measure.transmission import Transmission

_WEAKEST_ARRIVAL = 1e-4
_LEAD_CHIPS = 32


def first_arrivals(model: Fit, sent: Transmission) -> list[int]:
    """For each receiver, the tap of the first echo within 40 dB of its strongest."""
    profiles = model.clear_power().max(axis=1)
    arrivals = []
    for profile, stray_peak in zip(profiles, model.stray_peak, strict=True):
        # Distortion makes false peaks about as high as those that it leaves in the residual.
        lowest = min(max(_WEAKEST_ARRIVAL * profile.max(), 4 * stray_peak), profile.max() / 4)
        is_arrival = profile >= np.maximum(lowest, _ringing(profile, sent.chip))
        arrivals.append(int(is_arrival.argmax()))
    return arrivals


def _ringing(profile: FloatArray, chip: int) -> FloatArray:
    """How much power later echoes can put before themselves. It falls as 1 / distance^2."""
    limit, distance = np.zeros_like(profile), 1
    while distance <= 256 * chip:
        size = distance + 1
        ahead = scipy.ndimage.maximum_filter1d(profile, size, mode="constant", origin=-(size // 2))
        limit = np.maximum(limit, ahead * min(0.8, 1.5 * chip / distance) ** 2)
        distance *= 2
    return limit


def first_echo(model: Fit) -> int:
    """The tap by which 1/100,000 of the clear energy has arrived."""
    return _tap_with(model, 1e-5)


def last_echo(model: Fit) -> int:
    """The tap by which all but 1/100,000 of the clear energy has arrived."""
    return _tap_with(model, 1 - 1e-5)


def first_tap(model: Fit, sent: Transmission, taps: int) -> int:
    """Where a result of so many taps should start: a little before the first arrival."""
    first = min(first_arrivals(model, sent))
    usual = min(-(-taps // 8), _LEAD_CHIPS * sent.chip, taps - 1)
    # An edge that rises slowly needs more, and a response that barely fits can spare less.
    rise = min(first - first_echo(model) + 1, taps // 3, 2 * _LEAD_CHIPS * sent.chip)
    lead, spare = max(usual, rise), taps - 1 - (last_echo(model) - first)
    return first - (min(lead, spare) if spare >= max(rise - 1, 0) else lead)


def _tap_with(model: Fit, share: float) -> int:
    arrived = np.cumsum(model.clear_power().sum(axis=(0, 1)))
    return int(np.searchsorted(arrived, share * arrived[-1]))
