"""Asking the plugins for a code or a matrix. An offer may ask for smaller parts in turn."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

from golaykit._base.errors import GolaykitError, brief
from golaykit._codes.claim import Claim
from golaykit._design.guess import guesses
from golaykit._host.blame import blaming, is_crash
from golaykit._host.configured import ConfiguredPlugin
from golaykit._host.interfaces import Request
from golaykit._host.kinds import serving_as
from golaykit._host.options import options_of, shape_of
from golaykit._host.plugin import BUILT_IN, Plugin
from golaykit._host.registry import Registry, plugins_in
from golaykit._host.structure import ConfigReader

_MAX_OFFERS = 100_000
_MAX_DEPTH = 40


class Found(NamedTuple):
    """An offer that has been built, and has the shape that was asked for."""

    table: dict[str, Any]
    """As a config has it."""
    configured: ConfiguredPlugin
    q: int
    plugins: tuple[Plugin, ...]
    """Its own and those of its parts. The fewer constructions, the simpler it is."""


class _NoPartError(Exception):
    pass


class Search:
    """The answers to the requests of one query."""

    def __init__(self, registry: Registry) -> None:
        self._registry, self._plugins = registry, plugins_in(registry)
        self.faults: dict[str, str] = {}
        """The first fault of each plugin that had one."""
        self._known: dict[tuple[str, Request], Found | None] = {}
        self._orders: dict[str, int | None] = {}
        self._depth = 0

    def best(self, request: Request, kind: str = "construction") -> Found | None:
        """Of each plugin's first offer that works, the simplest with the least alphabet."""
        if request.size < 2 or request.length < 1 or not 1 <= request.sets <= request.size:
            return None
        if (kind, request) not in self._known and self._depth < _MAX_DEPTH:
            # An offer that asks for the request itself finds this.
            self._known[kind, request] = None
            self._depth += 1
            plugins = self._plugins.of_kind(*serving_as(kind))
            plugins.sort(key=lambda plugin: plugin.provider != BUILT_IN)
            found = []
            for offer in filter(None, (self.first_of(p, request) for p in plugins)):
                found.append(offer)
                if offer.q == 2 and _cost(offer)[1] <= 1:
                    break
            self._known[kind, request] = min(found, key=_cost, default=None)
            self._depth -= 1
        return self._known.get((kind, request))

    def first_of(self, plugin: Plugin, request: Request) -> Found | None:
        """The first of one plugin's offers that can be built and meets the request."""
        kind = "construction" if plugin.kind == "construction" else "matrix"
        offers = self._offers(plugin, request)
        while (options := self._next(plugin, offers)) is not None:
            found = self._built(plugin, kind, options)
            if found and self._fits(found, kind, request):
                return found
        return None

    def _offers(self, plugin: Plugin, request: Request) -> Iterator[Any]:
        if hasattr(plugin.cls, "offers"):
            yield from itertools.islice(plugin.cls.offers(request) or (), _MAX_OFFERS)
        elif plugin.kind != "construction" and plugin.provider != BUILT_IN:
            yield from guesses(plugin.cls, request.size, partial(self._order, plugin))

    def _next(self, plugin: Plugin, offers: Iterator[Any]) -> Mapping[str, Any] | None:
        try:
            with blaming(plugin):
                options = next(offers, None)
                if not isinstance(options, Mapping | None):
                    raise TypeError(f"offers() must yield dicts of options, not {brief(options)}")
        except GolaykitError as error:
            self._note(plugin, error)
            return None
        return options

    def _order(self, plugin: Plugin, options: dict[str, Any]) -> int | None:
        key = repr((plugin.full_name, options))
        if key not in self._orders:
            found = self._built(plugin, "matrix", options)
            self._orders[key] = found and found.configured.matrix().size
        return self._orders[key]

    def _built(self, plugin: Plugin, kind: str, options: Mapping[str, Any]) -> Found | None:
        # The conformance checks ask a class that is in no registry.
        named = self._plugins.name_for(plugin) if plugin.provider != "Python" else plugin.cls
        table: dict[str, Any] = {"plugin": named}
        ready, parts = dict(table), list[Found]()
        known = options_of(plugin.cls)
        try:
            for name, value in options.items():
                part_kind = _source_kind(known[name].type) if name in known else "construction"
                table[name], ready[name] = self._filled(value, part_kind, parts)
            reader = ConfigReader(self._registry)
            try:
                configured = reader.source(kind, ready)
            except GolaykitError as error:
                if error.cause.startswith(("unknown key", "is missing")):
                    self.faults.setdefault(
                        plugin.label,
                        f"{plugin.label} offered options that it does not take: {error}",
                    )
                raise
            q = configured.matrix().q if kind == "matrix" else configured.code().q
        except _NoPartError:
            return None
        except GolaykitError as error:
            self._note(plugin, error)
            return None
        used = (*reader.plugins, *(each for part in parts for each in part.plugins))
        return Found(table, configured, q, used)

    def _filled(self, value: Any, kind: str, parts: list[Found]) -> tuple[Any, Any]:
        """An option with each request in it replaced: by its table, and by the built part."""
        if isinstance(value, Request):
            part = self.best(value, kind)
            if part is None:
                raise _NoPartError
            parts.append(part)
            return part.table, part.configured
        if isinstance(value, list | tuple):
            pairs = [self._filled(item, kind, parts) for item in value]
            return [table for table, _ in pairs], [ready for _, ready in pairs]
        return value, value

    def _fits(self, found: Found, kind: str, request: Request) -> bool:
        if request.q is not None and request.q % found.q:
            return False
        if kind == "matrix":
            return found.configured.matrix().size == request.size
        code = found.configured.code()
        rows, members, length = code.grid
        right_shape = rows >= request.sets and (members, length) == (request.size, request.length)
        return right_shape and code.claim == Claim()

    def _note(self, plugin: Plugin, error: GolaykitError) -> None:
        """A plugin may refuse what is asked of it. Anything else is a fault to report."""
        if is_crash(error):
            self.faults.setdefault(plugin.label, str(error))


def _cost(found: Found) -> tuple[int, int]:
    return found.q, sum(plugin.kind == "construction" for plugin in found.plugins)


def _source_kind(annotation: Any) -> str:
    """Whether an option of this type takes matrices or constructions."""
    shape, arguments = shape_of(annotation)
    if shape == "source":
        return arguments[0]
    inner = arguments if shape in ("union", "list", "tuple", "fixed") else ()
    return "matrix" if "matrix" in map(_source_kind, inner) else "construction"
