"""The size and the clock rate of the 128-chip correlator. It needs yosys and nextpnr-ice40."""

import json
import re
import subprocess
import tempfile
from pathlib import Path

from timing import Row

import golaykit

# The device has too few pins for the ports, so a shift register feeds them and a tree reads them.
HARNESS = """
module top (input wire clk, input wire serial, output reg parity);
  reg [{ins} + 2:0] x;
  wire [{outs} + 1:0] y;
  reg [{outs} / 4:0] folded;
  integer n;
  c correlator (.aclk(clk), .aresetn(x[0]),
    .s_axis_tdata(x[{ins} + 2:3]), .s_axis_tvalid(x[1]), .s_axis_tready(y[0]),
    .m_axis_tdata(y[{outs} + 1:2]), .m_axis_tvalid(y[1]), .m_axis_tready(x[2]));
  always @(posedge clk) begin
    x <= {{x, serial}};
    folded[0] <= y[0] ^ y[1];
    for (n = 0; n < {outs} / 4; n = n + 1) folded[n + 1] <= folded[n] ^ (^y[2 + 4 * n +: 4]);
    parity <= folded[{outs} / 4];
  end
endmodule
"""


def rows():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        one, eight = (_cells(folder, lanes) for lanes in (1, 8))
        for what, pattern in (
            ("LUTs", r"LUT\d|INV|SRL.*|RAM\d.*"),
            ("Flip-flops", "FD.E"),
            ("Carry chains", "CARRY4"),
        ):
            small, large = (
                sum(n for cell, n in cells.items() if re.fullmatch(pattern, cell))
                for cells in (one, eight)
            )
            job = f"{what} at 8 samples a clock, Xilinx 7 series"
            yield Row(job, "1 sample a clock", large / small, 10, f"{large:,} / {small:,}")
        assert not [cell for cell in eight if "DSP" in cell]
        megahertz, cells = _placed(folder)
    detail = f"{megahertz:.0f} MHz, in {cells:,} logic cells with the test harness"
    yield Row(
        "Samples a second at 8 a clock, iCE40 HX8K", "1.76 GHz", 8 * megahertz / 1760, None, detail
    )


def _write(folder, lanes, bits):
    sink = {"plugin": "verilog", "path": "c.v", "input_bits": bits, "complex_input": True}
    sink |= {"samples_per_clock": lanes, "interface": "axi-stream"}
    pair = {"construction": {"plugin": "ieee-802.11ay", "length": 128}}
    return golaykit.run(pair | {"sink": [sink]}, folder).files[0].read_text()


def _run(folder, *words):
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-2000:]
    return done.stdout + done.stderr


def _cells(folder, lanes):
    _write(folder, lanes, bits=8)
    _run(folder, "yosys", "-q", "-p", "read_verilog c.v; synth_xilinx -top c; write_json c.json")
    cells = json.loads((folder / "c.json").read_text())["modules"]["c"]["cells"].values()
    types = [cell["type"] for cell in cells]
    return {name: types.count(name) for name in set(types)}


def _placed(folder):
    text = _write(folder, 8, bits=5)
    ins, outs = (int(top) + 1 for top in re.findall(r"wire \[(\d+):0\] [sm]_axis_tdata", text))
    (folder / "top.v").write_text(HARNESS.format(ins=ins, outs=outs))
    _run(folder, "yosys", "-q", "-p", "read_verilog c.v top.v; synth_ice40 -top top -json top.json")
    log = _run(
        folder,
        "nextpnr-ice40",
        "--hx8k",
        "--package",
        "ct256",
        "--json",
        "top.json",
        "--freq",
        "150",
        "--timing-allow-fail",
    )
    megahertz = float(re.findall(r"Max frequency for clock .*?: ([\d.]+) MHz", log)[-1])
    return megahertz, int(re.findall(r"ICESTORM_LC: +(\d+)", log)[-1])
