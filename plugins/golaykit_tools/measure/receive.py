"""One recording, from the search to the verdict."""

from __future__ import annotations

from contextlib import suppress

import attrs

from golaykit import GolaykitError
from golaykit_tools.measure.account.by_frequency import without_tones
from golaykit_tools.measure.account.by_repeat import Repeats
from golaykit_tools.measure.account.by_time import are_passing, disturbances
from golaykit_tools.measure.acquire import Effort, efforts
from golaykit_tools.measure.align import is_coloured, least_residual, windowed
from golaykit_tools.measure.capture import Capture
from golaykit_tools.measure.fit import Fit, fit
from golaykit_tools.measure.refine import Lock
from golaykit_tools.measure.settings import Settings
from golaykit_tools.measure.synchronize import placed, synchronized, tuned
from golaykit_tools.measure.transmission import Clock, Search
from golaykit_tools.measure.verdict import Judge, UnfitError

# A disturbance hides a tone, and both pull at the clock. So they are taken off in rounds,
_MOST_ROUNDS = 8
# until one finds no new tone, and leaves this share of the noise and of the disturbed time.
_SETTLED = 0.9


def received(judge: Judge, taps: int, settings: Settings) -> tuple[Lock, Repeats]:
    """A fit that passed every check. If the quick search gives none, a wider one follows."""
    capture, problem = Capture(judge.recording), judge.not_found()
    searches = efforts(capture, judge.sent, judge.search)
    while searches and (lock := _lock(judge, capture, settings, searches[0])):
        if capture.tones:
            # They were fitted to a train in another place.
            anew = without_tones(lock.fit.with_capture(Capture(judge.recording)))
            lock = _tuned_again(anew, judge.search, taps, settings.start)
        lock = cleaned(lock, judge.search, taps, settings.start)
        try:
            return _checked(judge, lock, taps, settings)
        except UnfitError as error:
            problem = error
        tones = lock.fit.slots.capture.tones
        if tones and not capture.tones:
            # A loud tone may have misled the search.
            capture = Capture(judge.recording, tones)
        else:
            del searches[0]
    clipping = judge.clipping(None)
    also = f" Also, it looks clipped: {clipping}." if clipping else ""
    raise GolaykitError(problem.cause + also + judge.hints)


def _checked(judge: Judge, lock: Lock, taps: int, settings: Settings) -> tuple[Lock, Repeats]:
    """If the slots at one end lack the signal, the search may have slipped by so many."""
    moving = settings.moving or settings.each_repeat or judge.sent.waveform.order == "thue-morse"
    try:
        return lock, judge.checked(lock.fit, taps, moving)
    except UnfitError as error:
        if error.slip and settings.start is None:
            plain = fit(
                Capture(judge.recording),
                judge.sent,
                lock.fit.clock.later(error.slip * judge.sent.period),
            )
            other = cleaned(_tuned_again(plain, judge.search, taps, None), judge.search, taps, None)
            with suppress(UnfitError):
                return other, judge.checked(other.fit, taps, moving)
        raise


def _lock(judge: Judge, capture: Capture, settings: Settings, effort: Effort) -> Lock | None:
    search = judge.search
    if settings.start is None or search.drift_is_free or search.offset_is_free:
        return synchronized(capture, judge.sent, search, effort)
    return Lock(fit(capture, judge.sent, Clock(settings.start, search.drift[0], search.offset[0])))


def cleaned(lock: Lock, search: Search, taps: int, start: int | None) -> Lock:
    """The lock with its taps in place, its tones taken off and its disturbances weighted."""
    if start is None and is_coloured(lock.fit):
        # The tones go first, or the best window would be the one that imitates most of them.
        quiet = without_tones(lock.fit)
        if (wider := least_residual(quiet)) is not quiet:
            lock = tuned(wider.with_capture(lock.fit.slots.capture), search)
    first = lock = lock._replace(fit=placed(lock.fit, taps, start))
    for _ in range(_MOST_ROUNDS):
        model = without_tones(_weighted(lock.fit))
        if model is lock.fit:
            break
        is_as_noisy = model.residual.sum() > _SETTLED * lock.fit.residual.sum()
        (time, tones), (time_before, tones_before) = _troubles(model), _troubles(lock.fit)
        is_settled = time >= _SETTLED * time_before and tones == tones_before
        lock = lock._replace(fit=model) if is_as_noisy else _tuned_again(model, search, taps, start)
        if is_as_noisy and is_settled:
            break
    if are_passing(lock.fit):
        return lock
    # The signal itself changes. The checks must see that in full.
    plain = attrs.evolve(lock.fit.slots.capture, weights=None)
    return first._replace(fit=first.fit.with_capture(plain))


def _troubles(model: Fit) -> tuple[int, int]:
    """How much time is disturbed, and how many tones there are."""
    weights, tones = model.slots.capture.weights, model.slots.capture.tones
    return int((weights.values < 1).sum()) if weights else 0, len(tones.frequencies) if tones else 0


def _weighted(model: Fit) -> Fit:
    capture, weights = model.slots.capture, disturbances(model)
    if weights is None and capture.weights is None:
        return model
    return model.with_capture(attrs.evolve(capture, weights=weights))


def _tuned_again(model: Fit, search: Search, taps: int, start: int | None) -> Lock:
    lock = tuned(model, search)
    if start is None:
        strongest = int(abs(lock.fit.matched).max(axis=(0, 1)).argmax())
        clock = lock.fit.clock.later(strongest)
        lock = lock._replace(fit=least_residual(windowed(model.slots.capture, model.sent, clock)))
    return lock._replace(fit=placed(lock.fit, taps, start))
