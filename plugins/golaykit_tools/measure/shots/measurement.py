"""The responses in triggered shots."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array
from golaykit_tools.measure import arrival, chance
from golaykit_tools.measure.doubts import NOTED, after_the_last_tap
from golaykit_tools.measure.estimator import cutoff_for
from golaykit_tools.measure.fit import ROUNDING
from golaykit_tools.measure.responses import Division, Sets, divided, each_response
from golaykit_tools.measure.result import Measurement, Receiver
from golaykit_tools.measure.settings import Settings
from golaykit_tools.measure.shots.account import median_level
from golaykit_tools.measure.shots.average import slots_of
from golaykit_tools.measure.shots.examine import Scene, Shots, examine, powers_in_a_trace
from golaykit_tools.measure.shots.traces import Traces
from golaykit_tools.measure.transmission import Transmission
from golaykit_tools.signals import power

# Large enough that the correlator compiles for the first block, and uses all cores.
_BLOCK_SAMPLES = 2**24


def from_shots(
    traces: Traces, played: Transmission, rate: float | None, settings: Settings
) -> Measurement:
    moving = settings.moving or played.waveform.order == "thue-morse"
    scene: Scene = "followed" if settings.each_repeat else "moving" if moving else "still"
    shots = examine(traces, played, scene)
    sent, facts, taps = shots.sent, shots.account, checked_taps(settings.taps, shots)
    heard, how = facts.energy > 0, None
    if not (settings.keep_pulse or sent.is_plain):
        how = _division(shots, traces.sets if settings.each_repeat else 1)
    if settings.each_repeat:
        response = each_response(sent, blocks_of(shots, range(len(heard))), len(heard), taps, how)
        for receiver in np.flatnonzero(~heard).tolist():
            heard[receiver] = has_peak(response[:, receiver], shots, receiver)
    elif how:
        response = divided(sent, shots.mean - facts.dc[:, None, None], taps, how)
    else:
        response = facts.matched[..., :taps].astype(complex if traces.is_complex else float)
    notes = [*shots.notes, *shots.silence(heard)]
    clear = _clear_powers(shots)
    if (total := clear.sum(axis=0, dtype=float))[taps:].sum() > NOTED * total.sum():
        notes.append(
            after_the_last_tap(total[taps:].sum() / total.sum(), np.flatnonzero(total)[-1])
        )
    receivers = _receivers(shots, arrival.first_peaks(clear, 0 * facts.floor, sent.chip))
    live = [each for each, is_heard in zip(receivers, heard, strict=True) if is_heard] or receivers
    latency, snr = min(each.latency_samples for each in live), min(each.snr_db for each in live)
    return Measurement(
        response,
        rate,
        sent.rows,
        traces.sets,
        latency,
        0.0,
        0.0,
        snr,
        tuple(receivers),
        tuple(notes),
    )


def checked_taps(taps: int | None, shots: Shots) -> int:
    """By default, all whose echoes lie whole within the traces."""
    most, reason = shots.valid.shape[1], "the traces end before a later echo does"
    if shots.sent.zone and shots.sent.zone < most:
        most, reason = shots.sent.zone, "the correlations of this code cancel only within its zone"
    if taps and taps > most:
        raise GolaykitError(f"must be at most {most:,}, not {taps:,}: {reason}", key="taps")
    return taps or most


def blocks_of(shots: Shots, receivers: range) -> Iterator[Sets]:
    """Of one receiver, or of all."""
    traces = shots.traces
    for group in traces.groups(_BLOCK_SAMPLES) if len(receivers) > 1 else [receivers]:
        dc = shots.account.dc[group, None].astype(traces.dtype)
        for sets in traces.batches(len(group), _BLOCK_SAMPLES):
            slots = slots_of(traces.read(sets, group).aligned, shots.sent)
            yield Sets(sets, group, slots - dc if dc.any() else slots)


def has_peak(values: Array, shots: Shots, receiver: int) -> bool:
    """Whether a result (..., taps) holds an echo. One that moves may be absent from the mean."""
    powers = (power(values) * shots.valid[receiver, : values.shape[-1]]).reshape(1, -1)
    tails = shots.filters.tails
    return bool(powers.max() > median_level(powers, tails) * chance.limit(1 / tails, powers.size))


def _division(shots: Shots, repeats: int) -> Division:
    """For a result that has the noise of the mean so many times."""
    facts = shots.account
    shares = repeats * facts.floor * shots.valid.shape[1] / np.maximum(facts.energy, facts.floor)
    cutoff = cutoff_for(
        np.median(shares[facts.energy > 0]) if facts.energy.any() else 1, shots.sent
    )
    if shots.spoiled is not None:
        return Division(cutoff, ~shots.spoiled)
    is_cut = facts.is_busy_at_end.any()
    return Division(cutoff, np.ones(shots.mean[:, 0].shape, bool) if is_cut else None)


def _clear_powers(shots: Shots) -> Array:
    """The power of each valid tap that stands out from the noise, (receivers, taps)."""
    powers = power(shots.account.matched).max(axis=1)
    least = shots.account.floor * chance.limit(1 / shots.filters.tails, powers.size)
    powers *= shots.valid & (powers > least.astype(powers.dtype)[:, None])
    return powers


def _receivers(shots: Shots, arrivals: Array) -> list[Receiver]:
    traces, facts = shots.traces, shots.account
    signal, rest = powers_in_a_trace(facts, shots.filters)
    snr = np.maximum(signal / np.maximum(rest, ROUNDING * signal), ROUNDING)
    first = (traces.origins[0] + traces.parts[0].skipped) / traces.step
    return [
        Receiver(
            traces.file_of(receiver=receiver),
            channel,
            round(first) + int(arrivals[receiver]),
            round(first, 6) + 0.0,
            0.0,
            0.0,
            round(10 * math.log10(snr[receiver]), 2),
            round(10 * math.log10(max(facts.peak[receiver] / facts.floor[receiver], 1)), 2),
        )
        for receiver, channel in enumerate(traces.channels)
    ]
