"""The arrays of a program or a workspace that are something other than sequences."""

from __future__ import annotations

import re
from collections import Counter

import numpy as np

from golaykit import Skipped
from golaykit_tools.verify.reading import names
from golaykit_tools.verify.reading.counts import rises_evenly
from golaykit_tools.verify.reading.pieces import Piece

_GENERATOR = re.compile(r"(?i)(?:.*\.)?_*[wd](?:[^a-z]|k|$)|.*(?:weight|delay)")
_SAMPLE = 4096
_MAX_CONSTANT_BITS = 16


def without_parameters(pieces: list[Piece], skipped: list[Skipped]) -> list[Piece]:
    """Leave out named arrays that cannot be part of a set. One that might be is a doubt."""
    if len(pieces) < 2 or not any(piece.table.name or piece.block is not None for piece in pieces):
        return pieces
    alike = {piece for piece in pieces if _looks_like_symbols(piece)}
    if len(alike) < 2 and all(piece.values.ndim == 1 for piece in alike):
        return pieces
    families = [[pieces[n] for n in some] for some in names.families([p.name for p in pieces])]
    members = {piece for family in families if alike.intersection(family) for piece in family}
    # Filter coefficients are called just a and b; a longer name is likely to mean a set.
    suspects = {piece for family in families for piece in family if len(piece.name) > 1}
    lengths = {piece.values.shape[-1] for piece in members or alike}
    counts = Counter(piece.values.shape for piece in pieces)
    kept = []
    for piece in pieces:
        is_as_long = any(abs(piece.values.shape[-1] - other) <= other // 4 for other in lengths)
        is_apart = bool(members) and not is_as_long and piece.block is None
        if piece in members or not (piece.table.name or piece.block is not None):
            kept.append(piece)
        elif reason := _plain_reason(piece, lengths, is_apart):
            skipped.append(piece.skipped(reason))
        elif piece in alike:
            kept.append(piece)
        elif (
            piece.values.shape[-1] in lengths
            or piece in suspects
            or _could_be_a_member(piece, counts)
        ):
            what = repr(piece.name) if piece.name else "it"
            reason = f"{what} could hold sequences, but its values are unlike the others"
            skipped.append(piece.skipped(reason, doubtful=True))
        else:
            skipped.append(piece.skipped("unlike the sequences in values and length"))
    return kept or pieces


def _plain_reason(piece: Piece, lengths: set[int], is_apart: bool) -> str:
    """What an array evidently is, if it is no sequence. `is_apart`: its length is no set's."""
    values = piece.values
    if _GENERATOR.match(piece.name) and any(n < 64 and 2**n in lengths for n in values.shape):
        return "the weights or delays of a generator"
    if values.ndim > 1:
        return ""
    if len(values) > 2 and rises_evenly(values) and (len(values) >= 8 or is_apart):
        return "an index or a time"
    is_word, is_flat = piece.table.layout == "words", bool((values == values[0]).all())
    is_short_word = is_word and len(values) <= _MAX_CONSTANT_BITS
    return (
        "a constant" if (is_word and is_flat) or (is_apart and (is_short_word or is_flat)) else ""
    )


def _could_be_a_member(piece: Piece, counts: Counter[tuple[int, ...]]) -> bool:
    """Whether an array stands in a table or a plain text, or could be phases of another set."""
    if piece.block is not None or piece.table.layout == "table":
        return True
    values = piece.values.ravel()[:_SAMPLE]
    is_set = piece.values.ndim > 1 or counts[piece.values.shape] > 1
    is_whole = (values == np.round(values.astype(complex))).all() and piece.values.shape[-1] >= 8
    return bool(is_set and is_whole)


def _looks_like_symbols(piece: Piece) -> bool:
    """Whether the values are mostly on one circle, or take few levels, as phases and QAM do."""
    values = piece.values.ravel()[:_SAMPLE].astype(complex)
    moduli = np.abs(values[values != 0])
    if not len(moduli) or not np.isfinite(moduli).all():
        return True
    has_signs = bool(values.imag.any() or (values.real < 0).any())
    usual = np.median(moduli)
    if np.mean(np.abs(moduli - usual) <= 0.05 * usual) >= 0.75 and (has_signs or usual == 1):
        return True
    if len(values) < 4 or len(np.unique(values)) > 0.75 * len(values):
        return False
    are_small = (values == np.round(values)).all() and moduli.max() < (piece.table.q or 16)
    are_degrees = moduli.max() <= 360 and not (moduli % 45).any()
    are_levels = has_signs and len(np.unique(moduli.round(6))) <= max(3, len(values) // 16)
    return bool(are_small or are_degrees or are_levels)
