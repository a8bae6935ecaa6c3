// golaykit verilog format=2 q=4 shape=2x16
//
// Correlator for a complementary sequence set of size 2, length L = 16.
//
// Result k of a member is the sum over n < L of x[k + n] conj(member[n]), where x[0] is the first
// sample after a reset. All values are in two's complement.
//
// A beat holds P = 2 lanes. In input beat j, counted from 0, lane p is the sample x[P j + p]. In
// output beat j, lane p is the result P j + p. So lane 0 is the oldest. The first 8 input beats
// give no output. Each later one gives one output beat. A result leaves only with its whole beat,
// so the results lag 1 behind the samples. To get the last ones of a burst, send one more beat,
// such as zeros.
//
// The module takes a beat at each rising edge of clk at which in_valid is 1. out_valid is 1 for one
// clock with each output beat. rst is synchronous and active high; set it for one clock before the
// first beat.
//
// The bits of lane p:
//   in_re[6 * p +: 6]                    the sample, I
//   in_im[6 * p +: 6]                    the sample, Q
//   out_0_re[10 * p +: 10]               member 0, I
//   out_0_im[10 * p +: 10]               member 0, Q
//   out_1_re[10 * p +: 10]               member 1, I
//   out_1_im[10 * p +: 10]               member 1, Q
//
// Input:    6 bits, complex
// Output:   10 bits; no input can cause an overflow
// Latency:  6 clocks
// Size:     32 adders, 242 bits of delay, no multiplier
// Form:     the stages of the code
// Delays:   8, 4, 2, 1
//
// Delays and weights of each adder, where s0 is the input and t counts samples:
//   s1[t] = s0[t - 8] + s0[t]
//   s2[t] = s0[t - 8] - s0[t]
//   s3[t] = s1[t - 4] + i s2[t]
//   s4[t] = s1[t - 4] - i s2[t]
//   s5[t] = s3[t - 2] + s4[t]
//   s6[t] = s3[t - 2] - s4[t]
//   s7[t] = s5[t - 1] - i s6[t]
//   s8[t] = s5[t - 1] + i s6[t]
//   out_0[t] = s7[t]
//   out_1[t] = s8[t]

