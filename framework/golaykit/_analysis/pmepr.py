"""The peak of the continuous envelope.

The power is a trigonometric polynomial of degree below L. Sampled J times faster than the
symbols, its true peak is at most the nearest sample over cos^2(pi / 2J). So only samples that
come that close to the largest can lie beside the peak. Around those the envelope is
interpolated on a finer grid, the same rule prunes again, and a last grid leaves under 1e-6.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from golaykit._algebra.roots import unit_roots
from golaykit._analysis.verify import phases_and_alphabet
from golaykit._base import limits
from golaykit._base.arrays import Array, ComplexArray, FloatArray, IntArray
from golaykit._construction.code import Code

_OVERSAMPLING = 4
_REACH = 7
"""Samples on each side that an interpolated value uses; they give it to 1e-10."""
_COARSE, _FINE = 12, 43
"""Each grid's cells in one cell of the grid before."""
_PIECE = 2**15


def pmepr(phases: ArrayLike | Code, q: int | None = None) -> Any:
    """Peak over mean power of the OFDM envelope, as a linear ratio, right to 1e-5 relative.

    Each sequence along the last axis gives one value; a lone sequence gives a float.

    >>> round(pmepr([0, 0, 0, 0], q=2), 6), pmepr([[0, 0, 0, 1], [0, 1, 2, 0]], q=4).shape
    (4.0, (2,))
    """
    if isinstance(phases, Code):
        limits.refuse_above(limits.PMEPR_LENGTH, phases.length, "the length", key="phases")
    array, q = phases_and_alphabet(phases, q)
    length = array.shape[-1]
    limits.refuse_above(limits.PMEPR_LENGTH, length, "the length", key="phases")
    sequences = array.reshape(-1, length)
    size = max(16, 1 << (_OVERSAMPLING * length - 1).bit_length())
    step = max(1, _PIECE // size)
    roots = unit_roots(q)
    peaks = [
        _peak_powers(sequences[start : start + step], roots, size)
        for start in range(0, len(sequences), step)
    ]
    ratios = np.concatenate(peaks).reshape(array.shape[:-1]) / length
    return ratios if ratios.ndim else float(ratios)


def _peak_powers(sequences: IntArray, roots: ComplexArray, size: int) -> FloatArray:
    count, length = sequences.shape
    # Each row is one period with `_REACH` samples of the neighbouring periods on either side.
    padded = np.zeros((count, size + 2 * _REACH), complex)
    envelope = padded[:, _REACH:-_REACH]
    # Centring the carriers on frequency 0 makes the envelope as smooth as it can be.
    middle = length // 2
    envelope[:, : length - middle] = roots[sequences[:, middle:]]
    envelope[:, size - middle :] = roots[sequences[:, :middle]]
    np.fft.fft(envelope, out=envelope)
    padded[:, :_REACH], padded[:, -_REACH:] = envelope[:, -_REACH:], envelope[:, :_REACH]
    power = _power(envelope)
    peaks = power.max(axis=1)
    angle = math.pi * length / (2 * size)
    candidates = np.flatnonzero(power >= (peaks * math.cos(angle) ** 2)[:, None])
    windows = sliding_window_view(padded, 2 * _REACH + 1, axis=1)
    coarse, fine = _interpolators()
    for start in range(0, len(candidates), _PIECE):
        owners, places = np.divmod(candidates[start : start + _PIECE], size)
        near = windows[owners, places]
        power = _power(near @ coarse)
        np.maximum.at(peaks, owners, power.max(axis=1))
        floor = peaks[owners] * (math.cos(angle / _COARSE) ** 2 - 1e-9)
        kept, cells = np.divmod(np.flatnonzero(power >= floor[:, None]), _COARSE)
        for cell in np.unique(cells):
            some = kept[cells == cell]
            np.maximum.at(peaks, owners[some], _power(near[some] @ fine[cell]).max(axis=1))
    return peaks


def _power(values: ComplexArray) -> FloatArray:
    return values.real**2 + values.imag**2


@cache
def _interpolators() -> tuple[Array, Array]:
    """Weights from a window of samples to the centres of the coarse cells, and of the fine."""
    band = np.cos(np.linspace(0, np.pi, 64)) / (2 * _OVERSAMPLING)
    taps = np.arange(-_REACH, _REACH + 1)
    offsets = (np.arange(_COARSE * _FINE) + 0.5) / (_COARSE * _FINE) - 0.5
    waves, wanted = (np.exp(2j * np.pi * np.outer(band, x)) for x in (taps, offsets))
    weights = np.linalg.lstsq(waves, wanted, rcond=None)[0].reshape(len(taps), _COARSE, _FINE)
    return weights[:, :, _FINE // 2].copy(), weights.transpose(1, 0, 2).copy()
