"""Which matrices the installed plugins can make, found by asking them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from golaykit._algebra.integers import digit_system, prime_factors
from golaykit._base.errors import GolaykitError
from golaykit._host.options import examples_of, options_of, shape_of
from golaykit._host.registry import BUILT_IN, Plugin, Registry
from golaykit._host.structure import ConfigReader


class Offer(NamedTuple):
    """A matrix as a config's table, with its order and alphabet."""

    table: dict[str, Any]
    size: int
    q: int


class Inventory:
    """Finds, for an order, the matrix with the least alphabet that divides `q` (any, for None)."""

    def __init__(self, registry: Registry, q: int | None) -> None:
        self._registry, self._q = registry, q
        usable = [p for p in registry._plugins if p.kind in ("matrix", "sequence")]
        self._plugins = sorted(usable, key=lambda p: (p.provider != BUILT_IN, p.kind, p.name))
        self._made: dict[str, Offer | None] = {}
        self._best: dict[int, Offer | None] = {}

    def best(self, size: int) -> Offer | None:
        if size not in self._best:
            # The alphabet cannot be smaller than the least prime that may divide it.
            floor = prime_factors(self._q)[0] if self._q else 2
            best = None
            for offer in self._offers(size):
                fits = self._q is None or self._q % offer.q == 0
                if offer.size == size and fits and (best is None or offer.q < best.q):
                    best = offer
                    if best.q == floor or (
                        best.q == prime_factors(size)[0] == digit_system(size)[0]
                    ):
                        break
            self._best[size] = best
        return self._best[size]

    def _offers(self, size: int) -> Iterator[Offer]:
        p, n = digit_system(size)
        by_name = {"size": size, "order": size, "period": size - 1, "p": p, "n": n}
        for plugin in self._plugins:
            options = options_of(plugin.cls)
            required = [option for option in options.values() if option.required]
            named = {name: value for name, value in by_name.items() if name in options}
            for guess in (named, examples_of(plugin.cls)):
                wanted = guess is named or plugin.provider != BUILT_IN
                if wanted and all(option.name in guess for option in required):
                    yield from filter(None, [self._make(plugin, guess)])
            if plugin.provider != BUILT_IN and len(required) == 1:
                # Whatever its one integer means, the order grows with it: count up to ours.
                is_integer = shape_of(required[0].type)[0] == "integer"
                for value in range(1, size + 1 if is_integer else 0):
                    if offer := self._make(plugin, {required[0].name: value}):
                        yield offer
                        if offer.size >= size:
                            break

    def _make(self, plugin: Plugin, options: dict[str, Any]) -> Offer | None:
        rivals = {other.provider for other in self._plugins if other.name == plugin.name}
        table = {"plugin": plugin.name if len(rivals) == 1 else plugin.full_name} | options
        key = repr(table)
        if key not in self._made:
            try:
                matrix = ConfigReader(self._registry).source("matrix", table).matrix()
                self._made[key] = Offer(table, matrix.size, matrix.q)
            except GolaykitError:
                self._made[key] = None
        return self._made[key]
