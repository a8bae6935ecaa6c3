"""The outcome of a check, and its words."""

from __future__ import annotations

from typing import Any

import attrs

from golaykit._codes.claim import Claim
from golaykit._codes.code import Code

PROVED = "proved exactly"
NUMERICAL = "numerical check, not a proof"
ONE_PASS = "one-pass check at a random frequency, not a proof"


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
        After a failure, the failing shift nearest 0, in symbols. For arrays it is a tuple, with a
        shift along each axis.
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
    shift: Any = None
    value: complex | None = None
    zone: int | None = None

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return self.message


def describe_property(shape: tuple[int, ...]) -> str:
    """What a passed check has shown about an array of this shape."""
    if len(shape) == 1:
        return "a member of a complementary set"
    if len(shape) == 2 or shape[0] == 1:
        return "the set is complementary"
    return "every row is complementary and the rows are mutually orthogonal"


def proved(shape: tuple[int, ...]) -> Verification:
    """The passed proof of an array of this shape."""
    return Verification(True, True, f"{PROVED}: {describe_property(shape)}")


def refuted(
    shape: tuple[int, ...], rows: tuple[int, int], shift: int, value: complex
) -> Verification:
    """The proof that a sum of two rows is `value` where it should be 0."""
    if rows[0] != rows[1]:
        subject = f"rows {rows[0]} and {rows[1]} are not orthogonal: the cross-correlations"
    else:
        row = f"row {rows[0]} is " if len(shape) == 3 else ""
        subject = f"{row}not complementary: the autocorrelations"
    message = f"{subject} sum to {_in_words(value)} at shift {shift}"
    return Verification(False, True, message, rows, shift, value)


def about_selection(verification: Verification, part: Code, whole: Code) -> Verification:
    """What the passed check of `whole` shows about a selection from it."""
    if part is whole:
        return verification
    method = PROVED if verification.exact else ONE_PASS
    if whole.claim and whole.claim.sidelobe_db is not None:
        method = NUMERICAL
    if part.claim is None:
        shown = f"taken from a {whole.title}; the selection alone need not have its property"
        return attrs.evolve(verification, message=f"{method}: {shown}", zone=None)
    if part.claim == Claim():
        return attrs.evolve(verification, message=f"{method}: {describe_property(part.shape)}")
    return verification


def _in_words(value: complex) -> str:
    noise = max(1e-6 * abs(value), 1e-12)
    if abs(value.imag) < noise:
        return f"{value.real:.6g}"
    return (
        f"{value.imag:.6g}i" if abs(value.real) < noise else f"{value.real:.6g}{value.imag:+.6g}i"
    )
