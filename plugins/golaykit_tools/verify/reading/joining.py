"""Tables that are parts of one: blocks between blank lines, wrapped lines, words of bits."""

from __future__ import annotations

import re

import attrs
import numpy as np

from golaykit import GolaykitError
from golaykit_tools.verify.reading import names
from golaykit_tools.verify.reading.options import Choices
from golaykit_tools.verify.reading.pieces import Piece

_PIECES = "whether each word or line is a sequence, or a piece of one"
# Larger words are not taken for phases in the first place.
_MOST_BIT_COLUMNS = 4
_SET_WORDS = re.compile(r"(?i)set|pair|code|row|matrix")


def with_blocks_joined(pieces: list[Piece], choices: Choices) -> list[Piece]:
    """Close the blank lines within a table: after each row, or here and there in its columns."""
    runs: list[list[Piece]] = []
    for piece in pieces:
        if runs and _may_continue(runs[-1][-1], piece):
            runs[-1].append(piece)
        else:
            runs.append([piece])
    return [piece for run in runs for piece in _joined(run, choices)]


def _may_continue(first: Piece, second: Piece) -> bool:
    are_text = all(
        piece.layout in ("table", "rows") and piece.table.line and piece.values.ndim == 2
        for piece in (first, second)
    )
    if not are_text or first.lengths or second.lengths or second.column_names:
        return False
    is_same_page = (first.file, first.table.sheet) == (second.file, second.table.sheet)
    width = first.values.shape[1]
    # A comment can fall into a column, so there a name alone does not start a new table.
    is_untitled = not second.name or (not first.name and width in (2, 3) and len(first.values) > 3)
    has_same_labels = bool(first.row_names) == bool(second.row_names)
    return is_same_page and is_untitled and has_same_labels and width == second.values.shape[1]


def _joined(run: list[Piece], choices: Choices) -> list[Piece]:
    heights, width = [len(piece.values) for piece in run], run[0].values.shape[-1]
    if len(run) == 1 or (choices.options.group == "each" and min(heights) > 1):
        return run
    are_columns = width > 1 and sum(heights) > width and (max(heights) > width or width < 4)
    is_one_table = 1 in heights or (are_columns and len(set(heights)) > 1)
    if are_columns and 1 not in heights:
        ours, theirs = ("all", "each") if is_one_table else ("each", "all")
        question = "whether a blank line ends a set"
        choices.either(question, "group", ours, theirs, as_likely=not is_one_table)
    if not (is_one_table or (are_columns and choices.options.group == "all")):
        return run
    values = np.concatenate([piece.values for piece in run])
    labels = tuple(name for piece in run for name in piece.row_names)
    origins = tuple(origin for piece in run for origin in piece.origins)
    known = origins if len(origins) == len(values) else ()
    return [attrs.evolve(run[0], values=values, row_names=labels, origins=known)]


def with_words_joined(pieces: list[Piece], choices: Choices) -> list[Piece]:
    """Make one sequence of the words or lines of a table, where they are its pieces."""
    pieces = [_bits_as_meant(piece, choices) for piece in pieces]
    tables = [piece for piece in pieces if piece.values.ndim == 2 and not piece.row_names]
    tables = [piece for piece in tables if piece.layout != "fixed" and not piece.column_names]
    if choices.options.join is not None:
        chosen = set(tables if choices.options.join else ())
    else:
        chosen = {*_wrapped_tables(tables, choices), *_words_to_join(tables, choices)}
    note = "the words or lines of each sequence joined"
    return [
        attrs.evolve(piece.holding(np.concatenate(piece.rows()), note), layout="rows")
        if piece in chosen and len(piece.values) > 1
        else piece
        for piece in pieces
    ]


def _size(piece: Piece) -> int:
    return sum(piece.lengths) if piece.lengths else piece.values.size


