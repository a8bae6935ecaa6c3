"""`read_sequences` and `verify_file`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import attrs
import numpy as np

from golaykit import Claim, GolaykitError, Registry, Skipped, Verification
from golaykit.toolkit import Symbols, located_at
from golaykit_tools.verify.advice import advised
from golaykit_tools.verify.meaning import symbols_of
from golaykit_tools.verify.reading.arrays import row_by_row
from golaykit_tools.verify.reading.options import Choices, Options, UnsettledError, as_flags
from golaykit_tools.verify.reading.pieces import Piece, merged
from golaykit_tools.verify.reading.sources import FileLike, path_and_data
from golaykit_tools.verify.results import FileContents, FileVerification, SequenceSet, Verdict
from golaykit_tools.verify.settle import Files, Reading, read_files
from golaykit_tools.verify.verdicts import verdict_on

_MAX_HINTED = 2**20
# Under other options than these, the files need not be read again.
_READERS_OPTIONS = ("shape", "skip_lines", "reader", "as_written")


def read_sequences(
    path: FileLike | Sequence[FileLike], *, registry: Registry | None = None, **options: Any
) -> FileContents:
    """Read the sets of sequences in a file, as `verify_file` reads them.

    They need not be complementary. A file that could mean something else is refused.

    Parameters
    ----------
    path : path or open file, or a list of them
    registry : Registry, optional
    **options
        All as for `verify_file`.

    Returns
    -------
    FileContents
        A `SequenceSet` for each separate set, and what was skipped.

    Examples
    --------
    >>> import io
    >>> table = io.StringIO("1 ++ +- + +\\n2 +++ ++- +- +-")
    >>> (found,) = read_sequences(table, name="2")
    >>> found.lengths, found.values[1].tolist()
    ((3, 3, 2, 2), [1.0, 1.0, -1.0])
    """
    reading = _settled(path, registry, options)
    sets = tuple(
        SequenceSet(
            name,
            symbols.shape,
            _lengths(piece),
            symbols.phases,
            symbols.q,
            (symbols.note, *piece.notes),
            symbols.values,
        )
        for name, piece, symbols in zip(reading.names, reading.pieces, reading.symbols, strict=True)
    )
    return FileContents(sets, _in_order(reading))


def verify_file(
    path: FileLike | Sequence[FileLike], *, registry: Registry | None = None, **options: Any
) -> FileVerification:
    """Say what the sequences in a file are, or where they fail, as `golaykit verify` does.

    Parameters
    ----------
    path : path or open file, or a list of them
        Several files are taken together.
    registry : Registry, optional
        The plugins whose readers are asked; by default the installed ones.
    **options
        Any of the following, which are the flags of `golaykit verify`.
    q : int, optional
        The alphabet size.
    shape : tuple of int, optional
        (L,), (N, L) or (K, N, L).
    ndim : int, optional
        So many last axes are one array. Blocks of text, or variables, are then the members.
    unit : {"phases", "amplitudes", "degrees", "radians"}, optional
        What the numbers are.
    name, column, sheet : str or list of str, optional
        Read only these. `*` and `?` match any text and any letter. Columns also count from 1.
    skip_lines : list of int, optional
        Lines to leave out, counted from 1.
    layout : {"rows", "columns"}, optional
        Which way the sequences run in a table.
    group : {"each", "all", "across"}, optional
        A set is each table or block, all the sequences, or the same row of each table.
    join : bool, optional
        Whether the words of a line, or the lines of a block, are pieces of one sequence.
    iq : bool, optional
        Whether neighbouring numbers are the I and Q parts of one value.
    header, index : bool, optional
        Whether the first row, or the first column, only counts the symbols.
    word_bits : int, optional
        How many low bits of each hexadecimal word are symbols.
    lsb_first : bool, optional
        Whether a word's least significant bit is its first symbol.
    reader : str, optional
        The reader plugin; by default the content decides.
    as_written : bool, optional
        Judge the literals of a program as they stand, whatever the code does with them.

    Returns
    -------
    FileVerification
        True only if every set passes.

    Raises
    ------
    GolaykitError
        If something that could be data was not read, or two plausible readings disagree. The
        message names a flag that settles it, if any does; each flag is the option of the same name.

    Examples
    --------
    >>> import io
    >>> result = verify_file(io.StringIO("Ga = [1 1 1 -1];\\nGb = [1 1 -1 1];"))
    >>> result.kind, result.shape, result.message
    ('pair', (2, 4), 'proved exactly: the set is complementary')
    """
    reading = _settled(path, registry, options, needs_verdict=True)
    with located_at(file=reading.files.names):
        groups = tuple(_verdict(reading, number) for number in range(len(reading.pieces)))
        summary = min(groups, key=lambda verdict: (verdict.ok, verdict.exact or not verdict.ok))
        if len(groups) > 1 and summary.ok:
            summary = _as_one_code(reading, summary)
    fields = attrs.asdict(summary, recurse=False)
    return FileVerification(**fields, groups=groups, skipped=_in_order(reading))


def _settled(
    path: Any, registry: Registry | None, given: dict[str, Any], *, needs_verdict: bool = False
) -> Reading:
    options = Options.of(given)
    is_one = (
        isinstance(path, str | bytes) or hasattr(path, "read") or not isinstance(path, Iterable)
    )
    sources = [path_and_data(source) for source in ([path] if is_one else path)]
    if not sources:
        raise GolaykitError("at least one file is needed", key="path")

    @cache
    def files_under(**choices: Any) -> Files:
        return read_files(sources, Options(**choices), registry)

    def read(options: Options) -> Reading:
        files = files_under(**{key: getattr(options, key) for key in _READERS_OPTIONS})
        with located_at(file=files.names):
            reading = Reading(files, options).settled()
            if needs_verdict:
                reading.refuse_if_undecided()
        return reading

    try:
        return read(options)
    except UnsettledError as error:
        on_disk = (path.stat().st_size for path, data in sources if not data and path.is_file())
        size = sum(on_disk) + sum(len(data or b"") for _, data in sources)
        raise advised(error, options, read, size) from None


def _lengths(piece: Piece) -> tuple[int, ...]:
    return piece.lengths or piece.values.shape[-1:] * math.prod(piece.values.shape[:-1])


def _in_order(reading: Reading) -> tuple[Skipped, ...]:
    files = [name for name, _ in reading.files.parts]
    return tuple(sorted(reading.skipped, key=lambda s: (files.index(s.file), s.sheet, s.line or 0)))


def _verdict(reading: Reading, number: int) -> Verdict:
    piece, symbols = reading.pieces[number], reading.symbols[number]
    report, claim = reading.reports[number], reading.claim_about(piece)
    verdict = _plain_verdict(reading.names[number], piece, symbols, report, reading)
    if reading.files.is_recorded:
        verdict = attrs.evolve(verdict, notes=(*verdict.notes, "described by the run record"))
    if not report.ok and len(reading.pieces) == 1 and piece.layout != "fixed":
        verdict = attrs.evolve(verdict, notes=(*verdict.notes, *_hints(reading, piece)))
    if not reading.files.is_recorded:
        verdict = _with_other_axes(verdict, reading, piece)
    return verdict_on(verdict, symbols, claim, has_shape=piece.layout == "fixed")


def _with_other_axes(verdict: Verdict, reading: Reading, piece: Piece) -> Verdict:
    """Three axes may be sets of sequences or a set of arrays, and MATLAB puts the members last."""
    values = piece.table.values
    if isinstance(values, tuple) or values.ndim != 3 or values.size != piece.values.size:
        return verdict
    readings = {}
    if reading.choices.options.ndim is None and len(verdict.shape) == 3:
        note = f"the three axes taken as {verdict.shape[0]} sets of {verdict.shape[1]} sequences"
        verdict = attrs.evolve(verdict, notes=(*verdict.notes, note))
        count, rows, columns = values.shape
        readings[f"as {count} arrays of {rows} x {columns}, with --ndim 2,"] = values
    if not verdict.ok and values.shape[2] == min(values.shape):
        readings["as arrays with the members along the last axis,"] = np.moveaxis(values, 2, 0)
    for words, arrays in readings.items() if values.size <= _MAX_HINTED else ():
        with suppress(GolaykitError):
            other = row_by_row(piece.holding(arrays), arrays.shape[1:])
            symbols = symbols_of(other, Choices(reading.choices.options))
            if (ok := symbols.check(Claim(array=other.sides)).ok) != verdict.ok:
                remark = f"{words} the check {'passes' if ok else 'fails'}"
                verdict = attrs.evolve(verdict, remarks=(*verdict.remarks, remark))
    return verdict


def _plain_verdict(
    name: str, piece: Piece, symbols: Symbols, report: Verification, reading: Reading
) -> Verdict:
    return Verdict(
        name=name,
        kind="none",
        shape=symbols.shape,
        lengths=_lengths(piece),
        q=symbols.q,
        verification=report,
        notes=(symbols.note, *piece.notes),
        sequences=piece.shown(names_files=len(reading.files.parts) > 1),
    )


def _hints(reading: Reading, piece: Piece) -> list[str]:
    """An unlikely reading that passes is only mentioned: a faulty set often has one."""
    if piece.values.ndim != 2 or piece.lengths or piece.values.size > _MAX_HINTED:
        return []
    turned = {"shape": piece.values.shape[::-1]}
    other = reading.with_options(turned) if piece.is_turned else None
    return [f"with {as_flags(turned)} the check passes"] if other and other.ok else []


def _as_one_code(reading: Reading, summary: Verdict) -> Verdict:
    """Sets that each pass may also be orthogonal to each other."""
    pieces, shape = reading.pieces, reading.pieces[0].values.shape
    are_alike = all(piece.values.shape == shape and not piece.lengths for piece in pieces)
    if not are_alike or len(shape) != 2 or len(pieces) > shape[0] or pieces[0].sides:
        return summary
    with suppress(GolaykitError):
        whole = merged(pieces, np.stack([piece.values for piece in pieces]), "all sets")
        symbols = symbols_of(whole, reading.choices)
        report = symbols.check(reading.files.claim)
        if report.ok:
            verdict = _plain_verdict(whole.name, whole, symbols, report, reading)
            return verdict_on(verdict, symbols, reading.files.claim, has_shape=True)
        remark = "the sets were judged one by one; they are not mutually orthogonal"
        return attrs.evolve(summary, remarks=(*summary.remarks, remark))
    return summary
