"""Base sequences, and the binary complementary sets of four (quads) that they give.

Base sequences BS(m, n) are four rows A, B, C, D of 1 and -1, with the lengths m, m, n, n, whose
aperiodic autocorrelations sum to 0. Here they are asked for by their total length m + n.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from functools import cache
from math import gcd, isqrt
from typing import Any

import numpy as np

import golaykit
from golaykit_plugins.seeds.tables import Signs, as_signs, read_table

_GOLAY_FACTORS = 2**62 * 5**18 * 13**13


@cache
def _all_golay_lengths() -> list[int]:
    lengths = [1]
    for kernel in (2, 10, 26):
        for length in lengths:
            if length * kernel <= 2**62:
                lengths.append(length * kernel)
    return sorted(lengths)


def golay_lengths(largest: int) -> list[int]:
    """The lengths 2^a 10^b 26^c of binary Golay pairs, from 1 to `largest`."""
    lengths = _all_golay_lengths()
    return lengths[: bisect_right(lengths, largest)]


def is_golay_length(length: int) -> bool:
    """Whether it is one of the `golay_lengths`."""
    lengths = _all_golay_lengths()
    return lengths[bisect_right(lengths, length) - 1] == length


def golay_divisors(length: int) -> list[int]:
    """The `golay_lengths` that divide a length."""
    return [g for g in golay_lengths(gcd(length, _GOLAY_FACTORS)) if length % g == 0]


def golay_signs(length: int) -> list[Signs]:
    """The binary Golay pair of one of the `golay_lengths`."""
    return [row.astype(np.int8) for row in golaykit.golay_pair(length)]


def has_adjacent(total: int) -> bool:
    """Whether we have BS(n+1, n) with 2n + 1 = `total`."""
    n = total // 2
    return total % 2 == 1 and (n in read_table("base_sequences") or is_golay_length(n))


def adjacent(total: int) -> list[Signs]:
    """BS(n+1, n) with 2n + 1 = `total`, where `has_adjacent` holds."""
    n = total // 2
    if not is_golay_length(n):
        return as_signs(read_table("base_sequences")[n])
    a, b = golay_signs(n)
    return [np.append(a, np.int8(1)), np.append(a, np.int8(-1)), b, b]


def has_turyn_type(total: int) -> bool:
    """Whether we have TT(n) with 3n - 1 = `total`."""
    return total % 3 == 2 and (total + 1) // 3 in read_table("turyn_type")


def from_turyn_type(rows: Sequence[Signs]) -> list[Signs]:
    """BS(2n-1, n) from the Turyn-type sequences X, Y, Z, W."""
    x, y, z, w = rows
    return [np.concatenate([z, w]), np.concatenate([z, -w]), x, y]


def _two_pairs(total: int) -> tuple[int, int] | None:
    return next(((total - n, n) for n in golay_lengths(total) if is_golay_length(total - n)), None)


def has_base_sequences(total: int) -> bool:
    """Whether we have BS(m, n) with m + n = `total`."""
    return has_adjacent(total) or has_turyn_type(total) or _two_pairs(total) is not None


def base_sequences(total: int) -> list[Signs]:
    """A, B, C, D of BS(m, n), with m >= n and m + n = `total`."""
    if has_adjacent(total):
        return adjacent(total)
    if has_turyn_type(total):
        return from_turyn_type(as_signs(read_table("turyn_type")[(total + 1) // 3]))
    if lengths := _two_pairs(total):
        return golay_signs(lengths[0]) + golay_signs(lengths[1])
    raise golaykit.GolaykitError(f"no base sequences of total length {total} are installed")


def joined(rows: Sequence[Signs]) -> Signs:
    """The quad (A|C, A|-C, B|D, B|-D) of base sequences."""
    a, b, c, d = rows
    return np.array([np.concatenate(parts) for parts in ((a, c), (a, -c), (b, d), (b, -d))])


@cache
def _adjacent_totals() -> list[int]:
    return sorted({2 * n + 1 for n in (*read_table("base_sequences"), *_all_golay_lengths())})


def yang_factors(length: int) -> tuple[int, int] | None:
    """Two total lengths of BS(n+1, n) that we have, with this product."""
    totals = _adjacent_totals()
    for factor in totals[: bisect_right(totals, isqrt(length))]:
        if length % factor == 0 and has_adjacent(length // factor):
            return length // factor, factor
    return None


def _scale_of_quad(length: int) -> int | None:
    """The least Golay length g for which length / g is that of a quad from base sequences."""
    for scale in golay_divisors(length):
        if has_base_sequences(length // scale) or yang_factors(length // scale):
            return scale
    return None


def has_quad(length: int) -> bool:
    """Whether `quad` has this length."""
    return length == 1 or _scale_of_quad(length) is not None


def quad(length: int) -> Signs:
    """A binary complementary set of the shape (4, length), as 1 and -1."""
    if length == 1:
        return np.ones((4, 1), np.int8)
    scale = _scale_of_quad(length)
    if scale is None:
        raise golaykit.GolaykitError(f"no binary set of size 4 and length {length} is installed")
    part: Any
    if factors := yang_factors(length // scale):
        first, second = (_as_code(adjacent(total)) for total in factors)
        part = {"plugin": "golaykit:yang", "first": first, "second": second}
    else:
        part = _as_code(base_sequences(length // scale))
    if scale > 1:
        part = {"plugin": "golaykit:scale", "base": part, "factor": scale}
    phases = golaykit.build({"code": {"kind": "css"}, "construction": part}).phases
    return 1 - 2 * phases.astype(np.int8)


def _as_code(rows: Sequence[Signs]) -> golaykit.Code:
    return golaykit.Code.from_phases((joined(rows) < 0).astype(np.uint8), 2)
