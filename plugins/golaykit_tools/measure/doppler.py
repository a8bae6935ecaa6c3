"""`delay_doppler`: the echoes of a train of pulses, over delay and Doppler shift."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import scipy.fft
from numpy.typing import ArrayLike

from golaykit import Code, GolaykitError, Registry
from golaykit.toolkit import Array, ConfigLike, FloatArray, brief, core_count, limits, suggest
from golaykit_tools.measure.doppler_map import DelayDoppler
from golaykit_tools.measure.sent import WaveformLike
from golaykit_tools.measure.settings import Settings, as_names
from golaykit_tools.measure.shots.account import Filters
from golaykit_tools.measure.shots.examine import Shots, examine
from golaykit_tools.measure.shots.measurement import blocks_of, checked_taps, has_peak
from golaykit_tools.measure.shots.opening import open_shots
from golaykit_tools.measure.transmission import Transmission
from golaykit_tools.signals import power

MAX_VALUES = 2**28
WINDOWS = {
    "blackman-harris": (0.35875, 0.48829, 0.14128, 0.01168),
    "hann": (0.5, 0.5),
    "hamming": (0.54, 0.46),
    "rect": (1.0,),
}
"""The weights of the cosines in each. A main lobe reaches as many bins as there are weights."""

# The level of a ghost that is 0 but for rounding.
_NO_GHOST = 1e-15
# Correlated with another member, an echo has about a quarter of its height.
_SHARPER = 1.5


def delay_doppler(
    record: ConfigLike | Code | ArrayLike,
    data: Any,
    taps: int | None = None,
    *,
    axes: str | Sequence[str] = "shot,sample",
    window: Literal["blackman-harris", "hann", "hamming", "rect"] = "blackman-harris",
    pulse_rate_hz: float | None = None,
    waveform: WaveformLike | None = None,
    name: str | Sequence[str] = (),
    sample_format: str | None = None,
    sample_rate: float | None = None,
    channels: Sequence[int] | None = None,
    stereo_iq: bool = False,
    played: Any = (),
    start: int | None = None,
    registry: Registry | None = None,
) -> DelayDoppler:
    """The map of echoes over delay and Doppler shift, from one trace for each pulse.

    Each trace is correlated with its own member. Then a window weights the pulses, and a Fourier
    transform runs over them.

    Parameters
    ----------
    record, taps, axes, waveform, name, sample_format, sample_rate, channels, stereo_iq
        As for `measure`.
    played, start, registry
        As for `measure`.
    data : path, Recording or array, or a list of these
        The shots, as for `measure`. A continuous recording is cut at the period of the bursts.
    window : {"blackman-harris", "hann", "hamming", "rect"}
        The first has the lowest side lobes, -92 dB, and the last the narrowest peak.
    pulse_rate_hz : float, optional
        The shots in a second; by default one for each burst and its guard.

    Returns
    -------
    DelayDoppler

    Examples
    --------
    >>> import golaykit
    >>> pair = np.array(golaykit.golay_pair(16))
    >>> turns = np.exp(2j * np.pi * 125 * np.arange(32) / 1000)
    >>> shots = 0.5 * turns[:, None] * np.pad(np.tile(pair, (16, 1)), ((0, 0), (3, 20)))
    >>> found = golaykit.delay_doppler(pair, shots, sample_rate=1e6, pulse_rate_hz=1000)
    >>> doppler, tap = np.unravel_index(abs(found.values[0, 0]).argmax(), (32, 24))
    >>> float(found.doppler_hz[doppler]), float(found.delay_s[tap]), found.ghost_hz
    (125.0, 3e-06, 500.0)
    """
    if not isinstance(window, str) or window not in WINDOWS:
        cause = f"{brief(window)} is not a window; {suggest(str(window), list(WINDOWS))}"
        raise GolaykitError(cause, key="window")
    settings = Settings(
        taps=taps,
        sample_rate=sample_rate,
        channels=channels,  # type: ignore[arg-type]
        stereo_iq=stereo_iq,
        played=as_names(played),
        name=as_names(name),
        start=start,
        pulse_rate_hz=pulse_rate_hz,
    )
    traces, sent, rate = open_shots(record, data, axes, waveform, settings, sample_format, registry)
    if rate is None:
        raise GolaykitError("the map needs the sample rate; give it with --sample-rate")
    pulse_rate = _pulse_rate(settings.pulse_rate_hz, sent, traces.width, rate)
    shots = examine(traces, sent, "doppler")
    sent, taps = shots.sent, checked_taps(settings.taps, shots)
    count = len(sent.members)
    if count < 2 * len(WINDOWS[window]):
        cause = f"needs at least {2 * len(WINDOWS[window])} pulses, and there are {count}"
        raise GolaykitError(f"{window} {cause}", key="window")
    size = len(traces.channels) * len(sent.bursts) * count * taps
    limits.refuse_above(MAX_VALUES, size, "the size of the map", advice="give --taps or --channels")
    weights = _window(WINDOWS[window], count)
    values = _map(shots, weights, taps, sent.members, range(len(traces.channels)))
    _require_first_member(shots, weights, values)
    heard = shots.account.energy > 0
    for receiver in np.flatnonzero(~heard).tolist():
        heard[receiver] = has_peak(values[receiver], shots, receiver)
    notes = [*shots.notes, *shots.silence(heard)]
    if sent.waveform.order == "thue-morse":
        notes.append(
            "the Thue-Morse order spreads the side lobes of the members over all Doppler shifts; "
            'for a map, send with order = "natural"'
        )
    if not traces.is_complex and sent.waveform.carrier is None:
        notes.append("real samples without a carrier give no sign, so the map is symmetric")
    slot_rate = pulse_rate * sent.burst_period / sent.period
    dopplers = scipy.fft.fftshift(scipy.fft.fftfreq(count, 1 / slot_rate))
    ghost_bins, ghost_db = _ghost(sent, weights, len(WINDOWS[window]))
    ghost_hz = ghost_bins * slot_rate / count
    return DelayDoppler(
        values, dopplers, rate, sent.rows, pulse_rate, window, ghost_hz, ghost_db, tuple(notes)
    )


def _pulse_rate(given: float | None, sent: Transmission, width: int, rate: float) -> float:
    if given is None and (not sent.has_period or width > sent.burst_period):
        cause = (
            "the traces are longer than a burst and its guard, so" * sent.has_period
            or "for these shots,"
        )
        raise GolaykitError(f"{cause} the time between two shots is unknown; give --pulse-rate-hz")
    if given and given * (width - 1) > rate:
        cause = f"must be at most {rate / width:,.8g}, or a trace would outlast its pulse's period"
        raise GolaykitError(cause, key="pulse_rate_hz")
    return given or rate / sent.burst_period


def _window(cosines: Sequence[float], count: int) -> FloatArray:
    """Its weights add up to 1."""
    angles = 2 * np.pi * (np.arange(count) + 0.5) / count
    weights = np.cos(np.outer(angles, np.arange(len(cosines)))) @ (
        cosines * (-1.0) ** np.arange(len(cosines))
    )
    return weights / weights.sum()


def _require_first_member(shots: Shots, weights: FloatArray, values: Array) -> None:
    """Where single pulses are too noisy to show their member, only the map can."""
    sent, peaks = shots.sent, np.abs(values).max(axis=(1, 2, 3))
    best, size = int(peaks.argmax()), sent.set_size
    for shift in sorted({1 % size, size - 1} - {0}):
        members = np.roll(sent.members, -shift)
        other = _map(shots, weights, values.shape[-1], members, range(best, best + 1))
        if np.abs(other).max() > _SHARPER * peaks[best] and has_peak(other, shots, best):
            raise GolaykitError(
                f"the map is far sharper if shot 0 holds member {members[0]}, not member 0; the "
                "shots must begin with the first one that was sent"
            )


def _map(shots: Shots, weights: FloatArray, taps: int, members: Array, receivers: range) -> Array:
    """(receivers, transmitters, Doppler, tap), if the slots hold these members."""
    sent, filters, traces = shots.sent, shots.filters, shots.traces
    shape = (len(receivers), len(sent.bursts), len(weights), taps)
    values = np.empty(shape, np.result_type(traces.dtype, np.complex64))
    first = sent.burst_length - 1
    for sets, group, slots in blocks_of(shots, receivers):
        pulses = slice(sets.start * sent.set_size, sets.stop * sent.set_size)
        spectra = filters.spectrum(slots.reshape(-1, *slots.shape[2:])).swapaxes(0, 1)
        own = slice(group.start - receivers.start, group.stop - receivers.start)
        for row, reversed_bursts in enumerate(filters.reversed):
            products = spectra * reversed_bursts[members[pulses]]
            if filters.is_complex or sent.waveform.carrier is None:
                lags = filters.samples(products)
            else:
                # Only the positive frequencies of a carrier give a Doppler shift its sign.
                lags = 2 * scipy.fft.ifft(products, filters.size)
            values[own, row, pulses] = lags[..., first : first + taps]
    # This turn of each pulse puts the Doppler shift 0 in the middle.
    turns = np.exp(2j * np.pi * (len(weights) // 2) / len(weights) * np.arange(len(weights)))
    values *= (weights * turns)[:, None]
    return scipy.fft.fft(values, axis=2, overwrite_x=True, workers=core_count())


def _ghost(sent: Transmission, weights: FloatArray, lobe: int) -> tuple[int, float]:
    """How many bins from a target the members' own side lobes are highest, and their level in dB.

    They cancel only at the target's own Doppler shift, where all members count alike.
    """
    filters = Filters(sent, sent.burst_length, np.dtype(complex))
    count, members = len(weights), range(len(sent.counts))
    gains = scipy.fft.fft([weights * (sent.members == member) for member in members]).T
    # What all members have in common is the target itself, with the side lobes of the window.
    gains -= gains.mean(axis=1, keepdims=True)
    levels = np.zeros(count)
    for reversed_bursts in filters.reversed:
        lags = filters.samples(filters.bursts[0] * reversed_bursts)
        # The strongest few bins decide it.
        for place in np.argsort(-power(gains).sum(axis=1), kind="stable")[
            : 4 * lobe * len(members)
        ]:
            levels[place] = max(levels[place], np.abs(gains[place] @ lags).max())
    place = int(levels.round(9).argmax())
    return min(place, count - place), round(20 * math.log10(levels[place] + _NO_GHOST), 1)
