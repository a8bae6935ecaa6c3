"""The most likely link between two stages, where the terms are too many to list.

A link is a matrix of the family with its rows and columns in any order, and a phase on each. A
beam search gives the received rows their row and phase one at a time. It scores a partial link
as if each received column could take any column, and only at the end assigns them one to one.
"""

from __future__ import annotations

import numpy as np

from golaykit.toolkit import Array, FloatArray, IntArray
from golaykit_tools.codebook import linear
from golaykit_tools.codebook.stabilizers import Stabilizer
from golaykit_tools.research import Symmetry

_ENOUGH_STEPS = 8
"""The search needs a row's phase only roughly; `improve` makes it exact."""
_PIECE = 2**16
_FINALISTS = 8


class LinkSearch:
    """The search among the links of one equivalence class."""

    def __init__(self, symmetry: Symmetry, q: int) -> None:
        self._size, self._q = symmetry.size, q
        self._steps = _phase_steps(symmetry, q)
        turns = np.arange(self._steps)[:, None] * (q // self._steps)
        table = symmetry.table.astype(np.intp) * (q // symmetry.q)
        self._choices = ((table[:, None] + turns) % q).reshape(-1, self._size)
        self._values = linear.conjugates(q)[self._choices.T].conj()
        """(column, choice)."""
        parts = [np.ones(self._values.shape), self._values.real, self._values.imag]
        self._weights = np.stack(parts[: 2 if q == 2 else 3], axis=-1).astype(np.float32)
        self._symmetries = Stabilizer.of(symmetry, self._steps)

    def best(self, values: Array, width: int) -> list[tuple[float, IntArray]]:
        """Likely links (N, N) with their scores, for values (row, column, all other stages).

        The phases of the columns are left open.
        """
        from scipy.optimize import linear_sum_assignment

        order = np.argsort(-(np.abs(values) ** 2).sum(axis=(1, 2)))
        columns = values[order].swapaxes(0, 1)
        columns = columns / np.sqrt(np.mean(np.abs(columns) ** 2) * columns.shape[-1] + 1e-30)
        chosen, energies = self._beam(columns @ columns.conj().swapaxes(1, 2), width)
        found = []
        for state in range(min(chosen.shape[1], max(_FINALISTS, width // 16))):
            scores = np.sqrt(np.maximum(energies[:, :, state].T, 0))
            received, assigned = linear_sum_assignment(scores, maximize=True)
            link = self._choices[chosen[np.argsort(order), state]][:, assigned]
            found.append((float(scores[received, assigned].sum()), link))
        return found

    def _beam(self, grams: Array, width: int) -> tuple[IntArray, FloatArray]:
        """The choices (row, state), best state first, and energies (column, received, state).

        grams[b] holds the products of the rows within the received column b.
        """
        size = self._size
        chosen = np.zeros((0, 1), np.intp)
        energies = np.zeros((size, size, 1), np.float32)
        symmetries: list[Stabilizer | None] = [self._symmetries]
        for row in range(size):
            states = np.arange(chosen.shape[1])
            cross = 2 * grams[:, row, :row] @ self._values[:, chosen]
            energies += grams[:, row, row, None].real
            scores = self._scores(energies, cross)
            scores.reshape(size, self._steps, -1)[chosen // self._steps, :, states] = -np.inf
            for state, symmetry in enumerate(symmetries):
                if symmetry:
                    scores[symmetry.repeated, state] = -np.inf
            choices, parents = np.divmod(_largest(scores.ravel(), width), len(states))
            added = cross[..., parents] * self._values[:, None, choices].conj()
            energies = (energies[..., parents] + added.real).astype(np.float32, order="C")
            chosen = np.vstack([chosen[:, parents], choices])
            if any(symmetries):
                symmetries = [
                    before.after(choice) if (before := symmetries[parent]) else None
                    for parent, choice in zip(parents.tolist(), choices.tolist(), strict=True)
                ]
        return chosen, energies

    def _scores(self, energies: FloatArray, cross: Array) -> FloatArray:
        """(choice, state): the sum, over the received columns, of the best column's amplitude."""
        size, count = self._size, len(self._choices)
        parts = [energies, cross.real] if self._q == 2 else [energies, cross.real, cross.imag]
        scores = np.empty((count, energies.shape[-1]), np.float32)
        step = max(1, _PIECE // (count * size))
        for start in range(0, scores.shape[1], step):
            some = np.stack([part[..., start : start + step] for part in parts], axis=1)
            some = some.reshape(size, len(parts), -1).astype(np.float32, copy=False)
            best = np.zeros((count, some.shape[-1]), np.float32)
            for weights, column in zip(self._weights, some, strict=True):
                np.maximum(best, weights @ column, out=best)
            scores[:, start : start + step] = np.sqrt(best).reshape(count, size, -1).sum(axis=1)
        return scores


def effort_of(symmetry: Symmetry, q: int) -> int:
    """The operations of a search, for each unit of the beam's width."""
    return symmetry.size**4 * _phase_steps(symmetry, q)


def improve(values: Array, link: IntArray, q: int) -> tuple[float, IntArray]:
    """Reorder and turn the rows of a link, and then its columns, while it fits `values` better.

    `values` is (N, N). Returns the correlation and the link.
    """
    from scipy.optimize import linear_sum_assignment

    fit = -np.inf
    while True:
        before = fit
        for _ in ("columns", "rows"):
            values, link = values.T, link.T
            sums = values @ linear.conjugates(q)[link].T
            fits = linear.best_projection(sums, q)
            pairs = linear_sum_assignment(fits, maximize=True)
            link = (link[pairs[1]] + linear.nearest_phases(sums[pairs], q)[:, None]) % q
            fit = float(fits[pairs].sum())
        if fit <= before * (1 + 1e-6):
            return fit, link


def _phase_steps(symmetry: Symmetry, q: int) -> int:
    """Into how many steps the search divides the circle, for the phase of a row."""
    divisors = (steps for steps in range(symmetry.q, q + 1, symmetry.q) if q % steps == 0)
    return next((steps for steps in divisors if steps >= _ENOUGH_STEPS), q)


def _largest(scores: FloatArray, count: int) -> IntArray:
    """The places of up to `count` finite scores, the largest first."""
    places = np.flatnonzero(scores > -np.inf)
    if len(places) > count:
        places = places[np.argpartition(-scores[places], count)[:count]]
    return places[np.argsort(-scores[places], kind="stable")]
