"""The thorough search for one word's coset, where the terms are too many to list.

It starts at a likely end of the path, and finds one link after the other with `LinkSearch`.
Each link that is stripped multiplies the signal-to-noise ratio of the next by N. So when all are
found, each is looked at again with the help of the others.
"""

from __future__ import annotations

from functools import cached_property, partial
from itertools import permutations
from typing import NamedTuple

import numpy as np

from golaykit.toolkit import Array, IntArray, dephase, phase_dtype
from golaykit_tools.codebook import linear
from golaykit_tools.codebook.link_search import LinkSearch, effort_of, improve
from golaykit_tools.codebook.numbering import Cosets, Numbering
from golaykit_tools.research import symmetries_in, symmetry_of

MAX_SEARCHED_ORDER = 32
_WIDTHS = (16, 128, 1024)
_MAX_EFFORT = 2**27
_SMALL_EFFORT = 2**23
_LEAST_COUPLING = 2.5
_GUESSES = 4
_MAX_ROUNDS = 4


class _Candidate(NamedTuple):
    fit: float
    axes: list[int]
    """The axes of the word's cube, in the order of the path."""
    links: list[IntArray]
    """With the linear tables added in, so that their sum is the word."""


class ChainSearch:
    """The thorough search of one codebook."""

    def __init__(self, numbering: Numbering) -> None:
        self._numbering, self._size, self._q = numbering, numbering.order, numbering.q
        self._classes = symmetries_in(numbering.family.terms)
        self._effort = sum(effort_of(symmetry, self._q) for symmetry in self._classes)
        self.widths = sorted({min(width, _MAX_EFFORT // self._effort) for width in _WIDTHS} - {0})
        """The widths of the beam to try in turn."""

    def likely_cosets(self, values: Array, width: int) -> Cosets:
        """For values (L, batch): the cosets, as guess * batch + word."""
        m = self._numbering.m
        by_word = [self._candidates(word.reshape((self._size,) * m), width) for word in values.T]
        found = [own[guess % len(own)] for guess in range(_GUESSES) for own in by_word]
        paths = m - 1 - np.array([candidate.axes for candidate in found])
        links = dephase(np.array([candidate.links for candidate in found]), self._q)
        return Cosets(paths, links.astype(phase_dtype(self._q)))

    @cached_property
    def _searches(self) -> list[LinkSearch]:
        """One for each class, and for its transpose: a path may be walked from either end."""
        transposes = [symmetry_of(found.table.T, found.q) for found in self._classes]
        classes = {found.key: found for found in (*transposes, *self._classes)}
        return [LinkSearch(symmetry, self._q) for symmetry in classes.values()]

    def _candidates(self, cube: Array, width: int) -> list[_Candidate]:
        """Distinct candidates, the best first."""
        cube = cube / (np.abs(cube).max() + 1e-30)
        starts = sorted(permutations(range(cube.ndim), 2), key=lambda s: -_coupling(cube, *s))
        is_costly = self._effort * width > _SMALL_EFFORT
        if is_costly and cube.ndim > 2 and _coupling(cube, *starts[0]) < _LEAST_COUPLING:
            # This is likely noise, on which the search takes longest. Links of zeros are no word.
            zeros = np.zeros((self._size, self._size), np.intp)
            return [_Candidate(0.0, list(range(cube.ndim)), [zeros] * (cube.ndim - 1))]
        found: list[_Candidate] = []
        for start in starts[: 2 if width <= _WIDTHS[0] else 4]:
            axes = [*start, *(axis for axis in range(cube.ndim) if axis not in start)]
            if cube.ndim == 2:
                pairs = self._best_plane_links(cube.transpose(axes), width)
                found += [_Candidate(fit, axes, [link]) for fit, link in pairs]
            else:
                found.append(self._walk(cube, axes, width))
        distinct = {f"{candidate.fit:.5g}": candidate for candidate in found}
        return sorted(distinct.values(), key=lambda candidate: -candidate.fit)

    def _walk(self, cube: Array, axes: list[int], width: int) -> _Candidate:
        """The chain that begins with the first two of `axes`."""
        size, narrow = self._size, self.widths[0]
        rest, links = cube.transpose(axes), []
        while rest.ndim > 2:
            links.append(self._best_links(rest.reshape(size, size, -1), width)[0])
            rest = np.einsum("ab...,ab->b...", rest, linear.conjugates(self._q)[links[-1]])
            neighbour = max(range(1, rest.ndim), key=partial(_coupling, rest, 0))
            rest = np.moveaxis(rest, neighbour, 1)
            axes.insert(len(links) + 1, axes.pop(len(links) + neighbour))
            width = max(narrow, width // 4)
        fit, last = self._best_plane_links(rest, width)[0]
        links.append(last)
        for _ in range(_MAX_ROUNDS):
            before = fit
            for k in range(len(links)):
                plane = self._plane(cube.transpose(axes), links, k)
                fresh = self._best_plane_links(plane, narrow)[0]
                fit, links[k] = max(improve(plane, links[k], self._q), fresh, key=lambda x: x[0])
            if fit <= before * (1 + 1e-5):
                break
        return _Candidate(fit, axes, links)

    def _best_links(self, values: Array, width: int) -> list[IntArray]:
        found = [pair for search in self._searches for pair in search.best(values, width)]
        return [link for _, link in sorted(found, key=lambda pair: -pair[0])]

    def _best_plane_links(self, plane: Array, width: int) -> list[tuple[float, IntArray]]:
        """Links with all their phases, and how well they fit the values (N, N); the best first."""
        links = self._best_links(plane[:, :, None], width)[: max(_GUESSES, width // 16)]
        return sorted((improve(plane, link, self._q) for link in links), key=lambda x: -x[0])

    def _plane(self, cube: Array, links: list[IntArray], k: int) -> Array:
        """The values (N, N) of link k, with all other links stripped and summed."""
        weights = linear.conjugates(self._q)[np.array(links)]
        for weight in weights[:k]:
            cube = np.einsum("ab...,ab->b...", cube, weight)
        for weight in weights[:k:-1]:
            cube = np.einsum("...ab,ab->...a", cube, weight)
        return cube


def _coupling(cube: Array, end: int, neighbour: int) -> float:
    """The evidence that the axis `end` is linked to `neighbour` alone, in standard deviations.

    Its rows then stay in step over all other axes, so their products add up.
    """
    size = len(cube)
    columns = np.moveaxis(cube, (neighbour, end), (0, 1)).reshape(size, size, -1)
    columns = columns / (np.abs(columns).max() + 1e-30)
    powers = np.abs(columns) ** 2
    found = np.abs(np.triu(columns @ columns.conj().swapaxes(1, 2), 1)) ** 2
    by_chance = np.triu(powers @ powers.swapaxes(1, 2), 1)
    variance = np.sum(by_chance**2) * (1 if cube.dtype.kind == "c" else 2)
    return float(np.sum(found - by_chance) / np.sqrt(variance + 1e-30))
