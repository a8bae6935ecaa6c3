"""Steady tones, such as mains hum: lines in the spectrum of the residual."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy.fft
import scipy.ndimage

from golaykit.toolkit import FloatArray
from golaykit_tools.measure import chance
from golaykit_tools.measure.capture import Tones
from golaykit_tools.measure.chance import NEGLIGIBLE
from golaykit_tools.measure.envelopes import DEGREE, best_frequencies, fitted_tones
from golaykit_tools.measure.fit import Fit
from golaykit_tools.signals import peak_offset, power

# Tones are looked for in so many samples from the start of the train.
_SEARCHED_SAMPLES = 2**20
_MOST_TONES = 64
# The window spreads a line over so many values on each side. Up to so many beyond give the level.
_LINE, _NEIGHBOURS = 3, 32
# The level of a whole stretch of the spectrum is the median of so many values.
_STRETCH = 1024
# Below this, a line has too few neighbours to tell it from rumble.
_LOWEST_BIN = 2 * _LINE
# The level is a median of few values, and so may be low by this factor.
_MARGIN = 2.5
# The fit spreads a line over about so many times the reciprocal of its taps.
_SIDE_BANDS = 4
# Its side bands bend the lines that are weaker than this share of it, so those wait a round.
_MASKED = 0.01
_LEAST_EXPLAINED = 0.5


class _Line(NamedTuple):
    height: float
    frequency: float
    """In cycles per sent sample, without the carrier offset."""
    is_sharp: bool
    """Whether it stands far above its neighbours. If not, the fit may have spread it."""
    around: float
    """The energy of the residual of all receivers within its side bands."""


def without_tones(model: Fit) -> Fit:
    """The fit with the tones in its residual taken off the recording; itself if there are none."""
    sent, clock, known = model.sent, model.clock, model.slots.capture.tones
    if known is None:
        ends = clock.position(np.array([0, sent.length + sent.window]))
        empty = np.zeros((len(model.dc), 0, DEGREE + 1), complex)
        known = Tones(np.zeros(0), empty, (ends[0], ends[1]))
    lines = _lines(model)[: _MOST_TONES - len(known.frequencies)]
    guesses = np.array([line.frequency / (1 + clock.drift) + clock.offset for line in lines])
    found, energies = best_frequencies(model, known._replace(frequencies=guesses))
    # A steady tone explains most of what lies in its side bands. Even a misfit, which has only one
    # line for each repeat of the train, has so many independent values there.
    values = 2 * _SIDE_BANDS * sent.set_size * sent.period / sent.window
    share = 1 - (chance.FALSE_ALARM / (sent.length / 2)) ** (1 / (values - 1))
    # What is left of a known tone is found again near it, and less near if it is spread.
    near = _LINE / min(sent.length, _SEARCHED_SAMPLES)
    new = [
        frequency
        for frequency, energy, line in zip(found, energies, lines, strict=True)
        if (line.is_sharp or energy > max(share, _LEAST_EXPLAINED) * line.around)
        and not (
            np.abs(known.frequencies - frequency) < near * (1 if line.is_sharp else _LINE)
        ).any()
    ]
    if not (new or len(known.frequencies)):
        return model
    envelopes = np.pad(known.envelopes, ((0, 0), (0, len(new)), (0, 0)))
    return fitted_tones(model, Tones(np.r_[known.frequencies, new], envelopes, known.span))


def _lines(model: Fit) -> list[_Line]:
    """The peaks of the residual's spectrum, the strongest first."""
    sent, is_complex = model.sent, model.slots.capture.is_complex
    count = max(min(len(sent.members), _SEARCHED_SAMPLES // sent.period), 1)
    slots = np.zeros((len(model.dc), count, sent.period), model.predicted.dtype)
    for which, left in model.residuals():
        if which.start >= count:
            break
        slots[:, which, : sent.width] = left[: count - which.start].swapaxes(0, 1)
    train, length = slots.reshape(len(slots), -1), count * sent.period
    size, window = scipy.fft.next_fast_len(length, real=not is_complex), np.hanning(length)
    transform = scipy.fft.fft if is_complex else scipy.fft.rfft
    spectra = power(transform(train * window, size)) / window.sum() ** 2
    spacings = [size / sent.period, size / (sent.set_size * sent.period)]
    peaks = [
        peak
        for spectrum, signal in zip(spectra, model.signal / sent.width, strict=True)
        for peak in _peaks(spectrum, spacings, signal, is_complex)
    ]
    if not peaks:
        return []
    energies = power(transform(train, size)).sum(axis=0) / size * len(sent.members) / count
    reach, chosen = round(_SIDE_BANDS * size / sent.window), list[_Line]()
    for height, place, is_sharp in sorted(peaks, reverse=True):
        frequency = (place / size + 0.5) % 1 - 0.5
        is_apart = all(abs(frequency - other.frequency) * size > reach for other in chosen)
        if is_apart and height > _MASKED * max(peaks)[0]:
            bins = np.arange(round(place) - reach, round(place) + reach + 1)
            bins = bins % size if is_complex else bins[(bins >= 0) & (bins < len(energies))]
            chosen.append(_Line(height, frequency, is_sharp, energies[np.unique(bins)].sum()))
    return chosen


def _peaks(
    spectrum: FloatArray, spacings: list[float], signal: float, is_complex: bool
) -> Iterator[tuple[float, float, bool]]:
    """The power, place and sharpness of each peak. The train itself has lines at `spacings`."""
    count = len(spectrum)
    factor = _MARGIN * float(chance.limit(1, count)) / np.log(2)
    medians = [
        np.median(np.resize(spectrum, (-(-count // width), width)), axis=1).repeat(width)[:count]
        for width in (_NEIGHBOURS, _STRETCH)
    ]
    is_high = spectrum > np.maximum(factor * np.minimum(*medians), NEGLIGIBLE * signal)
    places = np.flatnonzero(is_high & (spectrum == scipy.ndimage.maximum_filter1d(spectrum, 5)))
    for place in places[np.argsort(-spectrum[places])][: 4 * _MOST_TONES]:
        room = count // 2 if is_complex else min(place, count - 1 - place)
        if room < _LOWEST_BIN:
            continue
        near = np.arange(_LINE, min(room, _LINE + _NEIGHBOURS))
        combs = np.rint(np.outer(spacings, np.arange(1, _NEIGHBOURS // 2))).astype(int)
        sides = [
            place + near,
            place - near,
            *(np.r_[place + c, place - c[c < room]] for c in combs),
        ]
        level = max(np.median(spectrum.take(side, mode="wrap")) for side in sides)
        logs = np.log(spectrum.take(place + np.arange(-1, 2), mode="wrap") + 1e-300)
        yield spectrum[place], place + peak_offset(*logs), spectrum[place] > factor * level
