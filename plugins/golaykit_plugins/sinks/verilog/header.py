"""The comment that heads a correlator. It is all that a designer needs to connect the module."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from golaykit import Code
from golaykit_plugins.sinks.verilog.circuit import Circuit
from golaykit_plugins.sinks.verilog.names import version_comment
from golaykit_plugins.sinks.verilog.ports import Field, Ports, widths

_WEIGHTS = {1: "+ ", -1: "- ", 1j: "+ i ", -1j: "- i "}
_COLUMNS = 100

_ONE_SAMPLE = """\
It takes one sample at each rising edge of clk at which in_valid is 1. Each output is the sum
over n of x[n] conj(sequence[n]), where x holds the last L samples, the oldest first. From the
L-th sample on, out_valid is 1 for one clock with each result. rst is synchronous and active
high; set it for one clock before the first sample. All values are in two's complement."""

_RESULTS = """\
Result k of a member is the sum over n < L of x[k + n] conj(member[n]), where x[0] is the first
sample after a reset. All values are in two's complement."""

_LANES = """\
A beat holds P = {lanes} lanes. In input beat j, counted from 0, lane p is the sample x[P j + p].
In output beat j, lane p is the result P j + p. So lane 0 is the oldest."""

_WARM_UP = """\
The first {warm_up} input beats give no output. Each later one gives one output beat."""

_HELD = """\
A result leaves only with its whole beat, so the results lag {held} behind the samples. To get the
last ones of a burst, send one more beat, such as zeros."""

_PLAIN = """\
The module takes a beat at each rising edge of clk at which in_valid is 1. out_valid is 1 for one
clock with each output beat. rst is synchronous and active high; set it for one clock before the
first beat."""

_AXI = """\
s_axis is an AXI4-Stream slave, and m_axis a master, both on the rising edge of aclk. A beat moves
when tvalid and tready are both 1. Either side may pause for any time; without pauses, a beat moves
at every clock. There is no tlast, tkeep or tuser: the stream has no packets. s_axis_tready does not
depend on m_axis_tready within a clock. aresetn is synchronous and active low; hold it low for at
least one clock before the first beat."""

_PADDING = """\
Each value fills whole bytes. Outputs are sign-extended. In an input, the bits above the sample are
ignored."""

_INSTANCE = """
  wire [{ins}:0] x;
  wire [{outs}:0] y;
  {name} correlator (.aclk(clk), .aresetn(resetn),
    .s_axis_tdata(x), .s_axis_tvalid(x_valid), .s_axis_tready(x_ready),
    .m_axis_tdata(y), .m_axis_tvalid(y_valid), .m_axis_tready(y_ready));"""


def header(name: str, code: Code, ports: Ports, labels: Sequence[str]) -> str:
    """`labels` say which sequence each output belongs to."""
    circuit = ports.circuit
    usage = _ONE_SAMPLE.splitlines() if ports.version == 1 else _usage(name, ports, labels)
    lines = [
        "",
        f"Correlator for a {code.title}, length L = {code.length}.",
        "",
        *usage,
        "",
        *_facts(code, circuit, ports.is_axi),
        "",
        "Delays and weights of each adder, where s0 is the input and t counts samples:",
    ]
    sums: list[tuple[str, Sequence[tuple[int, int, complex]]]]
    sums = [(f"s{number}", adder) for number, adder in enumerate(circuit.network.adders, 1)]
    sums += [
        (port, [tap]) for port, tap in zip(circuit.ports, circuit.network.outputs, strict=True)
    ]
    lines += [f"  {signal}[t] = {_formula(taps)}" for signal, taps in sums]
    return "\n".join(
        [version_comment(code, ports.version), *(f"// {line}".rstrip() for line in lines)]
    )


def _usage(name: str, ports: Ports, labels: Sequence[str]) -> Iterator[str]:
    circuit = ports.circuit
    beats = [_LANES] + [_WARM_UP] * bool(circuit.warm_up) + [_HELD] * bool(circuit.held)
    paragraphs = [_RESULTS, " ".join(beats), *([_AXI, _PADDING] if ports.is_axi else [_PLAIN])]
    for paragraph in paragraphs:
        text = paragraph.format(lanes=circuit.lanes, warm_up=circuit.warm_up, held=circuit.held)
        yield from (*textwrap.wrap(text, _COLUMNS - len("// ")), "")
    yield "The bits of lane p:"
    parts = [{"": "", "_re": ", I", "_im": ", Q"}[part] for part in circuit.parts]
    yield from _bits(ports.inputs, ["the sample" + part for part in parts], circuit.input_bits)
    meanings = [label + part for label in labels for part in parts]
    yield from _bits(ports.outputs, meanings, ports.outputs[0].bits)
    if ports.is_axi:
        (ins,), (outs,) = (widths(fields).values() for fields in (ports.inputs, ports.outputs))
        yield from _INSTANCE.format(name=name, ins=ins - 1, outs=outs - 1).splitlines()


def _bits(fields: Sequence[Field], meanings: Sequence[str], bits: int) -> Iterator[str]:
    """The fields of lane 0 stand for those of every lane."""
    step = widths(fields[: len(meanings)])[fields[0].port]
    for field, meaning in zip(fields, meanings, strict=False):
        place = f"{field.port}[{step} * p{f' + {field.low}' * bool(field.low)} +: {bits}]"
        yield f"  {place:<36} {meaning}"


def _facts(code: Code, circuit: Circuit, is_axi: bool) -> list[str]:
    network = circuit.network
    taps: dict[int, set[int]] = defaultdict(lambda: {0})
    for tap in (*(tap for adder in network.adders for tap in adder), *network.outputs):
        taps[tap.signal].add(tap.delay)
    lengths = [b - a for signal in sorted(taps) for a, b in pairwise(sorted(taps[signal]))]
    delays = ", ".join(map(str, lengths)) or "none"
    adders = sum(register.has_adder for register in circuit.registers.values())
    memory = sum(delay.clocks * delay.bits for delay in circuit.delays)
    form = "the stages of the code" if code.stages else "direct, because the code has no stages"
    return [
        f"Input:    {circuit.input_bits} bits, {'real' if len(circuit.parts) == 1 else 'complex'}",
        f"Output:   {circuit.output_bits} bits; no input can cause an overflow",
        f"Latency:  {circuit.latency} clocks" + ", if m_axis does not pause" * is_axi,
        f"Size:     {adders} adders, {memory} bits of delay, no multiplier",
        f"Form:     {form}",
        *textwrap.wrap(
            delays, _COLUMNS - len("// "), initial_indent="Delays:   ", subsequent_indent=" " * 10
        ),
    ]


def _formula(taps: Sequence[tuple[int, int, complex]]) -> str:
    terms = [
        f"{_WEIGHTS[weight]}s{signal}[t{f' - {delay}' if delay else ''}]"
        for signal, delay, weight in taps
    ]
    return " ".join(terms).removeprefix("+ ")
