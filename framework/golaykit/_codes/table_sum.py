"""The one evaluator: a sum of small tables modulo q, on every point of a grid of digits.

The axes are split into high ones, which number the rows of the result, and low ones, which
run along a row. Each table depends on few high axes, so a group of tables gives only a few
distinct rows, its patterns. A row of the result is a sum of one pattern from each group. The
work is then copying and adding whole rows, in pieces that stay in the cache.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from golaykit._base.arrays import IntArray, phase_dtype
from golaykit._base.threads import share

_SHORTEST_ROW = 256
_LONGEST_ROW = 2**15
_PIECE_BYTES = 2**20
# Patterns lie in fresh memory, whose page faults cost many passes; so keep them few.
_ROWS_A_PATTERN = 48
_LISTING_COST = 40
_THREAD_BYTES = 2**23


class _Plan(NamedTuple):
    """Axes below `split` are high. Sets of high axes are bit masks."""

    cost: float
    split: int
    groups: list[tuple[int, list[IntArray]]]
    row_constants: list[IntArray]


def table_sum(tables: Sequence[IntArray], shape: tuple[int, ...], q: int) -> IntArray:
    """The sum modulo q of `tables`, which hold phases and broadcast to `shape`."""
    ring = _Ring(q)
    tables = [table.astype(ring.dtype, copy=False) for table in tables]
    return _sum(tables, shape, ring).astype(phase_dtype(q), copy=False)


class _Ring:
    """Addition modulo q in the narrowest type, with no division."""

    def __init__(self, q: int) -> None:
        self.q = q
        self._power_of_two = q & (q - 1) == 0
        self.dtype: np.dtype[Any] = phase_dtype(q if self._power_of_two else 2 * q)
        self._modulus = self.dtype.type(q - 1 if self._power_of_two else q)

    def add(
        self,
        x: IntArray,
        y: IntArray,
        out: IntArray | None = None,
        spare: IntArray | None = None,
        last: bool = True,
    ) -> IntArray:
        """x + y. `spare` is scratch space. Modulo a power of 2, only a `last` sum is reduced."""
        if self.q == 2:
            return np.bitwise_xor(x, y, out=out)
        total = np.add(x, y, out=out)
        if self._power_of_two:
            return np.bitwise_and(total, self._modulus, out=total) if last else total
        # Below q the difference wraps round to a large number, so the minimum is the remainder.
        return np.minimum(total, np.subtract(total, self._modulus, out=spare), out=total)


def _sum(tables: Sequence[IntArray], shape: tuple[int, ...], ring: _Ring) -> IntArray:
    plan = _best_plan(tables, shape)
    high, low = shape[: plan.split], shape[plan.split :]
    if not high:
        return _patterns(tables, high, low, ring).reshape(shape)
    terms = sorted((_patterns(group, high, low, ring) for _, group in plan.groups), key=np.size)
    choices = None
    if plan.row_constants:
        of_rows = [table.reshape(table.shape[: plan.split]) for table in plan.row_constants]
        constants = _sum(of_rows, high, ring)
        *own, width = terms[0].shape
        if math.prod(own) * ring.q * 8 <= constants.size:
            # Cheaper to list each pattern with every constant than to add one to every row.
            every = np.arange(ring.q, dtype=ring.dtype)[:, None]
            terms[0] = ring.add(terms[0][..., None, :], every).reshape(-1, width)
            choices = _numbering(tuple(own), high).reshape(high) * ring.q + constants
        else:
            terms.append(constants[..., None])
    return _assemble(terms, choices, high, ring).reshape(shape)


def _best_plan(tables: Sequence[IntArray], shape: tuple[int, ...]) -> _Plan:
    total = math.prod(shape)
    if total <= 8 * _SHORTEST_ROW or len(shape) == 1:
        return _Plan(0, 0, [], [])
    masks = [sum(1 << axis for axis, n in enumerate(table.shape) if n > 1) for table in tables]
    splits: list[int] = []
    width = 1
    for split in range(len(shape) - 1, 0, -1):
        width *= shape[split]
        if width > _LONGEST_ROW and splits:
            break
        if width >= _SHORTEST_ROW or split == 1:
            splits.append(split)
    # Planning is itself work, so try a few widths, around the square root for small sums.
    target = min(4096, math.isqrt(total))
    splits.sort(key=lambda split: abs(math.log(math.prod(shape[split:]) / target)))
    best = _plan(tables, masks, shape, splits[0])
    # One group with few patterns costs 3 passes a symbol, and no other width can do much better.
    for split in splits[1:3] if total > 2**20 and best.cost > 3.5 * total else ():
        best = min(best, _plan(tables, masks, shape, split), key=lambda plan: plan.cost)
    return best


def _plan(
    tables: Sequence[IntArray], masks: list[int], shape: tuple[int, ...], split: int
) -> _Plan:
    """Group the tables for one split, and estimate the cost in passes over one symbol."""
    rows, width = math.prod(shape[:split]), math.prod(shape[split:])
    all_high = (1 << split) - 1

    counts: dict[int, int] = {}

    def count(mask: int) -> int:
        if mask not in counts:
            counts[mask] = math.prod([shape[axis] for axis in range(split) if mask >> axis & 1])
        return counts[mask]

    groups: list[tuple[int, list[IntArray]]] = []
    looked_up = 0
    in_rows = [(m & all_high, t) for m, t in zip(masks, tables, strict=True) if m >> split]
    for mask, table in sorted(in_rows, key=lambda item: -item[0].bit_count()):
        looked_up += count(mask)
        joined = [(count(mask | other), i) for i, (other, _) in enumerate(groups)]
        fitting = [
            (n, i) for n, i in joined if n * _ROWS_A_PATTERN <= rows or n == count(groups[i][0])
        ]
        if fitting:
            i = min(fitting, key=lambda item: item[0] / count(groups[item[1]][0]))[1]
            groups[i] = groups[i][0] | mask, [table, *groups[i][1]]
        else:
            groups.append((mask, [table]))
    if not groups:
        groups.append((0, []))
    constants = [table for mask, table in zip(masks, tables, strict=True) if not mask >> split]
    listed = sum(count(mask) for mask, _ in groups)
    cost = width * (25 * looked_up + _LISTING_COST * listed) + rows * (3 * width + 600) * len(
        groups
    )
    return _Plan(cost, split, groups, constants)


def _patterns(
    tables: Sequence[IntArray], high: tuple[int, ...], low: tuple[int, ...], ring: _Ring
) -> IntArray:
    """The sum of `tables` with the low axes joined into one, over the high axes that they use."""
    total: IntArray = np.zeros((1,) * len(high) + (math.prod(low),), ring.dtype)
    for table in tables:
        total = ring.add(total, _spread(table, len(high), low))
    return total


def _spread(table: IntArray, split: int, low: tuple[int, ...]) -> IntArray:
    """A table with its low axes filled out and joined."""
    own_high, own_low = table.shape[:split], table.shape[split:]
    run = 1
    for own, size in zip(reversed(own_low), reversed(low), strict=True):
        if (own > 1) != (own_low[-1] > 1):
            break
        run *= size
    # Broadcasting copies runs of the last axes, which beats a look-up unless they are short.
    if run >= 16:
        return np.broadcast_to(table, own_high + low).reshape(*own_high, -1)
    return table.reshape(*own_high, -1).take(_numbering(own_low, low), axis=-1, mode="clip")


def _numbering(own: tuple[int, ...], shape: tuple[int, ...]) -> IntArray:
    """For each point of `shape` in order, its number in a table of shape `own`."""
    numbers = np.empty(shape, np.intp)
    numbers[...] = np.arange(math.prod(own)).reshape(own)
    return numbers.reshape(-1)


def _assemble(
    terms: list[IntArray], choices: IntArray | None, high: tuple[int, ...], ring: _Ring
) -> IntArray:
    """The sum of terms that broadcast to the rows. With `choices`, the first is a list of rows."""
    out = np.empty((*high, terms[0].shape[-1]), ring.dtype)
    first = terms[0] if choices is not None else np.broadcast_to(terms[0], out.shape)
    others = [np.broadcast_to(term, out.shape) for term in terms[1:]]
    # What takes a single pass gains nothing from the cache, and more from fewer calls.
    single = not others or (ring.q == 2 and len(others) == 1 and choices is None)
    pieces = _pieces(high, max(1, _PIECE_BYTES * (2 if single else 1) // out.strides[-2]))

    def fill(start: int, stop: int) -> None:
        scratch = np.empty_like(out[pieces[0]])
        for piece in pieces[start:stop]:
            target = out[piece]
            if choices is None:
                total = first[piece]
            else:
                # mode="clip" only spares NumPy a buffered copy: every choice is in range.
                total = first.take(choices[piece], 0, target, "clip")
            for term in others:
                total = ring.add(
                    total, term[piece], target, scratch[: len(target)], term is others[-1]
                )
            if total is not target:
                target[...] = total

    share(fill, len(pieces), worthwhile=out.nbytes >= _THREAD_BYTES)
    return out


def _pieces(high: tuple[int, ...], rows: int) -> list[tuple[Any, ...]]:
    """Indices that cut the rows into runs of at most `rows`, in order."""
    axis = len(high) - 1
    while axis > 0 and high[axis] <= rows:
        rows //= high[axis]
        axis -= 1
    spans = [slice(start, start + rows) for start in range(0, high[axis], rows)]
    return list(itertools.product(*map(range, high[:axis]), spans))
