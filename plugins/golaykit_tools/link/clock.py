"""Where each symbol lies in a recording, and the carrier's phase there."""

from __future__ import annotations

import numpy as np

from golaykit.toolkit import ComplexArray, FloatArray, IntArray
from golaykit_tools.link.channel import Errors
from golaykit_tools.link.front_end import Demodulator, FrontEnd

LEAST_MEMORY, MAX_MEMORY = 8, 256
"""In symbols."""


class Clock:
    """Two straight lines, fitted to the latest symbols: position by number, and phase by time."""

    def __init__(self, front: FrontEnd, position: float, frequency: float, drift: float) -> None:
        self._nominal = front.modem.period * front.scale
        self._demodulate = Demodulator(front, drift)
        self.window = self._demodulate.window
        self.position, self.period = position, self._nominal * (1 + drift)
        """The FFT window of symbol n begins at position + n period."""
        self.phase, self.frequency = 0.0, frequency
        """The carrier at sample t has the phase + t frequency, in cycles."""
        self._history = np.zeros((4, 0))
        self._first: FloatArray | None = None

    @property
    def drift(self) -> float:
        return self.period / self._nominal - 1

    def positions(self, numbers: IntArray | int) -> FloatArray:
        return self.position + self.period * np.asarray(numbers)

    def values(self, numbers: IntArray) -> ComplexArray:
        """The values (symbols, L) of the symbols with these numbers."""
        return self._demodulate(self.positions(numbers), self.frequency, self.phase)

    def correct(self, numbers: IntArray, errors: Errors, memory: int) -> Errors:
        """Refit the lines to the last `memory` symbols. Returns how far that moved these ones."""
        positions = self.positions(numbers)
        times = positions + self.window / 2
        phases = self.phase + self.frequency * times
        measured = [numbers, positions + errors.delays * self.window, times, phases + errors.phases]
        earlier = self._history[:, self._history[0] < numbers[0]]
        self._history = np.hstack([earlier, measured])[:, -MAX_MEMORY:]
        recent = self._history[:, -memory:]
        self.position, self.period = _line(recent[0], recent[1])
        self.phase, self.frequency = _line(recent[2], recent[3])
        if not earlier.size:
            self._first = recent.mean(axis=1)
        return errors._replace(
            phases=self.phase + self.frequency * times - phases,
            delays=(self.positions(numbers) - positions) / self.window,
        )

    def averages(self) -> tuple[float, float]:
        """The drift and the frequency over all symbols so far."""
        if self._first is None or self._history[0, 0] < self._first[0] + MAX_MEMORY / 2:
            period, frequency = (_line(*pair)[1] for pair in np.split(self._history, 2))
        else:
            symbols, samples, time, cycles = self._history[:, -32:].mean(axis=1) - self._first
            period, frequency = float(samples / symbols), float(cycles / time)
        return period / self._nominal - 1, frequency


def _line(x: FloatArray, y: FloatArray) -> tuple[float, float]:
    """The value at 0 and the slope. Centring first keeps the precision far into a recording."""
    across = x - x.mean()
    slope = float(across @ (y - y.mean()) / (across @ across))
    return float(y.mean() - slope * x.mean()), slope
