"""Which axis of a table is which. Fixed rules decide, and never whether the result would pass."""

from __future__ import annotations

import attrs
import numpy as np

from golaykit import GolaykitError, Skipped
from golaykit.toolkit import Array, brief
from golaykit_tools.verify.reading import counts, names
from golaykit_tools.verify.reading.options import Choices, Options
from golaykit_tools.verify.reading.pieces import Piece, has_one_modulus

_SAMPLE = 4096
_ROWS_OR_COLUMNS = "whether the sequences are its rows or its columns"
_IQ = "whether neighbouring numbers are the I and Q parts of one value"


def with_columns(piece: Piece, wanted: tuple[str, ...], skipped: list[Skipped]) -> Piece:
    """Only the columns that `--column` names, or numbers from 1. Each is a sequence."""
    if piece.lengths or piece.values.ndim != 2:
        raise GolaykitError("--column needs a table with rows of equal length")
    known = piece.column_names or ("",) * piece.values.shape[1]
    places: list[int] = []
    for word in wanted:
        found = [place for place, name in enumerate(known) if names.matches([name], [word])]
        if not found and word.isdecimal() and 1 <= int(word[:9]) <= len(known):
            found = [int(word) - 1]
        if not found:
            listed = "".join(f"{name}, " for name in known[:12] if name)
            cause = f"there is no column {brief(word)}; choose from {listed}1 to {len(known)}"
            raise GolaykitError(cause)
        places += [place for place in found if place not in places]
    others = [known[place] or str(place + 1) for place in range(len(known)) if place not in places]
    skipped += [piece.skipped("not chosen", f"columns {', '.join(others)}")] if others else []
    return attrs.evolve(piece.with_columns(places).turned(), layout="rows")


def without_counts(piece: Piece, choices: Choices, skipped: list[Skipped]) -> Piece:
    """The table without a first row or first columns that count the symbols."""
    if piece.values.ndim != 2 or piece.lengths or piece.layout not in ("table", "array"):
        return piece
    if len(piece.values) > 1 and _first_row_counts(piece, choices):
        skipped.append(piece.skipped("it counts the columns", "the first row"))
        piece = piece.with_rows(slice(1, None)).noted("the first row taken as a header")
    # An index may be followed by a time.
    for place in range(3):
        if piece.values.shape[1] < 2 or not _first_column_counts(piece, choices, place):
            break
        skipped.append(piece.skipped("an index or a time", piece.column_name(0)))
        rest = {key: getattr(piece, key)[1:] for key in ("column_names", "columns")}
        piece = attrs.evolve(piece, values=piece.values[:, 1:], **rest)
    return piece


def _first_row_counts(piece: Piece, choices: Choices) -> bool:
    options, (first, rest) = choices.options, (piece.values[0], piece.values[1:])
    if options.header is not None or piece.layout != "table" or piece.column_names:
        return bool(options.header)
    if piece.row_names and counts.is_named_count(piece.row_names[0] or "-", first):
        return True
    if counts.cannot_be_symbols(first, rest, options, options.q or piece.table.q):
        return True
    if not counts.counts_up(first):
        return False
    # pandas heads two columns with 0,1. Above signs, that 0 can be no symbol of their kind.
    are_signs = (rest.real < 0).any() and has_one_modulus(rest)
    if len(first) == 2 and len(rest) > 3 and are_signs:
        return True
    # That is what pandas writes. A set that passes without its first symbols is no accident.
    may_stand = first[0] == 0 and (len(rest) > len(first) or _is_beyond(first, rest, options))
    question = f"whether its first row, {piece.place}, is a header"
    choices.either(question, "header", False, True, may_stand=may_stand)
    return False


def _first_column_counts(piece: Piece, choices: Choices, place: int) -> bool:
    options, first, rest = choices.options, piece.values[:, 0], piece.values[:, 1:]
    if options.index is False or (options.index and place == 0):
        return bool(options.index)
    if piece.column_names and counts.is_named_count(piece.column_names[0], first):
        return True
    if piece.layout == "array" and len(first) < max(8, rest.shape[1]):
        return False
    if counts.cannot_be_symbols(first, rest, options, options.q or piece.table.q):
        return True
    # Rows that have a number as their label do not have a second one.
    is_numbered = bool(piece.row_names) and piece.row_names[0].isdigit()
    is_larger = np.abs(first).min() > 2 * np.abs(rest[:_SAMPLE]).max()
    if place == 0 and (counts.counts_up(first) or is_larger) and not is_numbered:
        may_stand = counts.counts_up(first) and _is_beyond(first, rest, options)
        question = "whether its first column is an index"
        choices.either(question, "index", False, True, may_stand=may_stand)
    return False


