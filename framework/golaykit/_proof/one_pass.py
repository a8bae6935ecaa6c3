"""The check of a code too large for the proof: one pass over its symbols, in bounded memory.

With F[u, v](z) = sum_t omega^f[u, v, t] z^t, the code is complementary exactly when
F(z) F(z)^H = N L I on the whole unit circle. This tests that identity at one random z. It is not
a proof, but a single wrong symbol moves the product by about sqrt(L), far above the rounding.
"""

from __future__ import annotations

import os

import numpy as np

from golaykit._algebra.roots import unit_roots
from golaykit._base.arrays import ComplexArray, IntArray
from golaykit._base.threads import one_blas_thread, share
from golaykit._proof.verification import ONE_PASS, Verification, describe_property

_WIDTH = 2**12
_PIECE = 2**16
# Of N L. Rounding stays near 1e-15, and one wrong symbol in 2^40 gives 1e-6 or more for small q.
_TOLERANCE = 1e-12


class OnePass:
    """Takes the batches of a code with three axes, in any order, and then gives the verdict."""

    def __init__(self, grid: tuple[int, ...], q: int) -> None:
        self._grid = grid
        self._roots = unit_roots(q)
        self._values = np.zeros(grid[:2], complex)
        # z = exp(2 pi i turn / 2^64): unsigned wrap-around then gives every power exactly.
        self._turn = np.uint64(int.from_bytes(os.urandom(8), "big") | 1)
        self._inner = self._powers(np.arange(_WIDTH))
        self._pairs = None
        if q <= 256:
            # Two neighbouring symbols, read as one 16-bit number, take one look-up.
            pairs = np.zeros((256, 256), complex)
            pairs[:q, :q] = self._roots + self._inner[1] * self._roots[:, None]
            self._pairs = pairs.ravel()

    def add(self, rows: range, members: range, start: int, batch: IntArray) -> None:
        """Take the phases of some rows and members from position `start` on."""
        sequences = batch.reshape(-1, batch.shape[-1])
        whole = sequences.shape[1] // _WIDTH
        sums = np.zeros((len(sequences), whole + 1), complex)
        if whole:
            runs = np.ascontiguousarray(sequences[:, : whole * _WIDTH]).reshape(-1, _WIDTH)
            sums[:, :whole] = self._evaluate(runs).reshape(-1, whole)
        if sequences.shape[1] % _WIDTH:
            sums[:, whole] = self._evaluate(np.ascontiguousarray(sequences[:, whole * _WIDTH :]))
        values = (sums * self._powers(start + _WIDTH * np.arange(whole + 1))).sum(axis=1)
        span = slice(rows.start, rows.stop), slice(members.start, members.stop)
        self._values[span] += values.reshape(batch.shape[:2])

    def verdict(self, shape: tuple[int, ...]) -> Verification:
        """The report on a code of this `shape`."""
        rows, members, length = self._grid
        error = np.abs(self._values @ self._values.conj().T / (members * length) - np.eye(rows))
        if error.max() <= _TOLERANCE:
            return Verification(True, False, f"{ONE_PASS}: {describe_property(shape)}")
        first, second = sorted(divmod(int(error.argmax()), rows))
        message = f"the one-pass check failed for rows {first} and {second}"
        return Verification(False, False, message, (first, second))

    def _powers(self, exponents: IntArray) -> ComplexArray:
        return np.exp(2j * np.pi / 2.0**64 * (exponents.astype(np.uint64) * self._turn))

    def _evaluate(self, runs: IntArray) -> ComplexArray:
        table, powers = self._roots, self._inner[: runs.shape[1]]
        if self._pairs is not None and runs.shape[1] % 2 == 0:
            table, powers, runs = self._pairs, powers[::2].copy(), runs.view("<u2")
        values = np.empty(len(runs), complex)
        step = max(1, _PIECE // runs.shape[1])

        def fill(first: int, last: int) -> None:
            for start in range(first, last, step):
                span = slice(start, min(start + step, last))
                values[span] = table.take(runs[span], mode="clip") @ powers

        with one_blas_thread():
            share(fill, len(runs), worthwhile=runs.size > 16 * _PIECE)
        return values


def check_in_one_pass(phases: IntArray, q: int) -> Verification:
    """The check of phases that are all in memory. A lone sequence is a set of one."""
    sets = phases.reshape((1,) * (3 - phases.ndim) + phases.shape)
    one_pass = OnePass(sets.shape, q)
    one_pass.add(range(len(sets)), range(sets.shape[1]), 0, sets)
    return one_pass.verdict(sets.shape[1:] if phases.ndim == 1 else phases.shape)
