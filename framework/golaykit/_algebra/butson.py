"""Butson-Hadamard matrices, proved orthogonal when they are made."""

from __future__ import annotations

import attrs
import numpy as np
from numpy.typing import ArrayLike

from golaykit._algebra.field import Field, as_field
from golaykit._algebra.roots import conjugate_exponents, conjugates, reduce_alphabet
from golaykit._base import limits
from golaykit._base.arrays import IntArray, as_alphabet, as_phases, frozen
from golaykit._base.errors import GolaykitError

# Multiplications in the proof by Gram matrices: order^3 for each conjugate.
_MAX_PROOF_WORK = 2**39
_SMALL_PROOF_WORK = 2**21


@attrs.frozen(init=False, eq=False, repr=False)
class ButsonMatrix:
    """A Butson-Hadamard matrix: a square matrix of q-th roots of unity with orthogonal rows.

    Making the object proves that the rows are orthogonal.

    Parameters
    ----------
    phases : array_like of int, shape (N, N)
        The entries, as phases from 0 to q - 1.
    q : int
        The size of the alphabet.
    field : Field or galois field, optional
        The field whose labels number the rows and columns. Permutations on the same link of a
        chain work in this field.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.ButsonMatrix([[0, 0], [0, 1]], q=2)
    ButsonMatrix(size=2, q=2)
    """

    phases: IntArray
    q: int
    field: Field | None

    def __init__(self, phases: ArrayLike, q: int, field: Field | None = None) -> None:
        q, field = as_alphabet(q), as_field(field)
        table = as_phases(phases, q)
        if table.ndim != 2 or table.shape[0] != table.shape[1] or len(table) < 2:
            shape = " x ".join(map(str, table.shape))
            raise GolaykitError(f"must be square and at least 2 x 2, not {shape}", key="phases")
        limits.refuse_above(limits.MATRIX_ORDER, len(table), "the matrix's order", key="phases")
        if field is not None and field.order != len(table):
            raise GolaykitError(f"{field} cannot label {len(table)} rows", key="field")
        rows = skew_rows(table, q)
        if rows is not None:
            raise GolaykitError(
                f"not a Butson matrix for q = {q}: rows {rows[0]} and {rows[1]} are not orthogonal",
                key="phases",
            )
        self.__attrs_init__(frozen(table.copy()), q, field)

    @property
    def size(self) -> int:
        """The order N."""
        return len(self.phases)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, ButsonMatrix)
            and (self.q, self.field) == (other.q, other.field)
            and np.array_equal(self.phases, other.phases)
        )

    def __hash__(self) -> int:
        return hash((self.q, self.phases.tobytes()))

    def __repr__(self) -> str:
        return f"ButsonMatrix(size={self.size}, q={self.q})"


def dephase(phases: IntArray, q: int) -> IntArray:
    """The matrices (last two axes) with constants added so that row 0 and column 0 are 0."""
    table = phases.astype(np.int32)
    table = table - table[..., :1, :] - table[..., :, :1] + table[..., :1, :1]
    # For a power of 2, a mask is several times quicker than a remainder.
    return table % q if q & (q - 1) else table & (q - 1)


def skew_rows(phases: IntArray, q: int) -> tuple[int, int] | None:
    """Two rows that are not orthogonal, or None. Exact: see `roots`."""
    table, q = reduce_alphabet(dephase(phases, q), q)
    exponents = conjugate_exponents(q)
    work = len(table) ** 3 * len(exponents)
    if work > _SMALL_PROOF_WORK and is_character_table(table, q):
        return None
    table, tables = conjugates(table, q)
    for roots in tables:
        # Sums of up to 2^24 signs are exact in float32.
        values = (roots.real.astype(np.float32) if q == 2 else roots)[table]
        skew = np.triu(np.abs(values @ values.conj().T) > 0.5, k=1)
        if skew.any():
            first, second = divmod(int(skew.argmax()), len(table))
            return first, second
        what = f"the work of proving this matrix Butson (order^3 x {len(exponents)} conjugates)"
        limits.refuse_above(_MAX_PROOF_WORK, work, what)
    return None


def is_character_table(table: IntArray, q: int) -> bool:
    """Whether the rows are a group under addition and the columns are distinct.

    Each column is then another character of that group, which proves them orthogonal in N^2
    steps. DFT and field matrices and their Kronecker products pass, in any order of rows.
    """
    rows = table.astype(np.uint16)
    keys = {row.tobytes() for row in rows}
    if len(keys) < len(rows) or len({column.tobytes() for column in rows.T.copy()}) < len(rows):
        return False
    group = table[:1]
    found = {rows[0].tobytes()}
    for generator, row in zip(table, rows, strict=True):
        if row.tobytes() in found:
            continue
        cosets = [group]
        while True:
            coset = (cosets[-1] + generator) % q
            members = [member.tobytes() for member in coset.astype(np.uint16)]
            if members[0] in found:
                break
            if not keys.issuperset(members):
                return False
            found.update(members)
            cosets.append(coset)
        group = np.concatenate(cosets)
    return True
