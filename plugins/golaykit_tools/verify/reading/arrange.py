"""From the tables of some files to the sets that they hold, and what was left out."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from pathlib import PurePath

import attrs
import numpy as np

from golaykit import GolaykitError, Skipped, Table
from golaykit.toolkit import brief
from golaykit_tools.verify.reading import joining, layout, names, side_columns
from golaykit_tools.verify.reading.arrays import as_array_sets
from golaykit_tools.verify.reading.audit import Audit
from golaykit_tools.verify.reading.doubts import refuse_doubts
from golaykit_tools.verify.reading.grouping import divided, grouped
from golaykit_tools.verify.reading.long_form import in_wide_form
from golaykit_tools.verify.reading.options import Choices, Options, UnsettledError, Way
from golaykit_tools.verify.reading.parameters import without_parameters
from golaykit_tools.verify.reading.pieces import Piece, merged
from golaykit_tools.verify.reading.sources import Part

_MAX_NAMED_ROWS = 1024


def arrange(
    files: Sequence[tuple[str, list[Part]]], audits: Mapping[str, Audit], choices: Choices
) -> tuple[list[Piece], list[Skipped]]:
    """The sets, each (L,), (N, L) or (K, N, L). Anything skipped that could be data is refused."""
    options = choices.options
    files = _on_sheets(files, options.sheet)
    skipped = [part for _, parts in files for part in parts if isinstance(part, Skipped)]
    # A doubt about a variable does not matter if that variable turns out to be no sequence.
    arrays = {part.name for _, parts in files for part in parts if isinstance(part, Table)} - {""}
    early = [part for part in skipped if options.shape or part.name not in arrays]
    refuse_doubts(_not_passed_over(early, options), sorted(arrays), options)
    pieces = [
        piece
        for file, parts in files
        for piece in _pieces(file, parts, audits[file], len(files) > 1)
    ]
    if options.ndim and options.ndim > 1:
        pieces = _chosen(_with_parts_joined(pieces, choices), options.name, skipped)
        refuse_doubts(_not_passed_over(skipped, options), (), options)
        pieces = [_in_shape(pieces, pieces, options.shape)] if options.shape else pieces
        return as_array_sets(pieces, options.ndim), skipped
    if options.shape and not (options.name or options.column):
        as_stated = [piece for piece in pieces if piece.values.shape == options.shape]
        if len(pieces) == 1 == len(as_stated):
            return [attrs.evolve(pieces[0], layout="fixed")], skipped
    pieces = joining.with_words_joined(joining.with_blocks_joined(pieces, choices), choices)
    pieces = [part for piece in pieces for part in in_wide_form(piece, options)]
    pieces = [_only_symbols(piece, choices, skipped) for piece in pieces]
    tables = [layout.with_iq_joined(piece, choices) for piece in pieces]
    pieces = [layout.oriented(piece, choices) for piece in tables]
    pieces = [row for block, piece in enumerate(pieces) for row in _named_rows(piece, block)]
    pieces = _chosen(_with_parts_joined(pieces, choices), options.name, skipped)
    if options.shape:
        refuse_doubts(_not_passed_over(skipped, options), (), options)
        return [_in_shape(pieces if options.name else tables, pieces, options.shape)], skipped
    known, all_names = len(skipped), [piece.name for piece in pieces]
    pieces = pieces if options.name else without_parameters(pieces, skipped)
    unused = {part.name for part in skipped[known:]} - {piece.name for piece in pieces}
    used = [part for part in skipped[:known] if part.name not in unused - {""}]
    refuse_doubts(_not_passed_over(used, options), all_names, options)
    sets = grouped(pieces, choices, skipped)
    refuse_doubts(skipped[known:], all_names, options)
    return [part for piece in sets for part in divided(piece, audits, choices)], skipped


def _only_symbols(piece: Piece, choices: Choices, skipped: list[Skipped]) -> Piece:
    """A table without its counts, totals and magnitudes, or the columns that the user picks."""
    if choices.options.column:
        return layout.with_columns(piece, choices.options.column, skipped)
    if choices.options.group == "all":
        return layout.without_counts(piece, choices, skipped)
    piece = side_columns.without_named_totals(piece, skipped)
    piece = side_columns.without_sums(layout.without_counts(piece, choices, skipped), skipped)
    return side_columns.without_magnitudes(piece, skipped)


def _on_sheets(
    files: Sequence[tuple[str, list[Part]]], wanted: tuple[str, ...]
) -> Sequence[tuple[str, list[Part]]]:
    sheets = list(dict.fromkeys(part.sheet for _, parts in files for part in parts if part.sheet))
    _require_each(wanted, sheets, "sheet")
    others = [sheet for sheet in sheets if wanted and not names.matches([sheet], wanted)]
    result = []
    for file, parts in files:
        left_out = dict.fromkeys(part.sheet for part in parts if part.sheet in others)
        kept = [part for part in parts if part.sheet not in left_out]
        kept += [Skipped(None, f"sheet {sheet}", "not chosen", file=file) for sheet in left_out]
        result.append((file, kept))
    return result


def _require_each(wanted: Sequence[str], known: Sequence[str], what: str) -> None:
    for pattern in wanted:
        if not names.matches(known, [pattern]):
            listed = [name for name in dict.fromkeys(known) if name]
            shown = ", ".join(listed[:40]) + ", ..." * (len(listed) > 40)
            choice = f"choose from {shown}" if listed else f"nothing in it has a {what}"
            raise GolaykitError(f"there is no {what} {brief(pattern)}; {choice}")


def _not_passed_over(skipped: list[Skipped], options: Options) -> list[Skipped]:
    """Without what belongs to a variable that `--name` does not pick."""
    return [
        part
        for part in skipped
        if not (part.name and options.name)
        or names.matches([part.name, _owner(part.name)], options.name)
        or names.matches([part.name], [*map(_owner, options.name)])
    ]


def _owner(name: str) -> str:
    """The variable that `G[0]`, `G(1,:)` or `G{2}` is a part of."""
    return re.split(r"(?<=.)[\[({]", name)[0]


def _pieces(file: str, parts: list[Part], audit: Audit, is_one_of_several: bool) -> list[Piece]:
    pieces = [Piece.of(part, file, audit) for part in parts if isinstance(part, Table)]
    if not pieces:
        raise GolaykitError("it holds no rows of numbers or signs", file=file)
    path = PurePath(file)
    if is_one_of_several and len(pieces) == 1:
        # Each file's header or variable may have the same name, but the files' names differ.
        aliases = (pieces[0].name, path.name)
        table = attrs.evolve(pieces[0].table, name="")
        return [attrs.evolve(pieces[0], table=table, name=path.stem, aliases=aliases)]
    return pieces


def _named_rows(piece: Piece, block: int) -> list[Piece]:
    """A table whose sequences have names, as those sequences."""
    if piece.values.ndim != 2 or not 0 < len(piece.row_names) <= _MAX_NAMED_ROWS:
        return [piece]
    aliases = (*piece.aliases, piece.name)
    are_lines = piece.table.line is not None and piece.row_names == piece.table.row_names
    return [
        attrs.evolve(
            piece.row(number, source),
            name=name,
            aliases=aliases,
            block=block,
            table=attrs.evolve(piece.table, line=source.line or (piece.table.line or 0) + number)
            if are_lines
            else piece.table,
        )
        for number, (source, name) in enumerate(zip(piece.sources(), piece.row_names, strict=True))
    ]


def _with_parts_joined(pieces: list[Piece], choices: Choices) -> list[Piece]:
    """`Ia` and `Qa`, or `a_re` and `a_im`, as one complex sequence."""
    result: dict[int, Piece] = dict(enumerate(pieces))
    found = names.iq_pairs([piece.name for piece in pieces])
    for first, second, name in () if choices.options.iq is False else found:
        real, imaginary = pieces[first], pieces[second]
        if "c" in (real.values.dtype.kind, imaginary.values.dtype.kind):
            continue
        if real.values.shape != imaginary.values.shape:
            cause = f"the parts {real.name!r} and {imaginary.name!r} differ in length"
            raise UnsettledError(cause, Way("if they are no I and Q parts, give {}", {"iq": False}))
        choices.either(f"whether {real.name} and {imaginary.name} are I and Q", "iq", True, False)
        is_whole_table = sum(piece.block == real.block for piece in pieces) == 2
        result[first] = attrs.evolve(
            real.noted("named I and Q parts joined"),
            values=real.values + 1j * imaginary.values,
            name=name or (real.aliases[-1] if real.aliases else ""),
            aliases=(*real.aliases, real.name, imaginary.name),
            block=None if is_whole_table else real.block,
            origins=tuple(
                ours._replace(words=f"{ours.words} and {theirs.words}")
                for ours, theirs in zip(real.sources(), imaginary.sources(), strict=True)
            ),
        )
        del result[second]
    return list(result.values())


def _chosen(pieces: list[Piece], wanted: tuple[str, ...], skipped: list[Skipped]) -> list[Piece]:
    if not wanted:
        return pieces
    known: Mapping[Piece, list[str]] = {
        piece: [piece.name or piece.place, *piece.aliases] for piece in pieces
    }
    _require_each(wanted, [name for some in known.values() for name in some], "name")
    skipped += [p.skipped("not chosen") for p in pieces if not names.matches(known[p], wanted)]
    return [piece for piece in pieces if names.matches(known[piece], wanted)]


def _in_shape(as_written: list[Piece], as_oriented: list[Piece], shape: tuple[int, ...]) -> Piece:
    """The symbols in the shape that the user gives: whole sequences if they fit, else in order."""
    are_sequences = all(piece.values.shape[-1] == shape[-1] for piece in as_oriented)
    pieces = as_oriented if are_sequences else as_written
    values = np.concatenate([row for piece in pieces for row in piece.rows()])
    if values.size != math.prod(shape):
        cause = f"it holds {values.size:,} symbols, and --shape asks for {math.prod(shape):,}"
        raise GolaykitError(cause)
    return attrs.evolve(merged(pieces, values.reshape(shape)), layout="fixed")
