"""From a recording to its fit: find the train, align it, tune the clock, place the taps."""

from __future__ import annotations

import math

import attrs

from golaykit_tools.measure import arrival, chance
from golaykit_tools.measure.acquire import Effort, guesses
from golaykit_tools.measure.align import aligned, windowed
from golaykit_tools.measure.capture import Capture
from golaykit_tools.measure.evidence import evidence, unaliased
from golaykit_tools.measure.fit import Fit
from golaykit_tools.measure.refine import Lock, coarse_steps, refined, simplified
from golaykit_tools.measure.transmission import Clock, Search, Transmission

_ALIGNED_SLOTS = 64
_ALIGNED_SAMPLES = 2**20
# Clocks that differ by less than this share of a coarse step give the same response to -45 dB.
_SAME_CLOCK = 0.02


def synchronized(
    capture: Capture, sent: Transmission, search: Search, effort: Effort
) -> Lock | None:
    """The best lock on the train, or None for a silent recording."""
    head = sent.head(min(_ALIGNED_SLOTS, _ALIGNED_SAMPLES // sent.period))
    models: list[Fit] = []
    for guess in guesses(capture, sent, search, effort):
        clock = guess.clock
        if search.drift_is_free or search.offset_is_free:
            clock = aligned(capture, head, guess, sent.length, search)
        model = windowed(capture, head, clock)
        if search.offset_is_free:
            model = refined(model, search).fit
        if any(_are_aliases(model.clock, other.clock, head) for other in models):
            continue
        if search.offset_is_free:
            model = windowed(capture, head, unaliased(model, search))
        models.append(model)
    locks = [_extended(sent, model, search) for model in models]
    if len(locks) > 1:
        # One member with a carrier offset can resemble the next member without one.
        locks.sort(key=lambda lock: -evidence(lock.fit))
    return locks[0] if locks else None


def _are_aliases(one: Clock, other: Clock, head: Transmission) -> bool:
    """Whether two clocks see the same slots with the same phases."""
    cycles = (one.offset - other.offset) * head.period
    same_phases = abs(cycles - round(cycles)) < 0.1 / len(head.members)
    return same_phases and abs(one.origin - other.origin) < head.window / 4


def _extended(sent: Transmission, model: Fit, search: Search) -> Lock:
    """The clock of each part is good enough to start on a part four times as long."""
    while (count := len(model.sent.members)) < len(sent.members):
        clock = refined(model, search).fit.clock
        model = windowed(model.slots.capture, sent.head(4 * count), clock)
    return tuned(model, search)


def tuned(model: Fit, search: Search) -> Lock:
    """The lock near a fit that is almost right."""
    return simplified(refined(model, search), search)


def placed(model: Fit, taps: int, start: int | None) -> Fit:
    """The fit with tap 0 at `start`, or else a little before the response begins."""
    if start is not None:
        return model.with_clock(attrs.evolve(model.clock, origin=float(start)))
    if not model.clock.drift:
        model = model.with_clock(model.clock.on_grid())
    return model.with_clock(model.clock.later(arrival.first_tap(model, taps)).on_grid())


def share_a_clock(first: Lock, second: Lock, taps: int) -> bool:
    """Whether two recordings have the same start, drift and offset, as far as they show."""
    one, other = first.fit.clock, second.fit.clock
    drift_step, offset_step = _SAME_CLOCK * coarse_steps(first.fit.sent)
    # Either of them may have been set to 0 from just inside its own noise.
    errors = chance.SIGNIFICANT * math.sqrt(2)
    drift_noise = errors * math.hypot(first.drift_error, second.drift_error)
    offset_noise = errors * math.hypot(first.offset_error, second.offset_error)
    return bool(
        abs(one.origin - other.origin) < taps
        and abs(one.drift - other.drift) <= drift_noise + drift_step
        and abs(one.offset - other.offset) <= offset_noise + offset_step
    )
