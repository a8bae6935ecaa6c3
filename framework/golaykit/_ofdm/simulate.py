"""Error rates of a codebook over noisy channels, and the spread of its PMEPR."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import attrs
import numpy as np

from golaykit._algebra.roots import unit_roots
from golaykit._analysis.pmepr import pmepr
from golaykit._base import randomness
from golaykit._base.arrays import Array, ComplexArray, FloatArray
from golaykit._base.progress import track
from golaykit._ofdm.codebook import Codebook, exhaustive_twin

_Z = 1.959964
"""Two-sided 95 %."""


@attrs.frozen
class Point:
    """The errors at one Eb/N0, with 95 % confidence intervals."""

    channel: str
    decoder: str
    ebn0_db: float
    words: int
    word_errors: int
    wer: float
    wer_low: float
    wer_high: float
    bit_errors: int
    ber: float
    ber_low: float
    ber_high: float
    undetected: int
    """Word errors that the decoder marked as good."""
    ml_errors_at_least: int
    """Word errors where the wrong word fits better than the one sent: any decoder makes these."""


@attrs.frozen
class Simulation:
    """Each point runs until it has `errors` word errors or `words` words."""

    book: Codebook
    seed: int
    words: int
    errors: int
    taps: int

    def points(
        self, channels: Sequence[str], decoders: Sequence[str], levels: Sequence[float]
    ) -> Iterator[Point]:
        """One curve for each channel and decoder; a curve ends at its first point with no error."""
        books = {
            name: exhaustive_twin(self.book) if name == "ml" else self.book for name in decoders
        }
        with track(
            "Simulating", len(channels) * len(decoders) * len(levels) * self.words
        ) as advance:
            for channel in channels:
                for decoder in decoders:
                    for done, level in enumerate(levels, 1):
                        tallies = []
                        for tally in self._batches(
                            books[decoder], channel, decoder == "hard", level
                        ):
                            tallies.append(tally)
                            advance(tally.shape[1])
                        point = self._point(channel, decoder, level, np.hstack(tallies))
                        advance(self.words - point.words)
                        yield point
                        if point.word_errors == 0:
                            advance((len(levels) - done) * self.words)
                            break

    def pmepr_samples(self) -> tuple[FloatArray, FloatArray]:
        """The PMEPR in dB of random words, and of uncoded q-PSK of the same length."""
        book, rng = self.book, randomness.stream(self.seed, "pmepr")
        count = min(self.words, max(16, 2**22 // book.length))
        coded = book.encode(rng.integers(0, 2, (count, book.bits), np.uint8))
        uncoded = rng.integers(0, book.q, coded.shape, coded.dtype)
        return 10 * np.log10(pmepr(coded, book.q)), 10 * np.log10(pmepr(uncoded, book.q))

    def _batches(self, book: Codebook, channel: str, hard: bool, level: float) -> Iterator[Array]:
        """For each word: its bit errors, whether it was marked good, whether ML errs too."""
        # Every decoder meets the same noise, so the gap between their curves is not chance.
        rng = randomness.stream(self.seed, f"{channel} {level:g}")
        roots = unit_roots(book.q)
        deviation = math.sqrt(book.length / book.bits / 10 ** (level / 10))
        sent = failed = 0
        while sent < self.words and failed < self.errors:
            count = min(self.words - sent, max(64, sent), max(1, 2**18 // book.length))
            bits = rng.integers(0, 2, (count, book.bits), np.uint8)
            gains = self._gains(rng, count) if channel == "multipath" else np.ones((count, 1))
            clean = roots[book.encode(bits)]
            received = gains * clean + deviation * _gaussian(rng, clean.shape)
            matched = received * gains.conj()
            if hard:
                phases = np.rint(np.angle(matched) * book.q / (2 * np.pi)).astype(int) % book.q
                found = book.decode_with_status(phases)
            else:
                found = book.decode_with_status(received, gains)
            guess, trusted = found.bits, found.ok
            wrong = (guess != bits).sum(axis=1)
            gain = np.vecdot(roots[book.encode(guess)] - clean, matched).real
            sent, failed = sent + count, failed + int(np.count_nonzero(wrong))
            yield np.array([wrong, trusted, gain > 0], np.int32)

    def _gains(self, rng: np.random.Generator, count: int) -> ComplexArray:
        """Rayleigh taps one sample apart, each 3 dB below the last, anew for each word."""
        profile = 0.5 ** np.arange(min(self.taps, self.book.length))
        taps = _gaussian(rng, (count, len(profile))) * np.sqrt(profile / profile.sum())
        return np.fft.fft(taps, self.book.length)

    def _point(self, channel: str, decoder: str, level: float, tally: Array) -> Point:
        wrong, trusted, unavoidable = tally
        words, failed = len(wrong), wrong > 0
        shares = wrong / self.book.bits
        wer, ber = float(failed.mean()), float(shares.mean())
        # Bits of one word fail together, so they count as fewer independent trials than they are.
        trials = words * ber * (1 - ber) / shares.var() if shares.var() else words
        return Point(
            *(channel, decoder, level, words, int(failed.sum()), wer),
            *_wilson(wer, words),
            *(int(wrong.sum()), ber),
            *_wilson(ber, trials),
            int(trusted[failed].sum()),
            int(unavoidable[failed].sum()),
        )


def _gaussian(rng: np.random.Generator, shape: tuple[int, ...]) -> ComplexArray:
    """Circular, of variance 1."""
    return rng.standard_normal((*shape, 2)).view(complex)[..., 0] * math.sqrt(0.5)


def _wilson(rate: float, trials: float) -> tuple[float, float]:
    """Wilson's score interval."""
    pull = _Z**2 / trials
    centre = (rate + pull / 2) / (1 + pull)
    reach = math.sqrt(pull * rate * (1 - rate) + pull**2 / 4) / (1 + pull)
    return min(rate, max(0.0, centre - reach)), max(rate, min(1.0, centre + reach))
