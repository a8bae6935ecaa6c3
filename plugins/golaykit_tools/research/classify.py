"""Sorting Butson matrices into equivalence classes."""

from __future__ import annotations

import math

import attrs
import numpy as np

from golaykit import ButsonMatrix, Registry
from golaykit.toolkit import brief, track
from golaykit_tools.research.sources import Matrices, named_matrices
from golaykit_tools.research.symmetry import Key, Symmetry, have_transposes, symmetry_of


@attrs.frozen
class Witness:
    """The proof that a matrix B is equivalent to A, the first member of its class.

    With both as phases modulo q,
    ``B[a, b] = A[rows[a], columns[b]] + row_phases[a] + column_phases[b]``.

    Attributes
    ----------
    q : int
        The least alphabet size that holds both matrices.
    rows, columns : list of int, length N
        The row and the column of A that each row and column of B comes from.
    row_phases, column_phases : list of int, length N
        The phases that are then added, from 0 to q - 1.

    Examples
    --------
    >>> import numpy as np, golaykit
    >>> a = np.array([[1, 1], [1, -1]])
    >>> golaykit.classify([a, -a])[0].witnesses[1]
    Witness(q=2, rows=[0, 1], columns=[0, 1], row_phases=[1, 1], column_phases=[0, 0])
    """

    q: int
    rows: list[int]
    columns: list[int]
    row_phases: list[int]
    column_phases: list[int]


@attrs.frozen
class MatrixClass:
    """Matrices that differ only in the order and the phases of their rows and columns.

    Attributes
    ----------
    members : list of int
        Their places among all the matrices that were given, counted from 0.
    witnesses : list of Witness
        For each member, how it arises from the first.
    automorphisms : int
        The number of pairs of monomial matrices over the q-th roots of unity that fix the first
        member.
    quadratic_terms : int
        The number of dephased matrices in the class.
    equivalent_to_transpose : bool
        Whether the class holds the transposes of its members.
    matrix : ButsonMatrix
        The first member.

    Examples
    --------
    >>> import golaykit
    >>> (found,) = golaykit.classify(golaykit.matrix("dft", size=5))
    >>> found.automorphisms, found.quadratic_terms
    (500, 144)
    """

    members: list[int]
    witnesses: list[Witness]
    automorphisms: int
    quadratic_terms: int = attrs.field(repr=brief)
    equivalent_to_transpose: bool
    matrix: ButsonMatrix


def classify(matrices: Matrices, *, registry: Registry | None = None) -> list[MatrixClass]:
    """Sort Butson matrices into equivalence classes.

    Parameters
    ----------
    matrices : source or iterable of sources
        A source is a `ButsonMatrix`, a NumPy array of shape (N, N), a plugin's table such as
        ``{"plugin": "paley", "size": 12}``, a config, or a file of matrices. Each
        matrix of a config or a file takes a place of its own in the numbering.
    registry : Registry, optional
        The plugins; by default the installed ones.

    Returns
    -------
    list of MatrixClass
        In the order of their first members.

    Examples
    --------
    >>> import golaykit
    >>> given = [golaykit.matrix("dft", size=4), golaykit.matrix("paley", size=4)]
    >>> [(c.members, c.automorphisms, c.quadratic_terms) for c in golaykit.classify(given)]
    [([0], 128, 18), ([1], 192, 6)]
    """
    given = [matrix for _, matrix in named_matrices(matrices, registry)]
    classes: dict[Key, tuple[Symmetry, MatrixClass]] = {}
    with track("Classifying", len(given)) as advance:
        for place, matrix in enumerate(given):
            symmetry = symmetry_of(matrix.phases, matrix.q)
            if symmetry.key in classes:
                first, found = classes[symmetry.key]
                found.members.append(place)
                found.witnesses.append(_witness(found.matrix, first, matrix, symmetry))
            else:
                classes[symmetry.key] = symmetry, new_class(place, matrix, symmetry)
            advance(1)
    return [found for _, found in classes.values()]


def new_class(place: int, matrix: ButsonMatrix, symmetry: Symmetry) -> MatrixClass:
    """The class whose only member so far is this matrix."""
    return MatrixClass(
        members=[place],
        witnesses=[_witness(matrix, symmetry, matrix, symmetry)],
        automorphisms=symmetry.order * matrix.q,
        quadratic_terms=symmetry.term_count,
        equivalent_to_transpose=have_transposes([symmetry])[0],
        matrix=matrix,
    )


def _witness(a: ButsonMatrix, of_a: Symmetry, b: ButsonMatrix, of_b: Symmetry) -> Witness:
    q = math.lcm(a.q, b.q)
    rows, columns = of_a.points_onto(of_b)
    moved = a.phases[np.ix_(rows, columns)].astype(np.int64) * (q // a.q)
    rest = (b.phases.astype(np.int64) * (q // b.q) - moved) % q
    row_phases, column_phases = rest[:, 0], (rest[0] - rest[0, 0]) % q
    if ((rest - row_phases[:, None] - column_phases) % q).any():
        raise AssertionError("equal normal forms gave no equivalence")
    return Witness(q, rows.tolist(), columns.tolist(), row_phases.tolist(), column_phases.tolist())
