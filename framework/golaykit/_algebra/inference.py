"""Reading numbers as phases when nobody said how: signs, complex values or exponents."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from golaykit._algebra.butson import ButsonMatrix
from golaykit._base import limits
from golaykit._base.arrays import Array, IntArray, as_alphabet, as_integers, as_phases, phase_dtype
from golaykit._base.errors import GolaykitError, brief


class Reading(NamedTuple):
    """One way to take numbers as phases."""

    phases: IntArray
    q: int
    note: str


def as_numbers(values: object) -> Array:
    """`values` as a non-empty array of finite numbers; integers if all of them are whole."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise GolaykitError("the rows differ in length") from None
    if array.dtype.kind not in "biufc" or array.size == 0:
        raise GolaykitError(f"must hold numbers, not {brief(values)}")
    if not np.isfinite(array).all():
        index = [int(i) for i in np.argwhere(~np.isfinite(array))[0]]
        raise GolaykitError(f"the entry at {index} is {array[tuple(index)]}")
    if array.dtype.kind == "c" and not array.imag.any():
        array = array.real
    whole = array.dtype.kind != "c"
    if array.dtype.kind == "f":
        whole = bool((array == array.round()).all() and float(np.abs(array).max()) < 2.0**53)
    return as_integers(array, "") if whole else array


def readings(values: Array, q: int | None, pairs: tuple[Array, Array]) -> list[Reading]:
    """The ways to read `as_numbers(values)` as phases, the plainest first.

    Integer exponents do not say their q. Its candidates are those for which the roots of the
    differences `pairs[0] - pairs[1]` sum to 0, as they must; failing any, the least possible q.
    """
    q = None if q is None else as_alphabet(q)
    if values.dtype.kind in "fc":
        return [_from_complex(values, q)]
    low, high = int(values.min()), int(values.max())
    if low < 0 and high in (low, -low) and np.isin(values, (low, -low)).all():
        return [_from_complex(values, q)]
    if q is not None:
        return [Reading(as_phases(values, q, ""), q, f"phases modulo {q}")]
    limits.refuse_above(limits.ALPHABET, high - min(low, 0), "the range of the exponents")
    # Roots within less than a half turn cannot cancel, which bounds q from above.
    least = max(2, high - low + 1, high)
    candidates = np.arange(least, min(max(4 * (high - low), least), limits.ALPHABET) + 1)
    steps, counts = np.unique(pairs[0].astype(np.int64) - pairs[1], return_counts=True)
    possible = [
        c for c in candidates.tolist() if abs(np.exp(2j * np.pi / c * steps) @ counts) < 1e-7
    ]
    fallback = min(max(least, high + 1), limits.ALPHABET)
    return [
        Reading(
            (values.astype(np.int32) % c).astype(phase_dtype(c)), c, f"phases, inferred q = {c}"
        )
        for c in possible or [fallback]
    ]


def infer_matrix(values: object, q: int | None) -> tuple[ButsonMatrix, str]:
    """The one Butson matrix that signs, complex values or exponents can mean, and how."""
    table = as_numbers(values)
    if table.ndim != 2 or table.shape[0] != table.shape[1] or len(table) < 2:
        shape = " x ".join(map(str, table.shape))
        raise GolaykitError(f"a matrix must be square and at least 2 x 2, not {shape}")
    found: list[tuple[ButsonMatrix, str]] = []
    faults = []
    for reading in readings(table, q, (table[0], table[1])):
        try:
            found.append((ButsonMatrix(reading.phases, reading.q), reading.note))
        except GolaykitError as error:
            faults.append(f"{error.cause} (read as {reading.note})")
    if not found:
        raise GolaykitError(faults[0])
    if len(found) > 1:
        choices = " and for q = ".join(str(matrix.q) for matrix, _ in found)
        raise GolaykitError(f"the exponents are Butson for q = {choices}; give q")
    return found[0]


def _decimals(parts: Array) -> int:
    return next((d for d in range(9) if np.allclose(parts, parts.round(d), 1e-7, 1e-12)), 9)


def _from_complex(values: Array, q: int | None) -> Reading:
    """Values on one circle as roots of unity, allowing only for the rounding that they show."""
    distinct, inverse = np.unique(values, return_inverse=True)
    points = distinct.astype(complex)
    radius = float(np.median(np.abs(points)[inverse.ravel()[:4096]]))
    if not 1e-100 < radius < 1e100:
        raise GolaykitError(f"the values must lie on a circle, but most have modulus {radius:g}")
    parts = points.view(float)
    # With a fixed number of significant digits, the large parts have the fewest decimals.
    decimals = _decimals(parts[np.abs(parts) > 0.6 * radius]) or _decimals(parts)
    # Rounding moves a point by 0.71 of the last place at most; nothing is trusted past 0.08 rad.
    slack = min(0.08, max(0.75 * 10.0**-decimals / radius, 1e-6))
    turns = np.angle(points) / (2 * np.pi)

    def refuse(point: int, cause: str) -> GolaykitError:
        index = [int(i) for i in np.argwhere(inverse.reshape(values.shape) == point)[0]]
        return GolaykitError(f"the entry {distinct[point]:.6g} at {index} {cause}")

    off_circle = np.abs(np.abs(points) / radius - 1) > 2 * slack
    if off_circle.any() and values.dtype.kind == "f" and len(distinct) > 2:
        raise GolaykitError("real values must be signs or whole phases, not angles or amplitudes")
    if off_circle.any():
        raise refuse(
            int(off_circle.argmax()), f"does not have the modulus {radius:.4g} of the rest"
        )
    largest = min(limits.ALPHABET, int(math.pi / (2 * slack)))
    candidates = np.arange(2, largest + 1) if q is None else np.array([q])
    for point, turn in enumerate(turns):
        miss = np.abs(turn * candidates - np.rint(turn * candidates)) / candidates
        candidates = candidates[2 * np.pi * miss <= slack]
        if not len(candidates):
            wanted = f"for q = {q}" if q else f"of one order up to {largest} with the others"
            raise refuse(point, f"is not a root of unity {wanted}")
    found = int(candidates[0])
    phases = (np.rint(turns * found) % found).astype(phase_dtype(found))[inverse]
    note = "complex values" if values.dtype.kind == "c" else "signs"
    if abs(radius - 1) > 2 * slack:
        note += f" of modulus {radius:.4g}"
    note += f", q = {found}" if q else f", inferred q = {found}"
    return Reading(phases.reshape(values.shape), found, note)
