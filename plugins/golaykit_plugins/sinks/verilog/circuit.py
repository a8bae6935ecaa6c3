"""A network of adders as registers, each just wide enough for every value that it can take.

A register of level k takes a new value at each clock at which `valid[k - 1]` is set, and
`valid[k]` is set in the clock after it. A complex signal is two registers. A weight of i or -i
only swaps them and changes a sign, so nothing is multiplied.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from golaykit import AdderNetwork

# A longer delay is a ring in memory, which synthesis can put in a RAM block.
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


class Delay(NamedTuple):
    """`result` is `source` as it was `samples` samples earlier."""

    source: Wire
    result: Wire
    samples: int

    @property
    def in_memory(self) -> bool:
        return self.samples > _MAX_SHIFT_REGISTER


class Register(NamedTuple):
    """`wire` takes the value of `expression`."""

    wire: Wire
    expression: str

    @property
    def has_adder(self) -> bool:
        """Whether it adds, subtracts or negates, and does not just copy."""
        return not self.expression.isidentifier()


class Circuit:
    """The registers and delay lines of a correlator. `ports` names the network's outputs."""

    def __init__(
        self, network: AdderNetwork, ports: Sequence[str], input_bits: int, is_complex: bool
    ) -> None:
        self.network, self.ports, self.input_bits = network, ports, input_bits
        self.parts = ("_re", "_im") if is_complex else ("",)
        self.inputs = ["in_re", "in_im"] if is_complex else ["in_data"]
        self.registers: dict[str, Register] = {}
        self.delays: list[Delay] = []
        self._taps: dict[tuple[int, int], list[Wire]] = {}
        self._wanted_delays = defaultdict(set)
        for tap in (*network.outputs, *(tap for adder in network.adders for tap in adder)):
            self._wanted_delays[tap.signal].add(tap.delay)

        scale = 1 << (input_bits - 1)
        samples = [Wire(f"s0{part}", -scale, scale - 1, 0) for part in self.parts]
        for wire, port in zip(samples, self.inputs, strict=True):
            self.registers[wire.name] = Register(wire, port)
        self._add_delays(0, samples)
        for number, adder in enumerate(network.adders, 1):
            level = 1 + max(self._taps[tap.signal, 0][0].level for tap in adder)
            self._add_delays(number, self._sum(f"s{number}", adder, level))
        self.depth = max(register.wire.level for register in self.registers.values())
        """The last level before the outputs."""
        self.outputs = [
            wire
            for port, tap in zip(ports, network.outputs, strict=True)
            for wire in self._sum(port, [tap], self.depth + 1)
        ]
        self.output_bits = max(wire.bits for wire in self.outputs)

    @property
    def latency(self) -> int:
        """The clocks from a sample at the input to its result at the output."""
        return self.depth + 2

    def _sum(self, name: str, taps: Sequence[tuple[int, int, complex]], level: int) -> list[Wire]:
        """New registers for the parts of a sum of taps."""
        wires = []
        signed_parts = [self._weighted(*tap) for tap in taps]
        for part, terms in zip(self.parts, zip(*signed_parts, strict=True), strict=True):
            low = sum(wire.low if plus else -wire.high for plus, wire in terms)
            high = sum(wire.high if plus else -wire.low for plus, wire in terms)
            words = [f"{'+' if plus else '-'} {self._at(wire, level - 1)}" for plus, wire in terms]
            wires.append(Wire(name + part, low, high, level))
            self.registers[name + part] = Register(wires[-1], " ".join(words).removeprefix("+ "))
        return wires

    def _weighted(self, signal: int, delay: int, weight: complex) -> list[tuple[bool, Wire]]:
        """For each part of a tap: whether it is added or subtracted, and the wire."""
        wires = self._taps[signal, delay]
        if weight.real:
            return [(weight.real > 0, wire) for wire in wires]
        real, imaginary = wires
        return [(weight.imag < 0, imaginary), (weight.imag > 0, real)]

    def _at(self, wire: Wire, level: int) -> str:
        """The name of the wire's value at a later level, with registers that carry it there."""
        name = wire.name
        for later in range(wire.level + 1, level + 1):
            copy = wire._replace(name=f"{wire.name}_at{later}", level=later)
            self.registers[copy.name] = Register(copy, name)
            name = copy.name
        return name

    def _add_delays(self, signal: int, wires: list[Wire]) -> None:
        """One delay line for each part of the signal, with all its taps along it."""
        self._taps[signal, 0], reached = wires, 0
        for delay in sorted(self._wanted_delays[signal] - {0}):
            results = [wire._replace(name=f"{wire.name}_d{delay}") for wire in wires]
            for source, result in zip(self._taps[signal, reached], results, strict=True):
                self.delays.append(Delay(source, result, delay - reached))
            self._taps[signal, delay], reached = results, delay
