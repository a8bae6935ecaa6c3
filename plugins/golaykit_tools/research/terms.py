"""The delta-quadratic terms of matrices, counted and indexed without being listed.

A term is a dephased matrix H[rows, columns]. Two pairs of orders give the same term when a
symmetry of H links them. Fix the points one by one, least first: exactly one pair of each class
puts every fixed point before all the others of its orbit under the symmetries left. Those orbits
nest as a forest, so the pairs are the orders of two forests. They depend on H alone, not on how
its symmetries were found: the numbering is a stored format.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import compress

import numpy as np
from numpy.typing import ArrayLike

from golaykit import ButsonMatrix, GolaykitError
from golaykit.toolkit import (
    IntArray,
    as_alphabet,
    as_phases,
    brief,
    common_size,
    dephase,
    limits,
    phase_dtype,
)
from golaykit_tools.research.catalogue import Catalogue
from golaykit_tools.research.forest import Forest
from golaykit_tools.research.symmetry import (
    Key,
    Symmetry,
    affine_symmetry,
    have_transposes,
    symmetries_of,
    symmetry_of,
)

MAX_INDEXED_ORDER = 1024


class _Class:
    """The terms of one equivalence class."""

    def __init__(self, symmetry: Symmetry) -> None:
        self.symmetry = symmetry
        self.count = symmetry.term_count

    def unrank(self, rank: int) -> IntArray:
        rows, columns = self._forests
        first, second = divmod(rank, columns.count)
        table = self.symmetry.table[np.ix_(rows.unrank(first), columns.unrank(second))]
        return dephase(table, self.symmetry.q)

    def rank(self, term: Symmetry) -> int:
        size = self.symmetry.size
        rows, columns = self.symmetry.points_onto(term)
        place = np.argsort(np.concatenate([rows, size + columns]))
        for movers in self._stabilizer_chain.values():
            place = place[movers[min(movers, key=place.__getitem__)]]
        order = np.argsort(place)
        first, second = self._forests
        return first.rank(order[:size].tolist()) * second.count + second.rank(
            (order[size:] - size).tolist()
        )

    @cached_property
    def _stabilizer_chain(self) -> dict[int, dict[int, IntArray]]:
        """For each fixed point: a symmetry that takes it to each point of its orbit."""
        symmetry = self.symmetry
        limits.refuse_above(MAX_INDEXED_ORDER, symmetry.size, "the order of a matrix to index")
        identity = np.arange(2 * symmetry.size, dtype=np.int16)
        chain: dict[int, dict[int, IntArray]] = {}
        while moves := [g for g in symmetry.generators(list(chain)) if (g != identity).any()]:
            point = min(int((move != identity).argmax()) for move in moves)
            movers: dict[int, IntArray] = {point: identity}
            reached = [point]
            for source in reached:
                for move in moves:
                    if (image := int(move[source])) not in movers:
                        movers[image] = move[movers[source]].astype(np.int16)
                        reached.append(image)
            chain[point] = movers
        return chain

    @cached_property
    def _forests(self) -> tuple[Forest, Forest]:
        size = self.symmetry.size
        parents = [-1] * (2 * size)
        for point, movers in self._stabilizer_chain.items():
            for other in set(movers) - {point}:
                parents[other] = point % size
        rows, columns = Forest(parents[:size]), Forest(parents[size:])
        if rows.count * columns.count != self.count:
            raise AssertionError("the stabilizer chain does not match the order of the group")
        return rows, columns


class QuadraticTerms(Catalogue[IntArray]):
    """Every term of some matrices, once each, as a dephased N x N table of phases modulo `q`.

    Classes whose transposes are also present come first; otherwise they keep the order given.
    """

    def __init__(self, symmetries: Sequence[Symmetry], q: int) -> None:
        self.q = q
        self.order = symmetries[0].size
        found: dict[Key, _Class] = {}
        for symmetry in symmetries:
            if symmetry.key not in found:
                found[symmetry.key] = _Class(symmetry)
        two_way = list(compress(found, have_transposes([c.symmetry for c in found.values()])))
        self.classes = {key: found[key] for key in (*two_way, *found)}
        self.two_way = sum(found[key].count for key in two_way)
        """How many terms have their transpose here too."""
        self.alphabet = math.lcm(*(key[0] for key in found))
        """The least alphabet that holds every term."""
        self._all_affine = all(symmetry.is_affine for symmetry in symmetries)
        super().__init__(sum(c.count for c in found.values()))

    def index(self, term: ArrayLike) -> int:
        """The number of a term, given as any table that differs from it by a linear term."""
        table = as_phases(term, self.q, "term")
        rank = self.rank(table) if table.shape == (self.order, self.order) else None
        if rank is None:
            raise GolaykitError("is not a term of these matrices", key="term")
        return rank

    def unrank(self, rank: int) -> IntArray:
        for found in self.classes.values():
            if rank < found.count:
                break
            rank -= found.count
        return (found.unrank(rank) * (self.q // found.symmetry.q)).astype(phase_dtype(self.q))

    def rank(self, table: IntArray) -> int | None:
        if (dephase(table, self.q) % (self.q // self.alphabet)).any():
            return None
        term = affine_symmetry(table, self.q)
        if term is None and not self._all_affine and _is_butson(table, self.q):
            term = symmetry_of(table, self.q)
        before = 0
        for key, found in self.classes.items():
            if term is not None and key == term.key:
                return before + found.rank(term)
            before += found.count
        return None


def _is_butson(table: IntArray, q: int) -> bool:
    try:
        ButsonMatrix(table, q)
    except GolaykitError:
        return False
    return True


def symmetries_in(terms: QuadraticTerms) -> list[Symmetry]:
    """One matrix of each class, with its symmetries."""
    return [found.symmetry for found in terms.classes.values()]


def _as_matrices(matrices: ButsonMatrix | Iterable[ButsonMatrix]) -> list[ButsonMatrix]:
    """One matrix or several, as a list that is not empty."""
    given = list(matrices) if isinstance(matrices, Iterable) else [matrices]
    if not given or not all(isinstance(matrix, ButsonMatrix) for matrix in given):
        cause = f"must be one or more golaykit.ButsonMatrix, not {brief(matrices)}"
        raise GolaykitError(cause, key="matrices")
    return given


def quadratic_terms(
    matrices: ButsonMatrix | Iterable[ButsonMatrix], q: int | None = None
) -> Catalogue[IntArray]:
    """The delta-quadratic terms of one matrix or several: all their dephased equivalents.

    Parameters
    ----------
    matrices : ButsonMatrix or iterable of ButsonMatrix
        Of one order N.
    q : int, optional
        The alphabet size of the terms; by default the least that holds all the matrices.

    Returns
    -------
    Catalogue of ndarray, shape (N, N)
        Phases from 0 to q - 1, with 0 in the first row and the first column. Its ``index`` takes
        any table that differs from a term by constants on its rows and columns.

    Examples
    --------
    >>> import golaykit
    >>> terms = golaykit.quadratic_terms(golaykit.matrix("dft", size=5))
    >>> terms.size, terms.index(terms[100])
    (144, 100)
    """
    given = _as_matrices(matrices)
    common_size({f"matrices[{i}]": matrix for i, matrix in enumerate(given)})
    least = math.lcm(*(matrix.q for matrix in given))
    q = as_alphabet(least if q is None else q)
    if q % least:
        raise GolaykitError(f"{q} cannot hold the matrices; use a multiple of {least}", key="q")
    return QuadraticTerms(symmetries_of(given), q)
