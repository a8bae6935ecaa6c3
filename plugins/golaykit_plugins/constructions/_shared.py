"""What the constructions share: checking their inputs, and reading them in blocks."""

import math
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import groupby
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from golaykit import Claim, Code, Construction, GolaykitError, Request, option
from golaykit.toolkit import limits
from golaykit_plugins.constructions._stages import taps
from golaykit_plugins.seeds.tables import read_table

_MAX_PRIME = 4096


def complementary(part: Construction, key: str) -> Code:
    """The code of an input, which must be complementary at every shift."""
    code = part.code()
    if not (code.claim and code.claim.is_complementary):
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


@lru_cache(maxsize=4096)
def divisors(number: int) -> tuple[int, ...]:
    """The divisors, ascending. Prime factors above the largest order of a matrix stay together."""
    found, prime = [1], 2
    while number > 1:
        prime = number if prime * prime > number or prime > _MAX_PRIME else prime
        multiples = found
        while number % prime == 0:
            number //= prime
            multiples = [divisor * prime for divisor in multiples]
            found = found + multiples
        prime += 1
    return tuple(sorted(found))


def has_alphabet(request: Request, q: int) -> bool:
    """Whether the q-th roots of unity are within the alphabet of a request."""
    return request.q is None or request.q % q == 0


def shape_of(sets: int, size: int, length: int) -> tuple[int, ...]:
    """The shape of a code. A single set has no axis for the sets."""
    return (size, length) if sets == 1 else (sets, size, length)


def read_over(q: int, code: Code, rows: ArrayLike, members: ArrayLike, span: range) -> np.ndarray:
    """A block as `widened` gives it. A row or a member that repeats is computed only once."""
    (rows, row_of), (members, member_of) = (
        np.unique(np.asarray(indices), return_inverse=True) for indices in (rows, members)
    )
    block = code.block(rows.tolist(), members.tolist(), span.start, span.stop)
    return widened(block, code.q, q)[np.ix_(row_of, member_of)]


def read_in_blocks(
    rectangle: Callable[[np.ndarray, np.ndarray, range, range], np.ndarray], width: int
) -> Callable[[list[int], list[int], int, int], np.ndarray]:
    """The `read` of a code whose sequences are rows of blocks, each of `width` symbols.

    `rectangle(rows, members, blocks, within)` gives the phases with these four axes.
    """

    def read(rows: list[int], members: list[int], start: int, stop: int) -> np.ndarray:
        pieces = [
            rectangle(np.array(rows), np.array(members), *spans).reshape(
                len(rows), len(members), -1
            )
            for spans in split_into_blocks(start, stop, width)
        ]
        return pieces[0] if len(pieces) == 1 else np.concatenate(pieces, axis=-1)

    return read


def short_code(phases: ArrayLike, q: int) -> Code:
    """A short set with its stage. It is proved with the code that it becomes a part of."""
    held = np.asarray(phases, np.uint8)

    def read(rows: list[int], members: list[int], start: int, stop: int) -> np.ndarray:
        return held[None][np.ix_(rows, members)][..., start:stop]

    code = Code.lazy(read, held.shape, q, stages=lambda: taps(code))
    return code


def array_code(make: Callable[[], np.ndarray], grid: Sequence[int], q: int, claim: Claim) -> Code:
    """A code whose phases are made whole, when they are first needed."""
    limits.refuse_above(limits.ARRAY_ELEMENTS, grid[-1], "the size of the array")
    held = cache(lambda: make().reshape(-1, *grid[-2:]))

    def read(rows: list[int], members: list[int], start: int, stop: int) -> np.ndarray:
        return held()[..., start:stop][np.ix_(rows, members)]

    return Code.lazy(read, grid, q, claim=claim)


def along_axes(phases: np.ndarray, digits: Sequence[tuple[int, int]]) -> np.ndarray:
    """The last axis with its digits sorted by axis. Each is (base, axis), the slowest first."""
    digits = [digit for digit in digits if digit[0] > 1]
    order = sorted(range(len(digits)), key=lambda place: digits[place][1])
    split = phases.reshape(-1, *(base for base, _ in digits))
    return split.transpose(0, *(place + 1 for place in order)).reshape(phases.shape)


def sides_option(example: list[int]) -> Any:
    return option("The sides of the array, such as [12, 8].", example=example)


def require_sides(sides: Sequence[int], key: str, fewest: int = 2) -> None:
    if not fewest <= len(sides) <= limits.ARRAY_AXES or min(sides) < 1:
        cause = f"must be from {fewest} to {limits.ARRAY_AXES} sides, each at least 1"
        raise GolaykitError(cause, key=key)
    limits.refuse_above(limits.ARRAY_ELEMENTS, math.prod(sides), "the size of the array", key=key)


def listed(parts: Sequence[Construction]) -> str:
    """The descriptions of some inputs, as one phrase. Equal neighbours are counted."""
    runs = [(words, len(list(run))) for words, run in groupby(map(str, parts))]
    items = [f"({words})" if count == 1 else f"{count} times ({words})" for words, count in runs]
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def seed(table: str, number: int, key: str, missing: str) -> tuple[str, ...]:
    """A line of a table of seeds. `missing` says what is absent, with {} for the number."""
    lines = read_table(table)
    if number not in lines:
        cause = f"{missing.format(number)} is included; {key} can be {', '.join(map(str, lines))}"
        advice = "The construction `file` takes sequences from your own table"
        raise GolaykitError(f"{cause}. {advice}", key=key)
    return lines[number]


def pair(part: Construction, key: str) -> Code:
    """The code of an input whose first set must be a Golay pair."""
    code = complementary(part, key)
    if code.grid[1] != 2:
        raise GolaykitError(f"must be a pair, not a set of size {code.grid[1]}", key=key)
    return code
