"""The tables of some files as sets of arrays, for `--ndim`."""

from __future__ import annotations

import attrs
import numpy as np

from golaykit import GolaykitError
from golaykit_tools.verify.reading.pieces import Piece, merged


def as_array_sets(pieces: list[Piece], ndim: int) -> list[Piece]:
    """Tables of `ndim` axes are the members of one set. Any with more axes is a set by itself."""
    for piece in pieces:
        if piece.lengths or piece.values.ndim - ndim not in (0, 1, 2):
            found = (
                "rows of several lengths" if piece.lengths else f"the shape {piece.values.shape}"
            )
            raise GolaykitError(
                f"{_named(piece)} has {found}, but --ndim {ndim} needs {ndim} to {ndim + 2} axes"
                + "; choose the arrays with --name" * (len(pieces) > 1)
            )
    members = [piece for piece in pieces if piece.values.ndim == ndim]
    sets = [piece for piece in pieces if piece.values.ndim > ndim]
    for other in members[1:]:
        if other.values.shape != members[0].values.shape:
            raise GolaykitError(
                f"{_named(other)} has the shape {other.values.shape}, but {_named(members[0])} has "
                f"{members[0].values.shape}; choose one set with --name"
            )
    if len(members) == 1 and not sets:
        raise GolaykitError(
            f"it holds one array of the shape {members[0].values.shape}; put an empty line between "
            "the members, or give their number and sides, as in --shape 2x12x8"
        )
    if members:
        stacked = merged(members, np.stack([piece.values for piece in members]))
        origins = tuple(piece.sources()[0] for piece in members)
        sets.insert(0, attrs.evolve(stacked, origins=origins))
    return [
        row_by_row(piece, piece.values.shape[-ndim:], piece is sets[0] and bool(members))
        for piece in sets
    ]


def row_by_row(piece: Piece, sides: tuple[int, ...], has_origins: bool = False) -> Piece:
    """A set of arrays as the sequences that a `Claim` of these sides is about."""
    values = piece.values.reshape(*piece.values.shape[: -len(sides)], -1)
    flat = piece.holding(values, f"arrays of {' x '.join(map(str, sides))}")
    origins = piece.origins if has_origins else ()
    return attrs.evolve(flat, layout="fixed", sides=sides, origins=origins)


def _named(piece: Piece) -> str:
    return piece.name or (f"the table at {piece.place}" if piece.place else "it")
