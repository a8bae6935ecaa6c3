"""What noise alone can do. Every test of `measure` takes its limit from here."""

from __future__ import annotations

import numpy as np
import scipy.ndimage
import scipy.special

from golaykit.toolkit import Array, FloatArray

FALSE_ALARM = 1e-4
"""How often Gaussian noise may pass one test, in all the places that the test looks at."""

NEGLIGIBLE = 1e-6
"""A part below this share of the signal's energy changes no result, however clear it is."""

SIGNIFICANT = float(-scipy.special.ndtri(FALSE_ALARM / 20))
"""In standard errors, for an estimate of either sign that is tested up to ten times: about 4.4."""

# A level that was itself measured may be off, so a long stretch must also be this much above it.
_LEAST_RATIO = 2.0
# Each stretch is so many times as long as the one before.
_SCALE = 2


def limit(count: float | Array, places: float = 1) -> Array:
    """The most that the mean of `count` independent complex noise powers is, over its mean.

    A real value counts as a half. `places` is how many such means are looked at.
    """
    return scipy.special.gammainccinv(count, FALSE_ALARM / max(places, 1)) / count


def stands_out(ratios: FloatArray, independence: float, tails: float) -> Array:
    """Where powers are above their noise level of 1: one by one, or as a faint long stretch.

    `independence` is the share of the values that are independent, and `tails` is 2 for real ones.
    """
    found, width = np.zeros(ratios.shape, bool), 1
    while width <= ratios.shape[-1]:
        count = max(width * independence, 1) / tails
        rest = np.where(found, 1, ratios)
        means = scipy.ndimage.uniform_filter1d(rest, width) if width > 1 else rest
        found |= means > max(limit(count, _SCALE * ratios.size), _LEAST_RATIO)
        width *= _SCALE
    return found
