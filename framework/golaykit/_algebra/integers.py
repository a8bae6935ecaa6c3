"""Factors and digits of small integers. These need no galois, whose import takes a second."""

from __future__ import annotations

import math
from functools import lru_cache


@lru_cache(maxsize=1024)
def prime_factors(number: int) -> tuple[int, ...]:
    """The distinct primes that divide `number`, ascending."""
    primes = []
    candidate = 2
    while candidate * candidate <= number:
        if number % candidate == 0:
            primes.append(candidate)
            while number % candidate == 0:
                number //= candidate
        candidate += 1
    return (*primes, number) if number > 1 else tuple(primes)


def is_prime(number: int) -> bool:
    """Whether a small integer is a prime."""
    return prime_factors(number) == (number,)


def digit_system(size: int) -> tuple[int, int]:
    """The base and the number of digits of a stage: (p, n) if size = p^n, else (size, 1)."""
    primes = prime_factors(size)
    if len(primes) != 1:
        return size, 1
    return primes[0], round(math.log(size, primes[0]))


def is_primitive_root(root: int, p: int) -> bool:
    return root % p != 0 and all(pow(root, (p - 1) // f, p) != 1 for f in prime_factors(p - 1))


def least_primitive_root(p: int) -> int:
    return next(root for root in range(1, p) if is_primitive_root(root, p))


@lru_cache(maxsize=4096)
def can_cancel(size: int, q: int) -> bool:
    """Whether `size` q-th roots of unity can sum to 0 (Lam and Leung)."""
    sums = 1  # Bit n is set if n is a sum of primes that divide q.
    for prime in prime_factors(q):
        while prime <= size:
            sums |= sums << prime
            prime *= 2
    return bool(sums >> size & 1)
