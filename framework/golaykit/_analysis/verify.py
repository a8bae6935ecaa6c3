"""The proof that sequences are complementary, and the report of where they are not."""

from __future__ import annotations

import itertools
import math
from contextlib import suppress

import attrs
import numpy as np
from numpy.typing import ArrayLike

from golaykit._algebra.roots import conjugate_exponents, conjugates, reduce_alphabet
from golaykit._analysis.spectra import failing_rows, transform_size
from golaykit._analysis.zone import aperiodic_zone, zero_zone
from golaykit._base import limits
from golaykit._base.arrays import Array, ComplexArray, IntArray, as_alphabet, as_phases
from golaykit._base.errors import GolaykitError, brief
from golaykit._base.memory import needing_memory
from golaykit._codes.claim import Claim
from golaykit._codes.code import Code
from golaykit._codes.inspection import proof_set

_BYTES_A_SYMBOL = 100


@attrs.frozen
class Verification:
    """The outcome of a check. It is true in an ``if`` exactly when `ok` is.

    Attributes
    ----------
    ok : bool
        Whether the property holds.
    exact : bool
        True for a proof. False for a numerical check: the one-pass check of a very large code, or
        the check of values that have no exact form.
    message : str
        The outcome in words; ``str()`` gives it too.
    rows : (int, int) or None
        After a failure, the two sets whose correlations do not cancel; (0, 0) for a single set.
    shift : int or None
        After a failure, the failing shift nearest 0, in symbols.
    value : complex or None
        The sum of the correlations at that shift.
    zone : int or None
        For a code that claims a zone, the largest Z such that the claim holds from -Z to Z.

    Examples
    --------
    >>> import golaykit
    >>> failed = golaykit.verify([[0, 0, 0, 1], [0, 0, 1, 1]], q=2)
    >>> failed.ok, failed.shift, round(failed.value.real)
    (False, 1, 2)
    """

    ok: bool
    exact: bool
    message: str
    rows: tuple[int, int] | None = None
    shift: int | None = None
    value: complex | None = None
    zone: int | None = None

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.message


def phases_and_alphabet(phases: ArrayLike | Code, q: int | None) -> tuple[IntArray, int]:
    """The checked arguments of a function that takes a `Code`, or phases with their q."""
    if isinstance(phases, Code):
        if q not in (None, phases.q):
            raise GolaykitError(f"is {q}, but the code has q = {phases.q}", key="q")
        return phases.phases, phases.q
    if q is None:
        raise GolaykitError("an array of phases needs its alphabet size", key="q")
    q = as_alphabet(q)
    return as_phases(phases, q), q


def values_without_alphabet(values: object, key: str = "phases") -> Array:
    """Real or complex symbols. Integers that look like phases are refused: they lack their q."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise GolaykitError("the rows differ in length", key=key) from None
    if array.dtype.kind not in "biufc" or array.size == 0 or array.ndim == 0:
        raise GolaykitError(f"must be a non-empty array of numbers, not {brief(values)}", key=key)
    if not np.isfinite(array).all():
        index = [int(i) for i in np.argwhere(~np.isfinite(array))[0]]
        raise GolaykitError(f"the entry at {index} is {array[tuple(index)]}", key=key)
    _refuse_bare_phases(array)
    return array


def _refuse_bare_phases(values: object) -> None:
    """Real whole numbers from 0 are far more likely to be phases than amplitudes."""
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.array([])
        with suppress(ValueError, TypeError):
            array = np.concatenate(values)  # type: ignore[call-overload]
    if array.dtype.kind not in "biuf" or array.size == 0:
        return
    low, high = array.min(), array.max()
    is_constant = low == high != 0
    if low >= 0 and not is_constant and (array == np.rint(array)).all():
        raise GolaykitError(
            "an array of phases needs its alphabet size; if these whole numbers are amplitudes, "
            "pass them as complex values",
            key="q",
        )


def verify(phases: ArrayLike | Code, q: int | None = None) -> Verification:
    """Prove or refute that sequences are a complementary set, or mutually orthogonal sets.

    For phases, signs, roots of unity and Gaussian integers, the answer is exact and has no
    tolerance. Other values get a numerical verdict, and `exact` is then false.

    Parameters
    ----------
    phases : Code or array_like, shape (N, L) or (K, N, L)
        One set of N sequences, or K sets. Without `q`, the array holds signs or complex values.
        With `q`, it holds phases from 0 to q - 1. A `Code` is checked against its own claim, and
        a single sequence of a code is proved together with its set.
    q : int, optional
        The size of the alphabet, if the array holds phases.

    Returns
    -------
    Verification

    Examples
    --------
    >>> import golaykit
    >>> golaykit.verify([[1, 1, 1, -1], [1, 1, -1, 1]]).ok
    True
    >>> print(golaykit.verify([[0, 0, 0, 1], [0, 0, 1, 1]], q=2))
    not complementary: the autocorrelations sum to 2 at shift 1
    """
    if isinstance(phases, Code):
        whole, claim = proof_set(phases), phases.claim or Claim()
        _refuse_too_many(math.prod(whole.shape))
        if whole is not phases:
            return _verify_member(phases_and_alphabet(phases, q)[0], whole)
        if claim.zone is not None:
            return verify_zone(phases.phases, phases.q, claim.zone, periodic=claim.periodic)
    elif q is None:
        # That module builds on this one, and most runs never need it.
        from golaykit._analysis.values import verify_values

        _refuse_bare_phases(phases)
        return verify_values(phases)
    array, q = phases_and_alphabet(phases, q)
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


def describe_property(shape: tuple[int, ...]) -> str:
    """What a passed check has shown about an array of this shape."""
    if len(shape) == 1:
        return "a member of a complementary set"
    if len(shape) == 2 or shape[0] == 1:
        return "the set is complementary"
    return "every row is complementary and the rows are mutually orthogonal"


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


def about_selection(verification: Verification, part: Code, whole: Code) -> Verification:
    """What the passed check of `whole` shows about a selection from it."""
    if part is whole:
        return verification
    method, _, _ = verification.message.partition(": ")
    if part.claim is None:
        shown = f"taken from a {whole.title}; the selection alone need not have its property"
        return attrs.evolve(verification, message=f"{method}: {shown}", zone=None)
    if part.claim.zone is None:
        return attrs.evolve(verification, message=f"{method}: {describe_property(part.shape)}")
    return verification


def _verify_member(sequence: IntArray, whole: Code) -> Verification:
    if not np.array_equal(sequence, whole.phases[0]):
        return Verification(False, True, "the sequence is not the first member of its set")
    report = verify(whole)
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


def format_value(value: complex) -> str:
    noise = max(1e-6 * abs(value), 1e-12)
    if abs(value.imag) < noise:
        return f"{value.real:.6g}"
    return (
        f"{value.imag:.6g}i" if abs(value.real) < noise else f"{value.real:.6g}{value.imag:+.6g}i"
    )
