"""The two interfaces of a correlator: which bits of which port hold each value."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from golaykit_plugins.sinks.verilog.circuit import Circuit, Wire

_BYTE = 8


class Field(NamedTuple):
    """Where a value lies in a port."""

    wire: Wire
    port: str
    low: int
    bits: int

    def slice(self, bits: int) -> str:
        """Its lowest so many bits."""
        return f"{self.port}[{self.low + bits - 1}:{self.low}]"


class Ports:
    """`inputs` and `outputs` are in the order of the circuit's."""

    def __init__(self, circuit: Circuit, is_axi: bool) -> None:
        self.circuit, self.is_axi = circuit, is_axi
        self.version = 2 if is_axi or circuit.lanes > 1 else 1
        self.clock = "aclk" if is_axi else "clk"
        parts = circuit.parts
        ins = [f"in{part or '_data'}" for part in parts]
        outs = [port + part for port in circuit.ports for part in parts]
        self.inputs = self._fields(circuit.inputs, ins, "s_axis_tdata", circuit.input_bits)
        self.outputs = self._fields(circuit.outputs, outs, "m_axis_tdata", circuit.output_bits)

    def _fields(self, wires: list[Wire], names: list[str], bus: str, bits: int) -> list[Field]:
        if self.is_axi:
            bits += -bits % _BYTE
            return [Field(wire, bus, place * bits, bits) for place, wire in enumerate(wires)]
        return [
            Field(wire, names[place % len(names)], place // len(names) * bits, bits)
            for place, wire in enumerate(wires)
        ]

    def declarations(self, labels: Sequence[str]) -> Iterator[str]:
        """`labels` say which sequence each output belongs to."""
        ins, outs = (widths(fields) for fields in (self.inputs, self.outputs))
        if self.is_axi:
            yield from ("input wire aclk,", "input wire aresetn,")
            yield f"input wire [{ins['s_axis_tdata'] - 1}:0] s_axis_tdata,"
            yield from ("input wire s_axis_tvalid,", "output wire s_axis_tready,")
            yield f"output wire [{outs['m_axis_tdata'] - 1}:0] m_axis_tdata,"
            yield from ("output wire m_axis_tvalid,", "input wire m_axis_tready")
            return
        signed = "signed " * (self.circuit.lanes == 1)
        yield from (f"input wire {port}," for port in ("clk", "rst", "in_valid"))
        yield from (f"input wire {signed}[{bits - 1}:0] {port}," for port, bits in ins.items())
        for place, (port, bits) in enumerate(outs.items()):
            label = labels[place // len(self.circuit.parts)]
            yield f"output wire {signed}[{bits - 1}:0] {port},  // {label}"
        yield "output reg out_valid"


def widths(fields: Sequence[Field]) -> dict[str, int]:
    """The bits of each port."""
    return {field.port: field.low + field.bits for field in fields}
