"""Where the response begins and ends among the taps of a fit."""

from __future__ import annotations

import numpy as np
import scipy.ndimage

from golaykit._base.arrays import FloatArray
from golaykit._measure.estimator import Fit
from golaykit._measure.transmission import Transmission

_WEAKEST_ARRIVAL = 1e-4
_MAX_LEAD_CHIPS = 32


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
        limit = np.maximum(limit, ahead * min(1, 1.5 * chip / distance) ** 2)
        distance *= 2
    return limit


def last_echo(model: Fit) -> int:
    """The last tap before which all but 1/100,000 of the clear energy has arrived."""
    arrived = np.cumsum(model.clear_power().sum(axis=(0, 1)))
    return int(np.searchsorted(arrived, (1 - 1e-5) * arrived[-1]))


def lead(taps: int, extent: int, sent: Transmission) -> int:
    """The taps before the first arrival. They give way if the response needs the room."""
    usual = min(-(-taps // 8), _MAX_LEAD_CHIPS * sent.chip, taps - 1)
    spare = taps - 1 - extent
    return min(usual, spare) if spare >= 0 else usual
