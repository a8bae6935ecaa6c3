"""Correlation with any sequences: by overlap-save FFTs, or by the definition for a few outputs."""

from __future__ import annotations

import math
import sys
from functools import lru_cache
from typing import Any

import numpy as np

from golaykit.toolkit import Array, share

# One batch of transforms stays in the cache.
_BATCH_SAMPLES = 2**15
# SciPy's FFT is the faster one, but importing it takes as long as this many outputs.
_SCIPY_OUTPUTS = 2**24
_MAX_SPECTRA = 4


class Templates:
    """The values of the sequences, of shape (sequences, L), and their spectra once needed."""

    def __init__(self, values: Array) -> None:
        self.values = values
        self._spectra: dict[tuple[int, np.dtype[Any]], Array] = {}

    def spectra(self, size: int, dtype: np.dtype[Any]) -> Array:
        """The conjugate transforms that samples of this type are multiplied by."""
        spectra = self._spectra.get((size, dtype))
        if spectra is None:
            forward = np.fft.fft if dtype.kind == "c" else np.fft.rfft
            spectra = forward(self.values, size).conj().astype(np.result_type(dtype, np.complex64))
            kept = list(self._spectra.items())[1 - _MAX_SPECTRA :]
            # Replaced whole, so that another thread never sees it change.
            self._spectra = dict([*kept, ((size, dtype), spectra)])
        return spectra


def by_definition(templates: Templates, samples: Array, out: Array) -> None:
    """Fill `out` with one dot product for each entry."""
    samples = samples.astype(out.dtype, copy=False)
    for row, values in zip(out, templates.values, strict=True):
        row[:] = np.correlate(samples, values.astype(out.dtype), "valid")


@lru_cache(maxsize=256)
def transform_plan(length: int, count: int) -> tuple[float, int]:
    """The work, in butterflies for each sequence, and the best size of the transforms."""
    choices = []
    for power in range(max(0, length.bit_length() - 3), length.bit_length() + 10):
        for size in (4 << power, 5 << power, 6 << power):
            if size >= length:
                blocks = -(-count // (size - length + 1))
                # Long transforms leave the cache, and each short one has a fixed cost.
                slowdown = max(1.0, size / 2**13) ** 0.2
                choices.append((blocks * (size * math.log2(size) * slowdown + 500), size))
    return min(choices)


def overlap_save(templates: Templates, samples: Array, out: Array, threads: bool) -> None:
    """Fill `out`, of shape (sequences, len(samples) - L + 1)."""
    length, count = templates.values.shape[1], out.shape[1]
    size = transform_plan(length, count)[1]
    step = size - length + 1
    batch = max(1, _BATCH_SAMPLES // size)
    exact = out.dtype.kind == "i"
    spectra = templates.spectra(size, np.dtype(float) if exact else out.dtype)
    fft = _library(out.size)

    def work(first: int, last: int) -> None:
        for block in range(first, last, batch):
            start, stop = block * step, min(block + batch, last) * step
            piece = np.zeros(stop - start + length - 1, out.dtype)
            present = samples[start : stop + length - 1]
            piece[: len(present)] = present
            fill = _fill_integers if exact else _fill_floats
            fill(fft, spectra, piece, size, length, out[:, start:stop])

    share(work, -(-count // step), worthwhile=threads)


def _library(outputs: int) -> Any:
    """SciPy's FFT if it is loaded or would repay its import, else NumPy's."""
    if outputs < _SCIPY_OUTPUTS and "scipy.fft" not in sys.modules:
        return np.fft
    import scipy.fft

    return scipy.fft


def _fill(fft: Any, spectra: Array, piece: Array, size: int, length: int, out: Array) -> None:
    """`piece` holds whole blocks of `size`, which overlap by L - 1. `out` may end early."""
    step = size - length + 1
    shape = ((len(piece) - length + 1) // step, size)
    blocks = np.ndarray(shape, piece.dtype, piece, 0, (step * piece.itemsize, piece.itemsize))
    forward, inverse = (fft.fft, fft.ifft) if piece.dtype.kind == "c" else (fft.rfft, fft.irfft)
    transformed = forward(blocks)
    whole, rest = divmod(out.shape[1], step)
    group = max(1, 4 * _BATCH_SAMPLES // blocks.size)
    for row in range(0, len(out), group):
        results = inverse(spectra[row : row + group, None] * transformed, size)
        rows = out[row : row + group]
        rows[:, : whole * step].reshape(len(rows), whole, step)[...] = results[:, :whole, :step]
        if rest:
            rows[:, whole * step :] = results[:, whole, :rest]


def _fill_floats(
    fft: Any, spectra: Array, piece: Array, size: int, length: int, out: Array
) -> None:
    """A transform would spread a NaN over its block. It may spoil only the windows it lies in."""
    finite = np.isfinite(piece.view(piece.real.dtype))
    if finite.all():
        _fill(fft, spectra, piece, size, length, out)
        return
    bad = ~np.isfinite(piece)
    piece[bad] = 0
    _fill(fft, spectra, piece, size, length, out)
    bad_before = np.concatenate([[0], np.cumsum(bad)])
    out[:, (bad_before[length:] > bad_before[:-length])[: out.shape[1]]] = np.nan


def _fill_integers(
    fft: Any, spectra: Array, piece: Array, size: int, length: int, out: Array
) -> None:
    """Large samples are split into digits so small that rounding gives the exact sums.

    With values 0, 1 and -1, the error of a correlation by FFTs is below 2^-53 * 16 log2(size)
    times the product of the two norms, which is at most sqrt(size * L) times the largest digit.
    """
    bits = int(51 - math.log2(16 * math.log2(size) * math.sqrt(size * length)))
    peak = max(-int(piece.min()), int(piece.max()))
    sums = np.empty(out.shape)
    out[...] = 0
    for shift in range(0, peak.bit_length(), bits):
        digits = piece >> shift
        if shift + bits < peak.bit_length():
            digits &= (1 << bits) - 1
        _fill(fft, spectra, digits.astype(float), size, length, sums)
        out += np.rint(sums, out=sums).astype(np.int64) << shift
