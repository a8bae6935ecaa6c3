"""Finding the search symbols of a preamble, anywhere in a recording.

A matched filter for each of the two words runs on a grid of carrier offsets. The product of one
symbol's output with the conjugate of the one before has the same phase for every path of the
channel. So these products add up over all paths and symbols, and their phase refines the offset.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from golaykit.toolkit import ComplexArray, FloatArray, track
from golaykit_tools.link.front_end import FrontEnd, pass_band
from golaykit_tools.link.preamble import Preamble
from golaykit_tools.signals import (
    MatchedFilters,
    Resampler,
    margin,
    mix,
    moving_sum,
    phasors,
    power,
    resample,
)

MAX_OFFSET = 3
"""In subcarriers."""
_OFFSETS = np.arange(-MAX_OFFSET, MAX_OFFSET + 0.25, 0.5)
_THRESHOLD = 4.0
"""In standard deviations of noise. Each candidate is then tested against the training symbols."""
_LEAST_HOP = 2**13


class Candidate(NamedTuple):
    """A place where a frame may begin."""

    position: float
    """Of the first symbol's FFT window."""
    frequencies: list[float]
    """The carrier frequencies that would explain it, the likeliest first."""
    strength: float
    """In standard deviations of noise."""


class Detector:
    """The search in one channel of a recording, at about two samples for each subcarrier."""

    def __init__(self, front: FrontEnd, preamble: Preamble) -> None:
        self._front, self._changes, modem = front, preamble.changes, front.modem
        wanted = 2 * (modem.book.length + MAX_OFFSET)
        self._period = math.ceil(wanted * modem.period / modem.points)
        self._step = modem.period * front.scale / self._period
        points = self._period * modem.points / modem.period
        self._cell = points / modem.book.length
        """The samples that the bandwidth can just tell apart."""
        self._width = round(modem.guard * points + 2 * self._cell)
        self._span = (preamble.search_symbols + 1) * self._period
        self._hop = max(self._span, _LEAST_HOP)
        count = self._hop + 2 * self._span + self._width + self._period
        band = pass_band(modem, front.spacing, MAX_OFFSET)
        self._margin = margin(band)
        self._length = math.ceil(count * self._step) + 2 * self._margin + 1
        self._resample = Resampler(self._length, self._step, count, np.dtype(np.complex64), band)
        # Without its prefix, a template would also match one FFT window too early.
        symbols = np.pad(modem.modulate(preamble.pair), [(0, 0), (0, modem.period)])
        templates = resample(symbols, 0.0, modem.period / self._period, self._period)
        self._to_window = self._period - points + self._cell
        self._filters = [MatchedFilters(mix(templates, f / points), count) for f in _OFFSETS]

    def candidates(self) -> Iterator[Candidate]:
        """The candidates, in the order of the recording."""
        front = self._front
        # The first few symbols may be missing.
        begin = -(self._span // 4)
        end = math.ceil(front.recording.length / self._step)
        lag = 0
        with track("Searching", end - begin) as advance:
            for first in range(begin, end, self._hop):
                sums, deviations = self._sums(first)
                sizes = np.abs(sums)
                strengths = sizes / deviations
                above = np.flatnonzero(strengths[:, : self._hop].max(axis=0) > _THRESHOLD)
                while len(above := above[above >= lag]):
                    # A part of the preamble passes the threshold before the whole of it does.
                    ahead = sizes[:, above[0] : above[0] + self._span]
                    offset, lag = divmod(int(ahead.argmax()), ahead.shape[1])
                    lag += int(above[0])
                    yield Candidate(
                        (first + lag + self._to_window) * self._step,
                        self._frequencies(_OFFSETS[offset], sums[offset, lag]),
                        float(strengths[offset, lag]),
                    )
                    lag += self._period
                lag = max(lag - self._hop, 0)
                advance(self._hop)

    def _sums(self, first: int) -> tuple[ComplexArray, FloatArray]:
        """(offset, lag): the sums of the products, and their deviations if all were noise."""
        start = math.floor(first * self._step) - self._margin
        samples = self._front.samples(start, start + self._length)
        samples = mix(samples / (np.abs(samples).max() or 1), -self._front.carrier)
        block = self._resample(samples.astype(np.complex64), first * self._step - start)
        period, width, lags = self._period, self._width, self._hop + self._span
        sums = np.empty((len(_OFFSETS), lags), complex)
        total = np.zeros(1, np.float32)
        for row, filters in zip(sums, self._filters, strict=True):
            outputs = filters(block)
            products = outputs[::-1, period:] * outputs[:, :-period].conj()
            combined = np.zeros(lags + width - 1, np.complex64)
            for symbol, change in enumerate(self._changes):
                part = products[symbol % 2, symbol * period :][: len(combined)]
                (np.add if change > 0 else np.subtract)(combined, part, out=combined)
            row.real, row.imag = moving_sum(combined.real, width), moving_sum(combined.imag, width)
            total = total + power(outputs).mean(axis=0) / len(_OFFSETS)
        symbols = len(self._changes) + 1
        means = moving_sum(total, symbols * period)[:lags] / (symbols * period)
        # In digital silence the sums are rounding errors of the block's loudest part.
        means = np.maximum(means, 1e-10 * means.max() + 1e-30)
        return sums, means * math.sqrt((symbols - 1) * width * self._cell)

    def _frequencies(self, offset: float, total: complex) -> list[float]:
        """The phase from one symbol to the next gives the frequency but for whole cycles."""
        period = self._period * self._step
        expected = offset * self._front.spacing * period
        cycles = expected + float(np.angle(total * phasors(-expected))) / (2 * np.pi)
        return [self._front.carrier + (cycles + whole) / period for whole in (0, -1, 1)]
