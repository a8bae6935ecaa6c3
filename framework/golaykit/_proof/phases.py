"""The proof that phases are complementary, and the report of where they are not."""

from __future__ import annotations

import itertools
import math

import attrs
import numpy as np

from golaykit._algebra.roots import conjugate_exponents, conjugates, reduce_alphabet
from golaykit._base import limits
from golaykit._base.arrays import ComplexArray, IntArray
from golaykit._base.errors import GolaykitError
from golaykit._base.memory import needing_memory
from golaykit._codes.claim import Claim
from golaykit._codes.code import Code
from golaykit._codes.inspection import proof_set
from golaykit._proof.spectra import failing_rows, transform_size
from golaykit._proof.verification import Verification, describe_property, format_value
from golaykit._proof.zone import aperiodic_zone, zero_zone

_BYTES_A_SYMBOL = 100


def prove_code(code: Code) -> Verification:
    """The exact verdict on what a code claims."""
    whole, claim = proof_set(code), code.claim or Claim()
    _refuse_too_many(math.prod(whole.shape))
    if whole is not code:
        return _verify_member(code.phases, whole)
    if claim.zone is not None:
        return verify_zone(code.phases, code.q, claim.zone, periodic=claim.periodic)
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
        return Verification(True, True, f"proved exactly: {describe_property(array.shape)}")
    shift, value = _first_failure(sets[rows[0]], sets[rows[1]], q, rows[0] == rows[1])
    if rows[0] != rows[1]:
        fault = f"rows {rows[0]} and {rows[1]} are not orthogonal: the cross-correlations"
    else:
        row = f"row {rows[0]} is " if array.ndim == 3 else ""
        fault = f"{row}not complementary: the autocorrelations"
    message = f"{fault} sum to {format_value(value)} at shift {shift}"
    return Verification(False, True, message, rows, shift, value)


def _refuse_too_many(symbols: int) -> None:
    advice = "a run checks a larger code in one pass, unless the code claims a zone"
    what = "the number of symbols to prove"
    limits.refuse_above(limits.PROOF_SYMBOLS, symbols, what, advice=advice)


def verify_zone(phases: IntArray, q: int, promised: int, *, periodic: bool = True) -> Verification:
    """Whether a ZCZ set, or Z-complementary sets, have at least the zone that was promised."""
    with needing_memory(f"the zone of {phases.size:,} symbols", _BYTES_A_SYMBOL * phases.size):
        zone = zero_zone(phases, q) if periodic else aperiodic_zone(phases, q)
    if zone < promised:
        message = f"the zero-correlation zone is {zone}, short of {promised}"
        return Verification(False, True, message, shift=zone + 1, zone=zone)
    found = "no periodic correlation" if periodic else "the aperiodic correlations cancel"
    return Verification(True, True, f"proved exactly: {found} for |shift| <= {zone}", zone=zone)


def _verify_member(sequence: IntArray, whole: Code) -> Verification:
    if not np.array_equal(sequence, whole.phases[0]):
        return Verification(False, True, "the sequence is not the first member of its set")
    report = prove_code(whole)
    if not report.ok:
        return report
    shown = describe_property(sequence.shape)
    if report.zone is not None:
        shown = f"a member of a {whole.title} with the zone {report.zone}"
    return attrs.evolve(report, message=f"proved exactly: {shown}")


def _first_failure(first: IntArray, second: IntArray, q: int, same: bool) -> tuple[int, complex]:
    """The failing shift nearest 0 (positive on a tie), and the sum there."""
    length = first.shape[-1]
    failing = np.zeros(transform_size(length), bool)
    (first, second), tables = conjugates(np.stack([first, second]), q)
    each = (_correlation_sums(first, second, roots) for roots in tables)
    sums = next(each)
    for conjugate in itertools.chain([sums], each):
        failing |= np.abs(conjugate) > 0.5
    failing[0] &= not same
    shifts = np.flatnonzero(failing)
    shifts = np.where(shifts < length, shifts, shifts - len(failing))
    shift = int(shifts[np.abs(shifts).argmin()])
    return shift, complex(sums[shift])


def _correlation_sums(first: IntArray, second: IntArray, roots: ComplexArray) -> ComplexArray:
    """sum_v sum_t omega^(first[v, t + s] - second[v, t]) at index s; negative s from the end."""
    size = transform_size(first.shape[-1])
    step = max(1, 2**18 // size)
    total = np.zeros(size, complex)
    for start in range(0, len(first), step):
        ours, theirs = (np.fft.fft(roots[x[start : start + step]], size) for x in (first, second))
        total += (ours * theirs.conj()).sum(axis=0)
    return np.fft.ifft(total)
