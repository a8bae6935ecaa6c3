"""The sample rate of a measurement, and recordings that were made at another."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Protocol

import attrs
import numpy as np

from golaykit import GolaykitError, Recording
from golaykit.toolkit import Array
from golaykit_tools.measure.transmission import Transmission
from golaykit_tools.signals import Resampler, margin

# A radio may state the exact rate that it could set; a difference up to this is drift.
_SAME_RATE = 1e-4
# Of the lower rate: the filter is flat up to the first, and zero from the second. A recorder's own
# filter lets the last few percent below half its rate fold back.
_BAND = (0.45, 0.48)
# Rates that differ by more are a mistake.
_MOST_RATIO = 64
_BLOCK, _BLOCKS_KEPT = 2**16, 32


class _Rated(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def sample_rate(self) -> float | None: ...


def sample_rate_of(
    recordings: Sequence[_Rated], sent: Transmission, given: float | None
) -> float | None:
    """The rate that was played. If the record has none, all that state one must agree on it."""
    if sent.waveform.sample_rate and not given:
        return sent.waveform.sample_rate
    stated = stated_rate(recordings, given)
    return sent.waveform.sample_rate or stated


def stated_rate(recordings: Sequence[_Rated], given: float | None) -> float | None:
    """The rate on which the user and all the recordings agree, if any of them states one."""
    stated = [("--sample-rate", given), *((each.name, each.sample_rate) for each in recordings)]
    known = [(who, rate) for who, rate in stated if rate is not None]
    for who, rate in known[1:]:
        if _differ(rate, known[0][1]):
            raise GolaykitError(
                f"{who} has the sample rate {rate:,.10g} Hz, but {known[0][0]} has "
                f"{known[0][1]:,.10g} Hz"
            )
    return known[0][1] if known else None


def _differ(rate: float, other: float) -> bool:
    return abs(rate / other - 1) > _SAME_RATE


def at_rate(recording: Recording, own: float | None, rate: float | None) -> tuple[Recording, str]:
    """A recording whose rate is `own` at the played `rate`, and a note if that changed it."""
    if not (own and rate and _differ(own, rate)):
        return recording, ""
    if not 1 / _MOST_RATIO <= (step := own / rate) <= _MOST_RATIO:
        cause = f"it has the sample rate {own:,.10g} Hz, which is too far from the {rate:,.10g} Hz"
        raise GolaykitError(f"{cause} that were played")
    band = pass_band(step)
    edge, dtype = 2 * margin(band), np.dtype(complex if recording.is_complex else float)
    count = math.ceil(_BLOCK / max(step, 1))
    length = math.ceil(count * step) + 2 * edge + 1
    resampler = Resampler(length, step, count, dtype, band)

    @lru_cache(_BLOCKS_KEPT)
    def block(number: int) -> Array:
        first = math.floor(number * count * step) - edge
        samples = recording.read(first, first + length).astype(dtype)
        return resampler(samples, number * count * step - first)

    def load(start: int, stop: int) -> Array:
        blocks = [block(number) for number in range(start // count, stop // count + 1)]
        return np.hstack(blocks)[:, start % count :][:, : stop - start]

    size, note = (
        round(recording.length / step),
        resampled(recording.name, own, rate, recording.is_complex),
    )
    return attrs.evolve(recording, load=load, length=size, sample_rate=rate), note


def pass_band(step: float) -> tuple[float, float]:
    """The filter for taking every `step`-th sample, in cycles per recorded sample."""
    return _BAND[0] * min(1, 1 / step), _BAND[1] * min(1, 1 / step)


def resampled(name: str, own: float, rate: float, is_complex: bool) -> str:
    return (
        f"{name} has the sample rate {own:,.10g} Hz, and was resampled to {rate:,.10g} Hz; the "
        f"response holds only the band {'within' if is_complex else 'up to'} "
        f"{_BAND[0] * min(own, rate):,.10g} Hz"
    )
