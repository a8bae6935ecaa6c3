"""A Butson matrix as a coloured graph with the same symmetries, for igraph's bliss.

There is a vertex for each point, joined to one for each of its phases. Row a at phase s meets
column b at phase s + table[a, b]. For q > 2, two more vertices lead from each row's phase to the
next. That makes the step directed in a graph that is not; bliss is far slower on directed graphs.

Any two rows look alike in this graph, so bliss alone would try most quadruples of rows. The
colours of the points, and edges between some of them, spare it that search.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import attrs
import numpy as np

from golaykit.toolkit import IntArray, needing_extras
from golaykit_tools.research.colours import Colouring

# Which cell bliss splits first. Starting from the smallest can take a thousand times as long.
_SPLITTING = "flm"


@attrs.frozen(eq=False)
class MatrixGraph:
    """A dephased matrix with the colours of its rows and columns."""

    table: IntArray
    q: int
    rows: Colouring
    columns: Colouring

    def count_symmetries(self) -> int:
        if self._is_rigid:
            return 1
        return int(_built(self).count_automorphisms(_SPLITTING, self._colours(()))) // self.q

    def normal_order(self) -> tuple[IntArray, IntArray]:
        if self._is_rigid:
            return np.argsort(self.rows.colours), np.argsort(self.columns.colours)
        graph, size = _built(self), len(self.table)
        found = graph.canonical_permutation(_SPLITTING, self._colours(()))
        # Asking igraph to apply it avoids relying on which way round the permutation is meant.
        marked = type(graph)(graph.vcount(), vertex_attrs={"id": range(graph.vcount())})
        labels = np.argsort(marked.permute_vertices(found).vs["id"])
        return np.argsort(labels[:size]), np.argsort(labels[size : 2 * size])

    def generators(self, fixed: Sequence[int]) -> list[IntArray]:
        if self._is_rigid:
            return []
        found = _built(self).automorphism_group(_SPLITTING, self._colours(fixed))
        return [np.array(move[: 2 * len(self.table)]) for move in found]

    @property
    def layers(self) -> int:
        """The kinds of vertices that have a phase."""
        return 2 if self.q == 2 else 4

    @property
    def _is_rigid(self) -> bool:
        return self.rows.is_discrete and self.columns.is_discrete

    def _colours(self, fixed: Sequence[int]) -> list[int]:
        size = len(self.table)
        points = np.concatenate([self.rows.colours, size + self.columns.colours])
        points[list(fixed)] = 2 * size + np.arange(len(fixed))
        phases = np.repeat(4 * size + np.arange(self.layers), size * self.q)
        return np.concatenate([points, phases]).tolist()


# Only the latest are kept, since a family may have many thousands of classes.
@lru_cache(maxsize=8)
def _built(matrix: MatrixGraph) -> Any:
    with needing_extras():
        import igraph
    size, q = len(matrix.table), matrix.q
    layers = 2 * size + np.arange(matrix.layers * size * q).reshape(-1, size, q)
    a, b, s = np.indices((size, size, q), sparse=True)
    ends = [
        (layers[0][a, s], layers[1][b, (s + matrix.table[a, b]) % q]),
        (np.arange(2 * size).reshape(2, size, 1), layers[:2]),
        np.nonzero(matrix.rows.joined),
        size + np.argwhere(matrix.columns.joined).T,
    ]
    if q > 2:
        following = np.roll(layers[0], -1, axis=1)
        ends += [(layers[0], layers[2]), (layers[2], layers[3]), (layers[3], following)]
    edges = [np.stack(np.broadcast_arrays(*pair), axis=-1).reshape(-1, 2) for pair in ends]
    return igraph.Graph(2 * size + layers.size, np.concatenate(edges))
