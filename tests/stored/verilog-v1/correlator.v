// golaykit verilog format=1 q=4 shape=2x64
//
// Correlator for a complementary sequence set of size 2, length L = 64.
//
// It takes one sample at each rising edge of clk at which in_valid is 1. Each output is the sum
// over n of x[n] conj(sequence[n]), where x holds the last L samples, the oldest first. From the
// L-th sample on, out_valid is 1 for one clock with each result. rst is synchronous and active
// high; set it for one clock before the first sample. All values are in two's complement.
//
// Input:    6 bits, complex
// Output:   12 bits; no input can cause an overflow
// Latency:  8 clocks
// Size:     24 adders, 870 bits of delay, no multiplier
// Delays:   32, 16, 8, 4, 2, 1
//
// Delays and weights of each adder, where s0 is the input and t counts samples:
//   s1[t] = s0[t - 32] - s0[t]
//   s2[t] = s0[t - 32] + s0[t]
//   s3[t] = s1[t - 16] + s2[t]
//   s4[t] = s1[t - 16] - s2[t]
//   s5[t] = s3[t - 8] + s4[t]
//   s6[t] = s3[t - 8] - s4[t]
//   s7[t] = s5[t - 4] + i s6[t]
//   s8[t] = s5[t - 4] - i s6[t]
//   s9[t] = s7[t - 2] + s8[t]
//   s10[t] = s7[t - 2] - s8[t]
//   s11[t] = s9[t - 1] - i s10[t]
//   s12[t] = s9[t - 1] + i s10[t]
//   out_0[t] = s11[t]
//   out_1[t] = s12[t]

