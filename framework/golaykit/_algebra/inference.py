"""Reading a matrix as phases when nobody said how: signs, complex values or exponents."""

from __future__ import annotations

from typing import NamedTuple

import attrs
import numpy as np

from golaykit._algebra.butson import ButsonMatrix
from golaykit._algebra.rounding import match_roots, rounding_of
from golaykit._base import limits
from golaykit._base.arrays import (
    Array,
    IntArray,
    as_alphabet,
    as_numbers,
    as_phases,
    phase_dtype,
)
from golaykit._base.errors import GolaykitError


class Reading(NamedTuple):
    """One way to take numbers as phases."""

    phases: IntArray
    q: int
    note: str


def _readings(values: Array, q: int | None, decimals: int | None) -> list[Reading]:
    """The ways to read `as_numbers(values)` as phases, the plainest first.

    Integer exponents do not say their q. Its candidates are those for which the roots of the
    differences of the first two rows sum to 0, as they must; failing any, the least possible q.
    """
    q = None if q is None else as_alphabet(q)
    if values.dtype.kind in "fc":
        return [_from_complex(values, q, decimals)]
    low, high = int(values.min()), int(values.max())
    if low < 0 and high in (low, -low) and np.isin(values, (low, -low)).all():
        return [_from_complex(values, q, decimals)]
    if q is not None:
        return [Reading(as_phases(values, q, ""), q, f"phases modulo {q}")]
    limits.refuse_above(limits.ALPHABET, high - min(low, 0), "the range of the exponents")
    # Roots within less than a half turn cannot cancel, which bounds q from above.
    least = max(2, high - low + 1, high)
    candidates = np.arange(least, min(max(4 * (high - low), least), limits.ALPHABET) + 1)
    steps, counts = np.unique(values[0].astype(np.int64) - values[1], return_counts=True)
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


def infer_matrix(
    values: object, q: int | None, decimals: int | None = None
) -> tuple[ButsonMatrix, str]:
    """The one Butson matrix that signs, complex values or exponents can mean, and how."""
    table = as_numbers(values)
    if table.ndim != 2 or table.shape[0] != table.shape[1] or len(table) < 2:
        shape = " x ".join(map(str, table.shape))
        raise GolaykitError(f"a matrix must be square and at least 2 x 2, not {shape}")
    found: list[tuple[ButsonMatrix, str]] = []
    faults = []
    for reading in _readings(table, q, decimals):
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


def _from_complex(values: Array, q: int | None, decimals: int | None) -> Reading:
    """Values on one circle as roots of unity, allowing only for the rounding that they show."""
    rounding = rounding_of(values, decimals)
    # Matrices that a numerical search has found are less accurate than their digits.
    rounding = attrs.evolve(rounding, noise=max(rounding.noise, 1e-6))
    roots = match_roots(values, q, rounding, any_order=True)
    if roots is None or roots.nonzero is not None:
        raise GolaykitError(_mismatch(values, q))
    return Reading(roots.phases, roots.q, roots.described(values, q))


def _mismatch(values: Array, q: int | None) -> str:
    moduli = np.abs(values.astype(complex))
    radius = float(np.median(moduli))
    if not 1e-100 < radius < 1e100:
        return f"the values must lie on a circle, but most have modulus {radius:g}"
    index = np.unravel_index(np.abs(moduli - radius).argmax(), values.shape)
    is_real = values.dtype.kind != "c"
    if is_real and (values.min() >= 0 or len(np.unique(values)) > 3):
        return "real values must be signs or whole phases, not angles or amplitudes"
    if is_real or abs(moduli[index] / radius - 1) > 0.02:
        entry = f"the entry {values[index]:.6g} at {[int(i) for i in index]}"
        if moduli[index] != radius:
            return f"{entry} does not have the modulus {radius:.4g} of the rest"
    wanted = f"for q = {q}" if q else "of one order with the others"
    return f"read as complex values, some entry is not a root of unity {wanted}"
