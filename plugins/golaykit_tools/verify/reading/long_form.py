"""Tables in long form: a line for each symbol, with its sequence, its position and its value."""

from __future__ import annotations

import re
from collections.abc import Sequence

import attrs
import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array, IntArray
from golaykit_tools.verify.reading import counts
from golaykit_tools.verify.reading.options import Options
from golaykit_tools.verify.reading.pieces import Origin, Piece

_KEY_NAME = re.compile(r"(?i)(?:seq\w*|member|code|set|pair|variable)(?:[ _]?(?:id|no|index))?")
# With fewer symbols in a sequence, a table of phases can have that pattern by chance.
_SHORTEST = 4
# A set, a sequence, a position, and a value in two parts.
_WIDEST = 5


def in_wide_form(piece: Piece, options: Options) -> list[Piece]:
    """A table for each sequence of a table in long form. Any other piece stays as it is."""
    values = piece.values
    is_table = values.ndim == 2 and piece.layout in ("table", "array") and not piece.lengths
    is_narrow = is_table and values.shape[1] <= _WIDEST and len(values) >= 2 * _SHORTEST
    if not is_narrow or options.layout or options.column or options.index is False:
        return [piece]
    labels = _labels(piece)
    for keys, index in _candidates(piece, labels is not None):
        columns = [*([] if labels is None else [labels]), *(values[:, key].real for key in keys)]
        _, group = np.unique(np.column_stack(columns), axis=0, return_inverse=True)
        group = group.ravel()
        order = np.lexsort((group,) if index is None else (values[:, index].real, group))
        sequences = np.split(order, np.flatnonzero(np.diff(group[order])) + 1)
        if len(sequences) < 2 or min(map(len, sequences)) < _SHORTEST - (index is not None):
            continue
        if index is None or all(counts.counts_up(values[rows, index]) for rows in sequences):
            sequences.sort(key=lambda rows: rows.min())
            return _tables(piece, sequences, keys, index, labels is not None)
        if piece.column_names and counts.names_a_count(piece.column_names[index]):
            raise GolaykitError(
                f"it is a table in long form, but its {piece.column_name(index)} does not count "
                "the symbols of each sequence, so rows may be missing or repeated"
            )
    return [piece]


def _labels(piece: Piece) -> IntArray | None:
    """A number for the label of each row, if the labels repeat."""
    known = {name: number for number, name in enumerate(dict.fromkeys(piece.row_names))}
    if not 1 < len(known) <= len(piece.values) // _SHORTEST:
        return None
    return np.array([known[name] for name in piece.row_names])


def _candidates(piece: Piece, has_labels: bool) -> list[tuple[list[int], int | None]]:
    """Which columns could name the sequence, and which one could count its symbols."""
    values, names = piece.values, piece.column_names or ("",) * piece.values.shape[1]
    leading = range(min(3, values.shape[1] - 1))
    named = [place for place in leading if _KEY_NAME.fullmatch(names[place])]
    if has_labels or named:
        index = next((place for place in leading if place not in named), None)
        is_index = index is not None and (
            counts.names_a_count(names[index]) or _runs_like_an_index(values[:, index])
        )
        return [(named, index if is_index else None)]
    if len(leading) < 2 or not _runs_like_an_index(values[:, 0], values[:, 1]):
        return []
    key, index = sorted((0, 1), key=lambda place: values[:, place].real.max())
    return [([key], index)]


def _runs_like_an_index(*columns: Array) -> bool:
    """Whether one column goes up in steps of 1 over a long range, and holds whole numbers."""
    for column in columns:
        head = column[:4096].real
        if (head % 1).any() or head.min() < 0:
            return False
    return any(
        np.mean(np.isin(np.diff(column[:4096].real.astype(float)), (0, 1))) > 0.7
        and column.real.max() >= _SHORTEST - 1
        for column in columns
    )


def _tables(
    piece: Piece,
    sequences: Sequence[IntArray],
    keys: list[int],
    index: int | None,
    has_labels: bool,
) -> list[Piece]:
    kept = [place for place in range(piece.values.shape[1]) if place not in (*keys, index)]
    table = piece.with_columns(kept).noted("a table in long form")
    found = []
    for rows in sequences:
        words = [piece.row_names[rows[0]]] if has_labels else []
        for key in keys:
            title = (piece.column_names and piece.column_names[key]) or "sequence"
            words.append(f"{title} {piece.values[rows[0], key].real:g}")
        name = ", ".join(words)
        part = attrs.evolve(table, values=table.values[rows], name=name, row_names=(), origins=())
        part = attrs.evolve(part, table=attrs.evolve(part.table, name=name))
        if len(kept) == 1:
            origin = Origin(piece.file, f"{name}, {table.column_name(0)}")
            part = attrs.evolve(part.holding(part.values[:, 0]), origins=(origin,))
        found.append(part)
    return found
