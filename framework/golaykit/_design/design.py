"""`golaykit design`: what can be built at or near a size, length and alphabet.

A code is a Kronecker product of factors: chains (order d, length d^m, where m = 0 is the matrix
alone) and Golay pairs. So the search splits the size and the length together.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import attrs

from golaykit._algebra.integers import prime_factors
from golaykit._base import limits
from golaykit._base.arrays import as_alphabet
from golaykit._codes.golay import recipe
from golaykit._design.inventory import Inventory
from golaykit._host.registry import Registry

MAX_LENGTH = 2**40
_KERNEL_PRIMES = (2, 3, 11, 5, 13)
_MAX_LENGTHS_TRIED = 20_000


class _Factor(NamedTuple):
    q: int
    table: dict[str, Any]
    words: str


@attrs.frozen
class Candidate:
    """One code that can be built."""

    size: int
    length: int
    q: int
    exact: bool
    construction: str
    config: dict[str, Any]


@attrs.frozen
class Design:
    """The answer to one request."""

    status: str
    """Of the exact request: `exact`, `impossible`, or `no construction here`."""
    reason: str
    candidates: list[Candidate]
    """Best first. They have other sizes only if there is none of the size asked for."""


def design(
    size: int, length: int, q: int | None, kind: str, most: int, registry: Registry
) -> Design:
    """Up to `most` candidates. Without `q`, each has the least alphabet found."""
    limits.refuse_above(limits.MATRIX_ORDER, size, "the size", key="--size")
    limits.refuse_above(MAX_LENGTH, length, "the length", key="--length")
    search = _Search(registry, None if q is None else as_alphabet(q, "--q"), kind)
    obstacle = "" if (length, kind) == (1, "css") else _obstacle(size, length, q)
    candidates = search.near(size, length, most) if q is None or _can_cancel(size, q) else []
    if candidates and candidates[0].exact:
        return Design("exact", "", candidates)
    if not candidates:
        others = sorted(range(2, min(2 * size + (q or 2), limits.MATRIX_ORDER) + 1))
        for other in sorted(others, key=lambda n: (abs(n - size), -n))[1:65]:
            if len(candidates) < min(most, 3) and (q is None or _can_cancel(other, q)):
                candidates += [attrs.evolve(c, exact=False) for c in search.near(other, length, 1)]
    if obstacle:
        return Design("impossible", obstacle, candidates)
    reason = "such a set may exist, but no product of the installed matrices and kernels gives it"
    for part in (n for n in range(size // 2, 1, -1) if size % n == 0 and kind == "css"):
        if search.can_build(part, length):
            reason = f"only as {size // part} sets of size {part} taken together; ask for that size"
            break
    return Design("no construction here", reason, candidates)


def _can_cancel(size: int, q: int) -> bool:
    """Whether `size` q-th roots of unity can sum to 0 (Lam and Leung)."""
    sums = {0}
    for total in range(1, size + 1):
        if any(total - p in sums for p in prime_factors(q)):
            sums.add(total)
    return size in sums


def _obstacle(size: int, length: int, q: int | None) -> str:
    if q is None:
        return ""
    if not _can_cancel(size, q):
        return (
            f"at the largest shift each sequence gives one root of unity, and for q = {q} "
            f"no {size} of them sum to 0"
        )
    if (size, q) == (2, 2) and length > 1:
        if length % 2:
            return "a binary Golay pair has even length"
        for p in prime_factors(length):
            if p % 4 == 3:
                return f"the length of a binary Golay pair has no prime factor 3 mod 4, such as {p}"
    return ""


class _Search:
    def __init__(self, registry: Registry, q: int | None, kind: str) -> None:
        self._inventory, self._q, self._kind = Inventory(registry, q), q, kind
        self._known: dict[tuple[int, int], list[_Factor] | None] = {}

    def can_build(self, size: int, length: int) -> bool:
        return self._split(size, length) is not None

    def near(self, size: int, length: int, most: int) -> list[Candidate]:
        """The nearest lengths of this size."""
        if not self.can_build(size, 1):
            return []
        primes = {*prime_factors(size), *(_KERNEL_PRIMES if size % 2 == 0 else ())}
        lengths, ceiling = [1], min(length * max(size, 4), limits.LENGTH)
        for p in primes:
            for n in lengths:
                if n * p <= ceiling:
                    lengths.append(n * p)
        lengths.sort(key=lambda n: (abs(n - length), n))
        candidates = []
        tried = lengths[:_MAX_LENGTHS_TRIED]
        powers = [size**m for m in range(1, 63) if size**m <= ceiling and size**m not in tried]
        for n in tried + sorted(powers, key=lambda n: abs(n - length)):
            if (n > 1 or length == 1) and (factors := self._split(size, n)):
                candidates.append(self._candidate(size, n, factors, n == length))
                if len(candidates) == most:
                    break
        return candidates

    def _split(self, size: int, length: int) -> list[_Factor] | None:
        """The factors with the least alphabet, and then the fewest; None if there are none."""
        if size == 1:
            return [] if length == 1 else None
        if (size, length) not in self._known:
            ways = [self._pairs(size, length)]
            for order in (d for d in range(size, 1, -1) if size % d == 0):
                offer, m = self._inventory.best(order), 0
                while offer and length % order**m == 0:
                    rest = self._split(size // order, length // order**m)
                    if rest is not None:
                        table = ({"code": {"m": m}} if m else {}) | {"matrix": offer.table}
                        words = f"{offer.table['plugin']} of order {order}, "
                        words += f"m = {m}" if m else "length 1"
                        ways.append([_Factor(offer.q, table, words), *rest])
                    m += 1
            self._known[size, length] = min(filter(None, ways), key=_cost, default=None)
        return self._known[size, length]

    def _pairs(self, size: int, length: int) -> list[_Factor] | None:
        """As Golay pairs alone. Each further pair can hold one more odd kernel at no cost."""
        if size & (size - 1):
            return None
        found = recipe(length, self._q or 4)
        if size == 2:
            table, words = {"golay": {"length": length}}, f"Golay pair of length {length}"
            # A power of 2 is better had as a chain, which has a formula and a codebook.
            plain = length & (length - 1) == 0
            return (
                None
                if plain or not found
                else [_Factor(4 if found.quaternary else 2, table, words)]
            )
        for p in _KERNEL_PRIMES[1:] if found is None else ():
            if length % p == 0 and (first := self._pairs(2, p)):
                rest = self._split(size // 2, length // p)
                return rest and first + rest
        return None

    def _candidate(self, size: int, length: int, factors: list[_Factor], exact: bool) -> Candidate:
        q = self._q or _cost(factors)[0]
        code = {"kind": self._kind, "q": q}
        config: dict[str, Any] = {"code": code, "factor": [factor.table for factor in factors]}
        if len(factors) == 1 and length > 1:
            config = {"code": code} | factors[0].table
            config["code"] = code | factors[0].table.get("code", {})
        words = " x ".join(f"({f.words})" if len(factors) > 1 else f.words for f in factors)
        return Candidate(size, length, q, exact, words, config)


def _cost(factors: list[_Factor]) -> tuple[int, int]:
    return math.lcm(*(factor.q for factor in factors)), len(factors)
