"""The peak of the continuous envelope.

The power is a trigonometric polynomial of degree below L. Sampled J times faster than the
symbols, its true peak is at most the nearest sample over cos^2(pi / 2J). So only samples that
come that close to the largest can lie beside the peak. Around those the envelope is
interpolated on a finer grid, the same rule prunes again, and a last grid leaves under 2e-6.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from golaykit._algebra.roots import unit_roots
from golaykit._base import limits
from golaykit._base.arrays import Array, ComplexArray, FloatArray, IntArray, as_numbers
from golaykit._base.errors import GolaykitError, located_at
from golaykit._base.memory import needing_memory
from golaykit._base.threads import one_blas_thread
from golaykit._codes.code import Code
from golaykit._proof.arguments import (
    phases_and_alphabet,
    refuse_bare_phases,
    require_one_argument,
)

_OVERSAMPLING = 4
_REACH = 7
"""Samples on each side that an interpolated value uses; they give it to 1e-10."""
_ROUGH_REACH, _MARGIN = 3, 2e-4
"""For pruning: this window gives the envelope to 1e-5 of its peak."""
_COARSE, _FINE = 15, 21
"""Each grid's cells in one cell of the grid before."""
# Larger pieces would leave the cache, and be paid for in page faults.
_PIECE = 2**15
_CANDIDATES = 2**12
_BYTES_A_SAMPLE = 70


