"""Echoes outside the taps: the residual, correlated with the bursts of the slots beside it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from golaykit.toolkit import FloatArray
from golaykit_tools.measure import chance
from golaykit_tools.measure.chance import NEGLIGIBLE
from golaykit_tools.measure.estimator import Estimator
from golaykit_tools.measure.fit import Fit
from golaykit_tools.measure.slots import add_by_member
from golaykit_tools.signals import power

# Distortion scatters peaks on both sides. Echoes are on one side by more than this factor.
_ONE_SIDED = 3
# A little more guard than the echoes seem to need costs nothing.
_GUARD_MARGIN = 1.2


class Outside(NamedTuple):
    """Shares of the response's energy; 0 unless they are above the noise."""

    early: float
    late: float
    needed: int
    """About so many taps would hold the response."""


def by_delay(model: Fit, misfit: float) -> Outside:
    """What comes up to a slot before the first tap or after the last, beside a known `misfit`."""
    sent, period = model.sent, model.sent.period
    sums = np.zeros((len(model.dc), len(sent.counts), 3 * period), model.predicted.dtype)
    members = np.pad(sent.members, 1, constant_values=-1)
    for which, left in model.residuals():
        for place in range(3):
            # The slot before a burst is at place 0 of that burst's member.
            owners = members[2 - place :][which][: len(left)]
            add_by_member(sums[..., place * period :][..., : sent.width], owners, left)
    wide = Estimator(sent, model.slots.capture.is_complex, 3 * period)
    lags = power(wide.matched(sums / sent.counts[:, None], 3 * period - sent.burst_length))
    ratios = lags / model.floor[:, None, None]
    sides = [
        slice(period - min(sent.window, sent.burst_length), period),
        slice(period + sent.window, None),
    ]
    early, late = (
        np.where(
            chance.stands_out(ratios[..., side], model.independence, model.tails),
            lags[..., side] - model.floor[:, None, None],
            0,
        ).sum(axis=(0, 1))
        for side in sides
    )
    inside = (power(model.matched) * model.echoes).sum(axis=(0, 1))
    if late.sum() < misfit / 2 * inside.sum():
        # Most of the misfit is something else, and that also resembles the member before it.
        late[period - sent.window :] = 0
    before, after = (float(side.sum() / (inside.sum() + 1e-300)) for side in (early, late))
    is_late = after > max(_ONE_SIDED * before, NEGLIGIBLE)
    needed = _taps_needed(inside, late) if is_late else sent.window
    return Outside(before * (before > _ONE_SIDED * after), after * is_late, needed)


def _taps_needed(inside: FloatArray, late: FloatArray) -> int:
    """Up to the last echo that is seen, or to where the decay would become negligible."""
    window, arrived = len(inside), np.cumsum(np.maximum(late, 0))
    seen = int(np.searchsorted(arrived, 0.9 * arrived[-1]))
    # The second half of the taps shows how fast a reverberation decays.
    fall = math.log1p(inside[window // 2 :].sum() / late.sum())
    rest = math.log(late.sum() / (NEGLIGIBLE * inside.sum()))
    decay = window / 2 * rest / fall if fall > 0.5 else seen
    return round(_GUARD_MARGIN * (window + max(seen, decay)))
