"""Asking outside plugins. Their offers are built and measured, and their faults are reported."""

from __future__ import annotations

import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any, TypeVar

from golaykit._algebra.butson import ButsonMatrix
from golaykit._base.deadline import OutOfTime, call_within
from golaykit._base.errors import GolaykitError, PluginError, brief
from golaykit._codes.claim import Claim
from golaykit._codes.code import Code
from golaykit._design.guess import guesses
from golaykit._design.plan import Plan
from golaykit._host.blame import blaming, is_crash
from golaykit._host.interfaces import Request
from golaykit._host.plugin import Plugin
from golaykit._host.registry import Registry, plugins_in
from golaykit._options.checker import KeysError
from golaykit._proof.check import FalseClaimError

_T = TypeVar("_T")

# For one request. The search tries no more, so an endless supply cannot hold it.
_MAX_OFFERS = 2_000
# What one plugin may take in one search, for `offers` and for offers that turn out not to fit.
# A whole search of the built-in plugins takes under a second, and a first import a few more.
_SECONDS_OF_A_PLUGIN = 10.0
# To build one offer. The largest matrices take a few seconds.
_SECONDS_FOR_A_BUILD = 60.0
# A plugin need not be lazy, and a code above this size would then take many gigabytes. A lazy
# code is ready at once, so one that is not is stopped before it can take all the memory.
_MAX_SYMBOLS_AWAITED = 2**26
_SECONDS_FOR_A_LAZY_CODE = 5.0
# The proof of so few symbols takes milliseconds. A larger lazy code is proved when it is run.
_MAX_SYMBOLS_PROVED = 2**16


