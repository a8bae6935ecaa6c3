// golaykit verilog format=1 q=4 shape=2x64
//
// Test bench for the module correlator. It prints PASS, or stops at the first wrong result.
//
// It sends random samples, the full-scale samples that give the largest and the smallest value of
// an output, and an impulse, with random idle clocks between them. It checks each extreme value,
// the whole impulse response, and one in CHECK_EVERY of the other results.

`timescale 1ns / 1ps

module correlator_tb;
  parameter CHECK_EVERY = 1;  // 1 checks all results; each takes L steps an output
  parameter EXTREMES = 2;  // how many outputs are driven to their extreme values

  localparam L = 64, OUTPUTS = 2, COMPLEX = 1;
  localparam IN_BITS = 6, OUT_BITS = 12;
  localparam signed [IN_BITS-1:0] LOWEST = {1'b1, {(IN_BITS-1){1'b0}}}, HIGHEST = ~LOWEST;
  // Where each part of the samples starts.
  localparam EXTREME_START = 2 * L, ZERO_START = EXTREME_START + 2 * EXTREMES * L;
  localparam IMPULSE = ZERO_START + L - 1, SAMPLES = IMPULSE + L, RESULTS = SAMPLES - L + 1;

  reg clk = 0, rst = 1, in_valid = 0;
  reg signed [IN_BITS-1:0] in_re, in_im;
  wire out_valid;
  wire signed [OUT_BITS-1:0] out_re [0:OUTPUTS-1], out_im [0:OUTPUTS-1];

  correlator correlator (
    .clk(clk), .rst(rst), .in_valid(in_valid), .out_valid(out_valid),
    .in_re(in_re),
    .in_im(in_im),
    .out_0_re(out_re[0]),
    .out_0_im(out_im[0]),
    .out_1_re(out_re[1]),
    .out_1_im(out_im[1]));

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
        x_re[at] = {$random(seed), $random(seed)};
        x_im[at] = {$random(seed), $random(seed)};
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
    load(0, 64, 128'h136e13c4136eb96e136e13c4b9c413c4);
    load(64, 64, 128'h9be69b4c9be631e69be69b4c314c9b4c);
    for (n = 0; n < SAMPLES; n = n + 1) make_sample(n);
    @(posedge clk) rst <= 0;
    n = 0;
    while (n < SAMPLES) @(posedge clk) begin
      if ($random(seed) % 8 == 0) begin
        {in_valid, in_re, in_im} <= {1'b0, {(2*IN_BITS){1'bx}}};
      end else begin
        {in_valid, in_re, in_im} <= {1'b1, x_re[n], x_im[n]};
        n = n + 1;
      end
    end
    @(posedge clk) in_valid <= 0;
    repeat (8 + 2) @(posedge clk);
    if (results != RESULTS) $fatal(1, "FAIL: %0d results, not %0d", results, RESULTS);
    $display("PASS: %0d of %0d results checked", checked, results);
    $finish(0);
  end
endmodule
