"""Asking outside plugins. Their offers are built and measured, and their faults are reported."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from golaykit._base.errors import GolaykitError, PluginError, brief
from golaykit._codes.claim import Claim
from golaykit._design.guess import guesses
from golaykit._design.plan import Plan
from golaykit._host.blame import blaming, is_crash
from golaykit._host.interfaces import Request
from golaykit._host.plugin import Plugin
from golaykit._host.registry import Registry, plugins_in
from golaykit._options.checker import KeysError
from golaykit._proof.check import FalseClaimError

# A plugin need not be lazy, so building a larger code could take all the memory.
_MAX_SYMBOLS_BUILT = 2**22


class Outside:
    """What one search has learned about the outside plugins."""

    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self.faults: dict[str, str] = {}
        """The first fault of each plugin that had one."""
        self._orders: dict[str, int | None] = {}

    def can_ask(self, plugin: Plugin) -> bool:
        """Whether it has offers, or is a matrix, whose options can be guessed."""
        try:
            return hasattr(plugin.cls, "offers") or plugin.kind != "construction"
        except PluginError as error:
            self.faults.setdefault(plugin.label, str(error))
            return False

    def offers(self, plugin: Plugin, request: Request) -> Iterator[Mapping[str, Any]]:
        """The plugin's offers, up to its first fault. For a matrix without any, guesses."""
        if not hasattr(plugin.cls, "offers"):
            yield from guesses(plugin.cls, request.size, partial(self._order, plugin))
            return
        try:
            with blaming(plugin):
                offers = iter(plugin.cls.offers(request) or ())
            while True:
                # The search runs between two offers, and its errors are not this plugin's.
                with blaming(plugin):
                    options = next(offers, None)
                    if not isinstance(options, Mapping | None):
                        raise TypeError(f"offers() must yield dicts, not {brief(options)}")
                if options is None:
                    return
                yield options
        except GolaykitError as error:
            self._note(plugin, error)

    def meets(self, plugin: Plugin, plan: Plan, request: Request) -> bool:
        """Whether an offer gives what was asked for."""
        try:
            configured = plan.configured
            if plan.kind == "matrix":
                matrix = configured.matrix()
                return matrix.size == request.size and _divides(matrix.q, request.q)
            if request.sets * request.size * request.length > _MAX_SYMBOLS_BUILT:
                return True
            code = configured.code()
        except GolaykitError as error:
            self._note(plugin, error)
            return False
        rows, members, length = code.grid
        right_shape = rows >= request.sets and (members, length) == (request.size, request.length)
        return right_shape and _divides(code.q, request.q) and code.claim == Claim()

    def _order(self, plugin: Plugin, options: dict[str, Any]) -> int | None:
        key = repr((plugin.full_name, options))
        if key not in self._orders:
            table = {"plugin": name_in_config(plugin, self._registry)} | options
            try:
                self._orders[key] = Plan("matrix", table, self._registry).configured.matrix().size
            except GolaykitError as error:
                self._orders[key] = None
                if is_crash(error):
                    self._note(plugin, error)
        return self._orders[key]

    def _note(self, plugin: Plugin, error: GolaykitError) -> None:
        """A plugin may refuse what is asked of it. Anything else is a fault to report."""
        false_claim = isinstance(error.__cause__, FalseClaimError)
        if isinstance(error, KeysError):
            fault = f"{plugin.label} offered options that it does not take: {error}"
            self.faults.setdefault(plugin.label, fault)
        elif is_crash(error) or false_claim:
            self.faults.setdefault(plugin.label, str(error))


def name_in_config(plugin: Plugin, registry: Registry) -> str | type:
    """What stands for a plugin in a table. The conformance checks ask a class in no registry."""
    return plugin.cls if plugin.provider == "Python" else plugins_in(registry).name_for(plugin)


def _divides(own: int, wanted: int | None) -> bool:
    return wanted is None or wanted % own == 0
