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
// s_axis is an AXI4-Stream slave, and m_axis a master, both on the rising edge of aclk. A beat
// moves when tvalid and tready are both 1. Either side may pause for any time; without pauses, a
// beat moves at every clock. There is no tlast, tkeep or tuser: the stream has no packets.
// s_axis_tready does not depend on m_axis_tready within a clock. aresetn is synchronous and active
// low; hold it low for at least one clock before the first beat.
//
// Each value fills whole bytes. Outputs are sign-extended. In an input, the bits above the sample
// are ignored.
//
// The bits of lane p:
//   s_axis_tdata[16 * p +: 6]            the sample, I
//   s_axis_tdata[16 * p + 8 +: 6]        the sample, Q
//   m_axis_tdata[64 * p +: 16]           member 0, I
//   m_axis_tdata[64 * p + 16 +: 16]      member 0, Q
//   m_axis_tdata[64 * p + 32 +: 16]      member 1, I
//   m_axis_tdata[64 * p + 48 +: 16]      member 1, Q
//
//   wire [31:0] x;
//   wire [127:0] y;
//   axi correlator (.aclk(clk), .aresetn(resetn),
//     .s_axis_tdata(x), .s_axis_tvalid(x_valid), .s_axis_tready(x_ready),
//     .m_axis_tdata(y), .m_axis_tvalid(y_valid), .m_axis_tready(y_ready));
//
// Input:    6 bits, complex
// Output:   10 bits; no input can cause an overflow
// Latency:  6 clocks, if m_axis does not pause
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

module axi (
  input wire aclk,
  input wire aresetn,
  input wire [31:0] s_axis_tdata,
  input wire s_axis_tvalid,
  output wire s_axis_tready,
  output wire [127:0] m_axis_tdata,
  output wire m_axis_tvalid,
  input wire m_axis_tready
);
  // A beat that m_axis does not take moves to `spare`, and the pipeline stands still until it does.
  reg out_valid, run;
  reg [127:0] spare;
  wire [127:0] result;
  wire rst = !aresetn, in_valid = s_axis_tvalid;
  assign s_axis_tready = run && aresetn;
  assign m_axis_tvalid = (out_valid || !run) && aresetn;
  assign m_axis_tdata = run ? result : spare;
  always @(posedge aclk) begin
    if (run) spare <= result;
    run <= rst || m_axis_tready || !m_axis_tvalid;
  end

  // valid[k] is 1 when the registers of level k hold new values.
  reg [4:0] valid;
  reg [3:0] missing;  // the clocks with samples that the first result still needs
  always @(posedge aclk) begin
    if (run) begin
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
  wire signed [5:0] x_p0_re = s_axis_tdata[5:0];
  wire signed [5:0] x_p0_im = s_axis_tdata[13:8];
  wire signed [5:0] x_p1_re = s_axis_tdata[21:16];
  wire signed [5:0] x_p1_im = s_axis_tdata[29:24];

  // Level 0
  reg signed [5:0] s0_p0_re;
  reg signed [5:0] s0_p0_im;
  reg signed [5:0] s0_p1_re;
  reg signed [5:0] s0_p1_im;
  always @(posedge aclk) if (in_valid && run) begin
    s0_p0_re <= x_p0_re;
    s0_p0_im <= x_p0_im;
    s0_p1_re <= x_p1_re;
    s0_p1_im <= x_p1_im;
  end
  reg [95:0] s0_p0_re_d4_line;
  always @(posedge aclk) if (valid[0] && run) s0_p0_re_d4_line <= {s0_p0_re_d4_line[71:0], s0_p1_im, s0_p1_re, s0_p0_im, s0_p0_re};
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
  always @(posedge aclk) if (valid[0] && run) begin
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
  always @(posedge aclk) if (valid[1] && run) s1_p0_re_d2_line <= {s1_p0_re_d2_line[27:0], s1_p1_im, s1_p1_re, s1_p0_im, s1_p0_re};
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
  always @(posedge aclk) if (valid[1] && run) begin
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
  always @(posedge aclk) if (valid[2] && run) s3_p0_re_d1_line <= {s3_p1_im, s3_p1_re, s3_p0_im, s3_p0_re};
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
  always @(posedge aclk) if (valid[2] && run) begin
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
  always @(posedge aclk) if (valid[3] && run) s5_p1_re_d1_line <= {s5_p1_im, s5_p1_re};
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
  always @(posedge aclk) if (valid[3] && run) begin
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
  always @(posedge aclk) if (valid[4] && run) s7_p1_re_d1_line <= {s7_p1_im, s7_p1_re};
  wire signed [9:0] s7_p1_re_d1 = s7_p1_re_d1_line[9:0];
  wire signed [9:0] s7_p1_im_d1 = s7_p1_re_d1_line[19:10];
  reg [19:0] s8_p1_re_d1_line;
  always @(posedge aclk) if (valid[4] && run) s8_p1_re_d1_line <= {s8_p1_im, s8_p1_re};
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
  always @(posedge aclk) if (valid[4] && run) begin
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
  assign result[15:0] = {{6{y_0_p0_re[9]}}, y_0_p0_re};
  assign result[31:16] = {{6{y_0_p0_im[9]}}, y_0_p0_im};
  assign result[47:32] = {{6{y_1_p0_re[9]}}, y_1_p0_re};
  assign result[63:48] = {{6{y_1_p0_im[9]}}, y_1_p0_im};
  assign result[79:64] = {{6{y_0_p1_re[9]}}, y_0_p1_re};
  assign result[95:80] = {{6{y_0_p1_im[9]}}, y_0_p1_im};
  assign result[111:96] = {{6{y_1_p1_re[9]}}, y_1_p1_re};
  assign result[127:112] = {{6{y_1_p1_im[9]}}, y_1_p1_im};
  wire unused = &{s_axis_tdata[7:6], s_axis_tdata[15:14], s_axis_tdata[23:22], s_axis_tdata[31:30]};
endmodule