`timescale 1ns / 1ps

module correlator (
  input wire clk,
  input wire rst,
  input wire in_valid,
  input wire signed [5:0] in_re,
  input wire signed [5:0] in_im,
  output reg signed [11:0] out_0_re,  // member 0
  output reg signed [11:0] out_0_im,  // member 0
  output reg signed [11:0] out_1_re,  // member 1
  output reg signed [11:0] out_1_im,  // member 1
  output reg out_valid
);
  // valid[k] is 1 when the registers of level k hold new values.
  reg [6:0] valid;
  reg [5:0] missing;  // the samples that the first result still needs
  always @(posedge clk) begin
    valid <= {valid[5:0], in_valid};
    out_valid <= valid[6] && missing == 0;
    if (valid[6] && missing != 0) missing <= missing - 1'b1;
    if (rst) begin
      valid <= 0;
      out_valid <= 1'b0;
      missing <= 63;
    end
  end

  // Level 0
  reg signed [5:0] s0_re;
  reg signed [5:0] s0_im;
  always @(posedge clk) if (in_valid) begin
    s0_re <= in_re;
    s0_im <= in_im;
  end
  wire signed [5:0] s0_re_d32;
  correlator_delay #(.BITS(6), .DELAY(32), .ADDRESS_BITS(5)) s0_re_d32_line (
    .clk(clk), .rst(rst), .enable(valid[0]), .in(s0_re), .out(s0_re_d32));
  wire signed [5:0] s0_im_d32;
  correlator_delay #(.BITS(6), .DELAY(32), .ADDRESS_BITS(5)) s0_im_d32_line (
    .clk(clk), .rst(rst), .enable(valid[0]), .in(s0_im), .out(s0_im_d32));

  // Level 1
  reg signed [6:0] s1_re;
  reg signed [6:0] s1_im;
  reg signed [6:0] s2_re;
  reg signed [6:0] s2_im;
  always @(posedge clk) if (valid[0]) begin
    s1_re <= s0_re_d32 - s0_re;
    s1_im <= s0_im_d32 - s0_im;
    s2_re <= s0_re_d32 + s0_re;
    s2_im <= s0_im_d32 + s0_im;
  end
  reg [111:0] s1_re_d16_line;
  always @(posedge clk) if (valid[1]) s1_re_d16_line <= {s1_re_d16_line[104:0], s1_re};
  wire signed [6:0] s1_re_d16 = s1_re_d16_line[111:105];
  reg [111:0] s1_im_d16_line;
  always @(posedge clk) if (valid[1]) s1_im_d16_line <= {s1_im_d16_line[104:0], s1_im};
  wire signed [6:0] s1_im_d16 = s1_im_d16_line[111:105];

  // Level 2
  reg signed [7:0] s3_re;
  reg signed [7:0] s3_im;
  reg signed [7:0] s4_re;
  reg signed [7:0] s4_im;
  always @(posedge clk) if (valid[1]) begin
    s3_re <= s1_re_d16 + s2_re;
    s3_im <= s1_im_d16 + s2_im;
    s4_re <= s1_re_d16 - s2_re;
    s4_im <= s1_im_d16 - s2_im;
  end
  reg [63:0] s3_re_d8_line;
  always @(posedge clk) if (valid[2]) s3_re_d8_line <= {s3_re_d8_line[55:0], s3_re};
  wire signed [7:0] s3_re_d8 = s3_re_d8_line[63:56];
  reg [63:0] s3_im_d8_line;
  always @(posedge clk) if (valid[2]) s3_im_d8_line <= {s3_im_d8_line[55:0], s3_im};
  wire signed [7:0] s3_im_d8 = s3_im_d8_line[63:56];

  // Level 3
  reg signed [8:0] s5_re;
  reg signed [8:0] s5_im;
  reg signed [8:0] s6_re;
  reg signed [8:0] s6_im;
  always @(posedge clk) if (valid[2]) begin
    s5_re <= s3_re_d8 + s4_re;
    s5_im <= s3_im_d8 + s4_im;
    s6_re <= s3_re_d8 - s4_re;
    s6_im <= s3_im_d8 - s4_im;
  end
  reg [35:0] s5_re_d4_line;
  always @(posedge clk) if (valid[3]) s5_re_d4_line <= {s5_re_d4_line[26:0], s5_re};
  wire signed [8:0] s5_re_d4 = s5_re_d4_line[35:27];
  reg [35:0] s5_im_d4_line;
  always @(posedge clk) if (valid[3]) s5_im_d4_line <= {s5_im_d4_line[26:0], s5_im};
  wire signed [8:0] s5_im_d4 = s5_im_d4_line[35:27];

  // Level 4
  reg signed [9:0] s7_re;
  reg signed [9:0] s7_im;
  reg signed [9:0] s8_re;
  reg signed [9:0] s8_im;
  always @(posedge clk) if (valid[3]) begin
    s7_re <= s5_re_d4 - s6_im;
    s7_im <= s5_im_d4 + s6_re;
    s8_re <= s5_re_d4 + s6_im;
    s8_im <= s5_im_d4 - s6_re;
  end
  reg [19:0] s7_re_d2_line;
  always @(posedge clk) if (valid[4]) s7_re_d2_line <= {s7_re_d2_line[9:0], s7_re};
  wire signed [9:0] s7_re_d2 = s7_re_d2_line[19:10];
  reg [19:0] s7_im_d2_line;
  always @(posedge clk) if (valid[4]) s7_im_d2_line <= {s7_im_d2_line[9:0], s7_im};
  wire signed [9:0] s7_im_d2 = s7_im_d2_line[19:10];

  // Level 5
  reg signed [10:0] s9_re;
  reg signed [10:0] s9_im;
  reg signed [10:0] s10_re;
  reg signed [10:0] s10_im;
  always @(posedge clk) if (valid[4]) begin
    s9_re <= s7_re_d2 + s8_re;
    s9_im <= s7_im_d2 + s8_im;
    s10_re <= s7_re_d2 - s8_re;
    s10_im <= s7_im_d2 - s8_im;
  end
  reg [10:0] s9_re_d1_line;
  always @(posedge clk) if (valid[5]) s9_re_d1_line <= s9_re;
  wire signed [10:0] s9_re_d1 = s9_re_d1_line[10:0];
  reg [10:0] s9_im_d1_line;
  always @(posedge clk) if (valid[5]) s9_im_d1_line <= s9_im;
  wire signed [10:0] s9_im_d1 = s9_im_d1_line[10:0];

  // Level 6
  reg signed [11:0] s11_re;
  reg signed [11:0] s11_im;
  reg signed [11:0] s12_re;
  reg signed [11:0] s12_im;
  always @(posedge clk) if (valid[5]) begin
    s11_re <= s9_re_d1 + s10_im;
    s11_im <= s9_im_d1 - s10_re;
    s12_re <= s9_re_d1 - s10_im;
    s12_im <= s9_im_d1 + s10_re;
  end

  // Outputs
  always @(posedge clk) if (valid[6]) begin
    out_0_re <= s11_re;
    out_0_im <= s11_im;
    out_1_re <= s12_re;
    out_1_im <= s12_im;
  end
endmodule

// A delay of DELAY samples: a ring of DELAY - 1 words, and the output register.
module correlator_delay #(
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
