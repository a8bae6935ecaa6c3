"""`verify`, for a code or an array."""

from __future__ import annotations

import attrs
import numpy as np
from numpy.typing import ArrayLike

from golaykit._algebra.rounding import DOUBLE_NOISE, Rounding, rounding_of
from golaykit._base import limits
from golaykit._base.arrays import Array, as_integer, as_numbers, padded
from golaykit._base.errors import GolaykitError, located_at
from golaykit._codes.claim import Claim, in_words
from golaykit._codes.code import Code
from golaykit._proof.arguments import (
    phases_and_alphabet,
    refuse_bare_phases,
    require_alphabet,
    require_one_argument,
)
from golaykit._proof.arrays import judge_claim
from golaykit._proof.phases import prove_code, prove_phases
from golaykit._proof.values import as_symbols
from golaykit._proof.verification import NUMERICAL, Verification, describe_property


def verify(
    phases: ArrayLike | Code | None = None,
    q: int | None = None,
    *,
    values: ArrayLike | None = None,
    ndim: int | None = None,
) -> Verification:
    """Prove or refute that sequences are a complementary set, or mutually orthogonal sets.

    For phases, signs, roots of unity and Gaussian integers, the answer is exact and has no
    tolerance. Other values get a numerical verdict, and `exact` is then false. An array is judged
    as it is: 127 and -128 are not opposite signs, and roots of unity that were rounded to a few
    decimals get no proof.

    Parameters
    ----------
    phases : Code or array_like, shape (N, L) or (K, N, L)
        One set of N sequences, or K sets. Without `q`, the array holds signs or complex values.
        With `q`, it holds phases from 0 to q - 1. A `Code` is checked against its own claim, and
        a single sequence of a code is proved together with its set.
    q : int, optional
        The size of the alphabet, if the array holds phases.
    values : array_like, shape (N, L) or (K, N, L), optional
        In place of `phases`: real or complex values. They are never taken for phases.
    ndim : int, optional
        So many last axes are one array, as in (N, 12, 8) for ``ndim=2``. By default the members
        are sequences, so three axes are K sets of sequences.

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
    >>> golaykit.verify(values=[[1, 0, 1], [1, 0, -1]]).ok
    True
    >>> print(golaykit.verify([[[1, 1], [1, -1]], [[1, 1], [-1, 1]]], ndim=2))
    proved exactly: the set is complementary, as arrays of 2 x 2
    """
    require_one_argument(phases, q, values)
    ndim = None if ndim is None else as_integer(ndim, "ndim", minimum=1)
    if phases is None:
        with located_at("values"):
            return verify_values(values, ndim)
    if isinstance(phases, Code):
        require_alphabet(phases, q)
        own = len((phases.claim or Claim()).array or [phases.length])
        if ndim not in (None, own):
            cause = f"is {ndim}, but the members of this code have {own}; set `array` in its [code]"
            raise GolaykitError(cause, key="ndim")
        return prove_code(phases)
    if q is None:
        refuse_bare_phases(phases)
        return verify_values(phases, ndim)
    array, q = phases_and_alphabet(phases, q)
    array, claim = _row_by_row(array, ndim)
    return judge_claim(array, q, claim) if claim.array else prove_phases(array, q)


def _row_by_row(array: Array, ndim: int | None) -> tuple[Array, Claim]:
    """The members as sequences, and the claim that they are arrays."""
    if ndim is None or ndim == 1:
        return array, Claim()
    if array.ndim - ndim not in (1, 2):
        cause = f"needs {ndim + 1} axes (a set) or {ndim + 2} (orthogonal sets) for ndim = {ndim}"
        raise GolaykitError(f"{cause}, not the shape {array.shape}")
    return array.reshape(*array.shape[:-ndim], -1), Claim(array=array.shape[-ndim:])


def verify_values(values: object, ndim: int | None = None) -> Verification:
    """The verdict on signs or complex values: (L,), (N, L), (K, N, L), or rows of any lengths."""
    array, claim = _row_by_row(as_numbers(_padded_if_ragged(values)), ndim)
    if not 1 <= array.ndim <= 3:
        raise GolaykitError(
            f"needs 2 axes (a set) or 3 (orthogonal sets), not the shape {array.shape}"
        )
    limits.refuse_above(limits.PROOF_SYMBOLS, array.size, "the number of symbols to prove")
    symbols = as_symbols(array, None, _rounding_in_memory(array))
    report = symbols.check(claim)
    if not symbols.is_rounded:
        return report
    judged = describe_property(np.atleast_2d(array).shape) if report.ok else report.message
    judged += f", as arrays of {in_words(claim.array)}" if claim.array and report.ok else ""
    message = f"with the values taken as roots of unity for q = {symbols.q}, {judged}"
    return attrs.evolve(report, exact=False, message=f"{NUMERICAL}: {message}")


def _rounding_in_memory(array: Array) -> Rounding:
    """Whole numbers are exact. Others may have the errors of their own floating-point type."""
    rounding = rounding_of(array)
    if (array == array.round()).all():
        return attrs.evolve(rounding, last_place=0.0)
    with np.errstate(over="ignore"):
        is_single = (array.astype(np.complex64) == array).all()
    return rounding if is_single else attrs.evolve(rounding, noise=DOUBLE_NOISE)


def _padded_if_ragged(values: object) -> object:
    if isinstance(values, list | tuple) and all(
        isinstance(row, list | tuple | np.ndarray)
        and np.ndim(row[:1] if np.iterable(row) else 0) == 1
        for row in values
    ):
        rows = [as_numbers(row) for row in values]
        return padded(rows) if rows else values
    return values
