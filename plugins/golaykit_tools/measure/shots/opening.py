"""From the arguments of `measure` or `delay_doppler` to the traces."""

from __future__ import annotations

from typing import Any

from golaykit import GolaykitError, Registry
from golaykit_tools.measure import rates
from golaykit_tools.measure.sent import WaveformLike, load_sent, transmission
from golaykit_tools.measure.settings import Settings
from golaykit_tools.measure.shots.axes import parse_axes
from golaykit_tools.measure.shots.files import open_sources
from golaykit_tools.measure.shots.traces import Traces
from golaykit_tools.measure.transmission import Transmission


def open_shots(
    record: Any,
    data: object,
    axes: object,
    waveform: WaveformLike | None,
    settings: Settings,
    sample_format: str | None,
    registry: Registry | None,
) -> tuple[Traces, Transmission, float | None]:
    """The traces, what was sent, and the rate at which taps count."""
    for key in ("drift_ppm", "carrier_offset_hz", "max_carrier_offset_hz", "separate"):
        if getattr(settings, key):
            raise GolaykitError("has no meaning for triggered shots, which share a clock", key=key)
    names, loaded = parse_axes(axes), load_sent(record, waveform, registry)
    found = open_sources(data, sample_format, settings.name, registry)
    own = rates.stated_rate(found, settings.sample_rate)
    sent = transmission(loaded, waveform, settings.played, own)
    rate = sent.waveform.sample_rate or own
    return Traces(found, names, sent, settings, own, rate), sent, rate
