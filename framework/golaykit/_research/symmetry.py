"""The symmetries of a Butson matrix, and a normal form that equivalent matrices share.

A *point* is a row (0..N-1) or a column (N..2N-1). A symmetry is a permutation of the points
that leaves the dephased matrix as it is. With its phases it makes q automorphisms.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from golaykit._algebra.butson import dephase
from golaykit._algebra.integers import is_prime, least_primitive_root
from golaykit._algebra.roots import reduce_alphabet
from golaykit._base import limits
from golaykit._base.arrays import IntArray
from golaykit._base.extras import needing_extras

MAX_GRAPH_ORDER = 64
MAX_GRAPH_EDGES = 2**16


class Symmetry(ABC):
    """What is known of one matrix. `table` is its dephased form over its least alphabet `q`."""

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

    @cached_property
    def key(self) -> tuple[int, bytes]:
        """Equal for two matrices exactly when they are equivalent."""
        normal = dephase(self.table[np.ix_(*self.normal_order)], self.q)
        return self.q, normal.tobytes()

    def points_onto(self, other: Symmetry) -> tuple[IntArray, IntArray]:
        """For an equivalent `other`: the rows and columns of ours that, dephased, are its table."""
        rows, columns = (
            ours[np.argsort(theirs)]
            for ours, theirs in zip(self.normal_order, other.normal_order, strict=True)
        )
        return rows, columns


def symmetry_of(phases: IntArray, q: int) -> Symmetry:
    """The symmetries of a Butson matrix: in closed form if it is a DFT or field matrix."""
    return affine_symmetry(phases, q) or _GraphSymmetry(*reduce_alphabet(dephase(phases, q), q))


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
        if len(basis) < n and len(set(longer.tolist())) == q ** (len(basis) + 1):
            basis.append(row)
            codes = longer
    if len(basis) < n:
        return None
    x, y = table[:, np.argsort(codes)[q ** np.arange(n)]], table[basis].T
    if len(np.unique(x @ q ** np.arange(n))) < size or not np.array_equal(x @ y.T % q, table):
        return None
    return _AffineSymmetry(table, q, x, y, basis)


class _AffineSymmetry(Symmetry):
    """table[a, b] = x[a] . y[b]. The symmetries are x -> x M + s and y -> y M^-T + t."""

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
            for unit in self._units() if len(steps) == 1 else [least_primitive_root(q)]:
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

    def _units(self) -> list[int]:
        return [unit for unit in range(1, self.q) if math.gcd(unit, self.q) == 1]


class _GraphSymmetry(Symmetry):
    """By igraph's bliss, on a graph with a vertex for each point and phase.

    Row a at phase s meets column b at phase s + table[a, b]. Two more vertices lead from each
    row's phase to the next, which makes the step directed in a graph that is not; bliss is far
    slower on directed graphs.
    """

    def __init__(self, table: IntArray, q: int) -> None:
        super().__init__(table, q)
        what = "the order of a matrix to classify, other than a DFT or field matrix,"
        limits.refuse_above(MAX_GRAPH_ORDER, self.size, what)
        what = "order^2 x q of a matrix to classify, other than a DFT or field matrix,"
        limits.refuse_above(MAX_GRAPH_EDGES, self.size**2 * q, what)
        with needing_extras():
            import igraph
        count = self.size * q
        a, b, s = np.indices((self.size, self.size, q)).reshape(3, -1)
        own = np.arange(count)
        edges = [
            (a * q + s, count + b * q + (s + table[a, b]) % q),
            (own, 2 * count + own),
            (2 * count + own, 3 * count + own),
            (3 * count + own, own - own % q + (own + 1) % q),
        ]
        self._graph: Any = igraph.Graph(4 * count, np.hstack(edges).T.tolist())
        self._colours = np.repeat(np.arange(4), count)

    @cached_property
    def order(self) -> int:
        return (
            int(self._graph.count_automorphisms(sh="fsm", color=self._colours.tolist())) // self.q
        )

    @cached_property
    def normal_order(self) -> tuple[IntArray, IntArray]:
        found = self._graph.canonical_permutation(sh="fsm", color=self._colours.tolist())
        # Asking igraph to apply it avoids relying on which way round the permutation is meant.
        graph = self._graph.copy()
        graph.vs["id"] = range(graph.vcount())
        labels = np.argsort(graph.permute_vertices(found).vs["id"])
        rows, columns = labels.reshape(4, self.size, self.q)[:2].min(axis=2)
        return np.argsort(rows), np.argsort(columns)

    def generators(self, fixed: Sequence[int]) -> list[IntArray]:
        colours = self._colours.copy().reshape(-1, self.q)
        colours[list(fixed)] = 4 + np.arange(len(fixed))[:, None]
        found = self._graph.automorphism_group(sh="fsm", color=colours.ravel().tolist())
        return [np.array(move[: 2 * self.size * self.q : self.q]) // self.q for move in found]
