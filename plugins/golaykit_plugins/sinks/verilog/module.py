"""The text of the correlator, in Verilog-2001."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from golaykit import Code
from golaykit_plugins.sinks.verilog.circuit import Circuit, Delay
from golaykit_plugins.sinks.verilog.header import header
from golaykit_plugins.sinks.verilog.ports import Ports, widths

_CONTROL = """\
  // valid[k] is 1 when the registers of level k hold new values.
  reg [{depth}:0] valid;
  reg [{count_top}:0] missing;  // the clocks with samples that the first result still needs
  always @(posedge {clock}) begin
    {when}begin
      valid <= {shifted};
      out_valid <= valid[{depth}] && missing == 0;
      if (valid[{depth}] && missing != 0) missing <= missing - 1'b1;
    end
    if (rst) begin
      valid <= 0;
      out_valid <= 1'b0;
      missing <= {warm_up};
    end
  end
"""

_AXI = """\
  // A beat that m_axis does not take moves to `spare`, and the pipeline stands still until it does.
  reg out_valid, run;
  reg [{top}:0] spare;
  wire [{top}:0] result;
  wire rst = !aresetn, in_valid = s_axis_tvalid;
  assign s_axis_tready = run && aresetn;
  assign m_axis_tvalid = (out_valid || !run) && aresetn;
  assign m_axis_tdata = run ? result : spare;
  always @(posedge aclk) begin
    if (run) spare <= result;
    run <= rst || m_axis_tready || !m_axis_tvalid;
  end
"""

# The register `_out` is the last of the delay's words.
_RING = """\
  reg [{top}:0] {line} [0:{last}];
  reg [{top}:0] {line}_out;
  reg [{address_top}:0] {line}_address;
  always @(posedge {clock}) begin
    if ({enable}) begin
      {line}_out <= {line}[{line}_address];
      {line}[{line}_address] <= {sources};
      if ({line}_address == {last}) {line}_address <= 0;
      else {line}_address <= {line}_address + 1'b1;
    end
    if (rst) {line}_address <= 0;
  end"""


def module_text(name: str, stem: str, code: Code, ports: Ports, labels: Sequence[str]) -> str:
    """The whole file, whose name begins with `stem`. `labels` name the sequence of each output."""
    lines = [*(f"  {line}" for line in ports.declarations(labels)), ");"]
    if ports.is_axi:
        lines.append(_AXI.format(top=widths(ports.outputs)["m_axis_tdata"] - 1))
    lines += [_control(ports), *_inputs(ports), *_levels(ports), *_outputs(ports), "endmodule\n"]
    body, head = (
        "\n".join(lines),
        [header(name, code, ports, labels), "", "`timescale 1ns / 1ps", ""],
    )
    if name != stem:
        head += ["// The file's name cannot be a module's.", "// verilator lint_off DECLFILENAME"]
    if re.search(rf"\b{name}\b", re.sub("//.*", "", body)):
        head += ["// The module is named like a signal.", "// verilator lint_off VARHIDDEN"]
    return "\n".join([*head, f"module {name} (", body])


def _control(ports: Ports) -> str:
    depth, warm_up = ports.circuit.depth, ports.circuit.warm_up
    return _CONTROL.format(
        depth=depth,
        count_top=max(1, warm_up.bit_length()) - 1,
        clock=ports.clock,
        when="if (run) " * ports.is_axi,
        shifted=f"{{valid[{depth - 1}:0], in_valid}}" if depth else "in_valid",
        warm_up=warm_up,
    )


def _enable(ports: Ports, level: int) -> str:
    """When the values of this level are taken by the next."""
    return (f"valid[{level}]" if level >= 0 else "in_valid") + " && run" * ports.is_axi


def _inputs(ports: Ports) -> Iterator[str]:
    yield "  // Inputs"
    for field in ports.inputs:
        yield f"  wire {field.wire.declared} = {field.slice(field.wire.bits)};"
    yield ""


def _levels(ports: Ports) -> Iterator[str]:
    circuit = ports.circuit
    registers, delays = defaultdict(list), defaultdict(list)
    for register in circuit.registers.values():
        registers[register.wire.level].append(register)
    for delay in circuit.delays:
        delays[delay.sources[0].level].append(delay)
    for level in range(circuit.depth + 2):
        yield f"  // Level {level}"
        yield from (f"  reg {register.wire.declared};" for register in registers[level])
        yield f"  always @(posedge {ports.clock}) if ({_enable(ports, level - 1)}) begin"
        for register in registers[level]:
            yield f"    {register.wire.name} <= {register.expression};"
        yield "  end"
        for delay in delays[level]:
            yield from _delay_line(delay, ports.clock, _enable(ports, level))
        yield ""


def _delay_line(delay: Delay, clock: str, enable: str) -> Iterator[str]:
    line, bits = f"{delay.results[0].name}_line", delay.bits
    sources = [wire.name for wire in reversed(delay.sources)]
    if delay.in_memory:
        last, end, low = delay.clocks - 2, f"{line}_out", 0
        sizes = {"top": bits - 1, "last": last, "address_top": last.bit_length() - 1}
        yield _RING.format(line=line, clock=clock, enable=enable, sources=_joined(sources), **sizes)
    else:
        end, low = line, (delay.clocks - 1) * bits
        shifted = _joined([f"{line}[{low - 1}:0]"] * bool(low) + sources)
        yield f"  reg [{low + bits - 1}:0] {line};"
        yield f"  always @(posedge {clock}) if ({enable}) {line} <= {shifted};"
    for wire in delay.results:
        yield f"  wire {wire.declared} = {end}[{low + wire.bits - 1}:{low}];"
        low += wire.bits


def _outputs(ports: Ports) -> Iterator[str]:
    yield "  // Outputs"
    for field in ports.outputs:
        target = field._replace(port="result") if ports.is_axi else field
        yield f"  assign {target.slice(field.bits)} = {field.wire.sized(field.bits)};"
    if spare := [*_padding(ports), *_spare_signs(ports.circuit)]:
        yield f"  wire unused = &{_joined(spare)};"


def _padding(ports: Ports) -> Iterator[str]:
    for field in ports.inputs:
        if more := field.bits - field.wire.bits:
            yield field._replace(low=field.low + field.wire.bits).slice(more)


def _spare_signs(circuit: Circuit) -> Iterator[str]:
    """The negative of a value may need one bit less than the value."""
    for register in circuit.registers.values():
        for _, wire in register.terms:
            if wire.bits > register.wire.bits:
                yield f"{wire.name}[{wire.bits - 1}:{register.wire.bits}]"


def _joined(names: Iterable[str]) -> str:
    return "{" + "\n      ".join(textwrap.wrap(", ".join(names), 80)) + "}"
