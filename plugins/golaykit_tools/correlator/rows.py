"""Many rows of samples through a bank of filters, piece by piece and on all cores."""

from __future__ import annotations

from itertools import pairwise, product
from typing import Any

import numpy as np

from golaykit.toolkit import Array, IntArray, core_count, share
from golaykit_tools.correlator.bank import FilterBank, Method
from golaykit_tools.correlator.kernel import Kernel
from golaykit_tools.correlator.network import evaluate
from golaykit_tools.correlator.spectral import by_definition, fft_library, overlap_save

# A piece that is converted stays in the last cache. With smaller ones, the threads wait for each
# other between the calls.
_PIECE_BYTES = 2**22
# A piece of a long row repeats L - 1 samples of the one before, so it is this many times longer.
_LEAST_LENGTHS = 32


def fill_rows(
    bank: FilterBank, choice: tuple[Method, bool], samples: Array, out: Array, dtype: np.dtype[Any]
) -> None:
    """Fill `out` (rows, outputs, count) from `samples` (..., inputs, n), computing in `dtype`.

    The samples may have any type and strides. They are never copied whole.
    """
    (method, threads), fft = choice, fft_library(out.size)
    kernel = bank.kernels[dtype] if method == "compiled" else None
    in_place = samples.dtype == dtype and samples.strides[-1] == dtype.itemsize
    addresses = _addresses(samples) if kernel and in_place else None
    pieces = _pieces(out.shape, samples.shape[-2] * dtype.itemsize, bank.length, threads)

    def fill(rows: slice, times: slice, part: Array) -> None:
        if kernel and addresses is not None and part.shape[2] >= kernel.width:
            starts = addresses[rows] + times.start * dtype.itemsize
            kernel.fill_rows(starts, samples.strides[-2], part)
            return
        block = _rows(samples[..., times.start : times.stop + bank.length - 1], rows)
        if kernel:
            _fill_compiled(kernel, block, part)
        elif method == "fft":
            overlap_save(fft, bank.templates, block, part)
        elif method == "direct":
            by_definition(bank.templates, block, part)
        else:
            assert bank.network is not None
            evaluate(bank.network, block, part)

    def work(first: int, last: int) -> None:
        for rows, times in pieces[first:last]:
            wanted = out[rows, :, times]
            part = wanted if out.dtype == dtype else np.empty(wanted.shape, dtype)
            fill(rows, times, part)
            if part is not wanted:
                wanted[...] = part

    share(work, len(pieces), worthwhile=threads)


def _pieces(
    shape: tuple[int, ...], sample_bytes: int, length: int, threads: bool
) -> list[tuple[slice, slice]]:
    """Which rows and which outputs each piece has."""
    rows, _, count = shape
    most = max(_PIECE_BYTES // sample_bytes, 1)
    along = -(-count // max(most, _LEAST_LENGTHS * length))
    across = -(-rows // max(1, most // (count + length)))
    # Each core gets as many pieces.
    if threads and rows >= core_count():
        across = min(across + -across % core_count(), rows)
    elif threads:
        along = max(along, min(along + -along % core_count(), count // length))
    return list(product(_evenly(rows, across), _evenly(count, along)))


def _evenly(count: int, parts: int) -> list[slice]:
    return [slice(*ends) for ends in pairwise(count * part // parts for part in range(parts + 1))]


def _addresses(samples: Array) -> IntArray:
    """Where each row starts in memory."""
    addresses = np.array([samples.ctypes.data], np.int64)
    for size, stride in zip(samples.shape[:-2], samples.strides, strict=False):
        addresses = np.add.outer(addresses, stride * np.arange(size, dtype=np.int64)).ravel()
    return addresses


def _rows(samples: Array, rows: slice) -> Array:
    """Some rows of (..., inputs, n), counted over all the leading axes."""
    if samples.ndim == 3 or samples.flags.c_contiguous:
        return samples.reshape(-1, *samples.shape[-2:])[rows]
    places = np.unravel_index(np.arange(rows.start, rows.stop), (1, *samples.shape[:-2]))
    return samples[None][places]


def _fill_compiled(kernel: Kernel, block: Array, out: Array) -> None:
    """The kernel needs its own type, and at least one vector of outputs."""
    missing = max(kernel.width - out.shape[2], 0)
    block = np.ascontiguousarray(block, kernel.dtype)
    part = out
    if missing:
        block = np.pad(block, ((0, 0), (0, 0), (0, missing)))
        part = np.empty((*out.shape[:2], kernel.width), out.dtype)
    kernel.fill_rows(_addresses(block), block.strides[1], part)
    if missing:
        out[...] = part[..., :-missing]
