"""The responses in continuous recordings, in which the train must first be found."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from golaykit import GolaykitError, Recording
from golaykit.toolkit import Array, limits, located_at
from golaykit_tools.measure import arrival, sources
from golaykit_tools.measure.account.by_repeat import Repeats, by_repeat
from golaykit_tools.measure.capture import Capture
from golaykit_tools.measure.doubts import doubts, offset_doubts
from golaykit_tools.measure.estimator import cutoff_for
from golaykit_tools.measure.fit import ROUNDING, Fit, fit
from golaykit_tools.measure.played import MAX_HELD_SAMPLES
from golaykit_tools.measure.rates import at_rate, sample_rate_of
from golaykit_tools.measure.receive import cleaned, received
from golaykit_tools.measure.responses import Division, Sets, each_response
from golaykit_tools.measure.result import Measurement, Receiver
from golaykit_tools.measure.settings import Settings, search_for
from golaykit_tools.measure.synchronize import share_a_clock, tuned
from golaykit_tools.measure.transmission import Search, Transmission
from golaykit_tools.measure.verdict import Judge
from golaykit_tools.signals import power

MAX_SLOTS = 2**16


class _Group(NamedTuple):
    """Receivers with one clock."""

    places: list[tuple[str, int]]
    fit: Fit
    account: Repeats
    search: Search


def from_recordings(
    sent: Transmission, recordings: list[Recording], settings: Settings, sample_format: str | None
) -> Measurement:
    limits.refuse_above(MAX_SLOTS, len(sent.members), "the number of members sent, with repeats,")
    what = "the number of samples in one repeat of all transmitters"
    limits.refuse_above(MAX_HELD_SAMPLES, sent.bursts[..., 0].size * sent.burst_period, what)
    taps = _checked_taps(settings.taps, sent)
    rate = sample_rate_of(recordings, sent, settings.sample_rate)
    judges, notes = [], []
    for recording in recordings:
        with located_at(file=recording.name):
            chosen, numbers = sources.chosen(recording, settings)
            played, note = at_rate(chosen, chosen.sample_rate or settings.sample_rate, rate)
            notes += [note] * bool(note)
            search = search_for(played, sent, settings, rate)
            hints = sources.hints(chosen, settings, sample_format)
            judges.append(Judge(played, chosen, numbers, sent, search, rate, hints))
            judges[-1].check_form()
    held = sum(len(judge.channels) for judge in judges) * len(sent.counts) * sent.burst_period
    limits.refuse_above(
        MAX_HELD_SAMPLES, held, "the number of samples in one repeat of all receivers"
    )
    groups = _groups(judges, taps, settings)
    for group in groups:
        prefix = f"{group.places[0][0]}: " if len(groups) > 1 else ""
        found = doubts(group.account, group.fit, taps, rate, not settings.each_repeat)
        notes += [
            prefix + n for n in (*found, *offset_doubts(group.fit, group.search, settings, rate))
        ]
    notes += [f"{recording.name} is cut off" for recording in recordings if recording.cut_off]
    if len(groups) > 1 and not settings.separate and settings.start is None:
        notes.append(
            "the recordings do not share a start and a clock, so each response starts before "
            "its own first arrival, and delays between the recordings cannot be read from it"
        )
    receivers = [receiver for group in groups for receiver in _receivers(group, sent, rate)]
    first = min(receivers[: len(groups[0].places)], key=lambda each: each.latency_samples)
    responses = [_response(group.fit, taps, settings) for group in groups]
    return Measurement(
        np.concatenate(responses, axis=-3),
        rate,
        sent.rows,
        len(responses[0]) if settings.each_repeat else sent.waveform.repeats,
        first.latency_samples,
        first.drift_ppm,
        first.carrier_offset_hz,
        min(receiver.snr_db for receiver in receivers),
        tuple(receivers),
        tuple(notes),
        sent.set_size * sent.period / rate if rate and settings.each_repeat else None,
    )


def _checked_taps(taps: int | None, sent: Transmission) -> int:
    if taps is None or taps <= sent.window:
        return taps or sent.window
    guard = sent.waveform.guard
    reason = f"the guard is {guard:,} samples, and a later echo would fall into the next burst"
    if sent.window <= guard:
        reason = "the correlations of this code cancel only within its zone"
    raise GolaykitError(f"must be at most {sent.window:,}, not {taps:,}: {reason}", key="taps")


def _groups(judges: list[Judge], taps: int, settings: Settings) -> list[_Group]:
    """Each recording is judged alone. If all show the same clock, they are then fitted as one."""
    groups, locks, sent = [], [], judges[0].sent
    for judge in judges:
        with located_at(file=judge.recording.name):
            lock, found = received(judge, taps, settings)
        places = [(judge.recording.name, channel) for channel in judge.channels]
        groups.append(_Group(places, lock.fit, found, judge.search))
        locks.append(lock)
    together = len({judge.recording.is_complex for judge in judges}) == 1 and all(
        share_a_clock(locks[0], lock, taps) for lock in locks[1:]
    )
    if len(judges) == 1 or settings.separate or not together:
        return groups
    capture, search = Capture(sources.stacked([j.recording for j in judges])), judges[0].search
    earliest = min((lock.fit.clock for lock in locks), key=lambda clock: clock.origin)
    lock = tuned(fit(capture, sent, earliest), search)
    model = cleaned(lock, search, taps, settings.start).fit
    places = [place for group in groups for place in group.places]
    return [_Group(places, model, by_repeat(model), search)]


def _response(model: Fit, taps: int, settings: Settings) -> Array:
    # `slots` keeps the energy when it resamples; a response keeps the amplitude.
    sent, gain = model.sent, 1 / math.sqrt(1 + model.clock.drift)
    noise = (model.floor * taps / power(model.matched).sum(axis=(1, 2))).max()
    keep_pulse = settings.keep_pulse or sent.is_plain
    if settings.each_repeat:
        how = Division(cutoff_for(noise * len(sent.members) / sent.set_size, sent))
        found = each_response(sent, _sets(model), len(model.dc), taps, None if keep_pulse else how)
        return np.multiply(found, gain, out=found)
    if keep_pulse:
        return gain * model.matched[..., :taps]
    # Echoes left out of the equations would bend the last taps.
    solved = max(taps, arrival.last_echo(model) + 1)
    cutoff = cutoff_for(noise, sent)
    return gain * model.estimator.solved(model.matched[..., :solved], cutoff)[..., :taps]


def _sets(model: Fit) -> Iterator[Sets]:
    """The slots come in batches that need not be whole sets."""
    size, done, waiting = model.sent.set_size, 0, np.empty(0)
    for _, slots in model.without_dc():
        waiting = np.concatenate([waiting, slots]) if len(waiting) else slots
        if count := len(waiting) // size:
            whole = waiting[: count * size].reshape(count, size, *slots.shape[1:])
            yield Sets(range(done, done + count), range(len(model.dc)), whole)
            done, waiting = done + count, waiting[count * size :]


def _receivers(group: _Group, sent: Transmission, rate: float | None) -> list[Receiver]:
    model, clock = group.fit, group.fit.clock
    offset = None if clock.offset and not rate else float(clock.offset * (rate or 0)) + 0.0
    snr = group.account.signal / np.maximum(group.account.noise, ROUNDING * group.account.signal)
    dynamic_range = power(model.matched).max(axis=(1, 2)) / model.floor
    return [
        Receiver(
            *place,
            round(clock.position(tap).item()),
            round(clock.origin, 6),
            round(1e6 * float(clock.drift), 6) + 0.0,
            offset,
            round(10 * math.log10(snr[i]), 2),
            round(10 * math.log10(dynamic_range[i]), 2),
        )
        for i, (place, tap) in enumerate(
            zip(group.places, arrival.first_arrivals(model), strict=True)
        )
    ]
