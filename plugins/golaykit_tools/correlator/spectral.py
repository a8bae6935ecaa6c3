"""Correlation with any sequences: by overlap-save FFTs, or by the definition for a few outputs.

Samples have the shape (rows, inputs, n), and results (rows, outputs, n - L + 1). Each output is a
sum over the inputs.
"""

from __future__ import annotations

import math
import sys
from functools import lru_cache, reduce
from itertools import product
from typing import Any

import numpy as np

from golaykit.toolkit import Array

# One batch of transforms stays in the cache.
_BATCH_SAMPLES = 2**15
# SciPy's FFT is the faster one, but importing it takes as long as this many outputs.
_SCIPY_OUTPUTS = 2**24
_MAX_SPECTRA = 4


class Templates:
    """The values of the sequences, of shape (outputs, inputs, L), and their spectra once needed."""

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
    values = templates.values.astype(out.dtype)
    for row, output in np.ndindex(out.shape[:2]):
        parts = zip(samples[row], values[output], strict=True)
        out[row, output] = reduce(np.add, (np.correlate(*part, "valid") for part in parts))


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


def overlap_save(fft: Any, templates: Templates, samples: Array, out: Array) -> None:
    """Fill `out`, with the module `fft`."""
    (_, inputs, length), count = templates.values.shape, out.shape[2]
    size = transform_plan(length, count)[1]
    step = size - length + 1
    blocks = min(max(1, _BATCH_SAMPLES // (size * inputs)), -(-count // step))
    rows = max(1, _BATCH_SAMPLES // (blocks * size * inputs))
    exact = out.dtype.kind == "i"
    spectra = templates.spectra(size, np.dtype(float) if exact else out.dtype)
    fill = _fill_integers if exact else _fill_floats
    for row, start in product(range(0, len(out), rows), range(0, count, blocks * step)):
        part = out[row : row + rows, :, start : start + blocks * step]
        width = -(-part.shape[2] // step) * step + length - 1
        piece = np.zeros((len(part), inputs, width), out.dtype)
        present = samples[row : row + rows, :, start : start + width]
        piece[..., : present.shape[2]] = present
        fill(fft, spectra, piece, size, length, part)


def fft_library(outputs: int) -> Any:
    """SciPy's FFT if it is loaded or would repay its import, else NumPy's."""
    if outputs < _SCIPY_OUTPUTS and "scipy.fft" not in sys.modules:
        return np.fft
    import scipy.fft

    return scipy.fft


def _fill(fft: Any, spectra: Array, piece: Array, size: int, length: int, out: Array) -> None:
    """`piece` holds whole blocks of `size`, which overlap by L - 1. `out` may end early."""
    step, (rows, inputs, width) = size - length + 1, piece.shape
    shape = (inputs, rows, 1, (width - length + 1) // step, size)
    strides = (piece.strides[1], piece.strides[0], 0, step * piece.itemsize, piece.itemsize)
    forward, inverse = (fft.fft, fft.ifft) if piece.dtype.kind == "c" else (fft.rfft, fft.irfft)
    transformed = forward(np.ndarray(shape, piece.dtype, piece, 0, strides))
    whole, rest = divmod(out.shape[2], step)
    group = max(1, 4 * _BATCH_SAMPLES // math.prod(shape[1:]))
    for first in range(0, len(spectra), group):
        filters, part = spectra[first : first + group, :, None], out[:, first : first + group]
        total = filters[:, 0] * transformed[0]
        for number in range(1, inputs):
            total += filters[:, number] * transformed[number]
        results = inverse(total, size)
        blocks = part[..., : whole * step].reshape(*part.shape[:2], whole, step)
        blocks[...] = results[:, :, :whole, :step]
        if rest:
            part[..., whole * step :] = results[:, :, whole, :rest]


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
    bad_before = np.pad(np.cumsum(bad.any(axis=1), axis=1), ((0, 0), (1, 0)))
    is_spoiled = (bad_before[:, length:] > bad_before[:, :-length])[:, None, : out.shape[2]]
    np.copyto(out, np.nan, where=is_spoiled)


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
