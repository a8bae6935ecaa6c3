"""What stands beside the symbols in a table: totals, and the magnitudes of phases."""

from __future__ import annotations

import re
from typing import Literal

import attrs
import numpy as np

from golaykit import GolaykitError, Skipped
from golaykit.toolkit import Array
from golaykit_tools.verify.reading import counts
from golaykit_tools.verify.reading.pieces import Piece

_SUMMARY = re.compile(
    r"(?i)(?:grand |row )?(?:sum|totals?|summe|mean|average|avg|count|length|len|size|\u03a3)"
)
_FORMULA = re.compile(r"\w+ ?[*+] ?\w+")
_MAGNITUDE = re.compile(r"(?i)(?<![a-z])(?:mag|abs|amp|mod|gain)|^\|.+\|$|^r$")
_PHASE = re.compile(r"(?i)(?<![a-z])(?:ph|ang|arg|theta|deg|rad)")
# A sum of fewer symbols, in fewer places, equals the next symbol too often by chance.
_FEWEST_SUMMED = 8
# No alphabet that golaykit infers has phases as large as the usual angles in degrees.
_LEAST_DEGREES = 45


def without_named_totals(piece: Piece, skipped: list[Skipped]) -> Piece:
    """The table without columns that their header calls a total, a mean or a length."""
    names = piece.column_names
    named = [
        p for p, name in enumerate(names) if _SUMMARY.fullmatch(name) or _is_formula(name, names)
    ]
    if not 0 < len(named) < len(names):
        return piece
    others = [place for place in range(len(names)) if place not in named]
    rest = piece.values[:, [place for place in others if not counts.names_a_count(names[place])]]
    for place in named:
        column = piece.values[:, place]
        is_evident = _is_sum(column, rest) or counts.are_foreign(column, rest)
        reason = f"{piece.column_name(place)} is named like a total, but holds symbols"
        part = piece.skipped("a total" if is_evident else reason, piece.column_name(place))
        skipped.append(attrs.evolve(part, doubtful=not is_evident, name=names[place]))
    return piece.with_columns(others)


def _is_formula(name: str, names: tuple[str, ...]) -> bool:
    """Whether a column is called like `a+b`, beside a column `a`."""
    return bool(_FORMULA.fullmatch(name)) and re.split(r" ?[*+]", name)[0] in names


def without_sums(piece: Piece, skipped: list[Skipped]) -> Piece:
    """The table without a last row or column that is the sum of the others, and unlike them."""
    if piece.values.ndim != 2 or piece.lengths or piece.layout != "table":
        return piece
    values = piece.values
    if _ends_in_sums(values.T):
        skipped.append(piece.skipped("a total", "the last row"))
        piece = piece.with_rows(slice(-1))
    if _ends_in_sums(piece.values):
        skipped.append(piece.skipped("a total", piece.column_name(-1)))
        piece = piece.with_columns(range(values.shape[1] - 1))
    return piece


def _ends_in_sums(rows: Array) -> bool:
    last, rest = rows[:, -1], rows[:, :-1]
    is_enough = min(rest.shape) > 1 and rest.size >= _FEWEST_SUMMED
    return is_enough and _is_sum(last, rest) and counts.are_foreign(last, rest)


def _is_sum(column: Array, rest: Array) -> bool:
    # A file may round a sum and its terms to three digits.
    return bool(np.allclose(column, rest.sum(axis=1), 1e-3, 1e-3 * min(rest.shape[1], 100)))


def without_magnitudes(piece: Piece, skipped: list[Skipped]) -> Piece:
    """Only the phases of a table whose columns are magnitudes and phases by turns."""
    values, names = piece.values, piece.column_names
    if values.ndim != 2 or piece.lengths or values.shape[1] % 2 or values.dtype.kind == "c":
        return piece
    magnitudes, phases = values[:, ::2], values[:, 1::2]
    if names:
        is_polar = all(map(_MAGNITUDE.search, names[::2])) and all(map(_PHASE.search, names[1::2]))
    else:
        is_polar = piece.layout == "table" and len(values) > values.shape[1] > 2
        is_polar = is_polar and bool((magnitudes == 1).all()) and _are_angles(phases)
    if not is_polar:
        return piece
    if (magnitudes != magnitudes[0, 0]).any():
        raise GolaykitError(
            "its columns are magnitudes and phases, which are read only if all magnitudes are "
            "equal; save the real and imaginary parts"
        )
    for place in range(0, values.shape[1], 2):
        skipped.append(piece.skipped("a magnitude that never changes", piece.column_name(place)))
    piece = piece.with_columns(range(1, values.shape[1], 2)).noted("magnitude and phase columns")
    return attrs.evolve(piece, unit=_unit(" ".join(names[1::2]), phases))


def _are_angles(values: Array) -> bool:
    return bool(np.abs(values).max() >= _LEAST_DEGREES or (values % 1).any())


def _unit(header: str, angles: Array) -> Literal["degrees", "radians"] | None:
    if re.search("(?i)rad", header):
        return "radians"
    is_large = np.abs(angles).max() >= _LEAST_DEGREES
    return "degrees" if is_large or re.search("(?i)deg|\u00b0", header) else None