def pmepr(
    phases: ArrayLike | Code | None = None, q: int | None = None, *, values: ArrayLike | None = None
) -> Any:
    """The peak-to-mean envelope power ratio (PMEPR) of OFDM symbols.

    The peak is that of the continuous envelope, not of its samples, and is right to 1e-5.

    Parameters
    ----------
    phases : Code or array_like, shape (..., L)
        One sequence of L subcarriers along the last axis. Without `q`, these are any real or
        complex values, such as signs or QAM symbols. With `q`, they are phases from 0 to q - 1.
    q : int, optional
        The size of the alphabet, if the array holds phases.
    values : array_like, shape (..., L), optional
        In place of `phases`: real or complex values. They are never taken for phases.

    Returns
    -------
    float or ndarray, shape (...)
        A linear power ratio for each sequence. Take ``10 * log10`` for decibels.

    Examples
    --------
    >>> import golaykit
    >>> round(golaykit.pmepr([1, 1, 1, -1]), 3)
    1.77
    >>> golaykit.pmepr([[0, 0, 0, 0], [0, 1, 2, 3]], q=4).round(3).tolist()
    [4.0, 4.0]
    """
    require_one_argument(phases, q, values)
    if isinstance(phases, Code):
        limits.refuse_above(limits.PMEPR_LENGTH, phases.length, "the length", key="phases")
    to_symbols: Callable[[Array], Array]
    if phases is None or (q is None and not isinstance(phases, Code)):
        with located_at("values" if phases is None else "phases"):
            array, to_symbols = as_numbers(values if phases is None else phases), _with_unit_power
        refuse_bare_phases(phases)
    else:
        array, q = phases_and_alphabet(phases, q)
        to_symbols = unit_roots(q).take
    if not array.ndim:
        raise GolaykitError(f"must be a sequence, not the single value {array}")
    length = array.shape[-1]
    limits.refuse_above(limits.PMEPR_LENGTH, length, "the length", key="phases")
    sequences = array.reshape(-1, length)
    size = max(16, 1 << (_OVERSAMPLING * length - 1).bit_length())
    step = max(1, _PIECE // size)
    peaks = np.zeros(len(sequences))
    waiting: list[_Cells] = []
    with (
        needing_memory(f"the PMEPR of the length {length:,}", _BYTES_A_SAMPLE * size),
        one_blas_thread() if len(sequences) * size > 8 * _PIECE else nullcontext(),
    ):
        for start in range(0, len(sequences), step):
            envelopes = _envelopes(to_symbols(sequences[start : start + step]), size)
            for cells in _likely_cells(envelopes, length, start):
                waiting.append(cells)
                if sum(len(some.owners) for some in waiting) > _CANDIDATES:
                    _refine(waiting, peaks)
        _refine(waiting, peaks)
    ratios = peaks.reshape(array.shape[:-1]) / length
    return ratios if ratios.ndim else float(ratios)


class _Cells(NamedTuple):
    """Coarse cells that may hold a peak."""

    owners: IntArray
    """Which sequence."""
    cells: IntArray
    """Which cell around its sample."""
    near: ComplexArray
    """(taps, cells): the samples around."""


def _with_unit_power(values: Array) -> Array:
    """Each sequence, scaled to a mean power of 1."""
    parts = np.ascontiguousarray(values, complex).view(float)
    largest = np.abs(parts).max(axis=1, keepdims=True)
    if not largest.all():
        raise GolaykitError("a sequence of zeros has no PMEPR", key="phases")
    parts = parts / largest
    parts *= np.sqrt(values.shape[1] / np.einsum("ij,ij->i", parts, parts))[:, None]
    return parts.view(complex)


def _envelopes(sequences: ComplexArray, size: int) -> ComplexArray:
    """One period each, with `_REACH` samples of the neighbouring periods on either side."""
    count, length = sequences.shape
    padded = np.zeros((count, size + 2 * _REACH), complex)
    envelope = padded[:, _REACH:-_REACH]
    # Centring the carriers on frequency 0 makes the envelope as smooth as it can be.
    middle = length // 2
    envelope[:, : length - middle] = sequences[:, middle:]
    envelope[:, size - middle :] = sequences[:, :middle]
    envelope[:] = np.fft.fft(envelope)
    padded[:, :_REACH], padded[:, -_REACH:] = envelope[:, -_REACH:], envelope[:, :_REACH]
    return padded


def _likely_cells(padded: ComplexArray, length: int, first: int) -> Iterator[_Cells]:
    """Prune twice. Single precision and a short window are enough for that, given a margin."""
    rough = padded.astype(np.complex64)
    squares = np.square(rough.view(np.float32))
    power = squares[:, ::2] + squares[:, 1::2]
    power[:, :_REACH] = power[:, -_REACH:] = 0
    peaks = power.max(axis=1)
    angle = math.pi * length / (2 * (padded.shape[1] - 2 * _REACH))
    candidates = np.flatnonzero(power >= (peaks * (math.cos(angle) ** 2 - _MARGIN))[:, None])
    coarse = _weights(_ROUGH_REACH, _COARSE).astype(np.float32)
    for start in range(0, len(candidates), _CANDIDATES):
        places = candidates[start : start + _CANDIDATES]
        owners = places // padded.shape[1]
        power = _interpolated(coarse, rough.take(places + _taps(_ROUGH_REACH), mode="clip"))
        best = power.max(axis=0)
        np.maximum.at(peaks, owners, best)
        floor = peaks[owners] * (math.cos(angle / _COARSE) ** 2 - _MARGIN)
        some = np.flatnonzero(best >= floor)
        cells, which = np.nonzero(power[:, some] >= floor[some])
        yield _Cells(
            first + owners[some[which]], cells, padded.take(places[some[which]] + _taps(_REACH))
        )


def _refine(waiting: list[_Cells], peaks: FloatArray) -> None:
    """Raise `peaks` to the largest power on the fine grid of each waiting cell."""
    if not waiting:
        return
    owners, cells, near = (np.concatenate(parts, axis=-1) for parts in zip(*waiting, strict=True))
    waiting.clear()
    for cell, weights in enumerate(np.split(_weights(_REACH, _COARSE * _FINE), _COARSE)):
        some = np.flatnonzero(cells == cell)
        np.maximum.at(peaks, owners[some], _interpolated(weights, near.take(some, 1)).max(axis=0))


def _interpolated(weights: FloatArray, near: ComplexArray) -> FloatArray:
    """The power at some offsets, from the samples (taps, candidates) around each candidate."""
    parts = weights @ near.view(weights.dtype)
    parts *= parts
    return parts[:, ::2] + parts[:, 1::2]


def _taps(reach: int) -> IntArray:
    return np.arange(-reach, reach + 1)[:, None]


@cache
def _weights(reach: int, cells: int) -> FloatArray:
    """From a window of samples to the centres of equal cells around the middle one.

    They are the least-squares fit over the band, and real because the band is symmetric.
    """
    band = np.cos(np.linspace(0, np.pi, 64)) / (2 * _OVERSAMPLING)
    offsets = (np.arange(cells) + 0.5) / cells - 0.5
    waves, wanted = (
        np.cos(2 * np.pi * np.outer(band, x) + np.pi / 4) for x in (_taps(reach), offsets)
    )
    return np.linalg.lstsq(waves, wanted, rcond=None)[0].T.copy()
