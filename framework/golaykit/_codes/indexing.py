"""Which rows, members and positions an index or a batch stands for."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from typing import Any

from golaykit._base.errors import brief


def three_keys(key: Any, shape: tuple[int, ...]) -> list[Any]:
    """A NumPy-style index of `shape` as one key each for the row, the member and the position."""
    keys = list(key) if isinstance(key, tuple) else [key]
    gap = next((i for i, k in enumerate(keys) if k is Ellipsis), len(keys))
    del keys[gap : gap + 1]
    if len(keys) > len(shape):
        raise IndexError(f"{len(keys)} indices for a code of shape {shape}")
    keys[gap:gap] = [slice(None)] * (len(shape) - len(keys))
    return [0] * (3 - len(keys)) + keys


def span(key: Any, size: int) -> range:
    """The indices that an integer or a slice takes from an axis."""
    if isinstance(key, slice):
        return range(size)[key]
    try:
        index = operator.index(key)
    except TypeError:
        raise IndexError(f"a code takes integers and slices, not {brief(key)}") from None
    if not -size <= index < size:
        raise IndexError(f"index {index} is outside an axis of size {size}")
    return range(index % size, index % size + 1)


def checked_indices(indices: Sequence[int], size: int) -> list[int]:
    """The indices as plain integers, if all of them lie on an axis of this size."""
    found = list(map(operator.index, indices))
    if found and not 0 <= min(found) <= max(found) < size:
        raise IndexError(f"the indices {brief(found)} are not all from 0 to {size - 1}")
    return found


def batch_spans(grid: tuple[int, ...], symbols: int) -> Iterator[tuple[range, range, int, int]]:
    """Cover a code in order with blocks of about `symbols`, as (rows, members, start, stop)."""
    rows, members, length = grid
    width = min(length, symbols)
    member_step = max(1, symbols // length)
    row_step = max(1, member_step // members)
    for row in range(0, rows, row_step):
        some_rows = range(row, min(row + row_step, rows))
        for member in range(0, members, member_step):
            some_members = range(member, min(member + member_step, members))
            for start in range(0, length, width):
                yield some_rows, some_members, start, min(start + width, length)
