"""Sequences with ideal two-level autocorrelation, and the Butson matrix of each."""

from __future__ import annotations

import attrs
import numpy as np
from numpy.typing import ArrayLike

from golaykit._algebra.butson import ButsonMatrix
from golaykit._algebra.correlation import Correlations
from golaykit._algebra.field import Field, as_field, linear_table
from golaykit._algebra.integers import is_prime
from golaykit._algebra.roots import conjugate_exponents, conjugates
from golaykit._base import limits
from golaykit._base.arrays import IntArray, as_alphabet, as_phases, frozen
from golaykit._base.errors import GolaykitError


@attrs.frozen(init=False, eq=False, repr=False)
class TwoLevelSequence:
    """One period over GF(p) whose periodic autocorrelation is -1 at every shift but 0.

    Making the object proves this property.

    Parameters
    ----------
    values : array_like of int, shape (period,)
        The phases, from 0 to p - 1.
    p : int
        The size of the alphabet, a prime.
    field : Field or galois field, optional
        With a field, ``values[i]`` is h(alpha^i), and the matrix is h(uv) in the field's labels.
        Without one, the matrix is ``values[i + j]`` inside a border of zeros.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.TwoLevelSequence([0, 1, 1], p=2).matrix().phases.tolist()
    [[0, 0, 0, 0], [0, 0, 1, 1], [0, 1, 1, 0], [0, 1, 0, 1]]
    """

    values: IntArray
    p: int
    field: Field | None

    def __init__(self, values: ArrayLike, p: int, field: Field | None = None) -> None:
        p, field = as_alphabet(p, "p"), as_field(field)
        if not is_prime(p):
            raise GolaykitError(f"{p} is not a prime", key="p")
        period = as_phases(values, p, "values")
        if period.ndim != 1:
            raise GolaykitError(f"must be one row, not of shape {period.shape}", key="values")
        limits.refuse_above(limits.FIELD_ORDER, len(period), "the period", key="values")
        if field is not None and (field.p, field.order - 1) != (p, len(period)):
            cause = f"{field} does not give a period of {len(period)} over GF({p})"
            raise GolaykitError(cause, key="field")
        shift = None if field and _is_linear(period, field) else _uneven_shift(period, p)
        if shift is not None:
            cause = f"not two-level: the periodic autocorrelation at shift {shift} is not -1"
            raise GolaykitError(cause, key="values")
        self.__attrs_init__(frozen(period.copy()), p, field)

    def matrix(self) -> ButsonMatrix:
        """The Butson matrix of order period + 1.

        It needs symbols that sum to -1, so the constant offset of the values is removed first.
        """
        period = len(self.values)
        limits.refuse_above(limits.MATRIX_ORDER, period + 1, "the matrix's order")
        offset = np.bincount(self.values, minlength=self.p).argmin()
        values = ((self.values.astype(np.int32) - offset) % self.p).astype(self.values.dtype)
        logs = self.field.log(self.field.elements[1:]) if self.field else np.arange(period)
        phases = np.zeros((period + 1, period + 1), values.dtype)
        phases[1:, 1:] = np.tile(values, 2)[logs[:, None] + logs]
        return ButsonMatrix(phases, self.p, self.field)

    def __repr__(self) -> str:
        return f"TwoLevelSequence(period={len(self.values)}, p={self.p})"


def _is_linear(values: IntArray, field: Field) -> bool:
    """Whether h is linear and not 0: an m-sequence, two-level with no transform to compute."""
    images = values[field.log(field.p ** np.arange(field.n))].tolist()
    table = linear_table(field.p, 1, images).astype(values.dtype)
    return any(images) and np.array_equal(table[field.powers], values)


def _uneven_shift(values: IntArray, p: int) -> int | None:
    """A shift where the autocorrelation is not -1, or None. Exact: see `roots`."""
    work = len(values) * len(conjugate_exponents(p))
    what = "the work of proving the sequence two-level (period x conjugates)"
    limits.refuse_above(limits.PROOF_WORK, work, what)
    values, tables = conjugates(values, p)
    for roots in tables:
        sums = Correlations(roots[values][None, None], periodic=True).of_each_set()[0]
        uneven = np.abs(sums[1:] + 1) > 0.5
        if uneven.any():
            return int(uneven.argmax()) + 1
    return None
