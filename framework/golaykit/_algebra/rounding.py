"""Matching rounded values to roots of unity, only within the digits that they show."""

from __future__ import annotations

import math
from decimal import Decimal
from typing import NamedTuple

import attrs
import numpy as np

from golaykit._algebra.roots import unit_roots
from golaykit._base import limits
from golaykit._base.arrays import Array, ComplexArray, FloatArray, IntArray, phase_dtype

SINGLE_NOISE = 4e-7
DOUBLE_NOISE = 1e-9
"""How far arithmetic in each precision may have moved a value, relative to the largest."""

# Rounding moves a part by half a step. People who cut digits off move it a little more.
_STEPS = 0.75
_NO_NOISE = 1e-14
# Smaller integers, such as those of QAM, are exact values and not fixed-point samples.
_MIN_FIXED_POINT = 30
_USUAL_ALPHABETS = (2, 3, 4, 6, 8, 12)
_MAX_CHANCE = 1e-3
_SAMPLE = 512


@attrs.frozen
class Rounding:
    """How finely the real and imaginary parts of some values are given."""

    last_place: float
    """The value of the last decimal place; 0 for exact values."""
    digits: int = 99
    """The number of significant digits."""
    noise: float = DOUBLE_NOISE
    repeatable: bool = True
    """Whether equal parts were rounded to equal numbers."""
    is_angle: bool = False
    """Whether the angles were rounded and not the parts; `last_place` is then in radians."""

    def step(self, parts: FloatArray) -> FloatArray:
        """The distance between the numbers that could be shown near each part."""
        # What rounds up to 1 comes from below 1, where the digits are finer.
        decades = np.floor(np.log10(np.maximum(np.abs(parts) * (1 - 1e-9), 1e-200)))
        return np.maximum(self.last_place, 10.0 ** (decades + 1 - self.digits))


class Roots(NamedTuple):
    """Values as multiples of roots of unity."""

    phases: IntArray
    """0 where the value is 0."""
    q: int
    radius: float
    nonzero: Array | None
    """None if no value is 0."""
    rounded: bool

    def described(self, values: Array, stated_q: int | None, unit: str = "") -> str:
        """How the values were read. `unit` is that of the angles which they came from."""
        note = unit or ("complex values" if values.dtype.kind == "c" else "signs")
        if abs(self.radius - 1) > 0.02:
            note += f" of modulus {self.radius:.5g}"
        note += " and zeros" * (self.nonzero is not None)
        note += ", rounded from roots of unity" * self.rounded
        return note + (f", q = {self.q}" if stated_q else f", inferred q = {self.q}")


