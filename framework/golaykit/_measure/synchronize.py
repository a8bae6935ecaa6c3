"""From a recording to its fit: find the train, align it, tune the clock, place the taps."""

from __future__ import annotations

import math

import attrs

from golaykit._files.recording import Recording
from golaykit._measure import arrival
from golaykit._measure.acquire import Effort, Guess, guesses
from golaykit._measure.align import aligned, windowed
from golaykit._measure.estimator import Fit, fit
from golaykit._measure.refine import Lock, refined, simplified, steps, unaliased
from golaykit._measure.transmission import Clock, Search, Transmission
from golaykit._signals.search import power

_ALIGNED_SLOTS = 64
_ALIGNED_SAMPLES = 2**20


def synchronized(
    recording: Recording, sent: Transmission, search: Search, effort: Effort
) -> Lock | None:
    """The best lock on the train, or None for a silent recording."""
    head = sent.head(min(_ALIGNED_SLOTS, _ALIGNED_SAMPLES // sent.period))
    clocks: list[Clock] = []
    for guess in guesses(recording, sent, search, effort):
        clock = _started(recording, head, guess, sent.length, search)
        if not any(_are_close(clock, other, head) for other in clocks):
            clocks.append(clock)
    locks = [_extended(recording, sent, head, clock, search) for clock in clocks]
    if not locks:
        return None
    # One member with a carrier offset can resemble the next member without one.
    most = max(lock.fit.signal.sum() for lock in locks)
    best = [lock for lock in locks if lock.fit.signal.sum() >= 0.998 * most]
    return max(best, key=lambda lock: (power(lock.fit.matched) ** 2).sum())


def _started(
    recording: Recording, head: Transmission, guess: Guess, length: int, search: Search
) -> Clock:
    """A clock that is almost right for the first slots."""
    clock = guess.clock
    if search.drift_is_free or search.offset_is_free:
        clock = aligned(recording, head, guess, length, search)
    clock = windowed(recording, head, clock.on_grid())
    return unaliased(recording, head, clock) if search.offset_is_free else clock


def _are_close(one: Clock, other: Clock, head: Transmission) -> bool:
    drift_step, offset_step = steps(head)
    return (
        abs(one.origin - other.origin) < head.window / 8
        and abs(one.drift - other.drift) < drift_step
        and abs(one.offset - other.offset) < offset_step
    )


def _extended(
    recording: Recording, sent: Transmission, head: Transmission, clock: Clock, search: Search
) -> Lock:
    """The clock of each part is good enough to start on a part four times as long."""
    while len(head.members) < len(sent.members):
        clock = refined(recording, head, clock, search).fit.clock
        head = sent.head(4 * len(head.members))
    return tuned(recording, sent, clock, search)


def tuned(recording: Recording, sent: Transmission, clock: Clock, search: Search) -> Lock:
    """The lock near a clock that is almost right."""
    return simplified(recording, sent, refined(recording, sent, clock, search), search)


def placed(
    recording: Recording, sent: Transmission, model: Fit, taps: int, start: int | None
) -> Fit:
    """The fit with tap 0 at `start`, or else a little before the first arrival."""
    if start is not None:
        return fit(recording, sent, attrs.evolve(model.clock, origin=float(start)))
    model = fit(recording, sent, windowed(recording, sent, model.clock).on_grid())
    first = min(arrival.first_arrivals(model, sent))
    lead = arrival.lead(taps, arrival.last_echo(model) - first, sent)
    return fit(recording, sent, model.clock.later(first - lead).on_grid())


def share_a_clock(first: Lock, second: Lock, sent: Transmission, taps: int) -> bool:
    """Whether two recordings have the same start, drift and offset, as far as they show."""
    one, other = first.fit.clock, second.fit.clock
    drift_step, offset_step = steps(sent)
    drift_error = math.hypot(first.drift_error, second.drift_error)
    offset_error = math.hypot(first.offset_error, second.offset_error)
    return (
        abs(one.origin - other.origin) < taps
        and abs(one.drift - other.drift) <= 7 * drift_error + 0.02 * drift_step
        and abs(one.offset - other.offset) <= 7 * offset_error + 0.02 * offset_step
    )
