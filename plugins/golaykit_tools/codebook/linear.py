"""Soft decoding within one coset: the best tables l_k for a word whose terms are stripped.

Arrays here have the batch as their last axis, so that NumPy's inner loops are long. They are
real for q = 2 and complex otherwise.
"""

from __future__ import annotations

from functools import lru_cache, reduce

import numpy as np

from golaykit import unit_roots
from golaykit.toolkit import Array, FloatArray, IntArray


@lru_cache(maxsize=16)
def conjugates(q: int) -> Array:
    """omega^-f for each phase f, in single precision unless that would blur neighbouring phases."""
    roots = unit_roots(q).conj()
    if q > 64:
        return roots
    return roots.real.astype(np.float32) if q == 2 else roots.astype(np.complex64)


def nearest_phases(values: Array, q: int) -> IntArray:
    """The phase of the nearest root of unity."""
    if q == 2:
        return (values < 0).astype(np.intp)
    phases = np.rint(np.angle(values) * (q / (2 * np.pi))).astype(np.intp)
    return phases + q * (phases < 0)


def unit(values: Array) -> Array:
    """The values scaled to modulus 1, or left at 0."""
    return values * (1 / (np.abs(values) + 1e-20))


def hypothesis_count(size: int, m: int, q: int) -> int:
    """The choices of l_1 .. l_(m-1) that `search` tries."""
    return q ** ((size - 1) * (m - 1))


def search(stripped: Array, size: int, q: int, allowed: Array) -> tuple[IntArray, FloatArray]:
    """The exact best tables (m, N, batch) and their correlation, for `stripped` (L, batch).

    Every choice of l_1 .. l_(m-1) is tried by one transform an axis, for N = 2 the Walsh-Hadamard
    transform; l_0 then follows entry by entry. Only the first `allowed` choices count.
    """
    count = stripped.shape[-1]
    m = round(np.log(len(stripped)) / np.log(size))
    sums, done, left = stripped, 1, m - 1
    while left:
        axes = min(left, max(1, int(np.log(64.5) / np.log(q ** (size - 1)))))
        transform = _transform(size, q, axes)
        sums = transform @ sums.reshape(done, size**axes, -1)
        done, left = done * len(transform), left - axes
    sums = sums.reshape(done, size, count)
    metrics = best_projection(sums, q).sum(axis=1)
    if allowed.min() < done:
        metrics[np.arange(done)[:, None] >= allowed] = -np.inf
    # `argmax` down a column would first transpose the array; this picks a largest in place.
    ranks = np.arange(done, dtype=np.int32)[:, None]
    best, batch = ((metrics == metrics.max(axis=0)) * ranks).max(axis=0), np.arange(count)
    tables = np.zeros((m, size, count), np.intp)
    tables[0] = nearest_phases(sums[best, :, batch].T, q)
    places = q ** np.arange((m - 1) * (size - 1)).reshape(m - 1, size - 1, 1)
    tables[1:, 1:] = best // places % q
    return tables, metrics[best, batch]


def climb(stripped: Array, size: int, q: int) -> tuple[IntArray, FloatArray]:
    """Like `search`, by turns: fit a product of free vectors, round it, then improve each table."""
    count = stripped.shape[-1]
    m = round(np.log(len(stripped)) / np.log(size))
    weights = []
    rest = stripped
    for _ in range(m - 1):
        rows = rest.reshape(size, -1, count)
        weights.append(leading_vector(gram(rows)).conj())
        rest = _combine(rest, weights[-1])
    weights.append(unit(rest).conj())
    tables = np.empty((m, size, count), np.intp)
    # The first sweep has free vectors beside it, so each table is known only up to a turn.
    for sweep in range(3):
        rest = stripped
        for axis in range(m):
            sums = rest
            for weight in reversed(weights[axis + 1 :]):
                sums = (sums.reshape(-1, size, count) * weight).sum(axis=1)
            free = sweep == 0 and axis < m - 1
            tables[m - 1 - axis] = (
                nearest_up_to_a_turn(sums, q) if free else nearest_phases(sums, q)
            )
            weights[axis] = conjugates(q)[tables[m - 1 - axis]]
            rest = _combine(rest, weights[axis])
    return tables, rest[0].real


def gram(rows: Array) -> Array:
    """G[a, b] = sum_s rows[a, s] conj(rows[b, s]), for rows (N, s, ...)."""
    size, others = len(rows), rows.conj()
    result = np.empty((size, size, *rows.shape[2:]), rows.dtype)
    for a in range(size):
        result[a, a:] = (rows[a] * others[a:]).sum(axis=1)
        result[a + 1 :, a] = result[a, a + 1 :].conj()
    return result


def leading_vector(matrices: Array) -> Array:
    """For Hermitian (N, N, ...): roughly the vector of unit entries that they stretch most."""
    vector = unit(matrices[:, 0])
    for _ in range(2 if len(matrices) > 2 else 0):
        vector = unit((matrices * vector).sum(axis=1))
    return vector


def nearest_up_to_a_turn(values: Array, q: int) -> IntArray:
    """The phases (N, ...) that match `values` best when a common angle is free."""
    if q == 2:
        return nearest_phases(values, q)
    turns = np.exp(2j * np.pi * np.arange(4) / (4 * q)).astype(values.dtype)
    trials = nearest_phases(np.multiply.outer(turns, values), q)
    fits = np.abs((conjugates(q)[trials] * values).sum(axis=1))
    return np.take_along_axis(trials, fits.argmax(axis=0)[None, None], axis=0)[0]


def _combine(values: Array, weights: Array) -> Array:
    """The weighted sum over the slowest axis of `values` (N * rest, batch)."""
    return (values.reshape(len(weights), -1, values.shape[-1]) * weights[:, None]).sum(axis=0)


def best_projection(values: Array, q: int) -> FloatArray:
    """The correlation of each value with its nearest root of unity."""
    if q == 2:
        return np.abs(values)
    if q == 4:
        return np.maximum(np.abs(values.real), np.abs(values.imag))
    step = 2 * np.pi / q
    angles = np.angle(values)
    return np.abs(values) * np.cos(angles - step * np.rint(angles / step))


@lru_cache(maxsize=16)
def _transform(size: int, q: int, axes: int) -> Array:
    """Row h conjugates the tables whose base-q digits are those of h, on `axes` stages at once."""
    tables = np.zeros((q ** (size - 1), size), np.intp)
    tables[:, 1:] = np.arange(len(tables))[:, None] // q ** np.arange(size - 1) % q
    return reduce(np.kron, [conjugates(q)[tables]] * axes)