def rounding_of(values: Array, decimals: int | None = None) -> Rounding:
    """The digits that values show. `decimals` counts a text's trailing zeros too."""
    sample = values.ravel()[:: max(1, values.size // 2**14) | 1]
    parts = np.unique(np.abs(np.concatenate([sample.real, sample.imag]).astype(float)))
    parts = parts[parts > 0][:: max(1, len(parts) // _SAMPLE)]
    if not len(parts):
        return Rounding(0.0)
    if (parts == np.rint(parts)).all():
        # Long fixed-point words are also made by cutting bits off, which is not symmetric.
        is_fixed_point = parts.max() >= _MIN_FIXED_POINT and not decimals
        noise = min(_NO_NOISE, 0.1 / parts.max()) if parts.max() < 2.0**53 else _NO_NOISE
        return Rounding(float(is_fixed_point), noise=noise, repeatable=bool(parts.max() < 5000))
    with np.errstate(over="ignore"):
        singles = parts.astype(np.float32)
    is_single = bool((singles == parts).all())
    shown = [
        Decimal(str(part)).normalize().as_tuple() for part in (singles if is_single else parts)
    ]
    places = max(-int(number.exponent) for number in shown)
    digits = max(len(number.digits) for number in shown)
    zeros = max(0, (decimals or 0) - places)
    from_single = digits >= 7 and np.allclose(singles, parts, 0, 10.0**-places + 1e-9 * parts.max())
    noise = SINGLE_NOISE if from_single or (7 <= digits <= 9) else DOUBLE_NOISE
    return Rounding(10.0 ** -(places + zeros), digits + zeros, noise)


def match_roots(
    values: Array, q: int | None, rounding: Rounding, *, any_order: bool = False
) -> Roots | None:
    """The roots of unity, of one common modulus, that the values other than 0 are rounded from.

    Without `q`, the least order is taken, unless values with arbitrary phases could fit it by
    chance. `any_order` drops that condition, for a caller that has another way to confirm q.
    """
    distinct, inverse = np.unique(values, return_inverse=True)
    points = distinct.astype(complex)
    moduli = np.abs(points)
    if not 1e-100 < moduli.max() < 1e100:
        return None
    noise = rounding.noise * moduli.max()
    live = moduli > noise
    points, moduli = points[live], moduli[live]
    steps = rounding.step(points.view(float))
    reach = np.hypot(*(_STEPS * steps + noise).reshape(-1, 2).T)
    if (moduli - reach).max() > (moduli + reach).min():
        return None
    turns, slack = np.angle(points) / (2 * np.pi), reach / moduli
    orders = [q] if q else _possible_orders(turns, slack)
    for order in orders:
        phases = np.rint(turns * order).astype(np.int64) % order
        if not (q or any_order or _is_significant(order, phases, float(slack.max()))):
            continue
        roots = unit_roots(order)[phases]
        if rounding.is_angle:
            fits = bool(np.abs(points - roots).max() <= _STEPS * rounding.last_place + noise)
        else:
            fits = _round_to(roots, points, steps, noise, rounding.repeatable)
        if fits:
            table = np.zeros(len(live), phase_dtype(order))
            table[live] = phases
            inverse, radius = inverse.reshape(values.shape), float(moduli.mean())
            rounded = bool(np.abs(points - radius * roots).max() > 2 * noise)
            nonzero = None if live.all() else live[inverse]
            return Roots(table[inverse], order, radius, nonzero, rounded)
    return None


def _possible_orders(turns: FloatArray, slack: FloatArray) -> list[int]:
    """The first orders that have a root near each angle."""
    largest = min(limits.ALPHABET, max(12, int(math.pi / (2 * slack.max()))))
    orders = np.arange(2, largest + 1)
    for turn, allowed in zip(turns, slack, strict=True):
        miss = np.abs(turn * orders - np.rint(turn * orders)) / orders
        orders = orders[2 * np.pi * miss <= allowed]
        if not len(orders):
            break
    return orders[:16].tolist()


def _is_significant(order: int, phases: IntArray, slack: float) -> bool:
    """Whether a fit to roots of this order is unlikely to be an accident."""
    if order in _USUAL_ALPHABETS or (order <= 16 and order * slack < 0.2):
        return True
    # Angles that differ by quarter turns or a reflection are no independent evidence.
    folded = 4 * phases % order
    independent = np.count_nonzero(np.unique(np.minimum(folded, order - folded)))
    return bool(order * min(1.0, order * slack / math.pi) ** independent < _MAX_CHANCE)


def _round_to(
    roots: ComplexArray, points: ComplexArray, steps: FloatArray, noise: float, repeatable: bool
) -> bool:
    """Whether one radius times the roots rounds to the points."""
    true, shown = np.abs(roots.view(float)), np.abs(points.view(float))
    error = _STEPS * steps + noise
    on_axis = true < 1e-9
    if (shown[on_axis] > noise).any():
        return False
    true, shown, error = true[~on_axis], shown[~on_axis], error[~on_axis]
    if ((shown - error) / true).max() > ((shown + error) / true).min():
        return False
    # 1.0 and 0.9 are both near 0.95, but no rounding turns one number into both. A part of 1/2 is
    # exempt, since half of an odd full scale is a tie that goes either way.
    must_agree = np.abs(true - 0.5) > 1e-9 if repeatable else true > 1 - 1e-12
    order = np.argsort(true[must_agree])
    same_part = np.diff(true[must_agree][order]) < 1e-12
    return bool((np.abs(np.diff(shown[must_agree][order]))[same_part] <= 2 * noise).all())
