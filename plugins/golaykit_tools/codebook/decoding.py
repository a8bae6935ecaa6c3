"""Hard and soft decoding of any number of words, a batch at a time."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from golaykit import GolaykitError, unit_roots
from golaykit.toolkit import Array, FloatArray, IntArray
from golaykit_tools.codebook import hard
from golaykit_tools.codebook.soft import SoftDecoder

_VOTED_SYMBOLS = 2**14


def decode_hard(soft: SoftDecoder, given: IntArray) -> tuple[Array, FloatArray, Array]:
    """For phases (..., L): each word's number or -1, its fit, and whether it is sure."""
    numbering, family = soft.numbering, soft.numbering.family
    length, roots = family.length, unit_roots(family.q)
    received = given.reshape(-1, length)

    def by_votes(words: IntArray) -> Array:
        found = hard.decode_by_votes(numbering, words)
        return np.where(found < soft.messages, found, -1)

    def by_correlation(words: IntArray) -> Array:
        return soft.decode(roots[words], length, length, judge=False)[0].numbers

    def by_first_guess(words: IntArray) -> Array:
        return soft.first_guess(roots[words]).numbers

    # Votes carry the guarantee, and correlation reaches further.
    attempts: list[tuple[Callable[[IntArray], Array], int]] = [
        (by_votes, max(1, _VOTED_SYMBOLS // length)),
        (by_correlation, soft.batch),
    ]
    if not numbering.listed:
        # With no list of terms the votes are slow, and most words need neither.
        attempts.insert(0, (by_first_guess, soft.batch))
    numbers = np.full(len(received), -1, numbering.dtype)
    errors = np.full(len(received), length)
    for attempt, batch in attempts:
        unsure = np.flatnonzero(2 * errors >= family.min_distance)
        if not len(unsure):
            break
        found = in_pieces(attempt, batch, received[unsure])
        words = in_pieces(numbering.words, soft.batch, np.maximum(found, 0))
        wrong = (words != received[unsure]).sum(axis=1)
        better = (found >= 0) & (wrong < errors[unsure])
        numbers[unsure[better]], errors[unsure[better]] = found[better], wrong[better]
    return numbers, 1 - errors / length, 2 * errors < family.min_distance


def decode_soft(
    soft: SoftDecoder, given: Array, gains: ArrayLike | None, status: bool
) -> tuple[Array, FloatArray, Array]:
    """The same for soft values. Only with `status` is it judged whether a word is sure."""
    numbering, length = soft.numbering, soft.numbering.family.length
    if given.dtype.kind == "f" and (numbering.q > 2 or np.isin(given, (0, 1)).all()):
        cause = "floats could be phases or soft values; give integers or complex values"
        raise GolaykitError(cause, key="received")
    received, channel = given.reshape(-1, length), None
    if gains is not None:
        try:
            channel = np.broadcast_to(np.asarray(gains), given.shape).reshape(received.shape)
        except ValueError:
            cause = f"must fit the shape {given.shape} of what was received"
            raise GolaykitError(cause, key="gains") from None
    numbers, fit = np.empty(len(received), numbering.dtype), np.empty(len(received))
    sure = np.zeros(len(received), bool)
    for start in range(0, len(received), soft.batch):
        span = slice(start, start + soft.batch)
        values, norms = _scaled(received[span], soft.dtype, start, "received")
        if channel is None:
            strength = math.sqrt(length)
        else:
            weights, strength = _scaled(channel[span], soft.dtype, start, "gains")
            values = values * weights.conj()
        guess, sure[span] = soft.decode(values, norms**2, strength**2, judge=status)
        numbers[span], fit[span] = guess.numbers, guess.fits / (norms * strength)
    return numbers, np.clip(fit, 0, 1), sure


def in_pieces(function: Callable[[Array], Array], batch: int, rows: Array) -> Array:
    """`function` of one row or more, `batch` rows at a time."""
    return np.concatenate([function(rows[i : i + batch]) for i in range(0, len(rows), batch)])


def _scaled(rows: Array, like: Any, first: int, key: str) -> tuple[Array, Any]:
    """The rows in the precision of `like`, rescaled if far from 1 in size, and their norms."""
    if rows.dtype.kind not in "biufc":
        raise GolaykitError(f"must hold numbers, not {rows.dtype}", key=key)
    real = np.finfo(like).dtype
    dtype = np.result_type(real, 1j) if rows.dtype.kind == "c" else real
    with np.errstate(all="ignore"):
        values = np.ascontiguousarray(rows, dtype)
        energies = np.einsum("ij,ij->i", values.view(real), values.view(real))
    if ((energies > 1e-16) & (energies < 1e16)).all():
        return values, np.sqrt(energies)
    for word, place in np.argwhere(~np.isfinite(rows))[:1].tolist():
        cause = f"value {place} of word {first + word} is {rows[word, place]}, not finite"
        raise GolaykitError(cause, key=key)
    largest = np.abs(rows).max(axis=1, keepdims=True)
    values = (rows / np.where(largest > 1e-300, largest, 1)).astype(dtype)
    return values, np.maximum(np.linalg.norm(values, axis=1), 1)
