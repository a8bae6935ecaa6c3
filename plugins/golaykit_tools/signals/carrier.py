"""Moving a signal in frequency. Frequencies are in cycles per sample."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from golaykit.toolkit import Array, ComplexArray


def phasors(cycles: ArrayLike) -> ComplexArray:
    """exp(2 pi i cycles). Whole cycles are taken off first, which is faster and more accurate."""
    angles = np.asarray(cycles, np.float64)
    angles = 2 * np.pi * (angles - np.rint(angles))
    values = np.empty(angles.shape, np.complex128)
    values.real, values.imag = np.cos(angles), np.sin(angles)
    return values


def mix(block: Array, frequency: float, first: ArrayLike = 0) -> ComplexArray:
    """`block` moved up by `frequency`. `first` is the number of its first sample in the stream.

    For a real carrier, take the real part. To come back, mix by `-frequency`, double the
    result and remove the image with a low-pass filter.
    """
    dtype = np.result_type(block.dtype, np.complex64)
    ramp = phasors(frequency * np.arange(block.shape[-1])).astype(dtype)
    return block * ramp * phasors(frequency * np.asarray(first))[..., None].astype(dtype)
