"""Finding the train in a long recording, roughly, from the power of each burst's correlation."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import attrs
import numpy as np

from golaykit.toolkit import FloatArray, IntArray, track
from golaykit_tools.measure.align import NARROWED_SLOTS, Guess, narrowed
from golaykit_tools.measure.capture import Capture
from golaykit_tools.measure.powers import pooled_powers
from golaykit_tools.measure.transmission import Clock, Search, Transmission
from golaykit_tools.signals import MatchedFilters

_HEAD_SLOTS = 8
_MAX_CELLS = 2**22
# A drift of so many steps smears a burst's peak, but seldom hides it.
_SMEARED_DRIFTS = 17
# The widest search for the drift tries so many, on as much of each burst as they cover.
_MOST_DRIFTS = 65
# Crystals stay within this, so the first search is made for it however wide the range is.
_USUAL_DRIFT = 200e-6
# In samples correlated; this much takes about ten seconds.
_WIDE_SEARCH_WORK = 2**30


class Effort(NamedTuple):
    """One search. It starts with bursts that have no offset and no drift, and then tries others."""

    samples: int
    """It finds the drift from so much of each burst, so that the work stays linear."""
    tries_drifts: bool
    """If not, the bursts are taken to be only a little smeared."""
    is_everywhere: bool = False
    """If not, it stays near the place that the plain bursts found."""


def efforts(capture: Capture, sent: Transmission, search: Search) -> list[Effort]:
    """The searches that are worth trying, the cheapest first."""
    offsets = len(_grid(search.offset, _offset_step(sent)))
    drifts = len(_grid(search.drift, _drift_step(sent)))
    correlations = capture.channels * len(sent.bursts) * len(sent.counts)
    work = (offsets + drifts - 2) * correlations * (search.origin[1] - search.origin[0])
    whole, spread = sent.chips_length, (search.drift[1] - search.drift[0]) / 2

    def within(count: int, reach: float) -> int:
        """The samples of a burst for which so many drifts cover a reach."""
        return min(whole, round(count * sent.detail / reach)) if reach else whole

    found = [Effort(within(_SMEARED_DRIFTS, min(spread, _USUAL_DRIFT)), False)]
    if drifts > 1:
        found += [Effort(within(count, spread), True) for count in (_SMEARED_DRIFTS, _MOST_DRIFTS)]
    if 0 < work <= _WIDE_SEARCH_WORK:
        found.append(Effort(whole, True, True))
    return list(dict.fromkeys(found))


def guesses(capture: Capture, sent: Transmission, search: Search, effort: Effort) -> list[Guess]:
    """The few best places, drifts and carrier offsets; none in a silent recording."""
    part = sent.cut_to(effort.samples)
    found = _guesses(capture, part, search, effort)
    if part is sent or not found:
        return found
    # The start of a burst may come again inside it. So it gives the drift, but not the place.
    best = narrowed(capture, part, max(found, key=lambda guess: guess.score))
    reach = 2 * best.slack / part.head(NARROWED_SLOTS).length
    near = attrs.evolve(search, drift=(best.clock.drift - reach, best.clock.drift + reach))
    return _guesses(capture, sent, near, Effort(sent.chips_length, False))


def _guesses(capture: Capture, sent: Transmission, search: Search, effort: Effort) -> list[Guess]:
    plain = Clock(0.0, sum(search.drift) / 2, sum(search.offset) / 2)
    anchor = _scan(capture, sent, plain, search)
    if anchor.score <= 0:
        return []
    near = around = search
    if not effort.is_everywhere:
        near = _near(search, anchor, (sent.set_size + 1) * sent.period)
        around = _near(search, anchor, sent.length)
    head, clocks = sent.head(_HEAD_SLOTS), [plain]
    if len(offsets := _grid(search.offset, _offset_step(sent))) > 1:
        clocks = _best(capture, head, [plain.with_offset(f) for f in offsets], near, 3)
        if len(sent.bursts) > 1 and plain not in clocks:
            clocks.append(plain)
    if len(drifts := _grid(search.drift, _drift_step(sent))) > 1 and effort.tries_drifts:
        trials = [attrs.evolve(clocks[0], drift=drift) for drift in drifts]
        drift = _best(capture, head, trials, near, 1)[0].drift
        clocks = [attrs.evolve(clock, drift=drift) for clock in clocks]
    found = [anchor if c == plain else _scan(capture, sent, c, around) for c in clocks]
    return [guess for guess in found if guess.score >= 0.8 * max(g.score for g in found)]


def _offset_step(sent: Transmission) -> float:
    """Half a cycle over the chips of a burst."""
    return 0.5 / sent.chips_length


def _drift_step(sent: Transmission) -> float:
    return 2 * sent.detail / sent.chips_length


def _grid(bounds: tuple[float, float], step: float) -> list[float]:
    reach = max(round((bounds[1] - bounds[0]) / 2 / step), 0)
    return [sum(bounds) / 2 + step * place for place in range(-reach, reach + 1)]


def _near(search: Search, guess: Guess, reach: int) -> Search:
    origin = round(guess.clock.origin)
    bounds = max(origin - reach, search.origin[0]), min(origin + reach, search.origin[1])
    return attrs.evolve(search, origin=bounds)


def _best(
    capture: Capture, sent: Transmission, trials: list[Clock], search: Search, count: int
) -> list[Clock]:
    """The trials at the highest peaks of the score."""
    scores = []
    with track("Searching", len(trials)) as advance:
        for clock in trials:
            scores.append(_scan(capture, sent, clock, search).score)
            advance(1)
    padded = [0.0, *scores, 0.0]
    peaks = [i for i, score in enumerate(scores) if score >= max(*padded[i : i + 3])]
    peaks.sort(key=lambda i: -scores[i])
    return [trials[i] for i in peaks[:count] if scores[i] >= 0.7 * max(scores)]


def _scan(capture: Capture, sent: Transmission, clock: Clock, search: Search) -> Guess:
    """The origin and the drift at which the powers of all slots add up highest.

    `clock` shapes the bursts to look for. The powers are pooled in cells of several samples, so
    that a few drifts cover the whole range.
    """
    # A drift that is far from that of the bursts would have smeared them.
    reach = _SMEARED_DRIFTS * _drift_step(sent) / 2
    bounds = max(search.drift[0], clock.drift - reach), min(search.drift[1], clock.drift + reach)
    spread = max(bounds[1] - bounds[0], 0) / 2
    cell = max(1, min(round(spread * sent.length / 8), sent.period // 8))
    cell = max(cell, len(sent.counts) * sent.length // _MAX_CELLS)
    drifts = _grid(bounds, cell / sent.length)
    combs = [np.rint(sent.starts * (1 + drift) / cell).astype(np.int64) for drift in drifts]
    span = int(combs[-1][-1])
    first, cells = search.origin[0] - cell, (search.origin[1] - search.origin[0]) // cell + 1
    best, done = Guess(-1.0, clock, 0), 0
    pieces = pooled_powers(capture, sent, clock, first, cells + span + 2, cell)
    for powers in _overlapping(pieces, span + 2):
        # A peak on the border between two cells must count for every origin near it.
        widened = np.maximum(np.maximum(powers[:, :-2], powers[:, 1:-1]), powers[:, 2:])
        count = widened.shape[1] - span
        for drift, comb in zip(drifts, combs, strict=True):
            scores = _comb_sums(widened, sent.members, comb, count)
            origins = search.origin[0] + (done + np.arange(count) + 0.5) * cell
            # In a file that was played in a loop, take a train that is whole.
            whole = (origins > -2 * cell) & (origins + sent.length < capture.length + 2 * cell)
            scores *= np.where(whole, 1, 1 - 0.5 / len(comb))
            place = int(scores.argmax())
            if scores[place] > best.score:
                found = Clock(float(np.floor(origins[place])), drift, clock.offset)
                best = Guess(float(scores[place]), found, 3 * cell)
        done += count
    return best


def _overlapping(pieces: Iterator[FloatArray], overlap: int) -> Iterator[FloatArray]:
    """Joins pieces into arrays that are longer than `overlap`, and share that many columns."""
    held: list[FloatArray] = []
    for piece in pieces:
        held.append(piece)
        if sum(each.shape[1] for each in held) > 2 * overlap:
            joined = np.hstack(held)
            yield joined
            held = [joined[:, -overlap:]]
    if sum(each.shape[1] for each in held) > overlap:
        yield np.hstack(held)


def _comb_sums(powers: FloatArray, members: IntArray, comb: IntArray, count: int) -> FloatArray:
    """For each origin, the sum over the slots of their member's power at their place."""
    if len(comb) <= 32 * len(powers):
        sums = np.zeros(count, np.float32)
        for member, place in zip(members, comb, strict=True):
            sums += powers[member, place : place + count]
        return sums
    teeth = np.zeros((len(powers), comb[-1] + 1), np.float32)
    np.add.at(teeth, (members, comb), 1)
    return MatchedFilters(teeth, powers.shape[1], real=True)(powers).sum(axis=0)[:count]
