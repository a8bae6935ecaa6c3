"""Orrick's switching: negating a part of a real Hadamard matrix so that it stays Hadamard.

A *quadruple* is four rows whose entrywise product is as nearly constant as the order allows. If 8
divides the order it is constant (a closed quadruple); otherwise it has four *odd columns* of the
other sign (a Hall set). The remaining columns fall into four classes, equal up to sign on the four
rows. A switch negates the rows on one class; all four choices give equivalent matrices.

What a seed gives is a stored format. It depends on the draws and on the lexicographic order of
the quadruples, and not on how they are found.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from golaykit import ButsonMatrix, GolaykitError
from golaykit.toolkit import (
    IntArray,
    as_integer,
    brief,
    dephase,
    limits,
    located_at,
    randomness,
    reduce_alphabet,
    track,
)

MAX_STEPS = 2**16
MAX_WORK = 2**30


class Switch(NamedTuple):
    """A quadruple of rows, or of columns."""

    of_columns: bool
    lines: tuple[int, ...]

    def applied_to(self, signs: IntArray) -> IntArray:
        """The switched matrix."""
        result = signs.copy()
        table = result.T if self.of_columns else result
        rows = np.array(self.lines)
        four = table[rows].astype(np.int32)
        product = four.prod(axis=0)
        is_odd = product * product.sum() < 0
        pattern = four[:, is_odd.argmin()]
        table[np.ix_(rows, np.flatnonzero(np.abs(pattern @ four) == 4))] *= -1
        # The rows whose odd columns made up for that class must follow it.
        follows = table[:, is_odd] @ (pattern @ four[:, is_odd]) != 0
        follows[rows] = False
        table[np.ix_(follows, is_odd)] *= -1
        return result


def switch(matrix: ButsonMatrix, steps: int = 1, seed: int = 0) -> ButsonMatrix:
    """A real Hadamard matrix after random switches, which mostly lead to another class.

    Parameters
    ----------
    matrix : ButsonMatrix
        A real Hadamard matrix of order N, up to the phases of its rows and columns. It needs four
        rows or columns whose product is constant, or constant but for four entries if N is 4
        modulo 8.
    steps : int
        The number of switches.
    seed : int
        The same seed gives the same matrix in every release.

    Returns
    -------
    ButsonMatrix
        Of order N, with q = 2.

    Examples
    --------
    >>> import golaykit
    >>> start = golaykit.matrix("field-hadamard", n=4)
    >>> len(golaykit.classify([start, switch(start)]))
    2
    """
    if not isinstance(matrix, ButsonMatrix):
        raise GolaykitError(f"must be a golaykit.ButsonMatrix, not {brief(matrix)}", key="matrix")
    steps, rng = as_integer(steps, "steps", 0), seeded(seed, "switch")
    limits.refuse_above(MAX_STEPS, steps, "the number of steps", key="steps")
    limits.refuse_above(MAX_WORK, steps * matrix.size**2, "steps x order^2", key="steps")
    with located_at("matrix"), track("Switching", steps) as advance:
        signs = signs_of(matrix)
        for _ in range(steps):
            chosen = next(switches(signs, rng), None)
            if chosen is None:
                raise GolaykitError(f"cannot be switched: {why_stuck(matrix.size)}")
            signs = chosen.applied_to(signs)
            advance(1)
    return ButsonMatrix(signs < 0, q=2)


def seeded(seed: int, purpose: str) -> np.random.Generator:
    """The generator of a caller's seed."""
    seed = as_integer(seed, "seed", 0)
    limits.refuse_above(2**128, seed, "the seed", key="seed")
    return randomness.stream(seed, purpose)


def signs_of(matrix: ButsonMatrix) -> IntArray:
    """The matrix as +1 and -1. It is dephased only if its entries are not all real."""
    phases, q = reduce_alphabet(matrix.phases, matrix.q)
    if q != 2:
        phases, q = reduce_alphabet(dephase(phases, q), q)
    if q != 2:
        raise GolaykitError(f"switching needs a real Hadamard matrix, and this one needs q = {q}")
    return 1 - 2 * phases.astype(np.int8)


def can_switch(matrix: ButsonMatrix) -> bool:
    """Whether a real matrix has a quadruple of rows or of columns."""
    signs = signs_of(matrix)
    return any(next(_quadruples(table), None) for table in (signs, signs.T))


def why_stuck(size: int) -> str:
    """What a matrix without a switch lacks, and the way out."""
    if size % 8 == 0:
        return (
            "no four rows or columns have a constant product. Start from a kronecker matrix "
            f"whose factors have the orders 2 and {size // 2}, which always has such rows"
        )
    if size == 2:
        return "it has fewer than four rows"
    return (
        "no four rows or columns have a product that is constant but for four entries. Start from "
        "another matrix of this order, or from an order that is a multiple of 8"
    )


def switches(signs: IntArray, rng: np.random.Generator) -> Iterator[Switch]:
    """Every switch of a matrix, lazily, in a random order that is drawn at the first one."""
    order = randomness.draw_permutation(rng, len(signs))
    columns_first = bool(rng.bit_generator.random_raw() & 1)
    for of_columns in (columns_first, not columns_first):
        for rows in _quadruples((signs.T if of_columns else signs)[order]):
            yield Switch(of_columns, tuple(sorted(order[rows].tolist())))


def _quadruples(signs: IntArray) -> Iterator[list[int]]:
    """The quadruples a < b < c < d, in lexicographic order.

    Cut the columns into one block more than there are odd columns. On some block the product of
    a and b then equals that of c and d up to sign, so only pairs with equal hashes are compared.
    """
    size = len(signs)
    odd_columns = 4 if size % 8 == 4 and size > 4 else 0
    first, second = np.triu_indices(size, 1)
    hashes = [_row_hashes(block) for block in np.array_split(signs, odd_columns + 1, axis=1)]
    links = [_next_equal(of_rows[first] ^ of_rows[second]) for of_rows in hashes]
    for pair in np.flatnonzero(np.any(links, axis=0)):
        a, b = int(first[pair]), int(second[pair])
        partners = set()
        for link in links:
            other = pair
            while other := link[other]:
                partners.add(other)
        later = sorted(other for other in partners if first[other] > b)
        if later:
            c, d = first[later], second[later]
            sums = (signs[a] * signs[b] * signs[c] * signs[d]).sum(axis=1)
            for found in np.flatnonzero(np.abs(sums) == size - 2 * odd_columns):
                yield [a, b, int(c[found]), int(d[found])]


def _row_hashes(block: IntArray) -> IntArray:
    """Hashes that ignore a row's sign, and whose XOR is the hash of the product of two rows."""
    weights = np.random.PCG64(0).random_raw(block.shape[1])
    return np.bitwise_xor.reduce((block != block[:, :1]) * weights, axis=1)


def _next_equal(keys: IntArray) -> IntArray:
    """For each key, the place of the next one that equals it, or 0."""
    order = np.argsort(keys, kind="stable")
    equal = keys[order[:-1]] == keys[order[1:]]
    following = np.zeros(len(keys), np.int32)
    following[order[:-1][equal]] = order[1:][equal]
    return following
