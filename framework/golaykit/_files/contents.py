"""What a reader plugin is given, and what it returns."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, Protocol, get_args

import attrs
import numpy as np

from golaykit._base import limits
from golaykit._base.arrays import Array, as_alphabet
from golaykit._base.errors import GolaykitError, brief
from golaykit._files.text import decode_text, read_bytes

MAX_TEXT_BYTES = 2**27

Layout = Literal["table", "array", "rows", "fixed", "words", "stream"]


class InputFile:
    """A file that is offered to the readers. It is read from disk once, on first use.

    Parameters
    ----------
    path : path
        Where the file is.
    data : bytes, optional
        Its content, if that is not to be read from `path`.
    square : bool
        Whether the caller wants matrices, and not sequences.
    shape : tuple of int, optional
        The shape that the user or a run record gives for the sequences.
    skip_lines : collection of int
        Lines, counted from 1, that `text` shows as empty.
    recorded : mapping, optional
        The file's entry under ``outputs`` in a run record whose hash matches.
    as_written : bool
        Whether the user wants the values as they stand, whatever the code around them does.

    Examples
    --------
    >>> InputFile("pair.txt", b"++\\r\\n+-\\r\\n").text
    '++\\n+-\\n'
    """

    def __init__(
        self,
        path: str | Path,
        data: bytes | None = None,
        *,
        square: bool = False,
        shape: tuple[int, ...] | None = None,
        skip_lines: Collection[int] = (),
        recorded: Mapping[str, Any] | None = None,
        as_written: bool = False,
    ) -> None:
        self.path, self.square, self.shape = Path(path), square, shape
        self.skip_lines, self.recorded = skip_lines, recorded or {}
        self.as_written, self._data = as_written, data

    @property
    def data(self) -> bytes:
        """The whole content, up to 1 GiB."""
        if self._data is None:
            self._data = read_bytes(self.path, limits.FILE_BYTES)
        return self._data

    @cached_property
    def text(self) -> str | None:
        """The content decoded, with ``\\n`` line ends; None if the file is not text."""
        if "\0" in decode_text(self.data[:4096]):
            return None
        limits.refuse_above(MAX_TEXT_BYTES, len(self.data), "the size of the text in bytes")
        text = decode_text(self.data)
        if "\0" in text:
            return None
        if not self.skip_lines:
            return text
        lines = enumerate(text.split("\n"), 1)
        return "\n".join("" if number in self.skip_lines else line for number, line in lines)


def _as_values(values: Any) -> Array | tuple[Array, ...]:
    if isinstance(values, list | tuple) and all(np.iterable(row) for row in values):
        rows = tuple(map(np.asarray, values))
        if len({row.shape for row in rows}) > 1 and all(row.ndim == 1 for row in rows):
            return tuple(map(_as_array, rows))
    return _as_array(values)


def _as_array(values: Any) -> Array:
    try:
        array = np.asarray(values)
    except ValueError:
        raise GolaykitError("the rows differ in length") from None
    if array.dtype.kind not in "biufc" or not array.size:
        raise GolaykitError(f"a table must hold numbers, not {brief(values)}")
    return array


def _as_q(q: object) -> int | None:
    return None if q is None else as_alphabet(q)


def _as_names(names: Iterable[object]) -> tuple[str, ...]:
    return tuple(map(str, names))


def _as_notes(notes: Iterable[object]) -> tuple[str, ...]:
    return (notes,) if isinstance(notes, str) else _as_names(notes)


@attrs.frozen(eq=False)
class Table:
    """Numbers that belong together in a file, as they stand there.

    Parameters
    ----------
    values : array_like
        An array of up to three axes, or a list of rows that differ in length.
    name : str
        The variable's name or the title, if there is one. ``--name`` picks by it.
    line : int, optional
        Where the table starts in a text, counted from 1.
    q : int, optional
        The alphabet size, if the file states it. It is 2 for bits.
    layout : str
        What the format says about the axes. ``"table"``: nothing, and the first row or column may
        be a count. ``"array"``: nothing, but every row is data. ``"rows"``: each row is a sequence.
        ``"fixed"``: the shape is (L,), (N, L) or (K, N, L). ``"words"``: each row is a sequence, or
        else a piece of one. ``"stream"``: symbols with no mark where a sequence ends.
    row_names, column_names : sequence of str
        The labels of a table with two axes, if it has any.
    decimals : int, optional
        The most decimal places that a text shows, trailing zeros included.
    amplitudes : bool
        Whether the values are known to be samples, and cannot be phases.
    sheet : str
        The sheet of a workbook. ``--sheet`` picks by it.
    notes : sequence of str
        How the tokens were read, such as ``"P taken as +1"``. The verdict shows them.

    Examples
    --------
    >>> Table([[1, 1], [1, -1]], name="pair", layout="rows").values.shape
    (2, 2)
    """

    values: Array | tuple[Array, ...] = attrs.field(converter=_as_values)
    name: str = attrs.field(default="", converter=str)
    line: int | None = None
    q: int | None = attrs.field(default=None, converter=_as_q, kw_only=True)
    layout: Layout = attrs.field(default="array", kw_only=True)
    row_names: tuple[str, ...] = attrs.field(default=(), converter=_as_names, kw_only=True)
    column_names: tuple[str, ...] = attrs.field(default=(), converter=_as_names, kw_only=True)
    decimals: int | None = attrs.field(default=None, kw_only=True)
    amplitudes: bool = attrs.field(default=False, kw_only=True)
    sheet: str = attrs.field(default="", kw_only=True)
    notes: tuple[str, ...] = attrs.field(default=(), converter=_as_notes, kw_only=True)

    def __attrs_post_init__(self) -> None:
        if self.layout not in get_args(Layout):
            raise GolaykitError(f"a table's layout cannot be {brief(self.layout)}")
        rows = () if isinstance(self.values, tuple) else self.values.shape
        if self.row_names and len(self.row_names) != (rows[0] if rows else len(self.values)):
            raise GolaykitError("a table needs one name for each row, or none")
        if self.column_names and (len(self.column_names),) != rows[1:]:
            raise GolaykitError("a table needs one name for each column, or none")

    @property
    def place(self) -> str:
        """Its sheet and line, as a message names them."""
        return _place(self.sheet, self.line)


def _one_line(text: str) -> str:
    line = re.sub(r"\s+", " ", str(text)[:400]).strip()
    line = "".join(character if character.isprintable() else "?" for character in line)
    return line if len(line) <= 80 else line[:77] + "..."


@attrs.frozen
class Skipped:
    """A part of a file that was not read as data.

    Parameters
    ----------
    line : int or None
        Its line, counted from 1, or None if the file has no lines.
    text : str
        Its text or its name, cut to 80 characters.
    reason : str
        What it was taken for, such as ``"a comment"``.
    doubtful : bool
        Whether it could be data. The file is then refused, unless the user picks other data by
        name or leaves the line out.
    name : str
        The name of the variable that it belongs to, if any.
    sheet : str
        The sheet of a workbook.
    file : str
        The file. golaykit fills this in.

    Examples
    --------
    >>> print(Skipped(3, "Ga, Gb", "a header"))
    line 3: Ga, Gb (a header)
    """

    line: int | None
    text: str = attrs.field(converter=_one_line)
    reason: str
    doubtful: bool = attrs.field(default=False, kw_only=True)
    name: str = attrs.field(default="", kw_only=True)
    sheet: str = attrs.field(default="", kw_only=True)
    file: str = attrs.field(default="", kw_only=True)

    @property
    def place(self) -> str:
        """Its sheet and line, as a message names them."""
        return _place(self.sheet, self.line)

    def __str__(self) -> str:
        return f"{self.place}{': ' * bool(self.place)}{self.text} ({self.reason})"


def _place(sheet: str, line: int | None) -> str:
    """`line 3`, `sheet 'A', line 3`, or nothing."""
    return ", ".join([f"sheet {sheet!r}"] * bool(sheet) + [f"line {line}"] * (line is not None))


class Reader(Protocol):
    """A plugin that reads one file format. It has no options.

    The readers are asked in turn until one takes the file. A class attribute `order` sets the
    turn: it is 0 by default, and 10 or more for the built-in readers.

    Examples
    --------
    >>> class Letters:
    ...     def read(self, file):
    ...         if not file.data.startswith(b"PN "):
    ...             return None
    ...         return [Table([[1 if c == "p" else -1 for c in w] for w in file.text.split()[1:]])]
    >>> Letters().read(InputFile("pair.pn", b"PN pp pn"))[0].values.tolist()
    [[1, 1], [1, -1]]
    """

    def read(self, file: InputFile) -> Sequence[Table | Skipped] | None:
        """Everything in the file, in order; None if the file is not in this format."""
