"""Which sequences form a set, and which arrays are something else."""

from __future__ import annotations

import re
from collections import defaultdict

import attrs
import numpy as np

from golaykit._files.contents import Skipped
from golaykit._reading import names
from golaykit._reading.counts import rises_evenly
from golaykit._reading.options import Choices
from golaykit._reading.pieces import Piece, as_one_set, merged

_ONE_OR_SEVERAL = "whether it holds one set or several"
_GENERATOR = re.compile(r"(?i)(?:.*\.)?_*[wd](?:[^a-z]|k|$)|.*(?:weight|delay)")


def grouped(pieces: list[Piece], choices: Choices, skipped: list[Skipped]) -> list[Piece]:
    """The sets among oriented pieces, in the order of the file."""
    if not choices.options.name:
        pieces = _without_parameters(pieces, skipped)
    if choices.options.group == "all":
        return [as_one_set(pieces)]
    sequences = [piece for piece in pieces if piece.values.ndim == 1]
    tables = [piece for piece in pieces if piece.values.ndim > 1]
    members = [part for pool in _pools(sequences) for part in _by_length(pool)]
    lone = [part[0] for part in members if len(part) == 1]
    if lone and len(lone) < len(members) + len(tables):
        for piece in lone:
            what = repr(piece.name) if piece.name else f"a row of {len(piece.values)}"
            skipped.append(piece.skipped(f"{what} belongs to no set", doubtful=True))
        members = [part for part in members if len(part) > 1]
    elif lone:
        members = [lone]
    found = [(pieces.index(part[0]), as_one_set(part)) for part in members]
    found += [(pieces.index(table), one) for table in tables for one in _sets_in(table)]
    sets = [piece for _, piece in sorted(found, key=lambda item: item[0])]
    if len(sets) > 1:
        choices.either(_ONE_OR_SEVERAL, "group", "each", "all")
    if len(tables) == len(sets) > 1 and choices.options.group is None:
        return _stacked(sets, choices)
    if choices.options.group == "each":
        return [one for piece in sets for one in _layers(piece)]
    return sets


