"""The correlation sums of sets of sequences. Proofs, scores and pictures share them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from golaykit._base.arrays import Array, ComplexArray, IntArray

# From this many symbols on, SciPy's transform repays its import. It also keeps single precision.
_SYMBOLS_FOR_SCIPY = 2**21
# The sums that are held at once, so that the memory does not grow with the number of sets.
_SUMS_AT_ONCE = 2**20


def transform_size(length: int) -> int:
    """The least power of 2 that keeps the shifts -L < s < L apart."""
    return max(2, 1 << (2 * length - 2).bit_length())


class Correlations:
    """The correlations of sets of sequences, each summed over the members.

    The sum of the sets a and b at the shift s is ``x[a, v, t + s] * conj(x[b, v, t])``, added over
    all members v and positions t. The results have the rounding errors of an FFT.

    Parameters
    ----------
    sets : ndarray, shape (K, N, L)
        The values. For single sequences, N is 1.
    periodic : bool
        Whether t + s wraps round.

    Examples
    --------
    >>> import numpy as np
    >>> pair = Correlations(np.array([[[1, 1, 1, -1], [1, 1, -1, 1]]]))
    >>> abs(pair.between(0, 0)[:4]).round().tolist()
    [8.0, 0.0, 0.0, 0.0]
    """

    def __init__(self, sets: Array, *, periodic: bool = False) -> None:
        self._length, self._fft = sets.shape[-1], _transforms(sets.size)
        self._size = self._length if periodic else transform_size(self._length)
        self._spectra = self._fft.fft(sets, self._size)

    def between(self, first: int, second: int | slice) -> ComplexArray:
        """The sums of two sets. The shift s is at the index s, from the end if it is negative."""
        products = np.einsum("vf,...vf->...f", self._spectra[first], self._spectra[second].conj())
        return self._fft.ifft(products)

    def of_each_set(self) -> ComplexArray:
        """The sums of each set with itself, from the shift 0 up to L - 1, or L // 2 if periodic."""
        power = self._spectra.real**2 + self._spectra.imag**2
        summed = power[:, 0] if power.shape[1] == 1 else power.sum(axis=1)
        return self._fft.ihfft(summed)[:, : self._length]

    def side_lobes(self) -> Iterator[tuple[tuple[int, int], ComplexArray]]:
        """Each two sets a <= b, and `between` of them with 0 in place of a set's own peak."""
        count, step = len(self._spectra), max(1, _SUMS_AT_ONCE // self._spectra[0].size)
        for first in range(count):
            for start in range(first, count, step):
                some = self.between(first, slice(start, start + step))
                if start == first:
                    some[0, 0] = 0
                for second, sums in enumerate(some, start):
                    yield (first, second), sums


def nearest_shift(marked: Array) -> int | None:
    """The marked shift that is nearest to 0, positive on a tie. The marks lie as the sums do."""
    places: IntArray = np.flatnonzero(marked)
    shifts = np.where(2 * places <= len(marked), places, places - len(marked))
    return int(shifts[np.abs(shifts).argmin()]) if len(shifts) else None


def _transforms(symbols: int) -> Any:
    if symbols < _SYMBOLS_FOR_SCIPY:
        return np.fft
    import scipy.fft

    return scipy.fft
