"""The options of a measurement, and the search that they allow."""

from __future__ import annotations

import os
from typing import Any

import attrs

from golaykit import GolaykitError, Recording, option
from golaykit.toolkit import check_fields
from golaykit_tools.measure.transmission import SHORT_CODE, Search, Transmission


@attrs.frozen(kw_only=True)
class Settings:
    """The arguments of `measure` that are plain values; it documents them."""

    taps: int | None = option("", default=None, minimum=1)
    sample_rate: float | None = option("", default=None, minimum=1, maximum=1e12)
    channels: list[int] | None = option("", default=None)
    stereo_iq: bool = option("", default=False)
    played: list[str] = option("")
    name: list[str] = option("")
    start: int | None = option("", default=None, minimum=0, maximum=2**52)
    drift_ppm: float | None = option("", default=None, minimum=-10_000, maximum=10_000)
    max_drift_ppm: float = option("", default=0, minimum=0, maximum=10_000)
    carrier_offset_hz: float | None = option("", default=None)
    max_carrier_offset_hz: float | None = option("", default=None, minimum=0)
    moving: bool = option("", default=False)
    each_repeat: bool = option("", default=False)
    separate: bool = option("", default=False)
    keep_pulse: bool = option("", default=False)
    pulse_rate_hz: float | None = option("", default=None, minimum=1e-6, maximum=1e12)

    def __attrs_post_init__(self) -> None:
        check_fields(self)


def as_names(names: Any) -> Any:
    """One name or path, or several, as a list of text. Anything else is left to the check."""
    names = [names] if isinstance(names, str | os.PathLike) else names
    return [str(name) for name in names] if isinstance(names, list | tuple) else names


def search_for(
    recording: Recording, sent: Transmission, settings: Settings, sample_rate: float | None
) -> Search:
    """The ranges in which to look for the train in one recording."""
    origin = (sent.burst_length - sent.length, recording.length - sent.burst_length)
    if settings.start is not None:
        origin = (settings.start, settings.start + sent.window)
    drift = (-1e-6 * settings.max_drift_ppm, 1e-6 * settings.max_drift_ppm)
    if settings.drift_ppm is not None:
        drift = (1e-6 * settings.drift_ppm, 1e-6 * settings.drift_ppm)
    return Search(origin, drift, _offsets(recording, sent, settings, sample_rate))


def _offsets(
    recording: Recording, sent: Transmission, settings: Settings, sample_rate: float | None
) -> tuple[float, float]:
    def in_cycles(hertz: float, key: str) -> float:
        if hertz == 0:
            return 0.0
        if not recording.is_complex:
            raise GolaykitError("applies only to complex recordings, and this is real", key=key)
        if sample_rate is None:
            raise GolaykitError("needs the sample rate; give it with --sample-rate", key=key)
        if abs(hertz) > sample_rate / 2:
            cause = f"must be within half the sample rate, {sample_rate / 2:,.8g} Hz"
            raise GolaykitError(cause, key=key)
        return hertz / sample_rate

    if settings.carrier_offset_hz is not None:
        known = in_cycles(settings.carrier_offset_hz, "carrier_offset_hz")
        return known, known
    if settings.max_carrier_offset_hz is not None:
        reach = in_cycles(settings.max_carrier_offset_hz, "max_carrier_offset_hz")
    elif recording.is_complex:
        cycles_per_burst = min(max(8, 0.002 * sent.chips_length), 32)
        # A large share of the chip rate can turn one row or member of a code into another.
        is_short_mimo = len(sent.bursts) > 1 and sent.chips_length < SHORT_CODE * sent.chip
        share = 1 / max(4 * sent.set_size, 64 if is_short_mimo else 16)
        reach = min(cycles_per_burst / sent.chips_length, share / sent.chip)
    else:
        reach = 0.0
    return -reach, reach
