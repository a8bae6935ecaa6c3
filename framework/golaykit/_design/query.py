"""The candidates for one request: exact, of other lengths, of other sizes, or with a zone."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import Any

import attrs

from golaykit._algebra.integers import can_cancel
from golaykit._base import limits
from golaykit._codes.claim import Claim
from golaykit._codes.code import Code
from golaykit._config.short_forms import shortened
from golaykit._design.lengths import every_length_around, round_lengths_around, shapes_around
from golaykit._design.outside import divides
from golaykit._design.plan import Plan
from golaykit._design.result import Candidate
from golaykit._design.search import Search, usual_alphabets
from golaykit._host.interfaces import Request
from golaykit._host.registry import Registry

# The most steps for each part of an answer. Together they take under a second.
_EXACT_STEPS = 50_000
_NEAREST_STEPS = 30_000
_OTHER_SIZES_STEPS = 35_000
_ALPHABET_STEPS = 40_000
# One size or length may take no more, so that a hard one does not hide the easy ones after it.
_ONE_TRY_STEPS = 15_000
# The nearest base need not give the nearest length, so one more on each side is tried.
_BASES_COMPARED = 3

_Found = tuple[Request, Plan]
"""A plan, and the request that it meets. That has the alphabet, if one was tried."""


class Query:
    """The parts of a request that stay the same while the size and the length vary."""

    def __init__(
        self,
        registry: Registry,
        q: int | None,
        sets: int | None,
        array: tuple[int, ...] | None = None,
    ) -> None:
        self.array = array
        """The sides, if arrays are wanted. The lengths that are asked for must be their product."""
        self._registry, self._search = registry, Search(registry)
        self._q, self._sets = q, sets
        self.is_complete = True
        """Whether the search for the exact request ran to its end."""

    @property
    def faults(self) -> list[str]:
        return list(self._search.outside.faults.values())

    def request(self, size: int, length: int) -> Request:
        """Without a number of sets, it asks for a complete code."""
        return Request(size, length, self._q, self._sets or size, self.array)

    def exact(self, size: int, length: int) -> list[Candidate]:
        """The offers of outside constructions, and then the best of the others."""
        asked, best = self.request(size, length), None
        with self._search.within(_EXACT_STEPS):
            best = self._search.best(asked)
        self.is_complete = not self._search.gave_up
        if not self.is_complete:
            # The outside plugins come last, so they may not have been asked.
            with self._search.within(_ONE_TRY_STEPS):
                best = best or next(iter(self._search.from_outside(asked)), None)
        if best is None:
            return []
        [(request, best)] = self._least_alphabets([(asked, best)])
        plans: list[Plan] = []
        with self._search.within(_ONE_TRY_STEPS):
            plans = self._search.from_outside(request)
        plans += [best] if best.table not in [plan.table for plan in plans] else []
        return [self._candidate(request, plan, exact=True) for plan in plans]

    def nearest_lengths(self, size: int, length: int, count: int) -> list[Candidate]:
        """Other lengths of this size, nearest first."""
        if not self.can_have(size) or count < 1:
            return []
        found = self._first_of(size, every_length_around(length), count)
        if len(found) < count:
            found |= self._first_of(size, round_lengths_around(size, length), count)
        order = sorted(found, key=lambda other: (abs(other - length), other))[:count]
        best = self._least_alphabets(found[other] for other in order)
        return [self._candidate(request, plan) for request, plan in best]

    def smallest_size(self, smallest: int, length: int) -> int | None:
        """The smallest size from `smallest` on that has exactly this length."""
        with self._search.within(_OTHER_SIZES_STEPS):
            for size in range(smallest, limits.MATRIX_ORDER + 1):
                if (self.can_have(size) or length == 1) and self._try(self.request(size, length)):
                    return size
        return None

    def with_zone(self, size: int, length: int) -> Candidate | None:
        """The code of this size and the nearest length that cancels only within a zone."""
        found = []
        for plugin, base in self._search.zone_bases(self.request(size, length)):
            # A base of length 1 is a matrix, so there is one even where nothing longer is found.
            near = itertools.chain([base.length, 1], round_lengths_around(base.size, base.length))
            bases = self._first_of(base.size, near, _BASES_COMPARED)
            for request, part in self._least_alphabets(bases.values()):
                plan = self._search.completed(plugin, {"base": part.table}, size)
                code = plan and self._search.outside.built(plugin, plan, request)
                if (
                    plan
                    and isinstance(code, Code)
                    and code.grid[1] == size
                    and divides(code.q, self._q)
                ):
                    found.append((code, plan))
        if not found:
            return None
        code, plan = min(found, key=lambda each: abs(each[0].length - length))
        zone = (code.claim or Claim()).zone
        return self._candidate(Request(size, code.length, self._q), plan, zone=zone)

    def nearest_shapes(self, size: int, count: int) -> list[Candidate]:
        """Arrays of this size with other sides, nearest first."""
        if not self.can_have(size) or count < 1:
            return []
        found = []
        with self._search.within(_NEAREST_STEPS):
            for sides in shapes_around(self.array or ()):
                request = Request(size, math.prod(sides), self._q, self._sets or size, sides)
                if plan := self._try(request):
                    found.append(self._candidate(*self._least_alphabets([(request, plan)])[0]))
                if len(found) == count:
                    break
        return found

    def has(self, request: Request) -> bool:
        return self._try(request) is not None

    def has_approximation(self, request: Request) -> bool:
        return any(self._search.approximations(request))

    def approximation(self, request: Request) -> Candidate | None:
        """The code for a request that has the lowest side lobes, though they do not cancel."""
        found = []
        for plugin, plan in self._search.approximations(request):
            code = self._search.outside.built(plugin, plan, request)
            if isinstance(code, Code) and code.claim and (level := code.claim.sidelobe_db):
                fits = (*code.grid[1:], code.claim.array) == (
                    request.size,
                    request.length,
                    request.array,
                )
                if fits and code.grid[0] >= request.sets and divides(code.q, request.q):
                    # Its kind is its own, and cannot be "ccc".
                    candidate = self._candidate(request, plan)
                    if candidate.config["code"].get("kind") == "ccc":
                        del candidate.config["code"]["kind"]
                    found.append(attrs.evolve(candidate, sidelobe_db=level))
        return min(found, key=lambda each: each.sidelobe_db or 0, default=None)

    def can_have(self, size: int) -> bool:
        """Whether the alphabet and the number of sets allow this size at a length above 1."""
        return (self._sets or 1) <= size and (self._q is None or can_cancel(size, self._q))

    def _try(self, request: Request) -> Plan | None:
        with self._search.within(_ONE_TRY_STEPS):
            return self._search.best(request)
        return None

    def _first_of(self, size: int, lengths: Iterable[int], count: int) -> dict[int, _Found]:
        """The first of these lengths that can be built."""
        found: dict[int, _Found] = {}
        with self._search.within(_NEAREST_STEPS):
            for length in lengths:
                request = self.request(size, length)
                if plan := self._try(request):
                    found[length] = request, plan
                if len(found) == count:
                    break
        return found

    def _least_alphabets(self, found: Iterable[_Found]) -> list[_Found]:
        """For each request, a plan with the least alphabet, if that was left open."""
        best = list(found)
        with self._search.within(_ALPHABET_STEPS):
            for place, (asked, _) in enumerate(best) if self._q is None else ():
                for request in (attrs.evolve(asked, q=q) for q in usual_alphabets(asked.size)):
                    if plan := self._try(request):
                        best[place] = request, plan
                        break
        return best

    def _candidate(
        self, request: Request, plan: Plan, *, exact: bool = False, zone: int | None = None
    ) -> Candidate:
        q = request.q or plan.configured.code().q
        sections = shortened(plan.table)
        code = dict(_selection(request)) | {"q": q} | sections.pop("code", {})
        words, config = plan.description(), _copied({"code": code} | sections)
        return Candidate(
            request.size, request.length, q, exact, words, config, request.sets, zone, request.array
        )


def _selection(request: Request) -> Iterator[tuple[str, str | int]]:
    """The key of [code] that takes the sets that were asked for."""
    if request.sets in (1, request.size):
        yield "kind", "css" if request.sets == 1 else "ccc"
    else:
        yield "sets", request.sets


def _copied(value: Any) -> Any:
    """A copy in which no two places share a table, as equal parts of a plan do."""
    if isinstance(value, dict):
        return {key: _copied(item) for key, item in value.items()}
    return [_copied(item) for item in value] if isinstance(value, list) else value
