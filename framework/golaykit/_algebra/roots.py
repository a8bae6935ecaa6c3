"""Roots of unity, and the conjugates that make a floating-point test of a sum of them exact.

A sum of q-th roots of unity is an algebraic integer. If it is not 0, the product of its
conjugates is a nonzero integer, so one conjugate has modulus at least 1. Conjugation puts
omega^j in place of omega, for j prime to q; j and q - j give the same modulus.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from golaykit._base import limits
from golaykit._base.arrays import ComplexArray, IntArray, as_integer


def unit_roots(q: int) -> ComplexArray:
    """The complex value of each phase: exp(2 pi i f / q) for f from 0 to q - 1.

    The values 1, i, -1 and -i are exact. ``unit_roots(q)[phases]`` turns phases into symbols.

    Parameters
    ----------
    q : int
        The size of the alphabet.

    Returns
    -------
    ndarray of complex, shape (q,)

    Examples
    --------
    >>> import golaykit
    >>> golaykit.unit_roots(2)[[0, 1, 1]].real.tolist()
    [1.0, -1.0, -1.0]
    """
    q = as_integer(q, "q", minimum=1)
    limits.refuse_above(limits.PROOF_SYMBOLS, q, "the alphabet size", key="q")
    roots = np.exp(2j * np.pi * np.arange(q) / q)
    for quarter, value in enumerate((1, 1j, -1, complex(0, -1))):
        if quarter * q % 4 == 0:
            roots[quarter * q // 4] = value
    return roots


def conjugate_exponents(q: int) -> list[int]:
    """One j from each pair (j, q - j) of units modulo q."""
    return [j for j in range(1, q // 2 + 1) if math.gcd(j, q) == 1]


def conjugates(phases: IntArray, q: int) -> tuple[IntArray, Iterator[ComplexArray]]:
    """Indices, and a table for each j from 1 on: `table[indices]` is omega^(j phases)."""
    roots, present = unit_roots(q), np.arange(q)
    if q > max(256, phases.size // 16):
        # A table of the whole alphabet for each conjugate would be most of the work.
        present, indices = np.unique(phases, return_inverse=True)
        phases = indices.reshape(phases.shape)
    return phases, (roots[present.astype(np.int64) * j % q] for j in conjugate_exponents(q))


def reduce_alphabet(phases: IntArray, q: int) -> tuple[IntArray, int]:
    """The same roots of unity as phases over the least alphabet (at least 2) that holds them."""
    step = math.gcd(q, int(np.gcd.reduce(phases.ravel()[:64])))
    if step > 1:
        step = math.gcd(q, int(np.gcd.reduce(phases, axis=None)))
    if step == q:
        return phases, 2
    return (phases // step, q // step) if step > 1 else (phases, q)
