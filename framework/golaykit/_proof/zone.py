"""The zero-correlation zone of periodic sequences, or of sets of aperiodic ones."""

from __future__ import annotations

from typing import Any

import numpy as np

from golaykit._algebra.correlation import Correlations, nearest_shift
from golaykit._algebra.roots import conjugate_exponents, conjugates, reduce_alphabet
from golaykit._base import limits
from golaykit._base.arrays import IntArray


def zone_work(shape: tuple[int, ...], q: int) -> int:
    """The correlation values that `zero_zone` computes."""
    return shape[0] ** 2 * shape[1] * len(conjugate_exponents(q))


def zero_zone(phases: IntArray, q: int, *, periodic: bool = True) -> int:
    """The largest Z such that every correlation is 0 for |shift| <= Z. Exact.

    Periodic correlations are those of single sequences (N, L). Aperiodic ones are summed over a
    set, of which there is one (N, L) or several (K, N, L). A sequence or a set against itself at
    shift 0 is exempt. -1 means that two differ from 0 even there.
    """
    sets = phases[:, None] if periodic else phases.reshape(-1, *phases.shape[-2:])
    sets, q = reduce_alphabet(sets, q)
    count, members, length = sets.shape
    what = "the work of measuring the zone (sequences^2 x length x conjugates)"
    limits.refuse_above(limits.PROOF_WORK, members * zone_work((count, length), q), what)
    nonzero: Any = False
    indices, tables = conjugates(sets, q)
    for roots in tables:
        for _, sums in Correlations(roots[indices], periodic=periodic).side_lobes():
            nonzero |= np.abs(sums) > 0.5
    shift = nearest_shift(nonzero)
    return (length if shift is None else abs(shift)) - 1
