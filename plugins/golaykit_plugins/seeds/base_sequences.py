"""Base sequences, and the binary complementary sets of four (quads) that they give.

Base sequences BS(m, n) are four rows A, B, C, D of 1 and -1, with the lengths m, m, n, n, whose
aperiodic autocorrelations sum to 0. Here they are asked for by their total length m + n.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from math import isqrt

import numpy as np

import golaykit
from golaykit_plugins.seeds.tables import Signs, as_signs, read_table


@cache
def golay_lengths(largest: int) -> tuple[int, ...]:
    """The lengths 2^a 10^b 26^c of binary Golay pairs, from 1 to `largest`."""
    lengths = [1]
    for kernel in (2, 10, 26):
        for length in lengths:
            if length * kernel <= largest:
                lengths.append(length * kernel)
    return tuple(sorted(length for length in lengths if length <= largest))


def golay_signs(length: int) -> list[Signs]:
    """The binary Golay pair of one of the `golay_lengths`."""
    if length == 1:
        return as_signs("++")
    phases = golaykit.build({"code": {"kind": "css"}, "golay": {"length": length}}).phases
    return list(1 - 2 * phases.astype(np.int8))


def has_adjacent(total: int) -> bool:
    """Whether we have BS(n+1, n) with 2n + 1 = `total`."""
    n = total // 2
    return total % 2 == 1 and (n in read_table("base_sequences") or n in golay_lengths(n))


def adjacent(total: int) -> list[Signs]:
    """BS(n+1, n) with 2n + 1 = `total`, where `has_adjacent` holds."""
    n = total // 2
    if n not in golay_lengths(n):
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
    lengths = golay_lengths(total)
    return next(((total - n, n) for n in lengths if total - n in lengths), None)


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


def _spread(rows: Sequence[Signs]) -> Signs:
    """BS(n+1, n) over 2n + 1 places: the long rows on the even ones, the short on the odd."""
    spread = np.zeros((4, len(rows[0]) + len(rows[2])), np.int8)
    spread[:2, 0::2], spread[2:, 1::2] = rows[:2], rows[2:]
    return spread


def yang_product(first: Sequence[Signs], second: Sequence[Signs]) -> Signs:
    """The quad of length (2m+1)(2n+1) from BS(m+1, m) and BS(n+1, n)."""
    a, b, c, d = _spread(first)
    f, g, h, e = _spread(second)
    kron, back = np.kron, np.flip
    return np.array(
        [
            kron(back(f), a) + kron(g, c) - kron(e, back(b)) + kron(h, d),
            kron(back(f), b) + kron(back(g), d) + kron(e, back(a)) - kron(back(h), c),
            kron(back(g), a) - kron(f, c) - kron(h, b) - kron(e, back(d)),
            kron(g, b) - kron(f, d) + kron(back(h), a) + kron(e, back(c)),
        ]
    )


def yang_factors(length: int) -> tuple[int, int] | None:
    """Two total lengths of BS(n+1, n) that we have, with this product."""
    for factor in range(3, isqrt(length) + 1, 2) if length % 2 else ():
        if length % factor == 0 and has_adjacent(factor) and has_adjacent(length // factor):
            return length // factor, factor
    return None


def _scale_of_quad(length: int) -> int | None:
    """The least Golay length g for which length / g is that of a quad from base sequences."""
    for scale in (g for g in golay_lengths(length) if length % g == 0):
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
    if factors := yang_factors(length // scale):
        rows = yang_product(*map(adjacent, factors))
    else:
        rows = joined(base_sequences(length // scale))
    # Turyn's product, on the first two rows and on the last two.
    a, b = golay_signs(scale)
    mates = rows[[1, 0, 3, 2], ::-1] * np.array([[1], [-1], [1], [-1]], np.int8)
    return np.kron((a + b) // 2, rows) + np.kron((a - b) // 2, mates)
