"""Sorting Butson matrices into equivalence classes."""

from __future__ import annotations

import math
from collections.abc import Iterable

import attrs
import numpy as np

from golaykit._algebra.butson import ButsonMatrix
from golaykit._base.errors import brief
from golaykit._base.progress import track
from golaykit._research.symmetry import Symmetry, have_transposes, symmetry_of
from golaykit._research.terms import as_matrices


@attrs.frozen
class Witness:
    """B[a, b] = A[rows[a], columns[b]] + row_phases[a] + column_phases[b], modulo q.

    A is the first member of the class and B this one, both scaled to the alphabet q.
    """

    q: int
    rows: list[int]
    columns: list[int]
    row_phases: list[int]
    column_phases: list[int]


@attrs.frozen
class MatrixClass:
    """Matrices that differ only in the order and the phases of their rows and columns."""

    members: list[int]
    """Their places in the list that was given."""
    witnesses: list[Witness]
    """One for each member."""
    automorphisms: int
    """|Aut| of the first member: the pairs of monomial matrices over its q-th roots that fix it."""
    quadratic_terms: int = attrs.field(repr=brief)
    equivalent_to_transpose: bool


def classify(matrices: Iterable[ButsonMatrix]) -> list[MatrixClass]:
    """The equivalence classes among `matrices`, in the order of their first members.

    >>> import golaykit
    >>> given = [golaykit.matrix("dft", size=4), golaykit.matrix("paley", size=4)]
    >>> [(c.members, c.automorphisms, c.quadratic_terms) for c in classify(given)]
    [([0], 128, 18), ([1], 192, 6)]
    """
    given = as_matrices(matrices)
    classes: dict[tuple[int, bytes], tuple[Symmetry, MatrixClass]] = {}
    with track("Classifying", len(given)) as advance:
        for place, matrix in enumerate(given):
            symmetry = symmetry_of(matrix.phases, matrix.q)
            if symmetry.key not in classes:
                (two_way,) = have_transposes([symmetry])
                found = MatrixClass([], [], symmetry.order * matrix.q, symmetry.term_count, two_way)
                classes[symmetry.key] = symmetry, found
            first, found = classes[symmetry.key]
            found.members.append(place)
            found.witnesses.append(_witness(given[found.members[0]], first, matrix, symmetry))
            advance(1)
    return [found for _, found in classes.values()]


def _witness(a: ButsonMatrix, of_a: Symmetry, b: ButsonMatrix, of_b: Symmetry) -> Witness:
    q = math.lcm(a.q, b.q)
    rows, columns = of_a.points_onto(of_b)
    moved = a.phases[np.ix_(rows, columns)].astype(np.int64) * (q // a.q)
    rest = (b.phases.astype(np.int64) * (q // b.q) - moved) % q
    row_phases, column_phases = rest[:, 0], (rest[0] - rest[0, 0]) % q
    if ((rest - row_phases[:, None] - column_phases) % q).any():
        raise AssertionError("equal normal forms gave no equivalence")
    return Witness(q, rows.tolist(), columns.tolist(), row_phases.tolist(), column_phases.tolist())