def _without_parameters(pieces: list[Piece], skipped: list[Skipped]) -> list[Piece]:
    """Leave out the named arrays of a program or a workspace that are no sequences of symbols."""
    alike = [piece for piece in pieces if _looks_like_symbols(piece)]
    in_families = {n for family in names.families([p.name for p in pieces]) for n in family}
    lengths = {piece.values.shape[-1] for piece in alike}
    if len(alike) < 2 and all(piece.values.ndim == 1 for piece in alike):
        return pieces
    kept = []
    for number, piece in enumerate(pieces):
        length = piece.values.shape[-1]
        is_generator = _GENERATOR.match(piece.name) and any(
            size < 64 and 2**size in lengths for size in piece.values.shape
        )
        is_as_long = any(abs(length - other) <= other // 4 for other in lengths)
        is_member = number in in_families and (piece in alike or is_as_long)
        if is_member or not piece.name or (piece in alike and not is_generator):
            kept.append(piece)
        elif is_generator:
            skipped.append(piece.skipped("the weights or delays of a generator"))
        elif piece.values.ndim == 1 and rises_evenly(piece.values):
            skipped.append(piece.skipped("an index or a time"))
        elif is_as_long:
            reason = (
                f"{piece.name!r} is as long as the sequences, but its values are not like theirs"
            )
            skipped.append(piece.skipped(reason, doubtful=True))
        else:
            skipped.append(piece.skipped("its values and its length are unlike the sequences'"))
    return kept or pieces


def _looks_like_symbols(piece: Piece) -> bool:
    """Whether the values are mostly on one circle, or are few and small, as phases and QAM are."""
    values = piece.values.ravel()[:4096].astype(complex)
    moduli = np.abs(values[values != 0])
    if not len(moduli) or not np.isfinite(moduli).all():
        return True
    has_signs = bool(values.imag.any() or (values.real < 0).any())
    usual = np.median(moduli)
    if np.mean(np.abs(moduli - usual) <= 0.05 * usual) >= 0.75 and (has_signs or usual == 1):
        return True
    if piece.values.ndim == 1 and len(values) > 2 and (np.diff(values.real) > 0).all():
        return False
    are_whole = (values == np.round(values)).all()
    repeats = len(np.unique(values)) <= 0.75 * len(values)
    is_small = moduli.max() < (piece.table.q or 16)
    are_degrees = moduli.max() <= 360 and not (moduli % 45).any()
    are_levels = has_signs and len(np.unique(moduli.round(6))) <= max(3, len(values) // 16)
    return bool(
        repeats and len(values) > 3 and ((are_whole and is_small) or are_degrees or are_levels)
    )


def _pools(sequences: list[Piece]) -> list[list[Piece]]:
    """Sequences that belong together by their names, or else by standing in one table."""
    families = names.families([piece.name for piece in sequences])
    taken = {number for family in families for number in family}
    has_one_length = len({len(piece.values) for piece in sequences}) == 1
    if len(families) == 1 and has_one_length and len({piece.block for piece in sequences}) == 1:
        return [sequences]
    others: dict[int | None, list[Piece]] = defaultdict(list)
    for number, piece in enumerate(sequences):
        if number not in taken:
            others[piece.block].append(piece)
    pools = [[sequences[number] for number in family] for family in families]
    for block, pool in others.items():
        lengths = [len(piece.values) for piece in pool]
        is_workspace = block is None and all(piece.name for piece in pool)
        if is_workspace and max(lengths) - min(lengths) > 1:
            pools += [[p for p in pool if len(p.values) == n] for n in dict.fromkeys(lengths)]
        else:
            pools.append(pool)
    return pools


def _by_length(pool: list[Piece]) -> list[list[Piece]]:
    """Lengths 8, 8, 16, 16 are two sets. Lengths 3, 3, 2, 2 are one, and so are 8, 8, 5."""
    classes: dict[int, list[Piece]] = defaultdict(list)
    for piece in pool:
        classes[len(piece.values)].append(piece)
    are_apart = all(length + 1 not in classes for length in classes)
    return list(classes.values()) if are_apart and min(map(len, classes.values())) > 1 else [pool]


def _sets_in(table: Piece) -> list[Piece]:
    if not table.lengths or table.layout == "words":
        return [table]
    parts = _by_length([attrs.evolve(table.holding(row), name="") for row in table.rows()])
    return [table] if len(parts) == 1 else [as_one_set(part) for part in parts]


def _stacked(sets: list[Piece], choices: Choices) -> list[Piece]:
    """Sets of one shape as the rows of one code, where the file suggests that they are."""
    shapes = {piece.values.shape for piece in sets}
    if len(shapes) > 1 or any(piece.lengths or piece.layout == "words" for piece in sets):
        return sets
    shape, arrays = shapes.pop(), [piece.values for piece in sets]
    if len(shape) == 3:
        # Our own files for single rows are (1, N, L), and those for single members (K, 1, L).
        are_members = shape[1] == 1 and shape[0] > 1
        if len(sets) * shape[0] > shape[1] and shape[1] > 1:
            return sets
        values = np.concatenate(arrays, axis=int(are_members or shape[1] == 1))
        return [attrs.evolve(merged(sets, values), layout="fixed")]
    is_complete = len(sets) == shape[0] > 2
    are_named = all(piece.table.name or piece.table.sheet for piece in sets)
    if not is_complete and (are_named or len(sets) > shape[0]):
        return sets
    if not is_complete:
        question = "whether its sets are meant to be orthogonal to each other"
        choices.consider(question, {"shape": (len(sets), *shape)}, {"group": "each"})
    return [attrs.evolve(merged(sets, np.stack(arrays)), layout="fixed")]


def _layers(piece: Piece) -> list[Piece]:
    if piece.values.ndim < 3:
        return [piece]
    return [
        attrs.evolve(piece.holding(layer), name=f"{piece.name}[{number}]")
        for number, layer in enumerate(piece.values)
    ]
