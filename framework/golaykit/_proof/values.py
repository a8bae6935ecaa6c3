"""Signs and complex values as they are: roots of unity, Gaussian integers, or just numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence

import attrs
import numpy as np

from golaykit._algebra.inference import as_numbers
from golaykit._algebra.roots import unit_roots
from golaykit._algebra.rounding import SINGLE_NOISE, Rounding, match_roots, rounding_of
from golaykit._base import limits
from golaykit._base.arrays import Array, IntArray, as_alphabet
from golaykit._base.errors import GolaykitError
from golaykit._proof.phases import prove_phases
from golaykit._proof.values_proof import judge_integers, judge_numbers, judge_roots
from golaykit._proof.verification import Verification

# The side lobes that rounding leaves are about Gaussian; this many deviations hold them all.
_DEVIATIONS = 6


@attrs.frozen(eq=False)
class Symbols:
    """Sequences, padded with zeros to one length, in the most exact form that fits them."""

    note: str
    """How they were read."""
    phases: IntArray | None = None
    q: int | None = None
    nonzero: Array | None = None
    """Where `phases` holds a symbol and not a zero; None for everywhere."""
    numbers: Array | None = None
    """The values, if they are no roots of unity."""
    integers: Array | None = None
    """Gaussian integers of which `numbers` is a multiple, if there are any."""
    tolerance: float = 0.0
    """The largest summed side lobe that the rounding of `numbers` explains."""
    is_coarse: bool = False
    """Whether so few digits are given that a fault could hide below `tolerance`."""

    @property
    def shape(self) -> tuple[int, ...]:
        return np.shape(self.numbers if self.phases is None else self.phases)  # type: ignore[arg-type]

    def values(self) -> Array:
        """The symbols as numbers; roots of unity have modulus 1, and signs are real."""
        if self.numbers is not None:
            return self.numbers
        assert self.q is not None
        assert self.phases is not None
        roots = unit_roots(self.q)
        values = (roots.real if self.q == 2 else roots)[self.phases]
        return values if self.nonzero is None else np.where(self.nonzero, values, 0)

    def reshaped(self, shape: tuple[int, ...]) -> Symbols:
        arrays = {
            name: getattr(self, name) for name in ("phases", "nonzero", "numbers", "integers")
        }
        return attrs.evolve(
            self, **{k: a.reshape(shape) for k, a in arrays.items() if a is not None}
        )


def verify_values(values: object) -> Verification:
    """The verdict on signs or complex values: (L,), (N, L), (K, N, L), or rows of any lengths."""
    array = as_numbers(_padded_if_ragged(values))
    if not 1 <= array.ndim <= 3:
        raise GolaykitError(
            f"needs 2 axes (a set) or 3 (orthogonal sets), not the shape {array.shape}"
        )
    limits.refuse_above(limits.PROOF_SYMBOLS, array.size, "the number of symbols to prove")
    return judge(as_symbols(array))


def padded(rows: Sequence[Array]) -> Array:
    """Rows of any lengths as one array, with zeros after the shorter ones."""
    longest = max(map(len, rows))
    limits.refuse_above(limits.PROOF_SYMBOLS, len(rows) * longest, "the padded number of symbols")
    array = np.zeros((len(rows), longest), np.result_type(*{row.dtype for row in rows}))
    for target, row in zip(array, rows, strict=True):
        target[: len(row)] = row
    return array


def as_symbols(
    values: Array,
    q: int | None = None,
    *,
    decimals: int | None = None,
    rounding: Rounding | None = None,
) -> Symbols:
    """Finite amplitudes in their most exact form. With `q` they must be its roots, or 0."""
    q = None if q is None else as_alphabet(q)
    if not values.any():
        raise GolaykitError("all the values are 0")
    values, remark = _without_clipping(values)
    if values.dtype.kind in "iu" and max(-int(values.min()), int(values.max())) > 2**53:
        raise GolaykitError("whole numbers above 2^53 cannot be judged exactly; scale them")
    rounding = rounding or rounding_of(values, decimals)
    # No sine or cosine went into real values, so signs among them must be equal to the last digit.
    if values.dtype.kind != "c":
        rounding = attrs.evolve(rounding, noise=min(rounding.noise, 1e-13))
    roots = match_roots(values, q, rounding)
    if roots is not None:
        note = roots.described(values, q) + remark
        return Symbols(note, roots.phases, roots.q, roots.nonzero)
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
        return Symbols(kind + remark, numbers=numbers, integers=numbers)
    integers = _integer_multiple(numbers, parts, rounding)
    tolerance, is_coarse = _tolerance(numbers, parts, rounding)
    note = f"{'complex' if values.dtype.kind == 'c' else 'real'} amplitudes"
    return Symbols(note, None, None, None, numbers, integers, tolerance, is_coarse)


def judge(symbols: Symbols, *, periodic: bool = False) -> Verification:
    """Prove or refute that the symbols are complementary; if neither can be done, measure."""
    if symbols.phases is not None:
        assert symbols.q is not None
        if symbols.nonzero is None and not periodic:
            return prove_phases(np.atleast_2d(symbols.phases), symbols.q)
        return judge_roots(symbols.phases, symbols.q, symbols.nonzero, periodic)
    assert symbols.numbers is not None
    if symbols.integers is not None:
        proof = judge_integers(symbols.integers, periodic)
        # Decimals that fail exactly may still be rounded from values that do not.
        if proof.ok or symbols.integers is symbols.numbers:
            return proof
    report = judge_numbers(symbols.numbers, symbols.tolerance, periodic)
    if report.ok and symbols.is_coarse:
        report = judge_numbers(symbols.numbers, 0.0, periodic)
        hint = "too few digits are given to tell whether rounding is the cause"
        return attrs.evolve(report, message=f"{report.message}; {hint}")
    return report


def _padded_if_ragged(values: object) -> object:
    if isinstance(values, list | tuple) and all(
        isinstance(row, list | tuple | np.ndarray)
        and np.ndim(row[:1] if np.iterable(row) else 0) == 1
        for row in values
    ):
        rows = [as_numbers(row) for row in values]
        return padded(rows) if rows else values
    return values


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
