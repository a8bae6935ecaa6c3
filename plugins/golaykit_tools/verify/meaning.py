"""What the numbers of a set mean: phases, amplitudes or angles. The proof has no say in it."""

from __future__ import annotations

import math
from typing import Literal

import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array, IntArray, Symbols, as_numbers, as_phases, can_cancel, limits
from golaykit_tools.verify.reading.options import Choices, UnsettledError, Way
from golaykit_tools.verify.reading.pieces import Piece

_MAX_INFERRED = 1024
_SMALL_ALPHABET = 16
# More symbols than this do not pass by chance under an alphabet that is not theirs.
_FEW_SYMBOLS = 8


def symbols_of(piece: Piece, choices: Choices) -> Symbols:
    """Whole numbers from 0 up are phases, and all else are amplitudes, unless the user says."""
    values, options = as_numbers(piece.values), choices.options
    q = options.q or piece.table.q
    present = None
    if piece.lengths:
        present = np.arange(values.shape[-1]) < np.array(piece.lengths)[:, None]
    stated = options.unit or piece.unit or ("amplitudes" if piece.table.amplitudes else None)
    unit = stated or _unit(values, q, choices)
    if unit != "amplitudes" and values.dtype.kind == "c":
        raise GolaykitError(f"it holds complex values, which cannot be {unit}")
    if unit in ("degrees", "radians"):
        return Symbols.from_angles(values, unit, q, piece.table.decimals, present)
    if unit == "amplitudes":
        return Symbols.from_values(values, q, piece.table.decimals)
    if q is None:
        if values.min() < 0 or values.dtype.kind == "f":
            raise GolaykitError("only whole phases from 0 up show their alphabet; give --q")
        levels = np.unique(values.ravel()[:4096])
        # No small alphabet that holds 1 and 2, or 1 and 255, makes them opposite.
        low, high = int(levels[0]), int(levels[-1])
        are_no_phases = high <= 2 * low or (low > 0 and high > _SMALL_ALPHABET < values.size * 2)
        if len(levels) == 2 and are_no_phases and np.isin(values, levels).all():
            note = f"{levels[0]} and {levels[1]} taken as opposite signs"
            return Symbols(note, (values == levels[1]).astype(np.uint8), 2, present)
        q = _alphabet(values, piece, choices)
        return Symbols(f"phases, inferred q = {q}", as_phases(values, q, ""), q, present)
    if values.dtype.kind == "i" and -q < values.min() < 0:
        values = np.where(values < 0, values.astype(np.int32) + q, values)
    return Symbols(f"phases modulo {q}", as_phases(values, q, ""), q, present)


def _unknown_unit(cause: str, values: Array) -> UnsettledError:
    top = float(values.max())
    ways = [Way("give {} for angles", {"unit": "radians" if top < 2.01 * math.pi else "degrees"})]
    if values.dtype.kind != "f" and top < limits.ALPHABET:
        ways.append(Way("give the alphabet of phases, as in {}", {"q": max(2, int(top) + 1)}))
    ways.append(Way("give {} for the values themselves", {"unit": "amplitudes"}))
    return UnsettledError(cause, *ways)


def _unit(values: Array, q: int | None, choices: Choices) -> Literal["phases", "amplitudes"]:
    if values.dtype.kind == "c":
        return "amplitudes"
    low, high, is_whole = float(values.min()), float(values.max()), values.dtype.kind != "f"
    if low >= 0:
        if not is_whole:
            raise _unknown_unit("its values are neither signs nor whole phases", values)
        return "phases"
    if high in (low, -low) and (np.abs(values) == -low).all():
        return "amplitudes"
    largest, question = max(high, -low), "what its numbers are"
    if 90 <= largest <= 360 and not (values.astype(float) % 7.5).any():
        choices.either(question, "unit", "amplitudes", "degrees", as_likely=True)
    elif 45 <= largest <= 360:
        choices.either(question, "unit", "amplitudes", "degrees")
    elif not is_whole and largest < 2.01 * math.pi:
        choices.either(question, "unit", "amplitudes", "radians")
    elif is_whole and q is not None and q > max(2, largest):
        choices.either(question, "unit", "phases", "amplitudes", as_likely=largest == 1)
        return "phases"
    elif is_whole and largest <= _SMALL_ALPHABET:
        for order in {int(high - low) + 1, 2 * int(largest), 4}:
            choices.consider(question, {"unit": "amplitudes"}, {"unit": "phases", "q": order})
    return "amplitudes"


def _alphabet(phases: IntArray, piece: Piece, choices: Choices) -> int:
    """The least q that holds the phases. Two levels are opposite, whatever their distance."""
    if phases.max() >= limits.ALPHABET:
        raise _unknown_unit(f"its values reach {phases.max()}, so they are no phases", phases)
    used = np.flatnonzero(np.bincount(phases.ravel().astype(np.uint16)))
    step = int(np.gcd.reduce(used)) or 1
    levels = max(2, int(used[-1]) // step + 1)
    if levels == 2:
        return min(2 * step, limits.ALPHABET)
    members, length = (1, *phases.shape)[-2:]
    if not can_cancel(members, levels) and can_cancel(members, levels + 1):
        levels += 1
    is_filled = levels <= _SMALL_ALPHABET or 2 * len(used) >= levels
    if not is_filled or levels * step > _MAX_INFERRED or length * members <= 4:
        cause = f"its values reach {used[-1]}, and are too few to show their alphabet"
        raise _unknown_unit(cause, phases)
    # The largest phases may be absent by chance. At the last shift, q shows cheaply as impossible.
    first_set = phases.reshape(-1, members, length)[0].astype(np.int64)
    ends = first_set[:, -1] - first_set[:, 0]
    for other in range((int(used[-1]) + 1), 2 * levels * step + 1):
        may_hold = piece.lengths or abs(np.exp(2j * np.pi / other * ends).sum()) < 1e-7
        if may_hold and other != levels * step and (not piece.lengths or other % step == 0):
            may_stand = phases.size > _FEW_SYMBOLS
            choices.either("its alphabet size", "q", levels * step, other, may_stand=may_stand)
    return levels * step
