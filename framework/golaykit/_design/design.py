"""`design`: what can be built at or near a size, a length and an alphabet."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Literal

import attrs
import numpy as np

from golaykit._base import limits
from golaykit._base.arrays import as_alphabet, as_integer
from golaykit._codes.claim import as_sides
from golaykit._design.query import Query
from golaykit._design.result import Candidate, Design
from golaykit._design.theorems import obstacle
from golaykit._host.registry import Registry, registry_or_default

MAX_LENGTH = 2**40
NEAREST_LISTED = 6


def design(
    size: int | None,
    length: int | Sequence[int],
    q: int | None = None,
    sets: int | Literal["all"] = 1,
    *,
    top: int | None = None,
    registry: Registry | None = None,
) -> Design:
    """Find a construction for complementary sets of a given size and length.

    The installed constructions are combined as needed. No sequence is computed: `build` makes the
    code of a candidate's config, and `run` proves it and writes it.

    Parameters
    ----------
    size : int or None
        The number of sequences in a set. None asks for the smallest set of exactly this length.
    length : int or tuple of int
        The number of symbols in a sequence, or the sides of an array. With length 1 and
        ``sets=size``, the result is a Butson-Hadamard matrix.
    q : int, optional
        The size of the alphabet: 2 for BPSK, 4 for QPSK. By default, the least that is found.
    sets : int or "all"
        The number of mutually orthogonal sets, such as one for each transmitter. ``"all"`` asks
        for a complete code, which has as many sets as each has sequences.
    top : int, optional
        How many candidates of this size to list, with the nearest lengths after an exact match.
        By default only the exact matches, or the 6 nearest lengths if there is none.
    registry : Registry, optional
        The plugins to use; by default the installed ones.

    Returns
    -------
    Design

    Examples
    --------
    >>> import golaykit
    >>> answer = golaykit.design(8, 3300, q=2)
    >>> answer.status
    'exact'
    >>> golaykit.build(answer.config)
    <Code: complementary sequence set of size 8, length 3300, q = 2>
    >>> [(each.size, each.length) for each in golaykit.design(2, 48, q=2, top=2).candidates]
    [(2, 52), (2, 40), (4, 48)]
    >>> golaykit.build(golaykit.design(2, (12, 8)).config).arrays().shape
    (2, 12, 8)
    """
    sides, length = _sides_and_length(length)
    length = _count(length, "length", 1, MAX_LENGTH)
    is_complete = isinstance(sets, str) and sets == "all"
    number = None if is_complete else _count(sets, "sets", 1, limits.MATRIX_ORDER)
    top = None if top is None else as_integer(top, "top", minimum=1)
    query = Query(
        registry_or_default(registry), None if q is None else as_alphabet(q), number, sides
    )
    if size is not None:
        size = _count(size, "size", 2, limits.MATRIX_ORDER)
    elif (size := query.smallest_size(max(number or 2, 2), length)) is None:
        reason = "no installed plugin offers this length at the sizes that were tried"
        return Design("no construction here", reason, [], query.faults)

    theorem = obstacle(query.request(size, length))
    if exact := [] if theorem else query.exact(size, length):
        others = _nearest(query, size, length, (top or 0) - len(exact))
        return Design("exact", "", (exact + others)[:top], query.faults)
    if theorem and sides and query.can_have(size):
        theorem = f"row by row, the arrays would be sequences of length {length:,}, and {theorem}"
    reason = theorem or _why_not_found(query)
    candidates = _ways_out(query, size, length, top or NEAREST_LISTED)
    request = query.request(size, length)
    z_pair = query.with_zone(size, length) if (size, request.sets, sides) == (2, 1, None) else None
    if sides and query.has(wider := attrs.evolve(request, q=None)):
        least = Query(registry_or_default(registry), None, wider.sets, sides).exact(size, length)
        candidates += [attrs.evolve(each, exact=False) for each in least[:1]]
    near = query.approximation(request) or query.approximation(attrs.evolve(request, q=None))
    status = "impossible" if theorem else "no construction here"
    return Design(status, reason, candidates, query.faults, z_pair, near)


def _sides_and_length(length: Any) -> tuple[tuple[int, ...] | None, Any]:
    """A length, or the sides of an array. A single side is a length."""
    if isinstance(length, str) or not np.iterable(length):
        return None, length
    sides = tuple(length)
    sides = sides if len(sides) == 1 else as_sides(sides, "length") or ()
    if len(sides) > 1:
        limits.refuse_above(
            limits.ARRAY_ELEMENTS, math.prod(sides), "the size of the array", key="length"
        )
    return (None, sides[0]) if len(sides) == 1 else (sides, math.prod(sides))


def _nearest(query: Query, size: int, length: int, count: int) -> list[Candidate]:
    if query.array:
        return query.nearest_shapes(size, count)
    return query.nearest_lengths(size, length, count)


def _count(value: object, key: str, minimum: int, maximum: int) -> int:
    number = as_integer(value, key, minimum=minimum)
    what = "the number of sets" if key == "sets" else f"the {key}"
    limits.refuse_above(maximum, number, what, key=key)
    return number


def _why_not_found(query: Query) -> str:
    if query.faults:
        return "a plugin failed, so the search is not complete"
    if not query.is_complete:
        return "such a set may exist, but the search stopped before it had tried every combination"
    return "no installed plugin offers it, and no theorem here rules it out"


def _ways_out(query: Query, size: int, length: int, count: int) -> list[Candidate]:
    """The nearest lengths of this size, and the smallest larger size of this length."""
    candidates = _nearest(query, size, length, count)
    if larger := query.smallest_size(size + 1, length):
        candidates += [attrs.evolve(each, exact=False) for each in query.exact(larger, length)[:1]]
    if not candidates:
        sizes = (other for other in range(size + 1, limits.MATRIX_ORDER + 1))
        if other := next(filter(query.can_have, sizes), None):
            candidates = _nearest(query, other, length, min(count, 3))
    return candidates
