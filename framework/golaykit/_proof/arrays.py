"""Claims about arrays, and claims of a side-lobe level.

With enough zeros after each row, an array read row by row has the same correlations as the array
itself. So the checks for sequences serve arrays too.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from golaykit._algebra.roots import unit_roots
from golaykit._base import limits
from golaykit._base.arrays import Array, IntArray
from golaykit._base.memory import needing_memory
from golaykit._codes.claim import Claim, in_words
from golaykit._proof.values_proof import judge_numbers, judge_roots
from golaykit._proof.verification import NUMERICAL, PROVED, Verification

_BYTES_A_SYMBOL = 150


def spread(values: Array, sides: Sequence[int] | None) -> Array:
    """Arrays that are stored row by row along the last axis, with zeros that keep the rows apart.

    The correlations of the result are those of the arrays. Without `sides`, nothing changes.
    """
    if sides is None:
        return values
    outer, wide = values.shape[:-1], _widened(sides)
    what = "the number of symbols to prove, with zeros between the rows of the arrays,"
    limits.refuse_above(limits.PROOF_SYMBOLS, math.prod(outer) * math.prod(wide), what)
    spaced = np.zeros(outer + wide, values.dtype)
    places: Any = (..., *map(slice, sides))
    spaced[places] = values.reshape(*outer, *sides)
    last = np.ravel_multi_index(np.subtract(sides, 1), wide)
    return spaced.reshape(*outer, -1)[..., : last + 1]


def _widened(sides: Sequence[int]) -> tuple[int, ...]:
    return (sides[0], *(2 * side - 1 for side in sides[1:]))


def about_arrays(report: Verification, sides: Sequence[int] | None) -> Verification:
    """The report on spread arrays, in their own terms."""
    if sides is None:
        return report
    if not isinstance(report.shift, int):
        return attrs.evolve(report, message=f"{report}, as arrays of {in_words(sides)}")
    shift, rest = [], report.shift
    for side in sides[:0:-1]:
        rest, place = divmod(rest + side - 1, 2 * side - 1)
        shift.append(place - side + 1)
    steps = (rest, *shift[::-1])
    message = report.message.replace(f"shift {report.shift}", f"shift {steps}")
    return attrs.evolve(report, message=message, shift=steps)


def judge_claim(phases: IntArray, q: int, claim: Claim) -> Verification:
    """The verdict on phases (N, L) or (K, N, L), for a claim of arrays or of a level."""
    if claim.array and claim.subarray:
        return _judge_sector(phases, q, claim, claim.array, claim.subarray)
    spaced = spread(phases, claim.array)
    present = spread(np.ones(phases.shape, bool), claim.array)
    with needing_memory(f"the proof of {spaced.size:,} symbols", _BYTES_A_SYMBOL * spaced.size):
        if claim.sidelobe_db is None:
            return about_arrays(judge_roots(spaced, q, present, periodic=False), claim.array)
        highest = math.prod(phases.shape[-2:]) * 10 ** (claim.sidelobe_db / 20)
        report = judge_numbers(unit_roots(q)[spaced] * present, highest, periodic=False)
    level = f"{claim.sidelobe_db:g} dB"
    message = f"{NUMERICAL}: not exactly complementary; no side lobe is above {level}"
    message = message if report.ok else f"{report}, above the claimed {level}"
    return about_arrays(attrs.evolve(report, message=message), claim.array)


def _judge_sector(
    phases: IntArray, q: int, claim: Claim, sides: Sequence[int], inner: Sequence[int]
) -> Verification:
    outer = [side // part for side, part in zip(sides, inner, strict=True)]
    digits = [size for pair in zip(outer, inner, strict=True) for size in pair]
    order = [0, *range(1, len(digits), 2), *range(2, len(digits) + 1, 2)]
    blocks = phases.reshape(-1, *digits).transpose(order).reshape(-1, math.prod(inner))
    shapes = (blocks.astype(np.int64) - blocks[:, :1]) % q
    if (shapes != shapes[0]).any():
        return Verification(False, True, f"its blocks of {in_words(inner)} are not one subarray")
    factors = blocks[:, 0].reshape(*phases.shape[:-1], -1)
    report = judge_claim(factors, q, attrs.evolve(claim, array=outer, subarray=None))
    message = f"{report}, for the weights of its subarrays of {in_words(inner)}"
    if report.ok and report.exact:
        weights = f"complementary arrays of {in_words(outer)}"
        message = f"{PROVED}: equal subarrays of {in_words(inner)}, weighted by {weights}"
    return attrs.evolve(report, message=message)
