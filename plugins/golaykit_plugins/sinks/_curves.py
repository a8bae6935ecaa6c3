"""The numbers behind the pictures. Long curves are thinned by their peaks, never by sampling."""

import numpy as np
import scipy.fft

POINTS = 1200


def thin(values: np.ndarray, count: int = POINTS, how: np.ufunc = np.maximum) -> np.ndarray:
    """At most `count` points along the last axis, each the extreme of its stretch."""
    return how.reduceat(values, bins(values.shape[-1], count), axis=-1)


def bins(size: int, count: int = POINTS) -> np.ndarray:
    """Where each stretch of `thin` begins."""
    return np.arange(0, size, -(-size // count))


def spectra(symbols: np.ndarray, periodic: bool) -> np.ndarray:
    """Transforms long enough for the correlations to be aperiodic, unless they are to wrap."""
    length = symbols.shape[-1]
    size = length if periodic else scipy.fft.next_fast_len(2 * length - 1)
    return scipy.fft.fft(symbols, size, workers=-1)


def correlations(products: np.ndarray, reach: int) -> np.ndarray:
    """From products of spectra, the correlations at the shifts -reach..reach."""
    wrapped = scipy.fft.ifft(products, workers=-1)
    return np.concatenate(
        [wrapped[..., wrapped.shape[-1] - reach :], wrapped[..., : reach + 1]], -1
    )


def cross_peaks(sets: np.ndarray) -> np.ndarray:
    """From spectra (rows, members, f), the largest summed correlation of each two rows."""
    peaks = np.zeros((len(sets), len(sets)))
    for a, first in enumerate(sets):
        for b in range(a, len(sets)):
            sums = scipy.fft.ifft(np.einsum("vf,vf->f", first, sets[b].conj()))
            peaks[a, b] = peaks[b, a] = np.abs(sums).max()
    return peaks


def envelope(symbols: np.ndarray) -> np.ndarray:
    """Power over mean power through one OFDM symbol, at least 8 times oversampled, thinned."""
    length = len(symbols)
    size = scipy.fft.next_fast_len(max(length, POINTS))
    power = np.zeros(size, np.float32)
    offsets = max(1, -(-8 * length // size))
    turn = np.exp(2j * np.pi * np.arange(length) / (size * offsets)).astype(np.complex64)
    for _ in range(offsets):
        np.maximum(power, np.abs(scipy.fft.ifft(symbols, size, norm="forward")) ** 2, out=power)
        symbols = symbols * turn
    return thin(power) / length


def train_ambiguity(members: np.ndarray, steps: np.ndarray, count: int) -> np.ndarray:
    """|sum_v exp(i v step) R_v|: pulses sent in turn, with Doppler as a phase step between them."""
    weights = np.exp(1j * np.outer(steps, np.arange(len(members)))).astype(members.dtype)
    return np.array([thin(np.abs(row @ members), count) for row in weights])


def pulse_ambiguity(spectrum: np.ndarray, shifts: np.ndarray, reach: int, count: int) -> np.ndarray:
    """The ambiguity of one pulse, at Doppler shifts of whole bins of its spectrum."""
    products = (np.roll(spectrum, shift) * spectrum.conj() for shift in shifts)
    return np.array([thin(np.abs(correlations(product, reach)), count) for product in products])
