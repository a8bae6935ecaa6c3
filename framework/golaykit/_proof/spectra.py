"""Whether sets of sequences are complementary and orthogonal, decided from their spectra.

Let G(f) be the Gram matrix of the rows at frequency f, summed over the members. By Parseval,
the mean over f of |G(f) - N L I|^2 at entry (a, b) is the sum of the squared correlation sums of
rows a and b that should vanish. By `roots`, if one of those sums is not 0, its root is at least
1 for some conjugate. So a root whose value plus its rounding error stays below 1 proves 0.
"""

from __future__ import annotations

import itertools
import math
from contextlib import nullcontext
from functools import partial
from typing import Any

import numpy as np

from golaykit._algebra.correlation import transform_size
from golaykit._algebra.roots import conjugates
from golaykit._base.arrays import Array, FloatArray, IntArray
from golaykit._base.errors import GolaykitError
from golaykit._base.threads import each, one_blas_thread, share

# From here on scipy's faster transform and a second thread repay their start.
_LARGE = 2**17
_MAX_APART = 2**22
_PIECE = 2**17


def failing_rows(phases: IntArray, q: int) -> tuple[int, int] | None:
    """The first rows a <= b of `phases` (rows, members, L) with a sum that is not 0, or None."""
    by_position, tables = conjugates(np.ascontiguousarray(phases.transpose(2, 0, 1)), q)
    large = phases.size >= _LARGE
    with one_blas_thread() if large else nullcontext():
        while some := list(itertools.islice(tables, 16)):
            # A conjugate to each thread is quickest, while memory allows a spectrum for each.
            apart = large and len(some) > 1 and phases.size <= _MAX_APART
            found = each(partial(_judge, by_position, q, large and not apart), some, apart)
            if any(found):
                return next(filter(None, found))
    return None


def _judge(by_position: IntArray, q: int, threads: bool, roots: Array) -> tuple[int, int] | None:
    """The first failing rows for one conjugate, or None."""
    length, _, members = by_position.shape
    size = transform_size(length)
    precisions: list[Any] = [np.float64]
    if _rounding_bound(np.float32, members, length, size, members * length) < 0.75:
        precisions.insert(0, np.float32)
    for real in precisions:
        table = roots.real.astype(real) if q == 2 else roots.astype(np.result_type(real, 1j))
        residual, peak = _residual(by_position, table, size, threads)
        bound = _rounding_bound(real, members, length, size, peak)
        if residual.max() + bound < 0.99:
            return None
    # Double precision names the first failing pair, not merely some pair.
    certain = np.triu(residual > bound)
    if not certain.any():
        raise GolaykitError("the sequences are too long for a proof in double precision")
    first, second = divmod(int(certain.argmax()), len(certain))
    return first, second


def _rounding_bound(real: Any, members: int, length: int, size: int, peak: float) -> float:
    """How far rounding can move a residual, given the largest diagonal entry of any G(f).

    A transform of 2^k points errs by at most 6.7 k u of its norm (Higham, Accuracy and Stability
    of Numerical Algorithms, theorem 24.2), and a dot product of n terms by n u of the product of
    the norms. Cauchy-Schwarz carries both to the root mean square over f.
    """
    unit = float(np.finfo(real).eps) / 2
    relative = 2 * (6.7 * math.log2(size) + 8) + math.sqrt(2) * (2 * members + 4)
    return 1.02 * unit * relative * math.sqrt(peak * members * length)


def _residual(
    by_position: IntArray, table: Array, size: int, threads: bool
) -> tuple[FloatArray, float]:
    """The root mean square of G(f) - N L I, entry by entry, and the peak of G's diagonal."""
    length, rows, members = by_position.shape
    spectrum = _spectrum(by_position.reshape(length, -1), table, size, threads)
    spectrum = spectrum.reshape(-1, rows, members)
    real = spectrum.real.dtype
    step = max(1, _PIECE // (rows * max(rows, members)))
    results: list[tuple[FloatArray, float]] = []

    def gram(first: int, last: int) -> None:
        squares, peak = np.zeros(rows * rows), 0.0
        for start in range(first, last, step):
            piece = spectrum[start : min(start + step, last)]
            # Re G is symmetric and Im G antisymmetric, so their sum, which takes one real
            # product of half the work, holds both.
            turned = (piece * (1 + 1j)).view(real)
            if rows == 1:
                errors = np.einsum("fav,fav->fa", piece.view(real), turned)
            else:
                errors = (piece.view(real) @ turned.transpose(0, 2, 1)).reshape(len(piece), -1)
            diagonal = errors[:, :: rows + 1]
            peak = max(peak, float(diagonal.max()))
            diagonal -= members * length
            if len(spectrum) < size:
                # Real sequences: each frequency but the two ends stands for its mirror too.
                for end in {0, len(spectrum) - 1} & {start, start + len(piece) - 1}:
                    errors[end - start] *= math.sqrt(0.5)
            squares += np.einsum("fi,fi->i", errors, errors)
        results.append((squares.reshape(rows, rows), peak))

    share(gram, len(spectrum), worthwhile=threads)
    squares = np.sum([part for part, _ in results], axis=0) * (2 if len(spectrum) < size else 1)
    return np.sqrt((squares + squares.T) / (2 * size)), max(peak for _, peak in results)


def _spectrum(columns: IntArray, table: Array, size: int, threads: bool) -> Array:
    """The transform of each column; of real values, only the frequencies up to the middle."""
    fft: Any = np.fft
    if columns.size >= _LARGE:
        import scipy.fft

        fft = scipy.fft
    complex_values = table.dtype.kind == "c"
    transform = fft.fft if complex_values else fft.rfft
    shape = (size if complex_values else size // 2 + 1, columns.shape[1])
    spectrum = np.empty(shape, np.result_type(table, 1j))
    step = max(1, min(64, 4 * _PIECE // size))

    def fill(first: int, last: int) -> None:
        for start in range(first, last, step):
            span = slice(start, min(start + step, last))
            spectrum[:, span] = transform(table.take(columns[:, span]), size, 0)

    share(fill, shape[1], worthwhile=threads)
    return spectrum
