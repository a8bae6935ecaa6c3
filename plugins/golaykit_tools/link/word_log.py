"""What is kept about the words of a frame, to say why it did not come through."""

from __future__ import annotations

import math

import numpy as np

from golaykit.toolkit import ComplexArray
from golaykit_tools.codebook import Codebook, Decoded
from golaykit_tools.signals import power

_LISTED = 5
_RECENT, _HOPELESS = 32, 24
_POWERS_KEPT = 256


class WordLog:
    """Counts the doubtful words, and notices when the signal is gone."""

    def __init__(self, book: Codebook, first: int = 0) -> None:
        self._book = book
        self.next = first
        """The number of the next symbol."""
        self.doubtful = 0
        self._first_doubtful: list[int] = []
        self._like_noise = np.zeros(0, bool)
        self._powers = np.zeros(0)

    def add(self, found: Decoded, values: ComplexArray) -> None:
        doubtful = self.next + np.flatnonzero(~found.ok)
        self._first_doubtful += doubtful[: _LISTED - len(self._first_doubtful)].tolist()
        self.doubtful += len(doubtful)
        self.next += len(values)
        # This many words of the codebook would fit pure noise as well as the one found.
        left = np.maximum(1 - found.fit**2, 1e-30)
        by_chance = self._book.bits * math.log(2) + self._book.length * np.log(left)
        self._like_noise = np.append(self._like_noise, by_chance > -3)[-_RECENT:]
        self._powers = np.append(self._powers, power(values).mean(axis=1))[-_POWERS_KEPT:]

    @property
    def hopeless(self) -> bool:
        """Whether most of the latest words are noise. Very short words always look like it."""
        return self._book.length >= 16 and int(self._like_noise.sum()) >= _HOPELESS

    def silent_from(self, signal: float, noise: float) -> int | None:
        """The symbol from which on there was clearly only noise, given the two powers."""
        quiet = int(np.cumsum(noise + signal / 2 - self._powers[::-1]).argmax()) + 1
        deviation = (signal + noise) / math.sqrt(quiet * self._book.length)
        is_silent = self._powers[-quiet:].mean() < noise + signal / 4 and signal > 5 * deviation
        return self.next - quiet if is_silent else None

    def doubts(self) -> str:
        """The end of a message."""
        if not self.doubtful:
            return ""
        numbers = ", ".join(f"{number}" for number in self._first_doubtful)
        more = self.doubtful - len(self._first_doubtful)
        return f"; the doubtful symbols are {numbers}" + (f" and {more:,} more" if more else "")
