"""Codes that show another code, or a part of it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from golaykit._base.arrays import IntArray, phase_dtype
from golaykit._base.errors import GolaykitError, brief
from golaykit._codes.claim import TITLE_OF_KIND, Claim, kind_of
from golaykit._codes.code import Code, DigitTable
from golaykit._codes.stage import Stage


class View(Code):
    """The same code. A subclass watches or changes what is read from it."""

    def __init__(self, code: Code) -> None:
        super().__init__(code.kind, code.shape, code.q, code.claim)
        self._code = code

    @property
    def digits(self) -> tuple[int, ...]:
        return self._code.digits

    @property
    def stages(self) -> tuple[Stage, ...] | None:
        return self._code.stages

    def _read(self, rows: list[int], members: list[int], start: int, stop: int) -> IntArray:
        return self._code.block(rows, members, start, stop)

    def _proof_set(self) -> Code:
        return self._code._proof_set() if self.kind == "sequence" else self

    def _digit_tables(self, row: int, member: int) -> list[DigitTable] | None:
        return self._code._digit_tables(row, member)

    def _batch_width(self) -> int:
        return self._code._batch_width()


class ConvertedCode(View):
    """The first sets, the first set or the first member of a code, over a multiple of its q."""

    def __init__(
        self, code: Code, shape: tuple[int, ...], q: int, claim: Claim | None = None
    ) -> None:
        claim = claim or code.claim
        kind = "sequence" if len(shape) == 1 else kind_of(claim or Claim(), shape)
        Code.__init__(self, kind, shape, q, claim)
        self._code = code

    @property
    def stages(self) -> tuple[Stage, ...] | None:
        return _selected_stages(self._code, range(self.grid[0]), range(self.grid[1]))

    def _read(self, rows: list[int], members: list[int], start: int, stop: int) -> IntArray:
        return widen(self._code.block(rows, members, start, stop), self._code.q, self.q)

    def _proof_set(self) -> Code:
        if len(self.shape) > 1:
            return self
        whole = self._code._proof_set()
        return ConvertedCode(whole, whole.shape[-2:], self.q, self.claim)

    def _digit_tables(self, row: int, member: int) -> list[DigitTable] | None:
        tables = self._code._digit_tables(row, member)
        return tables and [(digits, widen(table, self._code.q, self.q)) for digits, table in tables]


class Selection(View):
    """Some rows and members of a code, in the order given, with the same number of axes."""

    def __init__(
        self, code: Code, rows: Sequence[int] | None, members: Sequence[int] | None
    ) -> None:
        self._code = code
        self._rows = _chosen(rows, code, 0, "rows")
        self._members = _chosen(members, code, 1, "members")
        grid = (len(self._rows), len(self._members), code.length)
        claim = code.claim if self._keeps_claim() else None
        Code.__init__(self, "selection", grid[3 - len(code.shape) :], code.q, claim)

    @property
    def stages(self) -> tuple[Stage, ...] | None:
        return _selected_stages(self._code, self._rows, self._members)

    def _keeps_claim(self) -> bool:
        """Correlations cancel only over a whole set, but a periodic zone needs no partner."""
        distinct = all(len(set(chosen)) == len(chosen) for chosen in (self._rows, self._members))
        whole_sets = len(self._members) == self._code.grid[1]
        return distinct and (whole_sets or (self._code.claim or Claim()).periodic)

    def _read(self, rows: list[int], members: list[int], start: int, stop: int) -> IntArray:
        rows, members = [self._rows[i] for i in rows], [self._members[i] for i in members]
        return self._code.block(rows, members, start, stop)

    def _origin(self, row: int, member: int) -> tuple[Code, int, int]:
        return self._code._origin(self._rows[row], self._members[member])

    def _digit_tables(self, row: int, member: int) -> list[DigitTable] | None:
        return self._code._digit_tables(self._rows[row], self._members[member])


def select(code: Code, rows: Sequence[int] | None, members: Sequence[int] | None) -> Code:
    """Some rows and members of a code, as a sink gets them. None takes all."""
    return Selection(code, rows, members)


def widen(phases: IntArray, q: int, multiple: int) -> IntArray:
    """The same roots of unity as phases modulo a multiple of q."""
    return phases if q == multiple else phases.astype(phase_dtype(multiple)) * (multiple // q)


def _selected_stages(
    code: Code, rows: Sequence[int], members: Sequence[int]
) -> tuple[Stage, ...] | None:
    """The code's stages between two that pick these rows and these members."""
    stages = code.stages
    if stages is None:
        return None
    all_rows, all_members, _ = code.grid
    if list(rows) != list(range(all_rows)):
        ones = np.ones(len(rows), int)
        stages = (Stage((len(rows), all_rows), range(len(rows)), rows, 0 * ones, ones), *stages)
    if list(members) != list(range(all_members)):
        shape, ones = (all_members, len(members)), np.ones(len(members), int)
        stages = (*stages, Stage(shape, members, range(len(members)), 0 * ones, ones))
    return stages


def _chosen(indices: Sequence[int] | None, code: Code, axis: int, key: str) -> Sequence[int]:
    size = code.grid[axis]
    if indices is None:
        return range(size)
    if axis < 3 - len(code.shape):
        advice = "; choose among its sequences with members" if len(code.shape) == 2 else ""
        raise GolaykitError(f"a {TITLE_OF_KIND[code.kind]} has no {key}{advice}", key=key)
    if not indices:
        raise GolaykitError("selects nothing; leave it out to take all", key=key)
    for index in indices:
        if not 0 <= index < size:
            raise GolaykitError(f"{brief(index)} is outside 0 to {size - 1}", key=key)
    return indices