def _wrapped_tables(tables: list[Piece], choices: Choices) -> list[Piece]:
    """Tables named like the members of a set, such as 4 lines of 32 below `Ga128`."""
    chosen = [p for p in tables if p.layout == "words" and names.states_size(p.name, _size(p))]
    for family in names.families([piece.name for piece in tables]):
        members = [tables[number] for number in family]
        if all(1 in piece.values.shape for piece in members):
            continue
        is_stated = any(names.states_size(piece.name, _size(piece)) for piece in members)
        is_wrapped = any(p.layout == "words" or _ends_short(p) for p in members)
        is_text = members[0].layout in ("table", "rows") and members[0].table.line is not None
        if is_stated:
            chosen += members
        elif is_wrapped:
            chosen += members
            choices.either(_PIECES, "join", True, False)
        elif is_text and not _SET_WORDS.search(members[0].name):
            is_wide = members[0].values.shape[1] > len(members[0].values)
            choices.either(_PIECES, "join", False, True, as_likely=is_wide)
    return chosen


def _ends_short(piece: Piece) -> bool:
    lengths = piece.lengths or (0,)
    return len(set(lengths[:-1])) == 1 and lengths[-1] < lengths[0] - 1


def _words_to_join(tables: list[Piece], choices: Choices) -> list[Piece]:
    """Several lines of words: a set on each line, or a sequence written in groups."""
    lines = [piece for piece in tables if piece.layout == "words"]
    several = [piece for piece in lines if len(piece.values) > 1]
    if not several or len(lines) < 2 or names.families([piece.name for piece in lines]):
        return []
    if len({len(piece.rows()[0]) for piece in several}) > 1:
        return []
    are_pairs = all(len(piece.values) == 2 and not piece.lengths for piece in lines)
    # An odd number of binary sequences is never complementary, and nobody writes them as a set.
    is_odd = len(lines) % 2 == 1 and all(len(np.unique(piece.values)) <= 2 for piece in lines)
    join = not (is_odd or (are_pairs and len(lines) > 2))
    is_close = are_pairs and not is_odd and (len(lines) > 2 or several[0].values.shape[1] > 8)
    is_finer = join and is_close and bool(several[0].values.min() < 0)
    choices.either(_PIECES, "join", join, not join, as_likely=is_close, is_finer=is_finer)
    return lines if join else []


def _bits_as_meant(piece: Piece, choices: Choices) -> Piece:
    """Words of bits, cut to `--word-bits` and reversed for `--lsb-first`."""
    values, options = piece.values, choices.options
    if piece.layout == "stream" and values.size in values.shape and values.dtype.kind in "iu":
        return _bit_columns(piece, choices)
    if values.ndim != 2 or piece.lengths or piece.layout not in ("words", "rows"):
        return piece
    if values.dtype.kind not in "iu" or values.min() < 0 or values.max() > 1:
        return piece
    width = values.shape[1]
    if options.word_bits:
        if options.word_bits > width or values[:, : width - options.word_bits].any():
            cause = f"its words of {width} bits do not fit --word-bits {options.word_bits}"
            raise GolaykitError(cause)
        values = values[:, width - options.word_bits :]
    elif width % 4 == 0 and not values[:, :2].any():
        unused = int(values.any(axis=0).argmax()) // 2 * 2
        for bits in range(width - 2, width - min(unused, 32) - 1, -2):
            choices.either("how many bits of a word are symbols", "word_bits", width, bits)
    if piece.layout == "words" and len(values) > 1:
        choices.either("which bit of a word comes first", "lsb_first", False, True)
    if options.lsb_first:
        return attrs.evolve(piece, values=values[:, ::-1]).noted("the lowest bit taken first")
    return attrs.evolve(piece, values=values)


def _bit_columns(piece: Piece, choices: Choices) -> Piece:
    """Small words in a memory are phases, or else each holds one symbol of every sequence."""
    words, wanted = piece.values.ravel(), choices.options.word_bits
    bits = int(words.max()).bit_length()
    if words.min() < 0 or not 1 < bits <= _MOST_BIT_COLUMNS or choices.options.shape:
        return piece
    if wanted != bits:
        choices.consider("what a word holds", {}, {"word_bits": bits}, may_stand=True)
        return piece
    columns = words[:, None] >> np.arange(bits - 1, -1, -1, dtype=words.dtype) & 1
    note = "each word taken as one bit of every sequence"
    return attrs.evolve(piece.holding(columns, note).turned(), layout="fixed")
