"""What the rest of the core may know about a code. As methods, these would be public."""

from __future__ import annotations

from collections.abc import Iterator

from golaykit._base.arrays import IntArray
from golaykit._codes.code import Code, DigitTable
from golaykit._codes.indexing import batch_spans


def origin(code: Code, row: int, member: int) -> tuple[Code, int, int]:
    """The code from which a member was selected, and the member's place in it."""
    return code._origin(row, member)


def proof_set(code: Code) -> Code:
    """The code whose check vouches for this one: for a lone sequence, a set that it leads."""
    return code._proof_set()


def digit_tables(code: Code, row: int, member: int) -> list[DigitTable] | None:
    """Small tables over the digits of the position whose sum is a member, if it has them."""
    return code._digit_tables(row, member)


def is_in_memory(code: Code) -> bool:
    """Whether all its phases have been computed."""
    return "phases" in vars(code)


def batches(code: Code) -> Iterator[tuple[range, range, int, IntArray]]:
    """All phases in the blocks of `Code.blocks`, as (rows, members, start, three axes)."""
    for rows, members, start, stop in batch_spans(code.grid, code._batch_width()):
        yield rows, members, start, code.block(rows, members, start, stop)
