"""The zero-correlation zone of periodic sequences, or of sets of aperiodic ones."""

from __future__ import annotations

import numpy as np

from golaykit._algebra.roots import conjugate_exponents, conjugates, reduce_alphabet
from golaykit._base import limits
from golaykit._base.arrays import IntArray
from golaykit._proof.spectra import transform_size


def zone_work(shape: tuple[int, ...], q: int) -> int:
    """The correlation values that `zero_zone` computes."""
    return shape[0] ** 2 * shape[1] * len(conjugate_exponents(q))


def zero_zone(phases: IntArray, q: int) -> int:
    """The largest Z such that every periodic correlation is 0 for |shift| <= Z. Exact.

    A sequence against itself at shift 0 is exempt. -1 means that two differ from 0 even there.
    """
    return _zone(phases[:, None], q, phases.shape[1])


def aperiodic_zone(phases: IntArray, q: int) -> int:
    """`zero_zone` for one set (N, L) or several (K, N, L), with correlations summed over a set."""
    return _zone(phases.reshape(-1, *phases.shape[-2:]), q, transform_size(phases.shape[-1]))


def _zone(sets: IntArray, q: int, size: int) -> int:
    """The zone of the summed cyclic correlations of sets (K, N, L), padded to `size`."""
    sets, q = reduce_alphabet(sets, q)
    count, members, length = sets.shape
    what = "the work of measuring the zone (sequences^2 x length x conjugates)"
    limits.refuse_above(limits.PROOF_WORK, members * zone_work((count, length), q), what)
    nonzero = np.zeros(size, bool)
    step = max(1, 2**20 // size)
    sets, tables = conjugates(sets, q)
    for roots in tables:
        spectra = np.fft.fft(roots[sets], size)
        for row, spectrum in enumerate(spectra):
            for first in range(row, count, step):
                products = np.einsum("vf,kvf->kf", spectrum.conj(), spectra[first : first + step])
                sums = np.abs(np.fft.ifft(products))
                if first == row:
                    sums[0, 0] = 0
                nonzero |= (sums > 0.5).any(axis=0)
    shifts = np.flatnonzero(nonzero)
    return int(np.minimum(shifts, size - shifts).min(initial=length)) - 1
