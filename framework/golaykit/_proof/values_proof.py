"""The verdicts for values that the proof of phases does not cover. They sum the correlations.

A sum of roots of unity that is not 0 has a conjugate of modulus at least 1, zeros among the
symbols or not. A sum of Gaussian integers is 0 if it is 0 modulo primes whose product is larger
than it. Either way the transforms only have to be right to within 1/2.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import attrs
import numpy as np

from golaykit._algebra.correlation import Correlations, nearest_shift, transform_size
from golaykit._algebra.integers import is_prime
from golaykit._algebra.roots import conjugate_exponents, conjugates, reduce_alphabet, unit_roots
from golaykit._base import limits
from golaykit._base.arrays import Array, ComplexArray, IntArray
from golaykit._base.errors import GolaykitError
from golaykit._proof.verification import NUMERICAL, Verification, describe_property, proved, refuted

Test = tuple[Array, Callable[[ComplexArray], Array]]
"""Sets (K, N, L), and what tells which of their correlation sums show a failure."""


def judge_roots(phases: IntArray, q: int, nonzero: Array | None, periodic: bool) -> Verification:
    """The exact verdict on roots of unity, some of which may be replaced by 0."""
    sets, q = reduce_alphabet(_as_sets(phases), q)
    what = "the work of the proof (symbols x conjugates of the alphabet)"
    limits.refuse_above(limits.PROOF_WORK, sets.size * len(conjugate_exponents(q)), what)
    mask: Any = 1 if nonzero is None else _as_sets(nonzero)
    indices, tables = conjugates(sets, q)
    tests = ((table[indices] * mask, _is_nonzero) for table in tables)
    return _exact_verdict(unit_roots(q)[sets] * mask, phases.shape, tests, periodic)


def judge_integers(integers: Array, periodic: bool) -> Verification:
    """The exact verdict on Gaussian integers, held as floating-point numbers."""
    sets = _as_sets(integers)
    is_small = _rounding_bound(sets) < 0.25
    tests = [(sets, _is_nonzero)] if is_small else _residue_tests(sets)
    return _exact_verdict(sets, integers.shape, tests, periodic)


def judge_numbers(numbers: Array, tolerance: float, periodic: bool) -> Verification:
    """The numerical verdict: whether every sum that should be 0 is within `tolerance`."""
    sets = _as_sets(numbers)
    peak, rows, shift, value = 0.0, (0, 0), 0, 0j
    for pair, sums in Correlations(sets, periodic=periodic).side_lobes():
        index = int(np.abs(sums).argmax())
        if abs(sums[index]) > peak:
            peak, rows, value = float(abs(sums[index])), pair, complex(sums[index])
            shift = index if 2 * index <= len(sums) else index - len(sums)
    if rows[0] == rows[1] and shift < 0:
        shift, value = -shift, value.conjugate()
    level = f"{_decibels(peak, _energy(sets)):.1f} dB"
    if peak <= tolerance + _rounding_bound(sets):
        shown = f"{describe_property(_shown(numbers.shape))}; the side lobes reach {level}"
        return Verification(True, False, f"{NUMERICAL}: {shown}")
    fault = refuted(numbers.shape, rows, shift, value)
    return attrs.evolve(fault, exact=False, message=f"{fault}, a side lobe of {level}")


def _decibels(side_lobe: float, energy: float) -> float:
    """A side lobe relative to the main lobe. A side lobe of 0 is given as -400 dB."""
    return 20 * math.log10(max(side_lobe / energy, 1e-20))


def _exact_verdict(
    sets: Array, shape: tuple[int, ...], tests: Iterable[Test], periodic: bool
) -> Verification:
    failures: dict[tuple[int, int], Array] = {}
    for values, is_failure in tests:
        if _rounding_bound(values) >= 0.5:
            raise GolaykitError("the sequences are too long for a proof in double precision")
        for pair, sums in Correlations(values, periodic=periodic).side_lobes():
            if (failing := is_failure(sums)).any():
                failures[pair] = failures.get(pair, False) | failing
                break
    if not failures:
        return proved(_shown(shape))
    rows = min(failures)
    shift = nearest_shift(failures[rows]) or 0
    value = _one_sum(sets[rows[0]], sets[rows[1]], shift, periodic)
    return refuted(shape, rows, shift, value)


def _residue_tests(sets: Array) -> Iterator[Test]:
    product, largest_sum = 1, 2 * _energy(sets)
    for prime in filter(is_prime, range(127, 2, -1)):
        residues = np.fmod(sets.real, prime) + 1j * np.fmod(sets.imag, prime)
        yield residues, partial(_is_nonzero_modulo, prime)
        product *= prime
        if product > largest_sum:
            return
    raise GolaykitError("the values are too large for a proof")


def _is_nonzero(sums: ComplexArray) -> Array:
    return np.abs(sums) > 0.5


def _is_nonzero_modulo(prime: int, sums: ComplexArray) -> Array:
    return (np.rint(sums.real) % prime != 0) | (np.rint(sums.imag) % prime != 0)


def _one_sum(first: Array, second: Array, shift: int, periodic: bool) -> complex:
    if periodic:
        return complex(np.vdot(second, np.roll(first, -shift, axis=-1)))
    if shift < 0:
        return _one_sum(second, first, -shift, False).conjugate()
    return complex(np.vdot(second[:, : first.shape[-1] - shift], first[:, shift:]))


def _rounding_bound(sets: Array) -> float:
    """How far three transforms and a sum over the members can move a correlation sum."""
    _, members, length = sets.shape
    # A length that is no power of 2 is transformed through a longer transform, three times over.
    transforms = 9 * 6.7 * math.log2(transform_size(length))
    return (transforms + 2 * members) * 2.0**-53 * _energy(sets)


def _energy(sets: Array) -> float:
    return float((np.abs(sets) ** 2).sum(axis=(1, 2)).max())


def _as_sets(array: Array) -> Array:
    return array.reshape((1,) * (3 - array.ndim) + array.shape)


def _shown(shape: tuple[int, ...]) -> tuple[int, ...]:
    """A lone sequence is judged as a set of one."""
    return (1, *shape) if len(shape) == 1 else shape
