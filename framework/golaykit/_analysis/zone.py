"""The zero-correlation zone of a set of periodic sequences."""

from __future__ import annotations

import numpy as np

from golaykit._algebra.roots import conjugate_exponents, conjugates, reduce_alphabet
from golaykit._base import limits
from golaykit._base.arrays import IntArray


def zone_work(shape: tuple[int, ...], q: int) -> int:
    """The correlation values that `zero_zone` computes."""
    return shape[0] ** 2 * shape[1] * len(conjugate_exponents(q))


def zero_zone(phases: IntArray, q: int) -> int:
    """The largest Z such that every periodic correlation is 0 for |shift| <= Z. Exact.

    A sequence against itself at shift 0 is exempt. -1 means that two differ from 0 even there.
    """
    phases, q = reduce_alphabet(phases, q)
    what = "the work of measuring the zone (sequences^2 x length x conjugates)"
    limits.refuse_above(limits.PROOF_WORK, zone_work(phases.shape, q), what)
    length = phases.shape[1]
    nonzero = np.zeros(length, bool)
    step = max(1, 2**20 // length)
    phases, tables = conjugates(phases, q)
    for roots in tables:
        spectra = np.fft.fft(roots[phases])
        for row, spectrum in enumerate(spectra):
            for first in range(row, len(spectra), step):
                sums = np.abs(np.fft.ifft(spectrum * spectra[first : first + step].conj()))
                if first == row:
                    sums[0, 0] = 0
                nonzero |= (sums > 0.5).any(axis=0)
    shifts = np.flatnonzero(nonzero)
    return int(np.minimum(shifts, length - shifts).min(initial=length)) - 1
