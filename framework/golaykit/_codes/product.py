"""Kronecker products of complete complementary codes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from golaykit._algebra.butson import ButsonMatrix
from golaykit._base import limits
from golaykit._base.arrays import IntArray, phase_dtype
from golaykit._codes.code import Code
from golaykit._codes.table_sum import table_sum


class MatrixCode(Code):
    """A Butson matrix as a complete code of length 1."""

    def __init__(self, matrix: ButsonMatrix) -> None:
        super().__init__("ccc", (matrix.size, matrix.size, 1), matrix.q)
        self._matrix = matrix

    def _read(self, rows: Sequence[int], members: Sequence[int], start: int, stop: int) -> IntArray:
        return self._matrix.phases[np.ix_(rows, members)][..., None]


class ProductCode(Code):
    """The Kronecker product of two complete codes on all three axes; `outer` varies slowest."""

    def __init__(self, outer: Code, inner: Code, q: int) -> None:
        shape = tuple(a * b for a, b in zip(outer.shape, inner.shape, strict=True))
        limits.refuse_above(limits.MATRIX_ORDER, shape[0], "the size of the product")
        limits.refuse_above(limits.LENGTH, shape[2], "the length of the product")
        super().__init__("ccc", shape, q)
        self._outer, self._inner = outer, inner

    def _digits(self) -> tuple[int, ...]:
        return tuple(n for n in self._inner._digits() + self._outer._digits() if n > 1) or (1,)

    def _read(self, rows: Sequence[int], members: Sequence[int], start: int, stop: int) -> IntArray:
        size, _, length = self._inner.shape
        outer_rows, inner_rows = np.divmod(rows, size)
        outer_members, inner_members = np.divmod(members, size)
        pieces = []
        for blocks, within in split_into_blocks(start, stop, length):
            outer = self._part(self._outer, outer_rows, outer_members, blocks)
            inner = self._part(self._inner, inner_rows, inner_members, within)
            shape = (len(rows), len(members), len(blocks), len(within))
            total = table_sum([outer[..., None], inner[:, :, None]], shape, self.q)
            pieces.append(total.reshape(*shape[:2], -1))
        return pieces[0] if len(pieces) == 1 else np.concatenate(pieces, axis=-1)

    def _part(self, code: Code, rows: IntArray, members: IntArray, span: range) -> IntArray:
        (rows, row_of), (members, member_of) = (
            np.unique(indices, return_inverse=True) for indices in (rows, members)
        )
        block = code._block(rows.tolist(), members.tolist(), span.start, span.stop)
        return widen(block, code.q, self.q)[np.ix_(row_of, member_of)]


class ConvertedCode(Code):
    """A complete code as another kind (its first row, or first member), or over a larger q."""

    def __init__(self, code: Code, kind: str, q: int) -> None:
        super().__init__(kind, code.shape[{"ccc": 0, "css": 1, "sequence": 2}[kind] :], q)
        self._code = code

    def _digits(self) -> tuple[int, ...]:
        return self._code._digits()

    def _proof_set(self) -> Code:
        return ConvertedCode(self._code, "css", self.q) if self.kind == "sequence" else self

    def _read(self, rows: Sequence[int], members: Sequence[int], start: int, stop: int) -> IntArray:
        return widen(self._code._block(rows, members, start, stop), self._code.q, self.q)


def widen(phases: IntArray, q: int, multiple: int) -> IntArray:
    """The same roots of unity as phases modulo a multiple of q."""
    return phases if q == multiple else phases.astype(phase_dtype(multiple)) * (multiple // q)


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