def _is_beyond(count: Array, rest: Array, options: Options) -> bool:
    """Whether a count goes past every symbol of the table, and no alphabet is given to hold it."""
    return options.q is None and bool(count[-1].real > max(1, np.abs(rest).max()))


def with_iq_joined(piece: Piece, choices: Choices) -> Piece:
    """Neighbours along the last axis as complex values, if only so they lie on one circle."""
    values, wanted = piece.values, choices.options.iq
    has_named_parts = any(names.iq_pairs(piece.column_names))
    if wanted is False or has_named_parts or values.dtype.kind == "c" or piece.layout == "fixed":
        return piece
    if values.shape[-1] % 2 or piece.lengths:
        if wanted:
            raise GolaykitError("--iq needs an even number of columns, or of values in each row")
        return piece
    if (not wanted and values.min() >= 0) or not np.isfinite(values).all():
        return piece
    pairs = values[..., ::2] + 1j * values[..., 1::2]
    is_narrow = values.ndim > 1 and values.shape[-1] < values.shape[-2] and piece.layout != "rows"
    is_evident = is_narrow and has_one_modulus(pairs) and not has_one_modulus(values)
    if values.ndim == 3 or not has_one_modulus(values):
        choices.either(_IQ, "iq", is_evident, not is_evident)
    if not (wanted or is_evident):
        return piece
    pairs = pairs[..., 0] if pairs.shape[-1] == 1 and pairs.ndim > 1 else pairs
    joined = piece.holding(pairs, "neighbours taken as I and Q")
    if values.ndim == 2 == pairs.ndim:
        joined = attrs.evolve(joined, origins=piece.origins, columns=piece.columns[::2])
    return attrs.evolve(joined, layout="rows") if values.ndim == 3 == pairs.ndim + 1 else joined


def oriented(piece: Piece, choices: Choices) -> Piece:
    """The piece with its sequences along the last axis: (L,), (N, L) or (K, N, L)."""
    values = piece.values
    is_fixed = piece.layout == "fixed" and not choices.options.layout
    if values.ndim not in (2, 3) or piece.lengths or is_fixed:
        return piece
    if values.ndim == 3:
        return _three_axes(piece, choices.options.layout)
    if _has_columns(piece, choices):
        piece = piece.turned()
    if len(piece.values) > 1:
        return piece
    own_name = piece.row_names[0] if piece.row_names else ""
    # Below a label that repeats, the header names what the column holds and not the sequence.
    name = piece.name if piece.name != piece.table.name or not own_name else own_name
    return attrs.evolve(piece.row(0, piece.sources()[0]), name=name, aliases=(piece.name, own_name))


def _has_columns(piece: Piece, choices: Choices) -> bool:
    """The sequences run along the longer axis, unless the names or the format say otherwise."""
    (count, width), wanted = piece.values.shape, choices.options.layout
    if wanted or 1 in (count, width):
        return wanted == "columns" or (not wanted and width == 1 < count)
    rows_are_named = bool(piece.row_names) and not names.are_numbered(piece.row_names)
    columns_are_named = bool(piece.column_names) and not names.are_numbered(piece.column_names)
    is_labelled = bool(piece.row_names) and not piece.row_names[0].isdigit() and width > 3
    if piece.layout in ("rows", "words") or rows_are_named or is_labelled:
        # A memory may hold a word for each position. Not even a complete code has so many rows.
        if count > width**2 and not piece.row_names:
            choices.either(_ROWS_OR_COLUMNS, "layout", "columns", "rows")
            return True
        if count > width == 2:
            choices.either(_ROWS_OR_COLUMNS, "layout", "rows", "columns", as_likely=True)
        return False
    has_columns = count > width or (count == width and columns_are_named)
    ours, theirs = ("columns", "rows") if has_columns else ("rows", "columns")
    # Many rows of three signs often cancel, though nobody meant them to.
    is_by_chance = width == 3 and count in (7, 8, 10, 11, 12)
    if columns_are_named and not has_columns and count > 2:
        choices.either(_ROWS_OR_COLUMNS, "layout", ours, theirs, as_likely=True)
    elif 2 < width <= count <= 4 * width and not columns_are_named and not is_by_chance:
        choices.either(_ROWS_OR_COLUMNS, "layout", ours, theirs)
    return has_columns


def _three_axes(piece: Piece, wanted: str | None) -> Piece:
    values, shape = piece.values, piece.values.shape
    if wanted == "rows" or (not wanted and (shape[2] == max(shape) or shape[0] == shape[1])):
        return piece
    axis = 0 if wanted else int(np.argmax(shape))
    moved = np.moveaxis(values, axis, 2)
    # There are never more orthogonal sets than members in each.
    moved = moved if moved.shape[0] <= moved.shape[1] else moved.swapaxes(0, 1)
    return piece.holding(moved, f"axis {axis} taken as the position")
