"""Finding known signals in a block of samples."""

from __future__ import annotations

import numpy as np
import scipy.fft

from golaykit.toolkit import Array, FloatArray


class MatchedFilters:
    """Correlates blocks of up to `length` samples with templates (..., n).

    To search for a carrier offset or a drift, give templates that were mixed or resampled.
    """

    def __init__(self, templates: Array, length: int, *, real: bool = False) -> None:
        self._real, self._width = real, templates.shape[-1]
        self._size = scipy.fft.next_fast_len(length, real=real)
        self._filters = self._spectrum(templates).conj()

    def __call__(self, block: Array) -> Array:
        """sum_t block[..., lag + t] conj(template[..., t]) at each lag where the template fits.

        The leading axes of the block and the templates are broadcast.
        """
        inverse = scipy.fft.irfft if self._real else scipy.fft.ifft
        sums = inverse(self._spectrum(block) * self._filters, self._size, overwrite_x=True)
        return sums[..., : block.shape[-1] - self._width + 1]

    def _spectrum(self, values: Array) -> Array:
        return (scipy.fft.rfft if self._real else scipy.fft.fft)(values, self._size)


def power(values: Array) -> FloatArray:
    """|values|^2."""
    return values.real**2 + values.imag**2 if values.dtype.kind == "c" else values**2


def moving_sum(values: Array, width: int) -> FloatArray:
    """The sum of every `width` neighbours along the last axis, in double precision."""
    totals = np.cumsum(values, axis=-1, dtype=np.float64)
    sums = totals[..., width - 1 :].copy()
    sums[..., 1:] -= totals[..., : totals.shape[-1] - width]
    return sums


def peak_offset(before: float, at: float, after: float) -> float:
    """Where the parabola through values at -1, 0 and 1 is highest, within that range."""
    curvature = 2 * at - before - after
    if curvature <= 0:
        return float(np.sign(after - before))
    return float(np.clip((after - before) / (2 * curvature), -1, 1))