class Outside:
    """What one search has learned about the outside plugins."""

    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self.faults: dict[str, str] = {}
        """The first fault of each plugin that had one."""
        self.misfits: dict[str, str] = {}
        """The first offer of each plugin that had another size or length than was asked for."""
        self._seconds_left: dict[str, float] = defaultdict(lambda: _SECONDS_OF_A_PLUGIN)
        self._orders: dict[str, int | None] = {}

    def can_ask(self, plugin: Plugin) -> bool:
        """Whether it has offers, or is a matrix, whose options can be guessed."""
        try:
            return makes_offers(plugin.cls) or plugin.kind != "construction"
        except PluginError as error:
            self.faults.setdefault(plugin.label, str(error))
            return False

    def offers(self, plugin: Plugin, request: Request) -> Iterator[Mapping[str, Any]]:
        """The plugin's offers, up to its first fault. For a matrix without any, guesses."""
        if not makes_offers(plugin.cls):
            yield from guesses(plugin.cls, request.size, partial(self._order, plugin, request.size))
            return
        offers = _checked_offers(plugin.cls, request)
        for _ in range(_MAX_OFFERS + 1):
            # The search runs between two offers, and its errors and time are not this plugin's.
            if (options := self.ask(plugin, partial(next, offers, None))) is None:
                return
            yield options
        fault = f"{plugin.label} has over {_MAX_OFFERS:,} offers for {_in_words(request)}"
        self.faults.setdefault(plugin.label, f"{fault}; the rest was not tried")

    def ask(self, plugin: Plugin, question: Callable[[], _T]) -> _T | None:
        """What the plugin's code answers; None if it fails, or has used up its time."""
        left, begun = self._seconds_left[plugin.label], time.monotonic()
        if left <= 0:
            return None
        try:
            with blaming(plugin):
                return call_within(left, question)
        except GolaykitError as error:
            self._note(plugin, error)
        except OutOfTime:
            begun = -math.inf
        finally:
            self._charge(plugin, begun)
        return None

    def meets(self, plugin: Plugin, plan: Plan, request: Request) -> bool:
        """Whether an offer gives what was asked for. It is built to see that."""
        begun = time.monotonic()
        made = self.built(plugin, plan, request)
        if made is not None and self._fits(plugin, made, request):
            return True
        if makes_offers(plugin.cls):
            self._charge(plugin, begun)
        return False

    def built(self, plugin: Plugin, plan: Plan, request: Request) -> Code | ButsonMatrix | None:
        """What an offer gives; None if the plugin refuses it or fails."""
        if self._seconds_left[plugin.label] <= 0:
            return None
        symbols = request.sets * request.size * request.length
        must_be_lazy = plan.kind == "construction" and symbols > _MAX_SYMBOLS_AWAITED
        try:
            seconds = _SECONDS_FOR_A_LAZY_CODE if must_be_lazy else _SECONDS_FOR_A_BUILD
            return call_within(seconds, partial(_build, plan))
        except GolaykitError as error:
            self._note(plugin, error)
        except (MemoryError, OutOfTime):
            fault = f"{plugin.label} needs too much time or memory for {_in_words(request)}"
            advice = "; a code from Code.lazy needs neither" if must_be_lazy else ""
            self.faults.setdefault(plugin.label, f"{fault}, so it was asked no further{advice}")
            self._seconds_left[plugin.label] = 0
        return None

    def _fits(self, plugin: Plugin, made: Code | ButsonMatrix, request: Request) -> bool:
        if isinstance(made, Code):
            sets, size, length = made.grid
            claim = made.claim or Claim(zone=0)
            is_enough = sets >= request.sets and claim.is_complementary
            is_enough &= request.array in (None, claim.array)
        else:
            size, length, is_enough = made.size, request.length, True
        if (size, length) != (request.size, request.length):
            found = _in_words(Request(size, length))
            misfit = f"for {_in_words(request)}, {plugin.label} offers {found}"
            self.misfits.setdefault(plugin.label, misfit)
            return False
        return is_enough and divides(made.q, request.q)

    def _charge(self, plugin: Plugin, begun: float) -> None:
        """Take the time since `begun` from what the plugin has left."""
        self._seconds_left[plugin.label] -= time.monotonic() - begun
        if self._seconds_left[plugin.label] <= 0:
            fault = f"{plugin.label} took over {_SECONDS_OF_A_PLUGIN:g} s for its offers"
            self.faults.setdefault(plugin.label, f"{fault}, so it was asked no further")

    def _order(self, plugin: Plugin, size: int, options: dict[str, Any]) -> int | None:
        key = repr((plugin.full_name, options))
        if key not in self._orders:
            table = {"plugin": name_in_config(plugin, self._registry)} | options
            made = self.built(plugin, Plan("matrix", table, self._registry), Request(size))
            self._orders[key] = made.size if isinstance(made, ButsonMatrix) else None
        return self._orders[key]

    def _note(self, plugin: Plugin, error: GolaykitError) -> None:
        """A plugin may refuse what is asked of it. Anything else is a fault to report."""
        false_claim = isinstance(error.__cause__, FalseClaimError)
        if isinstance(error, KeysError) and makes_offers(plugin.cls):
            fault = f"{plugin.label} offered options that it does not take: {error}"
            self.faults.setdefault(plugin.label, fault)
        elif is_crash(error) or false_claim:
            self.faults.setdefault(plugin.label, str(error))


def makes_offers(cls: type) -> bool:
    return hasattr(cls, "offers") or hasattr(cls, "array_offers")


def offers_of(cls: Any, request: Request) -> Iterable[Any]:
    """A plugin that knows nothing of arrays is never asked for one."""
    method = getattr(cls, "array_offers" if request.array else "offers", None)
    return (method and method(request)) or ()


def name_in_config(plugin: Plugin, registry: Registry) -> str | type:
    """What stands for a plugin in a table. The conformance checks ask a class in no registry."""
    return plugin.cls if plugin.provider == "Python" else plugins_in(registry).name_for(plugin)


def _build(plan: Plan) -> Code | ButsonMatrix:
    if plan.kind == "matrix":
        return plan.configured.matrix()
    code = plan.configured.code()
    return plan.configured.proved_code() if math.prod(code.shape) <= _MAX_SYMBOLS_PROVED else code


def _checked_offers(cls: Any, request: Request) -> Iterator[Mapping[str, Any]]:
    for options in offers_of(cls, request):
        if options is None:
            return
        if not isinstance(options, Mapping):
            raise TypeError(f"offers() must yield dicts, not {brief(options)}")
        yield options


def _in_words(request: Request) -> str:
    return f"the size {request.size} and the length {request.length:,}"


def divides(own: int, wanted: int | None) -> bool:
    """Whether a code over this alphabet meets a request for that one."""
    return wanted is None or wanted % own == 0
