"""The hard decoder with a guarantee.

Fix all stages but two: each of the N^(m-2) slices is the term between those two, or 0, plus a
constant on each row and column. Slices of different terms differ in at least N places (1 for
N = 2). Each slice is decoded up to a radius R and votes with the weight R - errors, so the true
term wins whenever the word has fewer than R N^(m-2) errors. With the terms stripped, each linear
table is a majority over N^(m-1) disjoint differences.
"""

from __future__ import annotations

import math
from collections import Counter

import numpy as np

from golaykit import unit_roots
from golaykit.toolkit import Array, IntArray, dephase
from golaykit_tools.codebook.numbering import Numbering, trace_paths


def slice_radius(numbering: Numbering) -> float:
    """R: a slice with fewer errors is always decoded.

    Against a list of terms that is half their distance. Without one, a damaged Butson matrix X
    is repaired as N X^-H: w wrong entries move each entry of that by at most e / (1 - e), where
    e = 2w / N, and rounding is right while this is below sin(pi / q).
    """
    size = numbering.order
    if numbering.listed:
        return 0.5 if size == 2 else size / 2
    sine = math.sin(math.pi / numbering.family.terms.alphabet)
    return math.ceil(size / 2 * sine / (1 + sine) - 1e-9)


def corrected_errors(numbering: Numbering) -> int:
    """The most symbol errors that are corrected wherever they fall."""
    family = numbering.family
    half = (family.min_distance - 1) // 2
    if family.cosets == 1:
        return half
    return min(half, math.ceil(slice_radius(numbering) * family.order ** (family.m - 2)) - 1)


def decode_by_votes(numbering: Numbering, received: IntArray) -> Array:
    """The number of the word that the votes point to, or -1."""
    count, m, size, q = len(received), numbering.m, numbering.order, numbering.q
    shape = (count,) + (size,) * m
    if numbering.family.cosets == 1:
        cosets = numbering.cosets(np.zeros(count, numbering.dtype))
    else:
        between = np.zeros((count, m, m, size, size), received.dtype)
        vote = _vote_among_listed if numbering.listed else _vote_by_repair
        for i, j in zip(*np.triu_indices(m, 1), strict=True):
            slices = np.moveaxis(received.reshape(shape), (m - i, m - j), (-2, -1))
            between[:, i, j] = vote(numbering, slices.reshape(count, -1, size, size))
            between[:, j, i] = between[:, i, j].swapaxes(1, 2)
        cosets = trace_paths(between)
    rest = (received.astype(np.int32) - numbering.evaluate(cosets)).reshape(shape)
    linear = np.zeros((count, m, size), np.int32)
    for k in range(m):
        lines = np.moveaxis(rest, m - k, 1).reshape(count, size, -1)
        linear[:, k] = _most_common((lines - lines[:, :1]) % q)
    constant = _most_common((received.astype(np.int32) - numbering.evaluate(cosets, linear)) % q)
    linear[:, 0] += constant[:, None]
    numbers = numbering.coset_numbers(cosets)
    return np.where(
        numbers < 0, -1, numbers * numbering.coset_size + numbering.linear_numbers(linear)
    )


def _anchored(tables: IntArray, anchor: int, q: int) -> IntArray:
    """Dephased about the entry (anchor, anchor).

    An error spoils at most two such anchors, so one of any 2w + 1 has a clean row and column,
    and there w errors show as exactly w wrong entries.
    """
    return dephase(np.roll(tables, (-anchor, -anchor), (-2, -1)), q)


