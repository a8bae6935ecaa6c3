"""Fusing the adders of a network into a few loops, so that most sums stay in registers.

A loop stores some signals and computes what lies between them and the signals stored earlier.
A signal that is needed at two delays is computed twice, so fusing too much costs more than it
saves. The best places to cut are found by dynamic programming over the depth of the adders.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from golaykit_tools.correlator.network import AdderNetwork

Value = tuple[int, int]
"""A signal and a delay."""

# In processor cycles for one vector.
_LOAD, _STORE, _ADD, _MULTIPLY = 1.0, 5.0, 0.4, 1.0
_MAX_DEPTH = 8
_MAX_VALUES_PER_ADDER = 4


class Loop(NamedTuple):
    """One pass over a tile of samples."""

    loads: list[Value]
    sums: list[Value]
    """In an order in which they can be computed."""
    stores: list[int]
    """Signals for later loops."""
    outputs: list[int]
    """Places in the network's outputs."""


class Fused(NamedTuple):
    """A network as loops, and their estimated cost for one vector of samples."""

    cycles: float
    loops: list[Loop]


def fuse(network: AdderNetwork) -> Fused:
    """The loops that compute the network at the least estimated cost."""
    depths: dict[int, int] = defaultdict(int)
    last_use: dict[int, int] = defaultdict(int)
    levels = defaultdict(list)
    for number, adder in enumerate(network.adders, 1):
        depths[number] = 1 + max(depths[tap.signal] for tap in adder)
        levels[depths[number]].append(number)
        for tap in adder:
            last_use[tap.signal] = max(last_use[tap.signal], depths[number])
    # The outputs, with their own delays and weights, are one more level.
    top = max(depths.values(), default=0) + 1
    for tap in network.outputs:
        last_use[tap.signal] = top

    best = [Fused(0.0, [])]
    for high in range(1, top + 1):
        choices = []
        for low in range(high - 1, max(-1, high - 1 - _MAX_DEPTH), -1):
            inside = sorted(n for depth in range(low + 1, high + 1) for n in levels[depth])
            stores = [number for number in inside if last_use[number] > high] if high < top else []
            loops = _loops(network, set(inside), stores, with_outputs=high == top)
            cycles = best[low].cycles + _cycles(network, loops)
            choices.append(Fused(cycles, best[low].loops + loops))
            if sum(len(loop.sums) for loop in loops) > _MAX_VALUES_PER_ADDER * len(inside):
                break
        best.append(min(choices, key=lambda choice: choice.cycles))
    return best[-1]


def _cycles(network: AdderNetwork, loops: list[Loop]) -> float:
    total = 0.0
    for loop in loops:
        weights = [network.adders[signal - 1][1].weight for signal, _ in loop.sums]
        total += _LOAD * len(loop.loads) + _STORE * (len(loop.stores) + len(loop.outputs))
        total += _ADD * len(weights) + _MULTIPLY * sum(weight.imag != 0 for weight in weights)
    return total


def _loops(
    network: AdderNetwork, inside: set[int], stores: list[int], with_outputs: bool
) -> list[Loop]:
    """Compute the results from the signals before `inside`. Those that share nothing go apart."""
    results = [(signal, 0) for signal in stores]
    if with_outputs:
        results = [(tap.signal, tap.delay) for tap in network.outputs]
    loops: list[Loop] = []
    known: set[Value] = set()

    def visit(value: Value, new: dict[Value, None]) -> bool:
        """Add what the value needs to `new`, and say whether it uses anything known."""
        if value in known or value in new:
            return value in known
        signal, delay = value
        taps = network.adders[signal - 1] if signal in inside else ()
        shared = [visit((tap.signal, delay + tap.delay), new) for tap in taps]
        new[value] = None
        return any(shared)

    for place, result in enumerate(results):
        new: dict[Value, None] = {}
        if not visit(result, new):
            loops.append(Loop([], [], [], []))
            known.clear()
        known.update(new)
        for value in new:
            (loops[-1].sums if value[0] in inside else loops[-1].loads).append(value)
        if with_outputs:
            loops[-1].outputs.append(place)
        else:
            loops[-1].stores.append(result[0])
    return loops
