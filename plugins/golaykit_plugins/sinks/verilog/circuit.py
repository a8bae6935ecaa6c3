"""A network of adders as registers, each just wide enough for every value that it can take.

A register of level k takes a new value at each clock at which `valid[k - 1]` is set, and
`valid[k]` is set in the clock after it. A complex signal is two registers. A weight of i or -i
only swaps them and changes a sign, so nothing is multiplied.

With P samples a clock there are P *lanes*, each a copy of the adders. Lane p holds the sample
jP + p of clock j. So it finds the sample D earlier in lane (p - D) mod P, ceil((D - p) / P) clocks
before.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from golaykit import AdderNetwork, Tap

# A delay of more clocks is a ring in memory, which synthesis can put in a RAM block.
_MAX_SHIFT_REGISTER = 16


class Wire(NamedTuple):
    """A signed value from `low` to `high`, which is new when `valid[level]` is set."""

    name: str
    low: int
    high: int
    level: int

    @property
    def bits(self) -> int:
        return 1 + max(self.high, -self.low - 1).bit_length()

    @property
    def declared(self) -> str:
        return f"signed [{self.bits - 1}:0] {self.name}"

    def sized(self, bits: int) -> str:
        """Its value in exactly so many bits, so that no tool has to warn of a change of width."""
        more = bits - self.bits
        if more <= 0:
            return f"{self.name}[{bits - 1}:0]" if more else self.name
        sign = f"{self.name}[{self.bits - 1}]"
        return f"{{{sign if more == 1 else f'{{{more}{{{sign}}}}}'}, {self.name}}}"


class Delay(NamedTuple):
    """Each of `results` is one of `sources` as it was so many clocks with samples earlier."""

    sources: list[Wire]
    results: list[Wire]
    clocks: int

    @property
    def bits(self) -> int:
        return sum(wire.bits for wire in self.sources)

    @property
    def in_memory(self) -> bool:
        return self.clocks > _MAX_SHIFT_REGISTER


class Register(NamedTuple):
    """`wire` takes the sum of `terms`. Each says whether it is added, and else it is subtracted."""

    wire: Wire
    terms: Sequence[tuple[bool, Wire]]

    @property
    def has_adder(self) -> bool:
        """Whether it adds, subtracts or negates, and does not just copy."""
        return len(self.terms) > 1 or not self.terms[0][0]

    @property
    def expression(self) -> str:
        bits = self.wire.bits
        words = [f"{'+' if plus else '-'} {wire.sized(bits)}" for plus, wire in self.terms]
        return " ".join(words).removeprefix("+ ")


class Circuit:
    """The registers and delay lines of a correlator. `ports` names the network's outputs."""

    def __init__(
        self,
        network: AdderNetwork,
        ports: Sequence[str],
        input_bits: int,
        is_complex: bool,
        lanes: int,
    ) -> None:
        self.network, self.ports, self.input_bits, self.lanes = network, ports, input_bits, lanes
        self.parts = ("_re", "_im") if is_complex else ("",)
        self.registers: dict[str, Register] = {}
        self.delays: list[Delay] = []
        self.held = (1 - network.length) % lanes
        """The results that wait for the next clock, so that the first of all lies in lane 0."""
        self.warm_up = (network.length - 1 + self.held) // lanes
        """The clocks with samples that give no result."""
        outputs = [tap._replace(delay=tap.delay + self.held) for tap in network.outputs]
        self._wires: dict[tuple[int, int, int], list[Wire]] = {}
        """The parts of a signal, by its number, its lane and its age in clocks."""
        self._ages: dict[tuple[int, int], set[int]] = defaultdict(set)
        for tap in (*outputs, *(tap for adder in network.adders for tap in adder)):
            for lane in range(lanes):
                signal, from_lane, age = self._place(tap, lane)
                self._ages[signal, from_lane].add(age)

        scale = 1 << (input_bits - 1)
        self.inputs = [
            Wire(self._name("x", lane) + part, -scale, scale - 1, -1)
            for lane in range(lanes)
            for part in self.parts
        ]
        """Lane by lane, as `outputs` is."""
        for place, source in enumerate(self.inputs):
            wire = source._replace(name="s0" + source.name[1:], level=0)
            self.registers[wire.name] = Register(wire, [(True, source)])
            self._wires.setdefault((0, place // len(self.parts), 0), []).append(wire)
        self._add_delays(0)
        for number, adder in enumerate(network.adders, 1):
            level = 1 + max(self._wires[tap.signal, 0, 0][0].level for tap in adder)
            for lane in range(lanes):
                self._wires[number, lane, 0] = self._sum(f"s{number}", adder, lane, level)
            self._add_delays(number)
        self.depth = max(register.wire.level for register in self.registers.values())
        """The last level before the outputs."""
        self.outputs = [
            wire
            for lane in range(lanes)
            for port, tap in zip(ports, outputs, strict=True)
            for wire in self._sum(f"y{port.removeprefix('out')}", [tap], lane, self.depth + 1)
        ]
        self.output_bits = max(wire.bits for wire in self.outputs)

    @property
    def latency(self) -> int:
        """The clocks from a sample at the input to its result at the output."""
        return self.depth + 2

    def _name(self, stem: str, lane: int) -> str:
        return f"{stem}_p{lane}" if self.lanes > 1 else stem

    def _place(self, tap: Tap, lane: int) -> tuple[int, int, int]:
        clocks, source = divmod(lane - tap.delay, self.lanes)
        return tap.signal, source, -clocks

    def _sum(self, stem: str, taps: Sequence[Tap], lane: int, level: int) -> list[Wire]:
        """New registers for the parts of a sum of taps."""
        wires = []
        signed_parts = [self._weighted(tap, lane) for tap in taps]
        for part, terms in zip(self.parts, zip(*signed_parts, strict=True), strict=True):
            low = sum(wire.low if plus else -wire.high for plus, wire in terms)
            high = sum(wire.high if plus else -wire.low for plus, wire in terms)
            carried = [(plus, self._at(wire, level - 1)) for plus, wire in terms]
            wires.append(Wire(self._name(stem, lane) + part, low, high, level))
            self.registers[wires[-1].name] = Register(wires[-1], carried)
        return wires

    def _weighted(self, tap: Tap, lane: int) -> list[tuple[bool, Wire]]:
        """For each part of a tap: whether it is added or subtracted, and the wire."""
        wires = self._wires[self._place(tap, lane)]
        if tap.weight.real:
            return [(tap.weight.real > 0, wire) for wire in wires]
        real, imaginary = wires
        return [(tap.weight.imag < 0, imaginary), (tap.weight.imag > 0, real)]

    def _at(self, wire: Wire, level: int) -> Wire:
        """The wire's value at a later level, with registers that carry it there."""
        latest = wire
        for later in range(wire.level + 1, level + 1):
            copy = wire._replace(name=f"{wire.name}_at{later}", level=later)
            self.registers[copy.name] = Register(copy, [(True, latest)])
            latest = copy
        return latest

    def _add_delays(self, signal: int) -> None:
        """A delay line for each lane, with all its taps along it. Equal stretches are joined."""
        stretches: dict[tuple[int, int], Delay] = {}
        for lane in range(self.lanes):
            now = self._wires[signal, lane, 0]
            for start, stop in pairwise(sorted(self._ages[signal, lane] | {0})):
                results = [wire._replace(name=f"{wire.name}_d{stop}") for wire in now]
                self._wires[signal, lane, stop] = results
                delay = stretches.setdefault((start, stop), Delay([], [], stop - start))
                delay.sources.extend(self._wires[signal, lane, start])
                delay.results.extend(results)
        self.delays += [stretches[ends] for ends in sorted(stretches)]