def _vote_among_listed(numbering: Numbering, slices: IntArray) -> IntArray:
    radius, size, q = slice_radius(numbering), numbering.order, numbering.q
    candidates = np.concatenate([0 * numbering.term_list[:1], numbering.term_list])
    values = np.unique([_anchored(candidates, anchor, q) for anchor in range(size)])
    agreements = np.zeros((len(slices) * slices.shape[1], len(candidates)), np.float32)
    for anchor in range(2 * math.ceil(radius) - 1):
        seen, known = (
            (_anchored(tables, anchor, q)[..., 1:, 1:, None] == values)
            .reshape(-1, (size - 1) ** 2 * len(values))
            .astype(np.float32)
            for tables in (slices, candidates)
        )
        np.maximum(agreements, seen @ known.T, out=agreements)
    weights = np.maximum(0, agreements - ((size - 1) ** 2 - radius))
    return candidates[weights.reshape(*slices.shape[:2], -1).sum(axis=1).argmax(axis=1)]


def _vote_by_repair(numbering: Numbering, slices: IntArray) -> IntArray:
    radius, size, q = int(slice_radius(numbering)), numbering.order, numbering.q
    alphabet = numbering.family.terms.alphabet
    # Few slices leave time to try beyond the radius. Such finds only break ties in the vote.
    thorough = slices.shape[1] * size**4 <= 2**21
    reach = (size + 1) // 2 if thorough else radius
    winners = np.zeros((len(slices), size, size), slices.dtype)
    for winner, own in zip(winners, slices, strict=True):
        terms, errors = np.zeros(own.shape, np.int32), np.full(len(own), reach)
        for anchor in range(2 * reach - 1):
            seen = _anchored(own, anchor, q)
            repaired, is_butson = repair(unit_roots(q)[seen], alphabet, q, size if thorough else 1)
            for guess, valid in ((0 * seen, True), (repaired, is_butson)):
                wrong = (guess != seen).sum(axis=(1, 2))
                better = valid & (wrong < errors)
                errors[better] = wrong[better]
                terms[better] = _anchored(guess[better], -anchor, q)
        votes: Counter[bytes] = Counter()
        for term, count in zip(terms, errors.tolist(), strict=True):
            votes[term.tobytes()] += max(0, radius - count) * (len(own) + 1) + (count < reach)
        winner[:] = np.frombuffer(votes.most_common(1)[0][0], np.int32).reshape(size, size)
    return winners


def repair(matrices: Array, alphabet: int, q: int, rounds: int) -> tuple[IntArray, Array]:
    """The phases modulo q of X^-H, rounded to the terms' alphabet, and which are then Butson.

    Each further round first moves the entries of X that disagree most with X^-H towards it.
    """
    size = matrices.shape[-1]
    phases, good = np.zeros(matrices.shape, np.int32), np.zeros(len(matrices), bool)
    left = np.arange(len(matrices))
    for _ in range(rounds):
        # (X X^H)^-1 X is X^-H; the small ridge only keeps a singular X from raising.
        gram = matrices @ matrices.conj().swapaxes(-1, -2) + 1e-9 * np.eye(size)
        angles = np.angle(np.linalg.solve(gram, matrices))
        phases[left] = np.rint(angles * (alphabet / (2 * np.pi))) % alphabet
        good[left] = looks_butson(phases[left], alphabet)
        keep = ~good[left]
        if not keep.any():
            break
        left, matrices, wanted = left[keep], matrices[keep], np.exp(1j * angles[keep])
        apart = np.abs(wanted - matrices)
        matrices = np.where(apart > 0.7 * apart.max(axis=(1, 2), keepdims=True), wanted, matrices)
    return phases * (q // alphabet), good


def looks_butson(phases: IntArray, q: int) -> Array:
    """For a stack of tables, in floating point. The exact test comes when a term is ranked."""
    values = unit_roots(q)[phases]
    gram = values @ values.conj().swapaxes(-1, -2) - phases.shape[-1] * np.eye(phases.shape[-1])
    return np.abs(gram).max(axis=(-1, -2)) < 1e-6


def _most_common(values: IntArray) -> IntArray:
    """Along the last axis: a value that fills more than half of it, if there is one."""
    middle = values.shape[-1] // 2
    return np.partition(values, middle, axis=-1)[..., middle]
