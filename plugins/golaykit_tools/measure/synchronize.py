"""From a recording to its fit: find the train, align it, tune the clock, place the taps."""

from __future__ import annotations

import math

import attrs

from golaykit import Recording
from golaykit_tools.measure import arrival
from golaykit_tools.measure.acquire import Effort, guesses
from golaykit_tools.measure.align import aligned, windowed
from golaykit_tools.measure.estimator import Fit, fit
from golaykit_tools.measure.evidence import evidence, unaliased
from golaykit_tools.measure.refine import Lock, refined, simplified, steps
from golaykit_tools.measure.transmission import Clock, Search, Transmission

_ALIGNED_SLOTS = 64
_ALIGNED_SAMPLES = 2**20


def synchronized(
    recording: Recording, sent: Transmission, search: Search, effort: Effort
) -> Lock | None:
    """The best lock on the train, or None for a silent recording."""
    head = sent.head(min(_ALIGNED_SLOTS, _ALIGNED_SAMPLES // sent.period))
    models: list[Fit] = []
    for guess in guesses(recording, sent, search, effort):
        clock = guess.clock
        if search.drift_is_free or search.offset_is_free:
            clock = aligned(recording, head, guess, sent.length, search)
        model = windowed(recording, head, clock)
        if search.offset_is_free:
            model = refined(recording, head, model, search).fit
        if any(_are_aliases(model.clock, other.clock, head) for other in models):
            continue
        if search.offset_is_free:
            model = windowed(recording, head, unaliased(recording, head, model, search))
        models.append(model)
    locks = [_extended(recording, sent, head, model, search) for model in models]
    if len(locks) > 1:
        # One member with a carrier offset can resemble the next member without one.
        locks.sort(key=lambda lock: -evidence(recording, sent, lock.fit))
    return locks[0] if locks else None


def _are_aliases(one: Clock, other: Clock, head: Transmission) -> bool:
    """Whether two clocks see the same slots with the same phases."""
    cycles = (one.offset - other.offset) * head.period
    same_phases = abs(cycles - round(cycles)) < 0.1 / len(head.members)
    return same_phases and abs(one.origin - other.origin) < head.window / 4


def _extended(
    recording: Recording, sent: Transmission, head: Transmission, model: Fit, search: Search
) -> Lock:
    """The clock of each part is good enough to start on a part four times as long."""
    while len(head.members) < len(sent.members):
        clock = refined(recording, head, model, search).fit.clock
        head = sent.head(4 * len(head.members))
        model = windowed(recording, head, clock)
    return tuned(recording, sent, model, search)


def tuned(recording: Recording, sent: Transmission, model: Fit, search: Search) -> Lock:
    """The lock near a fit that is almost right."""
    return simplified(recording, sent, refined(recording, sent, model, search), search)


def placed(
    recording: Recording, sent: Transmission, model: Fit, taps: int, start: int | None
) -> Fit:
    """The fit with tap 0 at `start`, or else a little before the first arrival."""
    if start is not None:
        return fit(recording, sent, attrs.evolve(model.clock, origin=float(start)))
    if model.clock != model.clock.on_grid():
        model = fit(recording, sent, model.clock.on_grid())
    return fit(recording, sent, model.clock.later(arrival.first_tap(model, sent, taps)).on_grid())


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
