"""The text of the correlator, in Verilog-2001."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence

from golaykit import Code
from golaykit_plugins.sinks.verilog.circuit import Circuit, Delay
from golaykit_plugins.sinks.verilog.names import version_comment

_WEIGHTS = {1: "+ ", -1: "- ", 1j: "+ i ", -1j: "- i "}

_HEADER = """\
{version}
//
// Correlator for a {title}, length L = {length}.
//
// It takes one sample at each rising edge of clk at which in_valid is 1. Each output is the sum
// over n of x[n] conj(sequence[n]), where x holds the last L samples, the oldest first. From the
// L-th sample on, out_valid is 1 for one clock with each result. rst is synchronous and active
// high; set it for one clock before the first sample. All values are in two's complement.
//
// Input:    {input_bits} bits, {kind}
// Output:   {output_bits} bits; no input can cause an overflow
// Latency:  {latency} clocks
// Size:     {adders} adders, {memory} bits of delay, no multiplier
// Form:     {form}
{delays}
//
// Delays and weights of each adder, where s0 is the input and t counts samples:
"""

_CONTROL = """\
  // valid[k] is 1 when the registers of level k hold new values.
  reg [{depth}:0] valid;
  reg [{count_top}:0] missing;  // the samples that the first result still needs
  always @(posedge clk) begin
    valid <= {shifted};
    out_valid <= valid[{depth}] && missing == 0;
    if (valid[{depth}] && missing != 0) missing <= missing - 1'b1;
    if (rst) begin
      valid <= 0;
      out_valid <= 1'b0;
      missing <= {overlap};
    end
  end
"""

_MEMORY = """
// A delay of DELAY samples: a ring of DELAY - 1 words, and the output register.
module {name}_delay #(
  parameter BITS = 8,
  parameter DELAY = 32,
  parameter ADDRESS_BITS = 5
) (
  input wire clk,
  input wire rst,
  input wire enable,
  input wire signed [BITS-1:0] in,
  output reg signed [BITS-1:0] out
);
  reg [BITS-1:0] ring [0:DELAY-2];
  reg [ADDRESS_BITS-1:0] address;
  always @(posedge clk) begin
    if (enable) begin
      out <= ring[address];
      ring[address] <= in;
      if (address == DELAY - 2) address <= 0;
      else address <= address + 1'b1;
    end
    if (rst) address <= 0;
  end
endmodule
"""


def module_text(name: str, code: Code, circuit: Circuit, labels: Sequence[str]) -> str:
    """The whole file. `labels` say which sequence each output belongs to."""
    lines = [
        _header(code, circuit),
        "",
        "`timescale 1ns / 1ps",
        "",
        f"module {name} (",
        *_ports(circuit, labels),
        ");",
        _control(code, circuit),
        *_levels(name, circuit),
        "endmodule\n",
    ]
    uses_memory = any(delay.in_memory for delay in circuit.delays)
    return "\n".join(lines) + (_MEMORY.format(name=name) if uses_memory else "")


def _header(code: Code, circuit: Circuit) -> str:
    network = circuit.network
    # The parts of a complex signal have equal delay lines, one after the other.
    lengths = [delay.samples for delay in circuit.delays[:: len(circuit.parts)]]
    delays = textwrap.fill(
        ", ".join(map(str, lengths)) or "none",
        100,
        initial_indent="// Delays:   ",
        subsequent_indent="//" + " " * 11,
    )
    head = _HEADER.format(
        version=version_comment(code),
        title=code.title,
        length=code.length,
        input_bits=circuit.input_bits,
        kind="real" if len(circuit.parts) == 1 else "complex",
        output_bits=circuit.output_bits,
        latency=circuit.latency,
        adders=sum(register.has_adder for register in circuit.registers.values()),
        memory=sum(delay.samples * delay.source.bits for delay in circuit.delays),
        form="the stages of the code" if code.stages else "direct, because the code has no stages",
        delays=delays,
    )
    sums: list[tuple[str, Sequence[tuple[int, int, complex]]]]
    sums = [(f"s{number}", adder) for number, adder in enumerate(network.adders, 1)]
    sums += [(port, [tap]) for port, tap in zip(circuit.ports, network.outputs, strict=True)]
    return head + "\n".join(f"//   {name}[t] = {_formula(taps)}" for name, taps in sums)


def _formula(taps: Sequence[tuple[int, int, complex]]) -> str:
    terms = [
        f"{_WEIGHTS[weight]}s{signal}[t{f' - {delay}' if delay else ''}]"
        for signal, delay, weight in taps
    ]
    return " ".join(terms).removeprefix("+ ")


def _ports(circuit: Circuit, labels: Sequence[str]) -> Iterator[str]:
    yield from (f"  input wire {port}," for port in ("clk", "rst", "in_valid"))
    for port in circuit.inputs:
        yield f"  input wire signed [{circuit.input_bits - 1}:0] {port},"
    for place, wire in enumerate(circuit.outputs):
        label = labels[place // len(circuit.parts)]
        yield f"  output reg signed [{circuit.output_bits - 1}:0] {wire.name},  // {label}"
    yield "  output reg out_valid"


def _control(code: Code, circuit: Circuit) -> str:
    return _CONTROL.format(
        depth=circuit.depth,
        count_top=max(1, (code.length - 1).bit_length()) - 1,
        shifted=f"{{valid[{circuit.depth - 1}:0], in_valid}}" if circuit.depth else "in_valid",
        overlap=code.length - 1,
    )


def _levels(name: str, circuit: Circuit) -> Iterator[str]:
    registers, delays = defaultdict(list), defaultdict(list)
    for register in circuit.registers.values():
        registers[register.wire.level].append(register)
    for delay in circuit.delays:
        delays[delay.source.level].append(delay)
    for level in range(circuit.depth + 2):
        if level > circuit.depth:
            yield "  // Outputs"
        else:
            yield f"  // Level {level}"
            yield from (f"  reg {wire.declared};" for wire, _ in registers[level])
        yield f"  always @(posedge clk) if ({f'valid[{level - 1}]' if level else 'in_valid'}) begin"
        yield from (f"    {wire.name} <= {expression};" for wire, expression in registers[level])
        yield "  end"
        for delay in delays[level]:
            yield from _delay_line(name, delay)
        if level <= circuit.depth:
            yield ""


def _delay_line(name: str, delay: Delay) -> Iterator[str]:
    source, result, samples = delay
    enable, bits, line = f"valid[{source.level}]", source.bits, f"{result.name}_line"
    if delay.in_memory:
        sizes = f".BITS({bits}), .DELAY({samples}), .ADDRESS_BITS({(samples - 2).bit_length()})"
        yield f"  wire {result.declared};"
        yield f"  {name}_delay #({sizes}) {line} ("
        data = f".in({source.name}), .out({result.name})"
        yield f"    .clk(clk), .rst(rst), .enable({enable}), {data});"
        return
    top, kept = samples * bits - 1, (samples - 1) * bits
    shifted = f"{{{line}[{kept - 1}:0], {source.name}}}" if kept else source.name
    yield f"  reg [{top}:0] {line};"
    yield f"  always @(posedge clk) if ({enable}) {line} <= {shifted};"
    yield f"  wire {result.declared} = {line}[{top}:{kept}];"
