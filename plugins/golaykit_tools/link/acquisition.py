"""From a candidate to a locked receiver: the clock and the channel, from the preamble."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import scipy.fft

from golaykit import unit_roots
from golaykit.toolkit import ComplexArray, IntArray
from golaykit_tools.codebook import best_projection, nearest_phases
from golaykit_tools.link.channel import ChannelEstimate, harmless_error
from golaykit_tools.link.clock import LEAST_MEMORY, Clock
from golaykit_tools.link.detection import Candidate
from golaykit_tools.link.front_end import FrontEnd
from golaykit_tools.link.preamble import Preamble
from golaykit_tools.signals import phasors, power

_MAX_DRIFT, _LEAST_DRIFT, _DRIFT_STEPS = 2e-3, 1e-4, 24
_TURN_STEPS = 8
_SIGNIFICANT = 5.5
"""Standard deviations by which the training symbols must confirm the search symbols."""
_OTHER_SIGNATURE = 15.0
"""The log-likelihood by which another signature must beat the expected one."""


class Lock(NamedTuple):
    """A frame whose preamble has been read."""

    clock: Clock
    channel: ChannelEstimate
    other_codebook: bool
    """The signature seems to be that of another codebook."""
    steady: bool
    """The phase and the timing kept to straight lines."""


def acquire(front: FrontEnd, preamble: Preamble, candidate: Candidate) -> Lock | None:
    """Lock on to a candidate, unless it turns out to be no frame."""
    modem, common = front.modem, preamble.common

    def observe(clock: Clock, numbers: IntArray) -> ComplexArray:
        return clock.values(numbers) * preamble.values[numbers].conj()

    def refine(clock: Clock, numbers: IntArray) -> ChannelEstimate:
        observations = observe(clock, numbers)
        errors = ChannelEstimate(modem.subcarriers, observations).errors(observations)
        clock.correct(numbers, errors, len(numbers))
        return ChannelEstimate(modem.subcarriers, observe(clock, numbers))

    for frequency in candidate.frequencies:
        clock = Clock(front, candidate.position, frequency, 0.0)
        drift, turn = _best_drift_and_turn(front, common, observe(clock, common))
        # The candidate's position holds for the middle of the search symbols.
        position = candidate.position - drift * clock.period * preamble.search_symbols / 2
        clock = Clock(front, position, frequency + turn / clock.period, drift)
        if _is_confirmed(modem.subcarriers, observe(clock, common), preamble.search_symbols):
            break
    else:
        return None
    shift = refine(clock, common).best_shift(modem.guard)
    clock = Clock(front, clock.position + shift * clock.window, clock.frequency, clock.drift)
    channel = refine(clock, common)
    everything = np.arange(len(preamble.values))
    other = _is_other_signature(channel, observe(clock, everything), preamble.signature)
    known = common if other else everything
    channel = refine(clock, known)
    errors = channel.errors(observe(clock, known))
    steady = errors.scatter < 3 * errors.expected + harmless_error(modem.book.q)
    if not steady:
        errors = errors._replace(phases=np.unwrap(errors.phases, period=1))
        aligned = observe(clock, known) * errors.corrections(modem.subcarriers)
        channel = ChannelEstimate(modem.subcarriers, aligned)
        clock.correct(known, errors, LEAST_MEMORY)
    return Lock(clock, channel, other, steady)


def _best_drift_and_turn(
    front: FrontEnd, numbers: IntArray, observations: ComplexArray
) -> tuple[float, float]:
    """The drift, and the cycles from one symbol to the next, at which the symbols add up best.

    Each trial is scored by the energy of the taps that stand out from noise.
    """
    modem, symbols = front.modem, int(numbers[-1]) + 1
    length, windows = modem.book.length, numbers * modem.period / modem.points
    # With one step, the last symbol slides by half of what the bandwidth can tell apart.
    step = 0.5 / (length * windows[-1])
    reach = math.ceil(min(_MAX_DRIFT, max(_LEAST_DRIFT, _DRIFT_STEPS * step)) / step)
    turns = np.arange(-_TURN_STEPS, _TURN_STEPS + 1) / (4 * symbols)
    combiners = phasors(-np.outer(turns, numbers)).astype(np.complex64)
    observations = observations / (np.abs(observations).max() or 1)
    noise = float(power(observations).sum())
    slide = phasors(step * np.outer(windows, modem.subcarriers))
    aligned = observations * slide.conj() ** reach
    spectrum = np.zeros((len(turns), 2 * length), np.complex64)
    scores = np.empty((2 * reach + 1, len(turns)))
    for row in scores:
        spectrum[:, modem.subcarriers] = combiners @ aligned.astype(np.complex64)
        row[:] = np.maximum(power(scipy.fft.fft(spectrum)) - 2.5 * noise, 0).sum(axis=1)
        aligned *= slide
    drift, turn = divmod(int(scores.argmax()), len(turns))
    return float((drift - reach) * step), float(turns[turn])


def _is_confirmed(subcarriers: IntArray, observations: ComplexArray, search_symbols: int) -> bool:
    """Whether the training symbols show the channel that the search symbols show."""
    search, training = np.split(observations, [search_symbols])
    gains = ChannelEstimate(subcarriers, search).gains
    expected = len(training) * np.vdot(gains, search.mean(axis=0)).real
    found = np.vdot(gains, training.sum(axis=0)).real
    deviation = math.sqrt(power(training).sum(axis=0) @ power(gains) / 2)
    return bool(found > max(expected / 2, _SIGNIFICANT * deviation))


def _is_other_signature(
    channel: ChannelEstimate, preamble: ComplexArray, signature: IntArray
) -> bool:
    """Whether some signature symbols are clearly turned against the symbols beside them."""
    beside = (preamble[signature - 1] + preamble[signature + 1]) @ channel.gains.conj()
    observations = preamble[signature] * np.exp(-1j * np.angle(beside))[:, None]
    sums = observations @ channel.gains.conj()
    advantage = (best_projection(sums, 4) - sums.real).sum()
    # Taking the noise from these symbols themselves keeps a click from passing as a signature.
    turned = np.outer(unit_roots(4)[nearest_phases(sums, 4)], channel.gains)
    noise = max(channel.noise, power(observations - turned).mean(axis=1).max())
    wrong = np.count_nonzero(nearest_phases(sums, 4))
    return bool(wrong > 1 and 2 * advantage > _OTHER_SIGNATURE * noise)
