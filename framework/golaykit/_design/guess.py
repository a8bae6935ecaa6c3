"""Options to try for an outside matrix plugin that has no `offers`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from golaykit._algebra.integers import digit_system
from golaykit._options.declare import Option, examples_of, options_of, shape_of

_MAX_REFUSALS = 24

OrderOf = Callable[[dict[str, Any]], "int | None"]
"""The order of the plugin's matrix with these options; None if it refuses them."""


def guesses(cls: type, size: int, order_of: OrderOf) -> Iterator[dict[str, Any]]:
    """Options with which the plugin gives a matrix of the order `size`."""
    options = options_of(cls)
    required = [option for option in options.values() if option.required]
    p, n = digit_system(size)
    by_name = {"size": size, "order": size, "period": size - 1, "p": p, "n": n}
    named = {name: value for name, value in by_name.items() if name in options}
    for guess in (examples_of(cls), {}, named):
        if all(option.name in guess for option in required) and order_of(guess) == size:
            yield guess
    free = required or list(options.values())
    integers = [option for option in free if shape_of(option.type)[0] == "integer"]
    if integers and len(required) <= 1:
        name = integers[0].name
        value = _counted_up(integers[0], size, lambda value: order_of({name: value}))
        if value is not None:
            yield {name: value}


def _counted_up(option: Option, size: int, order_at: Callable[[int], int | None]) -> int | None:
    """Whatever the integer means, the order grows with it. It may grow fast, so start low."""
    seen: list[tuple[int, int]] = []
    value, refusals = max(1, int(option.minimum or 1)), 0
    while value <= min(size, option.maximum or size) and refusals < _MAX_REFUSALS:
        order = order_at(value)
        if order is not None and order >= size:
            return value if order == size else None
        refusals = refusals + 1 if order is None else 0
        seen += [] if order is None else [(value, order)]
        if len(seen) >= 4 and _in_line(seen[-4:]):
            (first, low), (second, high) = seen[-2:]
            value = second + (size - high) * (second - first) // (high - low)
            return value if order_at(value) == size else None
        value += 1
    if refusals < _MAX_REFUSALS:
        return None
    # The plugin takes few values. These are the usual meanings of a large one.
    likely = (size, size - 1, size // 2, size // 2 - 1, size // 4)
    return next((v for v in likely if v >= value and order_at(v) == size), None)


def _in_line(points: list[tuple[int, int]]) -> bool:
    (x0, y0), (x1, y1), *others = points
    return y1 > y0 and all((y - y0) * (x1 - x0) == (x - x0) * (y1 - y0) for x, y in others)
