"""Which sequences form a set, and which arrays are something else."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import chain, pairwise

import attrs
import numpy as np

from golaykit import Skipped
from golaykit_tools.verify.reading import names
from golaykit_tools.verify.reading.audit import Audit
from golaykit_tools.verify.reading.options import Choices
from golaykit_tools.verify.reading.pieces import Piece, as_one_set, merged

_ONE_OR_SEVERAL = "whether it holds one set or several"
_GOLAY_NAME = re.compile(r"(?i)(?<![a-z])g(?:olay)?_?a(?![a-z])")


def grouped(pieces: list[Piece], choices: Choices, skipped: list[Skipped]) -> list[Piece]:
    """The sets among oriented pieces, in the order of the file."""
    if choices.options.group == "all":
        return [as_one_set(pieces)]
    place = {piece: number for number, piece in enumerate(pieces)}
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
    found = [(place[part[0]], as_one_set(part)) for part in members]
    crosswise = _crosswise(tables, choices)
    for family in crosswise:
        found += [(place[family[0]], one) for one in _sets_across(family)]
    others = [table for table in tables if not any(table in family for family in crosswise)]
    found += [(place[table], one) for table in others for one in _sets_in(table)]
    sets = [piece for _, piece in sorted(found, key=lambda item: item[0])]
    if len(others) == len(sets) > 1 and choices.options.group is None:
        sets = _stacked(sets, choices)
    if len(sets) > 1:
        choices.either(_ONE_OR_SEVERAL, "group", "across" if crosswise else "each", "all")
    if choices.options.group == "each":
        return [one for piece in sets for one in _layers(piece)]
    return sets


def divided(piece: Piece, audits: Mapping[str, Audit], choices: Choices) -> list[Piece]:
    """The sets that rules or titles between its rows make of a set.

    A rule after every row, or one that leaves a single row, only decorates.
    """
    origins, count = piece.origins, len(piece.values)
    if piece.values.ndim != 2 or len(origins) != count or choices.options.group == "all":
        return [piece]
    starts = [
        number
        for number, (above, below) in enumerate(pairwise(origins), 1)
        if above.file == below.file
        and above.line
        and below.line
        and audits[above.file].divides(above.line, below.line)
    ]
    spans = list(pairwise([0, *starts, count]))
    if not starts or any(stop - start < 2 for start, stop in spans):
        return [piece]
    choices.either("whether the line between its rows ends a set", "group", "each", "all")
    rows = [attrs.evolve(piece.row(*item), name="") for item in enumerate(origins)]
    return [
        attrs.evolve(as_one_set(rows[start:stop]), name=f"from line {origins[start].line}")
        for start, stop in spans
    ]


def _crosswise(tables: list[Piece], choices: Choices) -> list[list[Piece]]:
    """Tables such as Ga and Gb, whose first rows are one pair, their second rows the next."""
    wanted = choices.options.group
    numbers = names.families([table.name for table in tables])
    if wanted == "across" and not numbers:
        numbers = [list(range(len(tables)))]
    found = []
    for family in ([tables[number] for number in some] for some in numbers):
        shapes = {table.values.shape for table in family}
        if len(family) < 2 or len(shapes) > 1 or any(table.lengths for table in family):
            continue
        first = family[0]
        is_golay = first.layout == "array" and _GOLAY_NAME.search(first.name) is not None
        ours, theirs = ("across", "each") if is_golay else ("each", "across")
        choices.either("whether a set is a table, or a row of each table", "group", ours, theirs)
        found += [family] if (wanted or ours) == "across" else []
    return found


def _sets_across(family: list[Piece]) -> list[Piece]:
    layers = np.stack([table.rows() for table in family], axis=1)
    whole = merged(family, layers)
    return [
        attrs.evolve(
            whole,
            values=rows,
            name=f"{whole.name}, row {number + 1}",
            origins=whole.origins[number :: len(layers)],
        )
        for number, rows in enumerate(layers)
    ]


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
    if len(sources := table.sources()) < len(table.lengths):
        return [table]
    parts = _by_length([attrs.evolve(table.row(*item), name="") for item in enumerate(sources)])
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
        whole = merged(sets, np.concatenate(arrays, axis=int(shape[1] == 1)))
        if are_members:
            rows = (whole.origins[row :: shape[0]] for row in range(shape[0]))
            whole = attrs.evolve(whole, origins=tuple(chain.from_iterable(rows)))
        return [attrs.evolve(whole, layout="fixed")]
    is_complete = len(sets) == shape[0] > 2
    are_named = all(piece.table.name or piece.table.sheet for piece in sets)
    if not is_complete and (are_named or len(sets) > shape[0]):
        return sets
    if not is_complete:
        question = "whether its sets are meant to be orthogonal to each other"
        ours = {"shape": (len(sets), *shape)}
        choices.consider(question, ours, {"group": "each"})
        choices.consider(_ONE_OR_SEVERAL, ours, {"group": "all"})
    return [attrs.evolve(merged(sets, np.stack(arrays)), layout="fixed")]


def _layers(piece: Piece) -> list[Piece]:
    if piece.values.ndim < 3:
        return [piece]
    sources, size = piece.sources(), piece.values.shape[1]
    return [
        attrs.evolve(
            piece.holding(layer),
            name=f"{piece.name}[{number}]",
            origins=sources[number * size : (number + 1) * size],
        )
        for number, layer in enumerate(piece.values)
    ]
