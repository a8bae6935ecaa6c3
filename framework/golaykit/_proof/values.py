"""`Symbols`: signs and complex values as roots of unity, Gaussian integers, or just numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Literal

import attrs
import numpy as np

from golaykit._algebra.roots import conjugate_exponents, unit_roots
from golaykit._algebra.rounding import SINGLE_NOISE, Rounding, match_roots, rounding_of
from golaykit._base import limits
from golaykit._base.arrays import Array, IntArray, as_alphabet
from golaykit._base.errors import GolaykitError
from golaykit._codes.claim import Claim
from golaykit._proof.arrays import about_arrays, judge_claim, spread
from golaykit._proof.one_pass import check_in_one_pass
from golaykit._proof.phases import prove_phases, verify_zone
from golaykit._proof.values_proof import judge_integers, judge_numbers, judge_roots
from golaykit._proof.verification import Verification
from golaykit._proof.zone import zero_zone, zone_work

# The side lobes that rounding leaves are about Gaussian; this many deviations hold them all.
_DEVIATIONS = 6
# Correlation values that take a few seconds.
_QUICK_ZONE_WORK = 2**26


@attrs.frozen(eq=False)
class Symbols:
    """Sequences in the most exact form that fits them, ready to be judged.

    The constructor takes phases. `from_values` and `from_angles` take the numbers of a file.

    Parameters
    ----------
    note : str
        How they were read.
    phases : ndarray or None
        Of the shape (L,), (N, L) or (K, N, L). None if the values are no roots of unity.
    q : int or None
        The alphabet of the phases.
    nonzero : ndarray or None
        Where `phases` holds a symbol and not a zero; None for everywhere.
    is_rounded : bool
        Whether the numbers were only near these roots of unity.

    Examples
    --------
    >>> import numpy as np
    >>> symbols = Symbols.from_values(np.array([[0.5, 0.5], [0.5, -0.5]]))
    >>> symbols.note, symbols.check().ok
    ('signs of modulus 0.5, inferred q = 2', True)
    """

    note: str
    phases: IntArray | None = None
    q: int | None = None
    nonzero: Array | None = None
    is_rounded: bool = False
    _numbers: Array | None = None
    """The values, if they are no roots of unity."""
    _integers: Array | None = None
    """Gaussian integers of which the numbers are a multiple, if there are any."""
    _tolerance: float = 0.0
    """The largest summed side lobe that the rounding of the numbers explains."""
    _is_coarse: bool = False
    """Whether so few digits are given that a fault could hide below the tolerance."""

    @staticmethod
    def from_values(values: Array, q: int | None = None, decimals: int | None = None) -> Symbols:
        """From finite amplitudes. With `q` they must be its roots of unity, or 0.

        They may be rounded to `decimals` places, or to fixed point. The note then says so.
        """
        values, remark = _without_clipping(values)
        symbols = as_symbols(values, q, rounding_of(values, decimals))
        return attrs.evolve(symbols, note=symbols.note + remark)

    @staticmethod
    def from_angles(
        angles: Array,
        unit: Literal["degrees", "radians"],
        q: int | None = None,
        decimals: int | None = None,
        nonzero: Array | None = None,
    ) -> Symbols:
        """From the angles of values of modulus 1, which may be rounded to `decimals` places."""
        radians_per_unit = math.pi / 180 if unit == "degrees" else 1.0
        shown = rounding_of(angles, decimals)
        step = float(shown.step(np.abs(angles.astype(float))).max())
        if angles.dtype.kind != "f":
            # Whole degrees are exact, unless they are rounded from a q that does not divide 360.
            step = float(unit == "degrees" and bool(q) and 360 % (q or 1) != 0)
        values = np.exp(1j * radians_per_unit * angles.astype(float))
        # The noise is relative to the largest angle, a whole turn of nearly 7 radians.
        rounding = Rounding(step * radians_per_unit, noise=7 * shown.noise, is_angle=True)
        return as_symbols(values if nonzero is None else values * nonzero, q, rounding, unit)

    @property
    def shape(self) -> tuple[int, ...]:
        """(L,), (N, L) or (K, N, L)."""
        return np.shape(self._numbers if self.phases is None else self.phases)  # type: ignore[arg-type]

    def values(self) -> Array:
        """The symbols as numbers; roots of unity have modulus 1, and signs are real."""
        if self._numbers is not None:
            return self._numbers
        assert self.q is not None
        assert self.phases is not None
        roots = unit_roots(self.q)
        values = (roots.real if self.q == 2 else roots)[self.phases]
        return values if self.nonzero is None else np.where(self.nonzero, values, 0)

    def reshaped(self, shape: tuple[int, ...]) -> Symbols:
        """The same symbols, grouped in another way."""
        fields = attrs.astuple(self, recurse=False)
        arrays: Any = (x.reshape(shape) if isinstance(x, np.ndarray) else x for x in fields)
        return Symbols(*arrays)

    def check(self, claim: Claim | None = None) -> Verification:
        """Prove or refute a claim; by default, that they are complementary.

        Where no proof is possible, the verdict is numerical, and says so.
        """
        phases, q = self.phases, self.q
        if phases is not None and q is not None and self.nonzero is None:
            if claim is not None and claim.zone is not None:
                sets = phases.reshape(-1, phases.shape[-1]) if claim.periodic else phases
                return verify_zone(np.atleast_2d(sets), q, claim.zone, periodic=claim.periodic)
            if claim not in (None, Claim()):
                return judge_claim(np.atleast_2d(phases), q, claim or Claim())
            work = phases.size * len(conjugate_exponents(q))
            if phases.size > limits.PROOF_SYMBOLS or work > limits.PROOF_WORK:
                return check_in_one_pass(phases, q)
            return prove_phases(np.atleast_2d(phases), q)
        limits.refuse_above(limits.PROOF_SYMBOLS, math.prod(self.shape), "the number of symbols")
        sides = claim.array if claim else None
        return about_arrays(Symbols._judge(self._spread(sides), periodic=False), sides)

    def _spread(self, sides: Sequence[int] | None) -> Symbols:
        fields = attrs.astuple(self, recurse=False)
        # Two fields that are one array stay so.
        spaced = {id(x): spread(x, sides) for x in fields if isinstance(x, np.ndarray)}
        return Symbols(*(spaced.get(id(x), x) for x in fields))  # type: ignore[arg-type]

    def check_periodic(self) -> Verification:
        """Prove or refute that their periodic correlations cancel."""
        return self._judge(periodic=True)

    def periodic_zone(self) -> int | None:
        """The zero-correlation zone of phases (N, L), if that can be found within seconds."""
        if self.phases is None or self.q is None or self.nonzero is not None:
            return None
        is_quick = zone_work(self.shape, self.q) < _QUICK_ZONE_WORK
        return zero_zone(self.phases, self.q) if is_quick else None

    def rounding_could_explain(self, failure: Verification) -> bool:
        """Whether too few digits are given to tell this failure from rounding."""
        return self._is_coarse and abs(failure.value or 0) <= self._tolerance

    def _judge(self, periodic: bool) -> Verification:
        if self.phases is not None:
            assert self.q is not None
            return judge_roots(self.phases, self.q, self.nonzero, periodic)
        assert self._numbers is not None
        if self._integers is not None:
            proof = judge_integers(self._integers, periodic)
            # Decimals that fail exactly may still be rounded from values that do not.
            if proof.ok or np.may_share_memory(self._integers, self._numbers):
                return proof
        report = judge_numbers(self._numbers, self._tolerance, periodic)
        if report.ok and self._is_coarse:
            report = judge_numbers(self._numbers, 0.0, periodic)
            hint = "too few digits are given to tell whether rounding is the cause"
            return attrs.evolve(report, message=f"{report.message}; {hint}")
        return report


def as_symbols(values: Array, q: int | None, rounding: Rounding, unit: str = "") -> Symbols:
    """Finite amplitudes in their most exact form. `unit` is that of the angles behind them."""
    q = None if q is None else as_alphabet(q)
    if not values.any():
        raise GolaykitError("all the values are 0")
    if values.dtype.kind in "iu" and max(-int(values.min()), int(values.max())) > 2**53:
        raise GolaykitError("whole numbers above 2^53 cannot be judged exactly; scale them")
    # No sine or cosine went into real values, so signs among them must be equal to the last digit.
    if values.dtype.kind != "c":
        rounding = attrs.evolve(rounding, noise=min(rounding.noise, 1e-13))
    roots = match_roots(values, q, rounding)
    if roots is not None:
        note = roots.described(values, q, unit)
        return Symbols(note, roots.phases, roots.q, roots.nonzero, roots.rounded)
    if q is not None:
        raise GolaykitError(
            f"some value is not a root of unity for q = {q}, or differs in modulus from the rest; "
            "without q, the values are judged as they are"
        )
    numbers = values.astype(complex if values.dtype.kind == "c" else float)
    parts = np.ascontiguousarray(numbers).view(float)
    if not 1e-100 < np.abs(parts).max() < 1e100:
        raise GolaykitError("the values must lie between 1e-100 and 1e100 in size; scale them")
    if (parts == np.rint(parts)).all() and np.abs(parts).max() < 2.0**53:
        kind = "Gaussian integers" if values.dtype.kind == "c" else "integer amplitudes"
        return Symbols(kind, numbers=numbers, integers=numbers)
    integers = _integer_multiple(numbers, parts, rounding)
    tolerance, is_coarse = _tolerance(numbers, parts, rounding)
    note = unit or f"{'complex' if values.dtype.kind == 'c' else 'real'} amplitudes"
    return Symbols(
        note, numbers=numbers, integers=integers, tolerance=tolerance, is_coarse=is_coarse
    )


def _without_clipping(values: Array) -> tuple[Array, str]:
    """A converter writes +1 and -1 as 32767 and -32768, since it has no 32768."""
    if values.dtype.kind == "u":
        return values, ""
    parts = [values.real, values.imag] if values.dtype.kind == "c" else [values]
    low, high = float(min(map(np.min, parts))), float(max(map(np.max, parts)))
    for bits in (8, 10, 12, 14, 16, 18, 20, 24, 32):
        levels = 2.0 ** (bits - 1)
        as_integers = (low, high) == (-levels, levels - 1)
        as_fractions = bits >= 16 and low == -1 and abs((1 - high) * levels - 1) < 0.03
        if as_integers or as_fractions:
            real, *imaginary = (np.maximum(part, part.dtype.type(-high)) for part in parts)
            mended = real + 1j * imaginary[0] if imaginary else real
            return mended, f", with both ends of {bits}-bit full scale taken as equal"
    return values, ""


def _integer_multiple(numbers: Array, parts: Array, rounding: Rounding) -> Array | None:
    """The Gaussian integers behind short decimals, or behind QAM scaled to unit power."""
    largest = np.abs(parts).max()
    noise = rounding.noise * largest
    for unit in (np.abs(parts[np.abs(parts) > noise]).min(), rounding.last_place):
        is_plain = unit > max(1e4 * noise, 1e-7 * largest)
        if is_plain and np.abs(parts - unit * np.rint(parts / unit)).max() <= noise:
            return np.rint(parts / unit).view(numbers.dtype)
    return None


def _tolerance(numbers: Array, parts: Array, rounding: Rounding) -> tuple[float, bool]:
    """The side lobe that rounding explains, and whether that is too large for a verdict."""
    moduli = np.abs(numbers[numbers != 0])
    power = float(np.mean(moduli**2))
    energy = power * moduli.size / math.prod(numbers.shape[:-2])
    on_axes = not (numbers.real * numbers.imag).any()
    if on_axes and 1 + SINGLE_NOISE < moduli.max() / moduli.min() < 1.25:
        # Signs of one modulus would have been rounded alike, so this is an error of gain.
        return 0.0, False
    noise = SINGLE_NOISE * math.sqrt(power)
    variance = float(np.mean(rounding.step(parts) ** 2 / 12 + noise**2)) * parts.size / numbers.size
    tolerance = _DEVIATIONS * math.sqrt(2 * energy * variance)
    # One wrong sign leaves a side lobe of about twice the power of a symbol.
    is_coarse = variance > 1e-6 * power or tolerance > power / 2
    return (0.0, False) if is_coarse and on_axes else (tolerance, is_coarse)
