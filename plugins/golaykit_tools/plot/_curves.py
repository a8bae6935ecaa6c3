"""The numbers behind the pictures. Long curves are thinned by their peaks, never by sampling."""

import numpy as np
import scipy.fft

from golaykit.toolkit import Correlations
from golaykit_tools.signals import power, resample

POINTS = 1200


def peak_places(magnitudes: np.ndarray, count: int = POINTS) -> np.ndarray:
    """The place of the largest value in each of at most `count` equal stretches."""
    width = -(-len(magnitudes) // count)
    padded = np.pad(magnitudes, (0, -len(magnitudes) % width), constant_values=-np.inf)
    return np.arange(0, len(padded), width) + padded.reshape(-1, width).argmax(axis=1)


def autocorrelations(symbols: np.ndarray, periodic: bool) -> np.ndarray:
    """Of each sequence, at the shifts from -(L - 1) to L - 1; if periodic, from -(L // 2) on."""
    half = Correlations(symbols[:, None], periodic=periodic).of_each_set()
    return np.concatenate([half[:, :0:-1].conj(), half], axis=1)


def cross_peaks(sets: np.ndarray, periodic: bool) -> np.ndarray:
    """Of sets (rows, members, L), the largest summed correlation of each two rows."""
    peaks = np.diag(power(sets).sum(axis=(1, 2), dtype=float))
    for (a, b), sums in Correlations(sets, periodic=periodic).side_lobes():
        peaks[a, b] = peaks[b, a] = np.abs(sums).max(initial=peaks[a, b])
    return peaks


def envelope(symbols: np.ndarray, size: int) -> np.ndarray:
    """Power over mean power in `size` >= L parts of one OFDM symbol: the peak of each part.

    The symbol is at least 8 times oversampled.
    """
    length = len(symbols)
    peaks = np.zeros(size, np.float32)
    offsets = max(1, -(-8 * length // size))
    turn = np.exp(2j * np.pi * np.arange(length) / (size * offsets)).astype(np.complex64)
    for _ in range(offsets):
        np.maximum(peaks, power(scipy.fft.ifft(symbols, size, norm="forward")), out=peaks)
        symbols = symbols * turn
    return peaks / length


def envelope_between(symbols: np.ndarray, start: float, stop: float, count: int) -> np.ndarray:
    """Power over mean power at `count` evenly spaced times, in symbol periods."""
    length = len(symbols)
    size = scipy.fft.next_fast_len(length + 2)
    centered = np.roll(np.pad(symbols, (0, size - length)), -(length // 2))
    samples = scipy.fft.ifft(centered, norm="forward")
    return (
        power(resample(samples, start * size, (stop - start) * size / (count - 1), count)) / length
    )
