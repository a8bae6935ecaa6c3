"""Asking the plugins for a code or a matrix. An offer may ask for smaller parts in turn.

The plugins are asked in the order in which they are registered, the built-in ones first, and the
first offer whose parts are all found is taken. Nothing built in is computed on the way.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

from golaykit._algebra.integers import can_cancel
from golaykit._base import limits
from golaykit._design.lengths import round_lengths, shorter_parts
from golaykit._design.outside import Outside, makes_offers, name_in_config, offers_of
from golaykit._design.plan import MatrixTable, Plan
from golaykit._design.split import Split
from golaykit._design.theorems import obstacle
from golaykit._host.interfaces import Request
from golaykit._host.kinds import serving_as
from golaykit._host.plugin import BUILT_IN, Plugin
from golaykit._host.registry import Registry, plugins_in
from golaykit._options.declare import options_of, shape_of

_MAX_DEPTH = 24
_STEPS_OF_A_REQUEST = 6
_STEPS_OF_A_LOOK_UP = 0.125
# How many more splits are tried after the first that works, to find a simpler one.
_MORE_SPLITS = 4
_MAX_FIRST_PARTS = 32
_MAX_PARTS = 64

_Key = tuple[str, int, int, int | None, int, tuple[int, ...] | None]


class _NoPartError(Exception):
    pass


class _OutOfStepsError(Exception):
    pass


class Search:
    """The answers to the requests of one query."""

    def __init__(self, registry: Registry) -> None:
        self._registry, self.outside = registry, Outside(registry)
        self.gave_up = False
        """Whether any search `within` a number of steps has used them all."""
        self._asked = {kind: self._to_ask(kind) for kind in ("construction", "matrix")}
        self._known: dict[_Key, Plan | None] = {}
        self._splits: dict[tuple[Request, int], list[Plan] | None] = {}
        self._name = cache(lambda plugin: name_in_config(plugin, registry))
        self._depth, self._steps_left = 0, math.inf

    @contextmanager
    def within(self, steps: int) -> Iterator[None]:
        """Leave the block once the search has taken this many steps.

        The blocks nest. Steps are counted, not seconds, so every machine gives the same answer.
        """
        granted = min(steps, self._steps_left)
        others, self._steps_left = self._steps_left - granted, granted
        try:
            yield
        except _OutOfStepsError:
            self.gave_up = True
        finally:
            self._steps_left += others
        self._spend(0)

    def best(self, request: Request, kind: str = "construction") -> Plan | None:
        """The first offer that works. A matrix has the least alphabet that the request allows."""
        key = (kind, request.size, request.length, request.q, request.sets, request.array)
        if key in self._known:
            return self._known[key]
        self._spend(1)
        if self._depth >= _MAX_DEPTH:
            return None
        if not _is_possible(request):
            self._known[key] = None
            return None
        self._spend(_STEPS_OF_A_REQUEST * (2 if kind == "matrix" else 1))
        # An offer that asks for the request itself finds this.
        self._known[key] = plan = None
        self._depth += 1
        try:
            plan = self._with_smaller_alphabet(request) if kind == "matrix" else None
            for plugin in self._asked[kind]:
                if plan := plan or self.first_of(plugin, request):
                    break
        except _OutOfStepsError:
            del self._known[key]
            raise
        finally:
            self._depth -= 1
        self._known[key] = plan
        return plan

    def from_outside(self, request: Request) -> list[Plan]:
        """The first offer that works, of each outside construction."""
        plugins = [p for p in self._asked["construction"] if p.provider != BUILT_IN]
        return [plan for plugin in plugins if (plan := self.first_of(plugin, request))]

    def first_of(self, plugin: Plugin, request: Request) -> Plan | None:
        """The first of one plugin's offers whose parts can be found."""
        built_in = plugin.provider == BUILT_IN
        offers = (
            offers_of(plugin.cls, request) if built_in else self.outside.offers(plugin, request)
        )
        for options in offers:
            self._spend(1)
            plan = self.completed(plugin, options, request.size)
            if plan and (built_in or self.outside.meets(plugin, plan, request)):
                return plan
        return None

    def zone_bases(self, request: Request) -> Iterator[tuple[Plugin, Request]]:
        """The constructions that come near a request with a zone, each with the base it needs."""
        for plugin in plugins_in(self._registry).of_kind("construction"):
            base = self.outside.ask(plugin, partial(_hook, "zone_base", plugin, request))
            if isinstance(base, Request):
                yield plugin, base

    def approximations(self, request: Request) -> Iterator[tuple[Plugin, Plan]]:
        """The constructions that offer to meet a request with small side lobes."""
        for plugin in plugins_in(self._registry).of_kind("construction"):
            options = self.outside.ask(plugin, partial(_hook, "approximate", plugin, request))
            if isinstance(options, Mapping) and (
                plan := self.completed(plugin, options, request.size)
            ):
                yield plugin, plan

    def completed(self, plugin: Plugin, options: Mapping[str, Any], size: int) -> Plan | None:
        """A plugin with these options, if a part is found for each request in them."""
        kind = "construction" if plugin.kind == "construction" else "matrix"
        try:
            table = self._table(plugin, options)
        except _NoPartError:
            return None
        return Plan(kind, MatrixTable(table, size) if kind == "matrix" else table, self._registry)

    def _to_ask(self, kind: str) -> list[Plugin]:
        plugins = plugins_in(self._registry).of_kind(*serving_as(kind))
        built_in = [p for p in plugins if p.provider == BUILT_IN and p.kind == kind]
        outside = [p for p in plugins if p.provider != BUILT_IN and self.outside.can_ask(p)]
        return [plugin for plugin in built_in if makes_offers(plugin.cls)] + outside

    def _table(self, plugin: Plugin, options: Mapping[str, Any]) -> dict[str, Any]:
        kinds = _part_kinds(plugin.cls)
        filled = {
            name: self._filled(value, kinds.get(name, "construction"))
            for name, value in options.items()
        }
        return {"plugin": self._name(plugin)} | filled

    def _filled(self, value: Any, kind: str) -> Any:
        """An option with a table in place of each request in it."""
        if isinstance(value, Request):
            if part := self.best(value, kind):
                return part.table
            raise _NoPartError
        if isinstance(value, Split):
            if parts := self._split(value.request, value.parts):
                return [part.table for part in parts]
            raise _NoPartError
        if isinstance(value, list | tuple):
            return [self._filled(item, kind) for item in value]
        if isinstance(value, Mapping):
            named = [p for p in self._asked[kind] if value.get("plugin") in (p.name, p.full_name)]
            if len(named) == 1:
                return self._table(named[0], {k: v for k, v in value.items() if k != "plugin"})
            return {name: self._filled(item, kind) for name, item in value.items()}
        return value

    def _split(self, request: Request, count: int) -> list[Plan] | None:
        """Parts whose lengths add up to that of the request, the longest first."""
        only_single_symbols = request.length == count
        if not 1 <= count <= min(request.length, _MAX_PARTS):
            return None
        if not (only_single_symbols or request.q is None or can_cancel(request.size, request.q)):
            return None
        if count == 1:
            plan = self.best(request)
            return [plan] if plan else None
        if (request, count) not in self._splits:
            found = self._in_two(request) if count == 2 else self._longest_first(request, count)
            self._splits[request, count] = found
        return self._splits[request, count]

    def _in_two(self, request: Request) -> list[Plan] | None:
        found, tries_left = [], _MORE_SPLITS if self._depth == 1 else 1
        self._spend(_STEPS_OF_A_REQUEST + request.length.bit_length() ** 4 // 10_000)
        for length in shorter_parts(request.size, request.sets, request.length):
            if shorter := self._at(request, length):
                if longer := self._at(request, request.length - length):
                    found.append([longer, shorter])
                tries_left -= bool(found)
                if not tries_left:
                    break
        return min(found, key=lambda parts: sum(part.pieces for part in parts), default=None)

    def _longest_first(self, request: Request, count: int) -> list[Plan] | None:
        lengths = round_lengths(request.size, request.length - count + 1)
        longest = map(int, lengths[lengths >= -(-request.length // count)][::-1])
        self._spend(_STEPS_OF_A_REQUEST)
        firsts = ((length, plan) for length in longest if (plan := self._at(request, length)))
        for length, first in itertools.islice(firsts, _MAX_FIRST_PARTS):
            self._spend(1)
            rest = Request(request.size, request.length - length, request.q, request.sets)
            if others := self._split(rest, count - 1):
                return [first, *others]
        return None

    def _at(self, request: Request, length: int) -> Plan | None:
        self._spend(_STEPS_OF_A_LOOK_UP)
        key = ("construction", request.size, length, request.q, request.sets, None)
        return self._known[key] if key in self._known else self.best(Request(*key[1:]))

    def _with_smaller_alphabet(self, request: Request) -> Plan | None:
        smaller = (q for q in usual_alphabets(request.size) if q != request.q)
        fitting = (q for q in smaller if request.q is None or request.q % q == 0)
        plans = (self.best(Request(request.size, q=q), "matrix") for q in fitting)
        return next(filter(None, plans), None)

    def _spend(self, steps: float) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise _OutOfStepsError


@cache
def usual_alphabets(size: int) -> list[int]:
    """The alphabets to try for a set or a matrix of this size, smallest first."""
    divisors = [d for d in range(2, size + 1) if size % d == 0]
    alphabets = {*range(2, 13), *(factor * d for d in divisors for factor in (1, 2, 4))}
    return [q for q in sorted(alphabets) if can_cancel(size, q)]


def _hook(name: str, plugin: Plugin, request: Request) -> object:
    return getattr(plugin.cls, name)(request) if hasattr(plugin.cls, name) else None


def _is_possible(request: Request) -> bool:
    size, length = request.size, request.length
    in_range = 2 <= size <= limits.MATRIX_ORDER and 1 <= length <= limits.LENGTH
    return in_range and request.sets >= 1 and not obstacle(request, quickly=True)


@cache
def _part_kinds(cls: type) -> dict[str, str]:
    return {name: _part_kind(option.type) for name, option in options_of(cls).items()}


def _part_kind(annotation: Any) -> str:
    """Whether an option of this type takes matrices or constructions."""
    shape, arguments = shape_of(annotation)
    if shape == "source":
        return arguments[0] if arguments[0] == "construction" else "matrix"
    inner = arguments if shape in ("union", "list", "tuple", "fixed") else ()
    return "matrix" if "matrix" in map(_part_kind, inner) else "construction"
