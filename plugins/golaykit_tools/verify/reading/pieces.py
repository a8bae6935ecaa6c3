"""Arrays on their way from a file's tables to the sets that are judged."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any, Literal, NamedTuple

import attrs
import numpy as np

from golaykit import GolaykitError, Skipped, Table
from golaykit.toolkit import Array, padded
from golaykit_tools.verify.reading.audit import Audit

# More sequences than this are not told apart by where they stand.
_MAX_ORIGINS = 4096
# So many symbols are shown at each end of a sequence; half as many if they are no small integers.
_END = 8
_LONGEST_NAME = 32


class Origin(NamedTuple):
    """Where a sequence stands."""

    file: str
    words: str
    line: int | None = None
    """The line that it starts on, if it does not run down a table."""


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
    origins: tuple[Origin, ...] = ()
    """Of each row, if that is known."""
    columns: Sequence[int] = ()
    """The number that each column has in the table, from 1."""
    unit: Literal["degrees", "radians"] | None = None
    """What a header says that the numbers are."""
    sides: tuple[int, ...] | None = None
    """Of the arrays that its sequences hold, row by row."""

    @classmethod
    def of(cls, table: Table, file: str, audit: Audit) -> Piece:
        values, lengths = table.values, None
        if isinstance(values, tuple):
            values, lengths = padded(values), tuple(map(len, values))
        layout = "rows" if lengths and table.layout != "words" else table.layout
        values = np.atleast_1d(values.astype(np.uint8) if values.dtype.kind == "b" else values)
        names = table.row_names, table.column_names
        piece = cls(values, table, file, table.name, layout, lengths, *names, notes=table.notes)
        has_lines = values.ndim == 2 and len(values) <= _MAX_ORIGINS
        lines = audit.lines_of(table, len(values)) if has_lines else []
        labels = table.row_names or [table.name] * len(lines)
        origins = tuple(
            Origin(file, _joined(_short(label), f"line {line}"), line)
            for label, line in zip(labels, lines, strict=False)
        )
        return attrs.evolve(piece, origins=origins, columns=range(1, values.shape[-1] + 1))

    @property
    def place(self) -> str:
        return self.table.place

    def rows(self) -> list[Array]:
        """Its sequences, without padding."""
        rows = self.values.reshape(-1, self.values.shape[-1])
        return [r[:n] for r, n in zip(rows, self.lengths, strict=True)] if self.lengths else [*rows]

    def sources(self) -> tuple[Origin, ...]:
        """Where each of its first sequences stands."""
        count = min(math.prod(self.values.shape[:-1]), _MAX_ORIGINS)
        if len(self.origins) >= count:
            return self.origins[:count]
        if count == 1:
            words = _joined(_short(self.name), self.place) or "all its values"
            return (Origin(self.file, words, self.table.line),)
        if self.values.ndim > 2:
            rows = [f"[{', '.join(map(str, i))}]" for i in _indices(self.values.shape[:-1])]
        else:
            rows = list(self.row_names[:count]) or [f"row {n}" for n in range(1, count + 1)]
        return tuple(Origin(self.file, self._within(row)) for row in rows)

    def _within(self, part: str) -> str:
        """`row 2 of S, from line 7`."""
        return _joined(
            part + f" of {_short(self.name)}" * bool(self.name),
            f"from {self.place}" * bool(self.place),
        )

    def shown(self, *, names_files: bool) -> tuple[dict[str, str], ...]:
        """The source and the ends of each of its first sequences, in the numbers of the file."""
        rows, found = self.values.reshape(-1, self.values.shape[-1]), []
        for number, origin in enumerate(self.sources()):
            row = rows[number][: self.lengths[number] if self.lengths else None]
            head, tail = ([*map(_symbol, part.tolist())] for part in (row[:_END], row[-_END:]))
            end = _END if max(map(len, head + tail)) < 4 else _END // 2
            if len(row) <= 2 * end:
                head, tail, end = [*map(_symbol, row.tolist())], [], len(row)
            source = _joined(origin.file * names_files, origin.words)
            source = "".join(c if c.isprintable() else "?" for c in source)
            first, last = " ".join(head[:end]), " ".join(tail[-end:])
            found.append({"source": source, "first": first, "last": last})
        return tuple(found)

    def with_rows(self, kept: slice) -> Piece:
        """Some rows of a table."""
        names, origins = self.row_names[kept], self.origins[kept]
        return attrs.evolve(self, values=self.values[kept], row_names=names, origins=origins)

    def with_columns(self, kept: Sequence[int]) -> Piece:
        """Some columns of a table."""
        names = tuple(self.column_names[place] for place in kept) if self.column_names else ()
        numbers = [self.columns[place] for place in kept]
        return attrs.evolve(self, values=self.values[:, kept], column_names=names, columns=numbers)

    def column_name(self, place: int) -> str:
        """`column A`, or `column 2` if it has no name."""
        return f"column {(self.column_names and self.column_names[place]) or self.columns[place]}"

    def noted(self, note: str) -> Piece:
        return attrs.evolve(self, notes=(*self.notes, note))

    def holding(self, values: Array, note: str = "") -> Piece:
        """The same piece with other values, whose rows and columns have no names."""
        unnamed: dict[str, Any] = dict.fromkeys(("row_names", "column_names", "origins"), ())
        columns = range(1, values.shape[-1] + 1)
        piece = attrs.evolve(self, values=values, lengths=None, columns=columns, **unnamed)
        return piece.noted(note) if note else piece

    def turned(self) -> Piece:
        """The same piece, with its columns as its sequences."""
        origins = tuple(
            Origin(self.file, self._within(self.column_name(place)))
            for place in range(min(self.values.shape[1], _MAX_ORIGINS))
        )
        piece = self.holding(self.values.T, "a column taken as a sequence")
        return attrs.evolve(piece, is_turned=True, origins=origins, row_names=self.column_names)

    def row(self, number: int, source: Origin) -> Piece:
        """One of its sequences, which stands at `source`."""
        values = self.values[number, : self.lengths[number] if self.lengths else None]
        return attrs.evolve(self.holding(values), origins=(source,))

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
    keeps_rows = all(piece.values.shape[-1] <= values.shape[-1] for piece in pieces) and sum(
        math.prod(piece.values.shape[:-1]) for piece in pieces
    ) == math.prod(values.shape[:-1])
    origins = (origin for piece in pieces for origin in piece.sources()) if keeps_rows else ()
    return Piece(
        values,
        table,
        pieces[0].file,
        name,
        "rows",
        notes=tuple(dict.fromkeys(note for piece in pieces for note in piece.notes)),
        is_turned=any(piece.is_turned for piece in pieces),
        origins=tuple(islice(origins, _MAX_ORIGINS)),
        unit=pieces[0].unit if len({piece.unit for piece in pieces}) == 1 else None,
    )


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


def _joined(*words: str) -> str:
    return ", ".join(filter(None, words))


def _short(title: str) -> str:
    return title if len(title) <= _LONGEST_NAME else title[: _LONGEST_NAME - 3] + "..."


def _indices(shape: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    return islice(np.ndindex(*shape), _MAX_ORIGINS)


def _symbol(value: complex) -> str:
    """`-1`, `0.707`, `1j` or `0.5-0.866j`."""
    parts = (round(part, 12 if abs(value) < 1e-3 else 3) + 0 for part in (value.real, value.imag))
    real, imaginary = parts
    if not imaginary:
        return f"{real:g}"
    return f"{real:g}{imaginary:+g}j" if real else f"{imaginary:g}j"
