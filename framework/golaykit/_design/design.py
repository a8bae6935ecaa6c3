"""`golaykit design`: what can be built at or near a size, length and alphabet."""

from __future__ import annotations

from typing import Any

import attrs

from golaykit._algebra.integers import prime_factors
from golaykit._base import limits
from golaykit._base.arrays import as_alphabet
from golaykit._config.short_forms import shortened
from golaykit._design.search import Found, Search
from golaykit._host.interfaces import Request
from golaykit._host.registry import Registry

MAX_LENGTH = 2**40
_KERNEL_PRIMES = (2, 3, 11, 5, 13)
_MAX_LENGTHS_TRIED = 20_000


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
    warnings: list[str]
    """The plugins that failed when they were asked."""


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
        return Design("exact", "", candidates, search.faults)
    if not candidates:
        others = sorted(range(2, min(2 * size + (q or 2), limits.MATRIX_ORDER) + 1))
        for other in sorted(others, key=lambda n: (abs(n - size), -n))[1:65]:
            if len(candidates) < min(most, 3) and (q is None or _can_cancel(other, q)):
                candidates += [attrs.evolve(c, exact=False) for c in search.near(other, length, 1)]
    if obstacle:
        return Design("impossible", obstacle, candidates, search.faults)
    reason = "such a set may exist, but no installed plugin offers it"
    for part in (n for n in range(size // 2, 1, -1) if size % n == 0 and kind == "css"):
        if search.can_build(part, length):
            reason = f"only as {size // part} sets of size {part} taken together; ask for that size"
            break
    if search.faults:
        reason = "a plugin failed, so the search is not complete"
    return Design("no construction here", reason, candidates, search.faults)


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
        self._search, self._q, self._kind = Search(registry), q, kind

    @property
    def faults(self) -> list[str]:
        return list(self._search.faults.values())

    def can_build(self, size: int, length: int) -> bool:
        return self._best(size, length) is not None

    def near(self, size: int, length: int, most: int) -> list[Candidate]:
        """The nearest lengths of this size."""
        primes = {*prime_factors(size), *(_KERNEL_PRIMES if size % 2 == 0 else ())}
        lengths, ceiling = [1], min(length * max(size, 4), limits.LENGTH)
        for p in primes:
            for n in lengths:
                if n * p <= ceiling:
                    lengths.append(n * p)
        lengths = sorted({length, *lengths}, key=lambda n: (abs(n - length), n))
        candidates = []
        tried = lengths[:_MAX_LENGTHS_TRIED] if self.can_build(size, 1) else [length]
        powers = [size**m for m in range(1, 63) if size**m <= ceiling and size**m not in tried]
        for n in tried + sorted(powers, key=lambda n: abs(n - length)):
            if (n > 1 or length == 1) and (found := self._best(size, n)):
                candidates.append(self._candidate(size, n, found, n == length))
                if len(candidates) == most:
                    break
        return candidates

    def _best(self, size: int, length: int) -> Found | None:
        sets = size if self._kind == "ccc" else 1
        tries = (self._q,) if self._q else (2, 3, 4, None)
        found = (self._search.best(Request(size, length, q, sets)) for q in tries)
        return next(filter(None, found), None)

    def _candidate(self, size: int, length: int, found: Found, exact: bool) -> Candidate:
        q = self._q or found.q
        sections = shortened(found.table)
        code = {"kind": self._kind, "q": q} | sections.get("code", {})
        config = {"code": code} | sections | {"code": code}
        return Candidate(size, length, q, exact, str(found.configured), config)
