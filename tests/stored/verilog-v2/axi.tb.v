// golaykit verilog format=2 q=4 shape=2x16
//
// Test bench for the module axi. It prints PASS, or stops at the first wrong result.
//
// It sends random samples, the full-scale samples that give the largest and the smallest value of
// an output, and an impulse, with random pauses on both sides between them. It checks each extreme value,
// the whole impulse response, and one in CHECK_EVERY of the other results.

`timescale 1ns / 1ps

// It is a program, and no circuit.
// verilator lint_off BLKSEQ
// verilator lint_off DECLFILENAME
// verilator lint_off WIDTH
module axi_tb;
  parameter CHECK_EVERY = 1;  // 1 checks all results; each takes L steps an output
  parameter EXTREMES = 2;  // how many outputs are driven to their extreme values

  localparam L = 16, OUTPUTS = 2, PARTS = 2, LANES = 2;
  localparam IN_BITS = 6, IN_FIELD = 8, OUT_FIELD = 16;
  localparam signed [IN_BITS-1:0] LOWEST = {1'b1, {(IN_BITS-1){1'b0}}}, HIGHEST = ~LOWEST;
  // Where each part of the samples starts.
  localparam EXTREME_START = 2 * L, ZERO_START = EXTREME_START + 2 * EXTREMES * L;
  localparam IMPULSE = ZERO_START + L - 1, RESULTS = (IMPULSE / LANES + 1) * LANES;
  localparam SAMPLES = RESULTS + 8 * LANES;

  // The values of a beat lie lane by lane, then output by output, with I before Q.
  reg clk = 0, rst = 1, in_valid = 0, out_ready = 1, was_waiting = 0;
  reg [LANES*PARTS*IN_FIELD-1:0] in_beat;
  wire [LANES*OUTPUTS*PARTS*OUT_FIELD-1:0] out_beat;
  wire in_ready, out_valid;

  axi correlator (
    .aclk(clk), .aresetn(!rst),
    .s_axis_tdata(in_beat), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready),
    .m_axis_tdata(out_beat), .m_axis_tvalid(out_valid), .m_axis_tready(out_ready));

  always #5 clk = !clk;

  // Symbol t of output v is i to the power turn[v * L + t].
  reg [1:0] turn [0:OUTPUTS*L-1];
  reg signed [IN_BITS-1:0] x_re [0:SAMPLES-1], x_im [0:SAMPLES-1];
  reg [63:0] random = 1;
  integer sent = 0, results = 0, checked = 0, quiet = 0, n, lane;

  // Its highest bits are the most random.
  task draw;
    random = random * 64'd6364136223846793005 + 1;
  endtask

  task load(input integer start, input integer count, input [127:0] turns);
    integer t;
    for (t = 0; t < count; t = t + 1) turn[start + t] = turns[2 * t +: 2];
  endtask

  task make_sample(input integer at);
    integer run;
    reg [1:0] k;
    begin
      if (at < EXTREME_START) begin
        draw;
        x_re[at] = random[63 -: IN_BITS];
        draw;
        x_im[at] = random[63 -: IN_BITS];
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
      if (PARTS == 1) x_im[at] = 0;
    end
  endtask

  // Compare a lane with the sums over the samples first to last of the window at start.
  task check(input integer start, input integer first, input integer last);
    integer v, at;
    reg signed [OUT_FIELD+1:0] re, im, out_re, out_im;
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
        at = (start % LANES * OUTPUTS + v) * PARTS * OUT_FIELD;
        out_re = $signed(out_beat[at +: OUT_FIELD]);
        out_im = $signed(out_beat[at + (PARTS - 1) * OUT_FIELD +: OUT_FIELD]);
        if (PARTS == 1) out_im = im;
        if (out_re !== re || out_im !== im)
          $fatal(1, "FAIL: result %0d of output %0d is (%0d, %0d), not (%0d, %0d)",
                 start, v, out_re, out_im, re, im);
      end
      checked = checked + 1;
    end
  endtask

  initial begin
    load(0, 32, 128'h0000000000000000314c9b4cb9c413c4);
    for (n = 0; n < SAMPLES; n = n + 1) make_sample(n);
  end

  always @(posedge clk) begin
    rst <= 0;
    if (!rst) begin
      if (out_valid !== 1'b0 ? out_valid !== 1'b1 || results == RESULTS : was_waiting)
        $fatal(1, "FAIL: out_valid is wrong");
      was_waiting = out_valid && !out_ready;
      if (out_valid && out_ready) for (lane = 0; lane < LANES; lane = lane + 1) begin
        if (results >= ZERO_START) check(results, IMPULSE, results > IMPULSE ? -1 : IMPULSE);
        else if (results % L == 0 || results % CHECK_EVERY == 0)
          check(results, results, results + L - 1);
        results = results + 1;
      end

      draw;
      out_ready <= random[60:59] != 0 && (out_valid || random[58]);
      quiet = in_valid && in_ready ? 0 : quiet + out_ready;
      if (in_valid && in_ready) sent = sent + LANES;
      if (!in_valid || in_ready) begin
        in_valid <= sent < SAMPLES && random[63:61] != 0;
        in_beat <= {(LANES*PARTS*IN_FIELD){1'bx}};
        if (sent < SAMPLES && random[63:61] != 0) for (n = 0; n < LANES; n = n + 1) begin
          in_beat[n * PARTS * IN_FIELD +: IN_BITS] <= x_re[sent + n];
          if (PARTS == 2) in_beat[((n + 1) * PARTS - 1) * IN_FIELD +: IN_BITS] <= x_im[sent + n];
        end
      end

      if (quiet > 6 + 64) begin
        if (results != RESULTS) $fatal(1, "FAIL: %0d results, not %0d", results, RESULTS);
        $display("PASS: %0d of %0d results checked", checked, results);
        $finish(0);
      end
    end
  end
endmodule
