"""What the constructions share: checking their inputs, and reading them in blocks."""

import numpy as np

from golaykit import Claim, Code, Construction, GolaykitError


def complementary(part: Construction, key: str) -> Code:
    """The code of an input, which must be complementary at every shift."""
    code = part.code()
    if code.claim != Claim():
        raise GolaykitError(f"must be complementary at every shift, not a {code.title}", key=key)
    return code


def widened(phases: np.ndarray, q: int, multiple: int) -> np.ndarray:
    """The same symbols as phases modulo a multiple of q, in a type that holds the sum of two."""
    wide = phases.astype(np.min_scalar_type(2 * multiple - 1), copy=False)
    return wide if q == multiple else wide * (multiple // q)


def add_phases(first: np.ndarray, second: np.ndarray, q: int) -> np.ndarray:
    """The sum modulo q of phases from `widened`."""
    total = first + second
    # Below q the difference wraps round to a large number. This is far quicker than a remainder.
    return np.minimum(total, total - total.dtype.type(q), out=total)


def split_into_blocks(start: int, stop: int, width: int) -> list[tuple[range, range]]:
    """A range of positions as at most three rectangles: (which blocks, where within each)."""
    pieces = []
    while start < stop:
        block, offset = divmod(start, width)
        count = (stop - start) // width if offset == 0 else 0
        within = range(offset, min(width, offset + stop - start))
        pieces.append((range(block, block + max(count, 1)), within))
        start += max(count, 1) * len(within)
    return pieces


def divisors(number: int) -> list[int]:
    """All divisors, in ascending order."""
    found, prime = [1], 2
    while number > 1:
        prime = number if prime * prime > number else prime
        multiples = found
        while number % prime == 0:
            number //= prime
            multiples = [divisor * prime for divisor in multiples]
            found = found + multiples
        prime += 1
    return sorted(found)
