"""The choices of a search that differ by more than a symmetry of the matrix.

A *choice* is a row of the matrix with a phase, numbered row * steps + phase. Two choices lead to
the same words if a symmetry maps one to the other and fixes all earlier choices. Leaving out a
symmetry only costs time, so a sample of each stabilizer is enough.
"""

from __future__ import annotations

import numpy as np

from golaykit.toolkit import Array, IntArray
from golaykit_tools.research import Symmetry

_MAX_GENERATORS = 12


class Stabilizer:
    """The symmetries that fix the choices made so far."""

    def __init__(self, generators: IntArray) -> None:
        self._generators = generators
        self._children: dict[int, Stabilizer | None] = {}
        least = np.arange(generators.shape[1])
        while ((lower := least[generators].min(axis=0)) < least).any():
            least = np.minimum(least, lower)
        self.repeated: Array = least != np.arange(len(least))
        """For each choice: whether a symmetry maps it to a lower one."""

    @classmethod
    def of(cls, symmetry: Symmetry, steps: int) -> Stabilizer:
        """All symmetries, for phases in `steps` steps, a multiple of the matrix's alphabet."""
        size, phases = symmetry.size, np.arange(steps)
        table = symmetry.table.astype(np.intp) * (steps // symmetry.q)
        moves = [np.arange(size)[:, None] * steps + (phases + 1) % steps]
        for points in symmetry.generators([]):
            rows, first_column = points[:size], points[size] - size
            turns = table[:, 0] - table[rows, first_column]
            moves.append(rows[:, None] * steps + (phases + turns[:, None]) % steps)
        return cls(np.reshape(moves, (len(moves), -1)))

    def after(self, choice: int) -> Stabilizer | None:
        """The symmetries that also fix `choice`, or None if only the identity does."""
        if choice not in self._children:
            generators = self._schreier_generators(choice)
            self._children[choice] = Stabilizer(generators) if len(generators) else None
        return self._children[choice]

    def _schreier_generators(self, choice: int) -> IntArray:
        identity = np.arange(self._generators.shape[1])
        movers, orbit = {choice: identity}, [choice]
        for point in orbit:
            for move in self._generators:
                if (image := int(move[point])) not in movers:
                    movers[image] = move[movers[point]]
                    orbit.append(image)
        there = np.array([movers[point] for point in orbit])
        back = np.zeros((len(identity), len(identity)), np.intp)
        back[orbit] = np.argsort(there, axis=1)
        moved = self._generators[:, there].reshape(-1, len(identity))
        found = np.take_along_axis(back[moved[:, choice]], moved, axis=1)
        found = found[(found != identity).any(axis=1)]
        # Sorting by an arbitrary function drops the repeats and shuffles the rest.
        _, distinct = np.unique(np.sin(found * 1.7 + identity**2).sum(axis=1), return_index=True)
        return found[distinct[:_MAX_GENERATORS]]
