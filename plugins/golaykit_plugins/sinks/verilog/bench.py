"""The text of the self-checking test bench.

It holds the symbols, not the stages, and computes the correlations from their definition.
"""

from collections.abc import Iterator

import numpy as np

from golaykit import Code
from golaykit_plugins.sinks.verilog.circuit import Circuit
from golaykit_plugins.sinks.verilog.names import version_comment

_SYMBOLS_IN_LINE = 64
# These keep a simulation to seconds.
_PRODUCTS = 2**16
_WORST_CASE_SAMPLES = 2**13

_BENCH = """\
{version}
//
// Test bench for the module {name}. It prints PASS, or stops at the first wrong result.
//
// It sends random samples, the full-scale samples that give the largest and the smallest value of
// an output, and an impulse, with random idle clocks between them. It checks each extreme value,
// the whole impulse response, and one in CHECK_EVERY of the other results.

`timescale 1ns / 1ps

module {name}_tb;
  parameter CHECK_EVERY = {check_every};  // 1 checks all results; each takes L steps an output
  parameter EXTREMES = {extremes};  // how many outputs are driven to their extreme values

  localparam L = {length}, OUTPUTS = {outputs}, COMPLEX = {is_complex};
  localparam IN_BITS = {input_bits}, OUT_BITS = {output_bits};
  localparam signed [IN_BITS-1:0] LOWEST = {{1'b1, {{(IN_BITS-1){{1'b0}}}}}}, HIGHEST = ~LOWEST;
  // Where each part of the samples starts.
  localparam EXTREME_START = 2 * L, ZERO_START = EXTREME_START + 2 * EXTREMES * L;
  localparam IMPULSE = ZERO_START + L - 1, SAMPLES = IMPULSE + L, RESULTS = SAMPLES - L + 1;

  reg clk = 0, rst = 1, in_valid = 0;
  reg signed [IN_BITS-1:0] in_re, in_im;
  wire out_valid;
  wire signed [OUT_BITS-1:0] out_re [0:OUTPUTS-1], out_im [0:OUTPUTS-1];

  {name} correlator (
    .clk(clk), .rst(rst), .in_valid(in_valid), .out_valid(out_valid),
{connections});

  always #5 clk = !clk;

  // Symbol t of output v is i to the power turn[v * L + t].
  reg [1:0] turn [0:OUTPUTS*L-1];
  reg signed [IN_BITS-1:0] x_re [0:SAMPLES-1], x_im [0:SAMPLES-1];
  integer seed = 1, results = 0, checked = 0, n;

  task load(input integer start, input integer count, input [127:0] turns);
    integer t;
    for (t = 0; t < count; t = t + 1) turn[start + t] = turns[2 * t +: 2];
  endtask

  task make_sample(input integer at);
    integer run;
    reg [1:0] k;
    begin
      if (at < EXTREME_START) begin
        x_re[at] = {{$random(seed), $random(seed)}};
        x_im[at] = {{$random(seed), $random(seed)}};
      end else if (at < ZERO_START) begin
        // The sequence times 1 + i, and then its negative.
        run = (at - EXTREME_START) / L;
        k = turn[run / 2 * L + at % L] + 2 * (run % 2);
        x_re[at] = k == 0 || k == 3 ? HIGHEST : LOWEST;
        x_im[at] = k == 0 || k == 1 ? HIGHEST : LOWEST;
      end else begin
        x_re[at] = at == IMPULSE ? LOWEST : 0;
        x_im[at] = at == IMPULSE ? HIGHEST : 0;
      end
      if (!COMPLEX) x_im[at] = 0;
    end
  endtask

  // Compare the outputs with the sums over the samples first to last of the window at start.
  task check(input integer start, input integer first, input integer last);
    integer v, at;
    reg signed [OUT_BITS+1:0] re, im;
    begin
      for (v = 0; v < OUTPUTS; v = v + 1) begin
        re = 0;
        im = 0;
        for (at = first; at <= last; at = at + 1)
          case (turn[v * L + at - start])
            0: begin re = re + x_re[at]; im = im + x_im[at]; end
            1: begin re = re + x_im[at]; im = im - x_re[at]; end
            2: begin re = re - x_re[at]; im = im - x_im[at]; end
            3: begin re = re - x_im[at]; im = im + x_re[at]; end
          endcase
        if (out_re[v] !== re || (COMPLEX && out_im[v] !== im))
          $fatal(1, "FAIL: result %0d of output %0d is (%0d, %0d), not (%0d, %0d)",
                 start, v, out_re[v], COMPLEX ? out_im[v] : 0, re, im);
      end
      checked = checked + 1;
    end
  endtask

  always @(posedge clk) if (!rst && out_valid !== 1'b0) begin
    if (out_valid !== 1'b1 || results == RESULTS) $fatal(1, "FAIL: out_valid is wrong");
    if (results >= ZERO_START) check(results, IMPULSE, IMPULSE);
    else if (results % L == 0 || results % CHECK_EVERY == 0)
      check(results, results, results + L - 1);
    results = results + 1;
  end

  initial begin
{loads}
    for (n = 0; n < SAMPLES; n = n + 1) make_sample(n);
    @(posedge clk) rst <= 0;
    n = 0;
    while (n < SAMPLES) @(posedge clk) begin
      if ($random(seed) % 8 == 0) begin
        {{in_valid, in_re, in_im}} <= {{1'b0, {{(2*IN_BITS){{1'bx}}}}}};
      end else begin
        {{in_valid, in_re, in_im}} <= {{1'b1, x_re[n], x_im[n]}};
        n = n + 1;
      end
    end
    @(posedge clk) in_valid <= 0;
    repeat ({latency} + 2) @(posedge clk);
    if (results != RESULTS) $fatal(1, "FAIL: %0d results, not %0d", results, RESULTS);
    $display("PASS: %0d of %0d results checked", checked, results);
    $finish(0);
  end
endmodule
"""


def bench_text(name: str, code: Code, circuit: Circuit, turns: np.ndarray) -> str:
    """The whole file. `turns` holds each symbol as a power of i, in the shape (outputs, L)."""
    outputs, length = turns.shape
    extremes = min(outputs, max(2, _WORST_CASE_SAMPLES // (2 * length)))
    products = (2 + 2 * extremes) * length * turns.size
    return _BENCH.format(
        version=version_comment(code),
        name=name,
        # An odd step does not keep to the same places in a sequence of even length.
        check_every=products // _PRODUCTS | 1,
        extremes=extremes,
        length=length,
        outputs=outputs,
        is_complex=len(circuit.parts) - 1,
        input_bits=circuit.input_bits,
        output_bits=circuit.output_bits,
        latency=circuit.latency,
        connections=",\n".join(_connections(circuit)),
        loads="\n".join(_loads(turns.ravel())),
    )


def _connections(circuit: Circuit) -> Iterator[str]:
    parts = ("re", "im")[: len(circuit.parts)]
    for port, part in zip(circuit.inputs, parts, strict=True):
        yield f"    .{port}(in_{part})"
    for place, wire in enumerate(circuit.outputs):
        output, part_number = divmod(place, len(parts))
        yield f"    .{wire.name}(out_{parts[part_number]}[{output}])"


def _loads(turns: np.ndarray) -> Iterator[str]:
    digits = (turns + ord("0")).astype(np.uint8).tobytes()
    for start in range(0, len(digits), _SYMBOLS_IN_LINE):
        line = digits[start : start + _SYMBOLS_IN_LINE]
        yield f"    load({start}, {len(line)}, 128'h{int(line[::-1], 4):032x});"
