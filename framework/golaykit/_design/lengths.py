"""Which lengths are worth asking for, since there are too many to ask for all.

Small sets exist at few lengths: short ones, and products of small primes. Those are the "round"
lengths here. Sets that are themselves sums exist at many more.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from golaykit._algebra.integers import is_prime, prime_factors
from golaykit._base.arrays import IntArray

SHORT = 512
"""Every length up to this one is round."""
_PRIMES_OF_PAIRS = (2, 3, 5, 11, 13)
_MAX_KERNEL = 32
_MAX_REMAINDERS = 256
_SIDE_REACH = 16


def round_lengths(size: int, largest: int) -> IntArray:
    """The round lengths for sets of this size, from 1 to `largest`."""
    lengths = _round_below(prime_factors(size), 2 ** largest.bit_length())
    return lengths[: np.searchsorted(lengths, largest, "right")]


def shorter_parts(size: int, sets: int, total: int) -> Iterator[int]:
    """Lengths for the shorter of two parts of this size, whose lengths add up to `total`."""
    lengths = round_lengths(size, total - 1)
    shorter = lengths[2 * lengths <= total]
    longer = lengths[np.searchsorted(lengths, total - shorter).clip(max=len(lengths) - 1)]
    yield from shorter[shorter + longer == total].tolist()
    can_be_a_sum = size >= 2 * sets and not is_prime(size)
    if can_be_a_sum and total > SHORT:
        # The longer part is then a multiple of a power of 2, so it may be a short set, scaled.
        step = 2 ** (total.bit_length() // 2)
        yield from range(total % step or step, total // 2, step)[:_MAX_REMAINDERS]
        yield from range(1, _MAX_REMAINDERS)


def every_length_around(length: int) -> Iterator[int]:
    """Other lengths above 1, nearest first, up to a distance of `SHORT`."""
    distances = range(1, SHORT + 1)
    both_sides = itertools.chain.from_iterable((length - d, length + d) for d in distances)
    return (other for other in both_sides if other > 1)


def shapes_around(sides: tuple[int, ...]) -> list[tuple[int, ...]]:
    """Other sides, of which one or two differ, nearest first. On a tie, the fewer elements."""
    found = set()
    steps = range(-_SIDE_REACH, _SIDE_REACH + 1)
    for axes in itertools.combinations(range(len(sides)), 2):
        for changes in itertools.product(steps, repeat=2):
            moved = dict(zip(axes, changes, strict=True))
            found.add(tuple(side + moved.get(axis, 0) for axis, side in enumerate(sides)))
    others = (each for each in found - {sides} if min(each) > 0)
    return sorted(others, key=lambda each: (math.dist(each, sides), math.prod(each), each))


def round_lengths_around(size: int, length: int) -> Iterator[int]:
    """Other round lengths above 1, nearest first."""
    lengths = round_lengths(size, max(length * max(size, 4), SHORT))[1:]
    below, above = lengths[lengths < length][::-1], lengths[lengths > length]
    return heapq.merge(map(int, below), map(int, above), key=lambda other: abs(other - length))


@lru_cache(maxsize=64)
def _round_below(primes_of_size: tuple[int, ...], bound: int) -> IntArray:
    odd_primes = [prime for prime in primes_of_size if prime > 2]
    found = [np.arange(1, SHORT + 1), _multiples(np.arange(1, _MAX_KERNEL + 1), odd_primes, bound)]
    # An odd size above 3 may be a union of pairs and triads.
    if primes_of_size != (3,):
        found.append(_multiples(np.array([1]), sorted({*_PRIMES_OF_PAIRS, *odd_primes}), bound))
    lengths = np.sort(np.concatenate(found))
    return lengths[np.diff(lengths, prepend=0) > 0]


def _multiples(lengths: IntArray, primes: list[int], bound: int) -> IntArray:
    """The lengths times all products of these primes, up to the bound."""
    lengths = lengths.astype(np.int64)
    for prime in primes:
        powers = [lengths]
        while len(powers[-1]):
            powers.append(powers[-1][powers[-1] <= bound // prime] * prime)
        lengths = np.concatenate(powers)
    return lengths