`timescale 1ns / 1ps

module lanes (
  input wire clk,
  input wire rst,
  input wire in_valid,
  input wire [11:0] in_re,
  input wire [11:0] in_im,
  output wire [19:0] out_0_re,  // member 0
  output wire [19:0] out_0_im,  // member 0
  output wire [19:0] out_1_re,  // member 1
  output wire [19:0] out_1_im,  // member 1
  output reg out_valid
);
  // valid[k] is 1 when the registers of level k hold new values.
  reg [4:0] valid;
  reg [3:0] missing;  // the clocks with samples that the first result still needs
  always @(posedge clk) begin
    begin
      valid <= {valid[3:0], in_valid};
      out_valid <= valid[4] && missing == 0;
      if (valid[4] && missing != 0) missing <= missing - 1'b1;
    end
    if (rst) begin
      valid <= 0;
      out_valid <= 1'b0;
      missing <= 8;
    end
  end

  // Inputs
  wire signed [5:0] x_p0_re = in_re[5:0];
  wire signed [5:0] x_p0_im = in_im[5:0];
  wire signed [5:0] x_p1_re = in_re[11:6];
  wire signed [5:0] x_p1_im = in_im[11:6];

  // Level 0
  reg signed [5:0] s0_p0_re;
  reg signed [5:0] s0_p0_im;
  reg signed [5:0] s0_p1_re;
  reg signed [5:0] s0_p1_im;
  always @(posedge clk) if (in_valid) begin
    s0_p0_re <= x_p0_re;
    s0_p0_im <= x_p0_im;
    s0_p1_re <= x_p1_re;
    s0_p1_im <= x_p1_im;
  end
  reg [95:0] s0_p0_re_d4_line;
  always @(posedge clk) if (valid[0]) s0_p0_re_d4_line <= {s0_p0_re_d4_line[71:0], s0_p1_im, s0_p1_re, s0_p0_im, s0_p0_re};
  wire signed [5:0] s0_p0_re_d4 = s0_p0_re_d4_line[77:72];
  wire signed [5:0] s0_p0_im_d4 = s0_p0_re_d4_line[83:78];
  wire signed [5:0] s0_p1_re_d4 = s0_p0_re_d4_line[89:84];
  wire signed [5:0] s0_p1_im_d4 = s0_p0_re_d4_line[95:90];

  // Level 1
  reg signed [6:0] s1_p0_re;
  reg signed [6:0] s1_p0_im;
  reg signed [6:0] s1_p1_re;
  reg signed [6:0] s1_p1_im;
  reg signed [6:0] s2_p0_re;
  reg signed [6:0] s2_p0_im;
  reg signed [6:0] s2_p1_re;
  reg signed [6:0] s2_p1_im;
  always @(posedge clk) if (valid[0]) begin
    s1_p0_re <= {s0_p0_re_d4[5], s0_p0_re_d4} + {s0_p0_re[5], s0_p0_re};
    s1_p0_im <= {s0_p0_im_d4[5], s0_p0_im_d4} + {s0_p0_im[5], s0_p0_im};
    s1_p1_re <= {s0_p1_re_d4[5], s0_p1_re_d4} + {s0_p1_re[5], s0_p1_re};
    s1_p1_im <= {s0_p1_im_d4[5], s0_p1_im_d4} + {s0_p1_im[5], s0_p1_im};
    s2_p0_re <= {s0_p0_re_d4[5], s0_p0_re_d4} - {s0_p0_re[5], s0_p0_re};
    s2_p0_im <= {s0_p0_im_d4[5], s0_p0_im_d4} - {s0_p0_im[5], s0_p0_im};
    s2_p1_re <= {s0_p1_re_d4[5], s0_p1_re_d4} - {s0_p1_re[5], s0_p1_re};
    s2_p1_im <= {s0_p1_im_d4[5], s0_p1_im_d4} - {s0_p1_im[5], s0_p1_im};
  end
  reg [55:0] s1_p0_re_d2_line;
  always @(posedge clk) if (valid[1]) s1_p0_re_d2_line <= {s1_p0_re_d2_line[27:0], s1_p1_im, s1_p1_re, s1_p0_im, s1_p0_re};
  wire signed [6:0] s1_p0_re_d2 = s1_p0_re_d2_line[34:28];
  wire signed [6:0] s1_p0_im_d2 = s1_p0_re_d2_line[41:35];
  wire signed [6:0] s1_p1_re_d2 = s1_p0_re_d2_line[48:42];
  wire signed [6:0] s1_p1_im_d2 = s1_p0_re_d2_line[55:49];

  // Level 2
  reg signed [7:0] s3_p0_re;
  reg signed [7:0] s3_p0_im;
  reg signed [7:0] s3_p1_re;
  reg signed [7:0] s3_p1_im;
  reg signed [7:0] s4_p0_re;
  reg signed [7:0] s4_p0_im;
  reg signed [7:0] s4_p1_re;
  reg signed [7:0] s4_p1_im;
  always @(posedge clk) if (valid[1]) begin
    s3_p0_re <= {s1_p0_re_d2[6], s1_p0_re_d2} - {s2_p0_im[6], s2_p0_im};
    s3_p0_im <= {s1_p0_im_d2[6], s1_p0_im_d2} + {s2_p0_re[6], s2_p0_re};
    s3_p1_re <= {s1_p1_re_d2[6], s1_p1_re_d2} - {s2_p1_im[6], s2_p1_im};
    s3_p1_im <= {s1_p1_im_d2[6], s1_p1_im_d2} + {s2_p1_re[6], s2_p1_re};
    s4_p0_re <= {s1_p0_re_d2[6], s1_p0_re_d2} + {s2_p0_im[6], s2_p0_im};
    s4_p0_im <= {s1_p0_im_d2[6], s1_p0_im_d2} - {s2_p0_re[6], s2_p0_re};
    s4_p1_re <= {s1_p1_re_d2[6], s1_p1_re_d2} + {s2_p1_im[6], s2_p1_im};
    s4_p1_im <= {s1_p1_im_d2[6], s1_p1_im_d2} - {s2_p1_re[6], s2_p1_re};
  end
  reg [31:0] s3_p0_re_d1_line;
  always @(posedge clk) if (valid[2]) s3_p0_re_d1_line <= {s3_p1_im, s3_p1_re, s3_p0_im, s3_p0_re};
  wire signed [7:0] s3_p0_re_d1 = s3_p0_re_d1_line[7:0];
  wire signed [7:0] s3_p0_im_d1 = s3_p0_re_d1_line[15:8];
  wire signed [7:0] s3_p1_re_d1 = s3_p0_re_d1_line[23:16];
  wire signed [7:0] s3_p1_im_d1 = s3_p0_re_d1_line[31:24];

  // Level 3
  reg signed [8:0] s5_p0_re;
  reg signed [8:0] s5_p0_im;
  reg signed [8:0] s5_p1_re;
  reg signed [8:0] s5_p1_im;
  reg signed [8:0] s6_p0_re;
  reg signed [8:0] s6_p0_im;
  reg signed [8:0] s6_p1_re;
  reg signed [8:0] s6_p1_im;
  always @(posedge clk) if (valid[2]) begin
    s5_p0_re <= {s3_p0_re_d1[7], s3_p0_re_d1} + {s4_p0_re[7], s4_p0_re};
    s5_p0_im <= {s3_p0_im_d1[7], s3_p0_im_d1} + {s4_p0_im[7], s4_p0_im};
    s5_p1_re <= {s3_p1_re_d1[7], s3_p1_re_d1} + {s4_p1_re[7], s4_p1_re};
    s5_p1_im <= {s3_p1_im_d1[7], s3_p1_im_d1} + {s4_p1_im[7], s4_p1_im};
    s6_p0_re <= {s3_p0_re_d1[7], s3_p0_re_d1} - {s4_p0_re[7], s4_p0_re};
    s6_p0_im <= {s3_p0_im_d1[7], s3_p0_im_d1} - {s4_p0_im[7], s4_p0_im};
    s6_p1_re <= {s3_p1_re_d1[7], s3_p1_re_d1} - {s4_p1_re[7], s4_p1_re};
    s6_p1_im <= {s3_p1_im_d1[7], s3_p1_im_d1} - {s4_p1_im[7], s4_p1_im};
  end
  reg [17:0] s5_p1_re_d1_line;
  always @(posedge clk) if (valid[3]) s5_p1_re_d1_line <= {s5_p1_im, s5_p1_re};
  wire signed [8:0] s5_p1_re_d1 = s5_p1_re_d1_line[8:0];
  wire signed [8:0] s5_p1_im_d1 = s5_p1_re_d1_line[17:9];

  // Level 4
  reg signed [9:0] s7_p0_re;
  reg signed [9:0] s7_p0_im;
  reg signed [9:0] s7_p1_re;
  reg signed [9:0] s7_p1_im;
  reg signed [9:0] s8_p0_re;
  reg signed [9:0] s8_p0_im;
  reg signed [9:0] s8_p1_re;
  reg signed [9:0] s8_p1_im;
  always @(posedge clk) if (valid[3]) begin
    s7_p0_re <= {s5_p1_re_d1[8], s5_p1_re_d1} + {s6_p0_im[8], s6_p0_im};
    s7_p0_im <= {s5_p1_im_d1[8], s5_p1_im_d1} - {s6_p0_re[8], s6_p0_re};
    s7_p1_re <= {s5_p0_re[8], s5_p0_re} + {s6_p1_im[8], s6_p1_im};
    s7_p1_im <= {s5_p0_im[8], s5_p0_im} - {s6_p1_re[8], s6_p1_re};
    s8_p0_re <= {s5_p1_re_d1[8], s5_p1_re_d1} - {s6_p0_im[8], s6_p0_im};
    s8_p0_im <= {s5_p1_im_d1[8], s5_p1_im_d1} + {s6_p0_re[8], s6_p0_re};
    s8_p1_re <= {s5_p0_re[8], s5_p0_re} - {s6_p1_im[8], s6_p1_im};
    s8_p1_im <= {s5_p0_im[8], s5_p0_im} + {s6_p1_re[8], s6_p1_re};
  end
  reg [19:0] s7_p1_re_d1_line;
  always @(posedge clk) if (valid[4]) s7_p1_re_d1_line <= {s7_p1_im, s7_p1_re};
  wire signed [9:0] s7_p1_re_d1 = s7_p1_re_d1_line[9:0];
  wire signed [9:0] s7_p1_im_d1 = s7_p1_re_d1_line[19:10];
  reg [19:0] s8_p1_re_d1_line;
  always @(posedge clk) if (valid[4]) s8_p1_re_d1_line <= {s8_p1_im, s8_p1_re};
  wire signed [9:0] s8_p1_re_d1 = s8_p1_re_d1_line[9:0];
  wire signed [9:0] s8_p1_im_d1 = s8_p1_re_d1_line[19:10];

  // Level 5
  reg signed [9:0] y_0_p0_re;
  reg signed [9:0] y_0_p0_im;
  reg signed [9:0] y_1_p0_re;
  reg signed [9:0] y_1_p0_im;
  reg signed [9:0] y_0_p1_re;
  reg signed [9:0] y_0_p1_im;
  reg signed [9:0] y_1_p1_re;
  reg signed [9:0] y_1_p1_im;
  always @(posedge clk) if (valid[4]) begin
    y_0_p0_re <= s7_p1_re_d1;
    y_0_p0_im <= s7_p1_im_d1;
    y_1_p0_re <= s8_p1_re_d1;
    y_1_p0_im <= s8_p1_im_d1;
    y_0_p1_re <= s7_p0_re;
    y_0_p1_im <= s7_p0_im;
    y_1_p1_re <= s8_p0_re;
    y_1_p1_im <= s8_p0_im;
  end

  // Outputs
  assign out_0_re[9:0] = y_0_p0_re;
  assign out_0_im[9:0] = y_0_p0_im;
  assign out_1_re[9:0] = y_1_p0_re;
  assign out_1_im[9:0] = y_1_p0_im;
  assign out_0_re[19:10] = y_0_p1_re;
  assign out_0_im[19:10] = y_0_p1_im;
  assign out_1_re[19:10] = y_1_p1_re;
  assign out_1_im[19:10] = y_1_p1_im;
endmodule
