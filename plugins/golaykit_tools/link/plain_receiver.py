"""Reading frame version 1, which must begin at the first sample, with the phase as sent."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain
from typing import BinaryIO

import numpy as np

from golaykit import CheckFailedError, Recording
from golaykit.toolkit import ComplexArray, IntArray, track
from golaykit_tools.link.frame import Framing, Header, Received
from golaykit_tools.link.modem import Modem
from golaykit_tools.link.word_log import WordLog

_MAX_PLAUSIBLE_SIZE = 2**40
_MAX_TURNS = 64
_CLEAN = 0.85
"""The signal's share of the power, above which noise is not what spoils a frame."""
_ADVICE = "only a frame that was encoded with --sync survives a real channel"
_NOT_NOISE = (
    "though the signal is strong: it has other settings or another config, or its start, phase "
    f"or frequency is shifted; {_ADVICE}"
)


class NoHeaderError(CheckFailedError):
    """The first symbols hold no header."""


class PlainReceiver:
    """Reads the frame of a recording, or says why it cannot."""

    def __init__(self, modem: Modem, recording: Recording) -> None:
        self._modem, self._recording = modem, recording
        self._framing = Framing(1, modem.book.bits)
        self._present = recording.length // modem.period
        self._log = WordLog(modem.book)

    def read(self, out: BinaryIO) -> Received:
        framing, present = self._framing, self._present
        if present < framing.header_words:
            raise NoHeaderError(
                f"it is cut off, or has other settings: its {self._recording.length:,} samples are "
                f"fewer than the header's {framing.header_words} symbols of {self._modem.period:,}"
            )
        first = np.vstack(list(self._words(framing.header_words)))
        header = framing.header(first)
        symbols = framing.words_for(header.size)
        if header.version != framing.version or symbols > present:
            raise self._bad_header(header)
        if not framing.unpack(chain([first], self._words(symbols)), header.size, out.write):
            raise self._bad_checksum()
        return Received(header.size, symbols, self._log.doubtful)

    def has_header(self) -> bool:
        """Whether the header gives the very length that the recording has."""
        enough = self._present >= self._framing.header_words
        return enough and self._fits_exactly(self._values(0, self._framing.header_words))

    def _values(self, first: int, stop: int) -> ComplexArray:
        period = self._modem.period
        return self._modem.demodulate(self._recording.read(first * period, stop * period)[0])

    def _words(self, stop: int) -> Iterator[IntArray]:
        with track("Decoding", stop - self._log.next) as advance:
            while self._log.next < stop:
                # Small pieces at first, since noise is slow to decode.
                count = min(self._modem.piece, max(128, self._log.next), stop - self._log.next)
                values = self._values(self._log.next, self._log.next + count)
                found = self._modem.book.decode_with_status(values)
                self._log.add(found, values)
                advance(count)
                yield found.bits
                if self._log.hopeless:
                    return

    def _fits_exactly(self, values: ComplexArray) -> bool:
        header = self._framing.header(self._modem.book.decode(values))
        return header.version == 1 and self._framing.words_for(header.size) == self._present

    def _bad_header(self, header: Header) -> CheckFailedError:
        book, symbols = self._modem.book, self._framing.words_for(header.size)
        values = self._values(0, self._framing.header_words)
        if not values.any():
            return NoHeaderError(f"no frame found: the first symbols are silent; {_ADVICE}")
        values /= np.abs(values).max()
        share = _signal_share(self._values(0, min(self._present, self._modem.piece, 64)))
        # The q-th power removes the data, and shows the phase but for whole steps.
        rest = np.angle(np.sum(np.abs(values) * np.exp(1j * book.q * np.angle(values))))
        for step in range(book.q if book.q <= _MAX_TURNS else 0):
            turn = (rest + 2 * np.pi * step) / book.q
            if abs(turn) > 0.1 / book.q and self._fits_exactly(values * np.exp(-1j * turn)):
                degrees = (np.degrees(turn) + 180) % 360 - 180
                return CheckFailedError(f"its phase is turned by {degrees:.0f} degrees; {_ADVICE}")
            if share < _CLEAN / 3:
                break
        found = book.decode_with_status(values)
        misfit = share > _CLEAN and np.mean(found.fit**2) < share - 0.05
        plausible = header.version == 1 and header.size < _MAX_PLAUSIBLE_SIZE
        if plausible and not misfit and (found.ok.all() or share > _CLEAN):
            return CheckFailedError(
                f"it is cut off: it has {self._present:,} of the {symbols:,} symbols sent"
            )
        if share > _CLEAN:
            return NoHeaderError(f"the header cannot be read, {_NOT_NOISE}")
        return NoHeaderError(
            "the header cannot be read: the samples are too noisy, have other settings, or do not "
            f"begin at the first symbol; {_ADVICE}"
        )

    def _bad_checksum(self) -> CheckFailedError:
        share = _signal_share(self._values(max(self._log.next - 32, 0), self._log.next))
        is_rare = 0 < self._log.doubtful <= max(1, self._log.next / 20)
        if share < _CLEAN or is_rare:
            return CheckFailedError(f"too noisy: the checksum is wrong{self._log.doubts()}")
        return CheckFailedError(f"the checksum is wrong, {_NOT_NOISE}")


def _signal_share(values: ComplexArray) -> float:
    """The share of the power that has a constant modulus, by the second and fourth moments."""
    if not values.any():
        return 0.0
    powers = np.abs(values / np.abs(values).max()) ** 2
    return float(np.sqrt(max(2 - np.mean(powers**2) / np.mean(powers) ** 2, 0)))
