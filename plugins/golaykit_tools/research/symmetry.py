"""The symmetries of a Butson matrix, and a normal form that equivalent matrices share.

A *point* is a row (0..N-1) or a column (N..2N-1). A symmetry is a permutation of the points
that leaves the dephased matrix as it is. With its phases it makes q automorphisms.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np

from golaykit import ButsonMatrix, Field
from golaykit.toolkit import (
    IntArray,
    dephase,
    is_character_table,
    is_prime,
    limits,
    phase_dtype,
    reduce_alphabet,
    track,
)
from golaykit_tools.research.colours import colouring_of, one_colour
from golaykit_tools.research.graph import MatrixGraph

MAX_GRAPH_ORDER = 256
MAX_GRAPH_EDGES = 2**17
_MAX_UNCOLOURED_ORDER = 12

Key: TypeAlias = tuple[int, bytes]


class Symmetry(ABC):
    """What is known of one matrix. `table` is its dephased form over its least alphabet `q`."""

    is_affine = False
    """Whether the matrix is equivalent to a DFT or field matrix."""

    def __init__(self, table: IntArray, q: int) -> None:
        self.table, self.q, self.size = table, q, len(table)

    @property
    @abstractmethod
    def order(self) -> int:
        """The number of symmetries."""

    @property
    @abstractmethod
    def normal_order(self) -> tuple[IntArray, IntArray]:
        """The rows and the columns in the order that gives the normal form."""

    @abstractmethod
    def generators(self, fixed: Sequence[int]) -> list[IntArray]:
        """Generators of the symmetries that fix these points, and with them all smaller ones."""

    @property
    def fingerprints(self) -> tuple[int, int]:
        """Hashes of the rows and of the columns. Equivalent matrices have the same."""
        return 0, 0

    @abstractmethod
    def transposed_key(self) -> Key:
        """The key of the transpose."""

    @property
    def term_count(self) -> int:
        """The number of dephased matrices in the class."""
        return math.factorial(self.size) ** 2 // self.order

    @cached_property
    def key(self) -> Key:
        """Equal for two matrices exactly when they are equivalent."""
        normal = dephase(self.table[np.ix_(*self.normal_order)], self.q)
        return self.q, normal.astype(phase_dtype(self.q)).tobytes()

    def points_onto(self, other: Symmetry) -> tuple[IntArray, IntArray]:
        """For an equivalent `other`: the rows and columns of ours that, dephased, are its table."""
        rows, columns = (
            ours[np.argsort(theirs)]
            for ours, theirs in zip(self.normal_order, other.normal_order, strict=True)
        )
        return rows, columns


def symmetry_of(phases: IntArray, q: int) -> Symmetry:
    """The symmetries of a Butson matrix: in closed form if it is a DFT or field matrix."""
    return affine_symmetry(phases, q) or graph_symmetry(*reduce_alphabet(dephase(phases, q), q))


def symmetries_of(matrices: Collection[ButsonMatrix]) -> list[Symmetry]:
    """The symmetries of each matrix, with progress."""
    found = []
    with track("Classifying", len(matrices)) as advance:
        for matrix in matrices:
            found.append(symmetry_of(matrix.phases, matrix.q))
            advance(1)
    return found


def have_transposes(classes: Sequence[Symmetry]) -> list[bool]:
    """For each class, whether its transpose is one of these classes."""
    keys = {symmetry.key for symmetry in classes}
    transposed = {symmetry.fingerprints[::-1] for symmetry in classes}
    return [
        symmetry.fingerprints in transposed and symmetry.transposed_key() in keys
        for symmetry in classes
    ]


def affine_symmetry(phases: IntArray, q: int) -> Symmetry | None:
    """The symmetries, if the matrix is equivalent to x.y on Z_N or on GF(p)^n."""
    table, q = reduce_alphabet(dephase(phases, q), q)
    size = len(table)
    n = round(math.log(size, q))
    if q**n != size or (n > 1 and not is_prime(q)):
        return None
    # A row that tells more columns apart is independent of the rows before it.
    basis: list[int] = []
    codes = np.zeros(size, np.int64)
    for row in range(size):
        longer = codes + table[row].astype(np.int64) * q ** len(basis)
        if len(set(longer.tolist())) == q ** (len(basis) + 1):
            basis.append(row)
            codes = longer
        if len(basis) == n:
            break
    else:
        return None
    x, y = table[:, np.argsort(codes)[q ** np.arange(n)]], table[basis].T
    if len(np.unique(x @ q ** np.arange(n))) < size or not np.array_equal(x @ y.T % q, table):
        return None
    return _AffineSymmetry(table, q, x, y, basis)


class _AffineSymmetry(Symmetry):
    """table[a, b] = x[a] . y[b]. The symmetries are x -> x M + s and y -> y M^-T + t."""

    is_affine = True

    def __init__(self, table: IntArray, q: int, x: IntArray, y: IntArray, basis: list[int]) -> None:
        super().__init__(table, q)
        self._x, self._y, self._basis = x, y, basis
        self._places = q ** np.arange(len(basis))

    @property
    def order(self) -> int:
        n = len(self._basis)
        linear = math.prod(self.size - self.q**i for i in range(n))
        return self.size**2 * (len(self._units()) if n == 1 else linear)

    @cached_property
    def normal_order(self) -> tuple[IntArray, IntArray]:
        return np.argsort(self._x @ self._places), np.argsort(self._y @ self._places)

    def generators(self, fixed: Sequence[int]) -> list[IntArray]:
        x, y, q = self._x, self._y, self.q
        steps = np.eye(len(self._basis), dtype=np.int64)
        moves: list[tuple[IntArray, IntArray]] = []
        if 0 not in fixed:
            moves += [(x + step, y) for step in steps]
        if self.size not in fixed:
            moves += [(x, y + step) for step in steps]
        for j, step in enumerate(steps):
            if self._basis[j] in fixed:
                continue
            for unit in self._units() if len(steps) == 1 else [int(Field(q).powers[1 % (q - 1)])]:
                moves.append((x * (1 + (unit - 1) * step), y * (1 + (pow(unit, -1, q) - 1) * step)))
            for k, other in enumerate(steps):
                if k != j:
                    moves.append((x + np.outer(x[:, j], other), y - np.outer(y[:, k], step)))
        rows, columns = self.normal_order
        points = (
            np.concatenate([rows[u % q @ self._places], self.size + columns[v % q @ self._places]])
            for u, v in moves
        )
        # On Z_N a row that is no generator is fixed by some units and not by others.
        return [move for move in points if all(move[point] == point for point in fixed)]

    def transposed_key(self) -> Key:
        return self.key

    def _units(self) -> list[int]:
        return [unit for unit in range(1, self.q) if math.gcd(unit, self.q) == 1]


class _GraphSymmetry(Symmetry):
    """Of any matrix, from its graph."""

    def __init__(self, graph: MatrixGraph) -> None:
        super().__init__(graph.table, graph.q)
        self._graph = graph

    @cached_property
    def order(self) -> int:
        return self._graph.count_symmetries()

    @cached_property
    def normal_order(self) -> tuple[IntArray, IntArray]:
        return self._graph.normal_order()

    def generators(self, fixed: Sequence[int]) -> list[IntArray]:
        return self._graph.generators(fixed)

    @property
    def fingerprints(self) -> tuple[int, int]:
        return self._graph.rows.fingerprint, self._graph.columns.fingerprint

    def transposed_key(self) -> Key:
        graph = self._graph
        return _GraphSymmetry(MatrixGraph(graph.table.T, graph.q, graph.columns, graph.rows)).key


def graph_symmetry(table: IntArray, q: int) -> Symmetry:
    """The symmetries of a dephased matrix over its least alphabet, with no use of a closed form."""
    size = len(table)
    what = "of a matrix to classify, other than a DFT or field matrix,"
    limits.refuse_above(MAX_GRAPH_ORDER, size, f"the order {what}")
    limits.refuse_above(MAX_GRAPH_EDGES, size**2 * q, f"order^2 x q {what}")
    # Colours tell nothing about a character table, and bliss is quick on a small matrix anyway.
    if size <= _MAX_UNCOLOURED_ORDER or is_character_table(table, q):
        rows = columns = one_colour(size)
    else:
        rows, columns = colouring_of(table, q), colouring_of(table.T, q)
    return _GraphSymmetry(MatrixGraph(table, q, rows, columns))
