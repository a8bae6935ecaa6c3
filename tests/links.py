"""A radio channel that shares no code with the product, and a count of the receiver's errors."""

import io
from typing import NamedTuple

import numpy as np
import scipy.ndimage

import golaykit
from golaykit_tools.link.frame import Framing
from golaykit_tools.link.front_end import FrontEnd
from golaykit_tools.link.preamble import preamble_of
from golaykit_tools.link.settings import Settings
from golaykit_tools.link.sync_receiver import locks
from golaykit_tools.link.tracking import Tracker


class Link(NamedTuple):
    """A codebook's frames, and what the channel does to them."""

    book: golaykit.Codebook
    oversampling: int = 4
    cyclic_prefix: int | None = None
    taps: dict = {0: 1}  # noqa: RUF012
    """The gain of each path, by its delay in samples."""
    offset: float = 0.0
    """In subcarriers."""
    drift_ppm: float = 0.0
    start: float = 0.0

    @property
    def flags(self):
        return {
            "sync": True,
            "oversampling": self.oversampling,
            "cyclic_prefix": self.cyclic_prefix,
        }

    @property
    def modem(self):
        return Settings(**self.flags, carrier=None, bandwidth=None).modem(self.book, False)

    def send(self, content):
        stream = io.BytesIO()
        golaykit.encode_file(self.book, io.BytesIO(content), stream, **self.flags)
        return np.frombuffer(stream.getvalue(), "<c8")

    def gains(self):
        """On each subcarrier."""
        turns = self.modem.subcarriers / self.modem.points
        return sum(gain * np.exp(-2j * np.pi * delay * turns) for delay, gain in self.taps.items())

    def cross(self, samples, ebn0_db, rng):
        """The recording, with Eb/N0 counted on the subcarriers."""
        points = self.modem.points
        level = np.mean(np.abs(samples) ** 2) * np.mean(np.abs(self.gains()) ** 2)
        echoed = np.zeros(len(samples) + max(self.taps), complex)
        for delay, gain in self.taps.items():
            echoed[delay : delay + len(samples)] += gain * samples
        time = np.arange(round(self.start + 1.001 * len(echoed)) + points)
        places = (time - self.start) / (1 + 1e-6 * self.drift_ppm)
        received = scipy.ndimage.map_coordinates(echoed, [places], order=5, mode="grid-constant")
        received *= np.exp(2j * np.pi * (self.offset / points * time + rng.random()))
        noise = level * points / self.book.bits / 10 ** (ebn0_db / 10)
        return (received + np.sqrt(noise) * gaussian(rng, len(time))).astype("<c8")

    def receive(self, samples):
        """The content, and the report."""
        content = io.BytesIO()
        source = io.BytesIO(samples.astype("<c8").tobytes())
        found = golaykit.decode_file(self.book, source, content, **self.flags)
        return content.getvalue(), found

    def word_errors(self, words, ebn0_db, rng):
        """The word errors of our receiver and of one that knows the channel, and the words."""
        book, content = self.book, rng.bytes(words * self.book.bits // 8)
        bits = np.vstack(list(Framing(2, book.bits).pack(io.BytesIO(content), len(content), 1024)))
        samples = self.cross(self.send(content), ebn0_db, rng)
        front = FrontEnd(self.modem, golaykit.open_recording(io.BytesIO(samples.tobytes()), "cf32"))
        preamble = preamble_of(book)
        ours = np.zeros_like(bits)
        if lock := next(locks(front, preamble), None):
            tracker = Tracker(self.modem, lock, len(preamble.values))
            ours = np.vstack([found.bits for found, _ in tracker.words(len(bits))])
        gains = self.gains() / np.sqrt(np.mean(np.abs(self.gains()) ** 2))
        values = gains * golaykit.unit_roots(book.q)[book.encode(bits)]
        values += gaussian(rng, values.shape) * np.sqrt(
            book.length / book.bits / 10 ** (ebn0_db / 10)
        )
        ideal = book.decode(values, gains)
        return (
            int((ours != bits).any(axis=1).sum()),
            int((ideal != bits).any(axis=1).sum()),
            len(bits),
        )


def gaussian(rng, shape):
    """Circular, of variance 1."""
    return (rng.standard_normal(shape) + 1j * rng.standard_normal(shape)) * np.sqrt(0.5)


def random_taps(rng, longest, count):
    """Paths of Rayleigh gains at random delays, with one at 0 and one at `longest`."""
    delays = {0, longest, *rng.integers(0, longest + 1, count).tolist()}
    return dict(zip(sorted(delays), gaussian(rng, len(delays)), strict=True))
