"""Arrays on their way from a file's tables to the sets that are judged."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np

from golaykit import GolaykitError, Skipped, Table
from golaykit.toolkit import Array, padded


@attrs.frozen(eq=False)
class Piece:
    """A table, or a part of one, or several put together."""

    values: Array
    table: Table
    """The table that it came from; the first of them, if there were several."""
    file: str
    name: str = ""
    layout: str = "array"
    lengths: tuple[int, ...] | None = None
    """The length of each row, if they differ and `values` is padded with zeros."""
    row_names: tuple[str, ...] = ()
    column_names: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    """Other names that pick it."""
    block: int | None = None
    """The same number for the named rows or columns of one table."""
    notes: tuple[str, ...] = ()
    is_turned: bool = False
    """Whether its sequences are the columns of a table."""

    @classmethod
    def of(cls, table: Table, file: str) -> Piece:
        values, lengths = table.values, None
        if isinstance(values, tuple):
            values, lengths = padded(values), tuple(map(len, values))
        layout = "rows" if lengths and table.layout != "words" else table.layout
        values = np.atleast_1d(values.astype(np.uint8) if values.dtype.kind == "b" else values)
        return cls(
            values, table, file, table.name, layout, lengths, table.row_names, table.column_names
        )

    @property
    def place(self) -> str:
        return self.table.place

    def rows(self) -> list[Array]:
        """Its sequences, without padding."""
        rows = self.values.reshape(-1, self.values.shape[-1])
        return [r[:n] for r, n in zip(rows, self.lengths, strict=True)] if self.lengths else [*rows]

    def noted(self, note: str) -> Piece:
        return attrs.evolve(self, notes=(*self.notes, note))

    def holding(self, values: Array, note: str = "") -> Piece:
        """The same piece with other values, whose rows and columns have no names."""
        piece = attrs.evolve(self, values=values, lengths=None, row_names=(), column_names=())
        return piece.noted(note) if note else piece

    def turned(self, columns: Array) -> Piece:
        """The same piece, with these of its columns as its sequences."""
        return attrs.evolve(self.holding(columns.T, "a column taken as a sequence"), is_turned=True)

    def skipped(self, reason: str, text: str = "", *, doubtful: bool = False) -> Skipped:
        size = " x ".join(map(str, self.values.shape))
        return Skipped(
            self.table.line,
            text or self.name or f"{size} values",
            reason,
            doubtful=doubtful,
            name=self.name,
            sheet=self.table.sheet,
            file=self.file,
        )


def merged(pieces: Sequence[Piece], values: Array, name: str | None = None) -> Piece:
    """One piece for several, with what all of them say about their values."""
    alphabets = {piece.table.q for piece in pieces} - {None}
    if len(alphabets) > 1:
        stated = " and ".join(f"q = {q}" for q in sorted(alphabets))  # type: ignore[type-var]
        raise GolaykitError(
            f"the files state different alphabets, {stated}; verify them one by one"
        )
    decimals = [piece.table.decimals for piece in pieces if piece.table.decimals is not None]
    table = attrs.evolve(
        pieces[0].table,
        q=alphabets.pop() if alphabets else None,
        decimals=min(decimals, default=None),
        amplitudes=any(piece.table.amplitudes for piece in pieces),
    )
    if name is None:
        names = [piece.name for piece in pieces if piece.name]
        name = ", ".join(names if len(names) <= 4 else [names[0], "...", names[-1]])
    notes = tuple(dict.fromkeys(note for piece in pieces for note in piece.notes))
    is_turned = any(piece.is_turned for piece in pieces)
    return Piece(values, table, pieces[0].file, name, "rows", notes=notes, is_turned=is_turned)


def as_one_set(pieces: Sequence[Piece]) -> Piece:
    """All the sequences of some pieces as the members of one set."""
    if len(pieces) == 1 and pieces[0].values.ndim < 3:
        return pieces[0]
    rows = [row for piece in pieces for row in piece.rows()]
    lengths = tuple(map(len, rows))
    whole = merged(pieces, padded(rows))
    return attrs.evolve(whole, lengths=lengths if len(set(lengths)) > 1 else None)


def has_one_modulus(values: Array) -> bool:
    """Whether the values lie on a circle, but for rounding."""
    moduli = np.abs(values.astype(complex if values.dtype.kind == "c" else float))
    return bool(moduli.min() > 0.95 * moduli.max())
