"""The proof that phases are complementary, and the report of where they are not."""

from __future__ import annotations

import math

import attrs
import numpy as np

from golaykit._algebra.correlation import Correlations, nearest_shift
from golaykit._algebra.roots import conjugate_exponents, conjugates, reduce_alphabet
from golaykit._base import limits
from golaykit._base.arrays import IntArray
from golaykit._base.errors import GolaykitError
from golaykit._base.memory import needing_memory
from golaykit._codes.claim import Claim
from golaykit._codes.code import Code
from golaykit._codes.inspection import proof_set
from golaykit._proof.arrays import judge_claim
from golaykit._proof.spectra import failing_rows
from golaykit._proof.verification import PROVED, Verification, describe_property, proved, refuted
from golaykit._proof.zone import zero_zone

_BYTES_A_SYMBOL = 100


def prove_code(code: Code) -> Verification:
    """The exact verdict on what a code claims."""
    whole, claim = proof_set(code), code.claim or Claim()
    _refuse_too_many(math.prod(whole.shape))
    if whole is not code:
        return _verify_member(code.phases, whole)
    if claim.zone is not None:
        return verify_zone(code.phases, code.q, claim.zone, periodic=claim.periodic)
    if claim != Claim():
        return judge_claim(code.phases, code.q, claim)
    return prove_phases(code.phases, code.q)


def prove_phases(array: IntArray, q: int) -> Verification:
    """The exact verdict on a set (N, L), or on sets (K, N, L)."""
    if array.ndim not in (2, 3):
        raise GolaykitError(
            f"needs 2 axes (a set) or 3 (orthogonal sets), not the shape {array.shape}",
            key="phases",
        )
    _refuse_too_many(array.size)
    with needing_memory(f"the proof of {array.size:,} symbols", _BYTES_A_SYMBOL * array.size):
        return _prove(array, q)


def _prove(array: IntArray, q: int) -> Verification:
    sets, q = reduce_alphabet(array.reshape(-1, *array.shape[-2:]), q)
    what = "the work of the proof (symbols x conjugates of the alphabet)"
    limits.refuse_above(limits.PROOF_WORK, array.size * len(conjugate_exponents(q)), what)
    # At most N sets of N are mutually orthogonal, so the first N + 1 already hold a failure.
    rows = failing_rows(sets[: sets.shape[1] + 1], q)
    if rows is None:
        return proved(array.shape)
    return refuted(array.shape, rows, *_first_failure(sets[sorted(set(rows))], q))


def _refuse_too_many(symbols: int) -> None:
    advice = "a run checks a larger code in one pass, unless the code claims a zone"
    what = "the number of symbols to prove"
    limits.refuse_above(limits.PROOF_SYMBOLS, symbols, what, advice=advice)


def verify_zone(phases: IntArray, q: int, promised: int, *, periodic: bool = True) -> Verification:
    """Whether a ZCZ set, or Z-complementary sets, have at least the zone that was promised."""
    with needing_memory(f"the zone of {phases.size:,} symbols", _BYTES_A_SYMBOL * phases.size):
        zone = zero_zone(phases, q, periodic=periodic)
    if zone < promised:
        message = f"the zero-correlation zone is {zone}, short of {promised}"
        return Verification(False, True, message, shift=zone + 1, zone=zone)
    found = "no periodic correlation" if periodic else "the aperiodic correlations cancel"
    return Verification(True, True, f"{PROVED}: {found} for |shift| <= {zone}", zone=zone)


def _verify_member(sequence: IntArray, whole: Code) -> Verification:
    if not np.array_equal(sequence, whole.phases[0]):
        return Verification(False, True, "the sequence is not the first member of its set")
    report = prove_code(whole)
    if not report.ok:
        return report
    if whole.claim and whole.claim.zone is None and whole.claim != Claim():
        return attrs.evolve(report, message=f"{report}; this is its first member")
    shown = describe_property(sequence.shape)
    if report.zone is not None:
        shown = f"a member of a {whole.title} with the zone {report.zone}"
    return attrs.evolve(report, message=f"{PROVED}: {shown}")


def _first_failure(sets: IntArray, q: int) -> tuple[int, complex]:
    """Of one set with itself, or of two sets: the failing shift nearest 0, and the sum there."""
    indices, tables = conjugates(sets, q)
    each = (Correlations(roots[indices]).between(0, -1) for roots in tables)
    sums = next(each)
    failing = np.abs(sums) > 0.5
    for conjugate in each:
        failing |= np.abs(conjugate) > 0.5
    failing[0] &= len(sets) > 1
    shift = nearest_shift(failing)
    assert shift is not None, "the spectra have shown a failure"
    return shift, complex(sums[shift])
