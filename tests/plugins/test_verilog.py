"""The `verilog` sink in Icarus Verilog, against `correlate`, and through Yosys."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import golaykit
from hardware import CASES, full_scale, simulate, write
from support import CONFIGS, ROOT, chain, refusal, tool

STORED = ROOT / "tests" / "stored" / "verilog-v1"

DRIVER = """
module driver;
  reg clk = 0, rst, in_valid;
  reg [63:0] re, im;
  reg [129:0] steps [0:{count} - 1];
  integer n;
  c dut (.clk(clk), .rst(rst), .in_valid(in_valid), {inputs});
  initial begin
    $readmemh("steps.mem", steps);
    for (n = 0; n < {count}; n = n + 1) begin
      {{rst, in_valid, re, im}} = steps[n];
      #1 clk = 1;
      #1 clk = 0;
      if (dut.out_valid !== 0) $display(n, {outputs});
    end
  end
endmodule
"""


def drive(folder, text, steps):
    """The clock and the outputs of each result, for steps of (rst, in_valid, re, im)."""
    inputs = re.findall(r"input wire signed \S+ (\w+)", text.split("endmodule")[0])
    outputs = re.findall(r"output wire signed \S+ (out\w*)", text.split("endmodule")[0])
    (folder / "steps.mem").write_text(
        "".join(f"{2 * r + v:x}{a % 2**64:016x}{b % 2**64:016x}\n" for r, v, a, b in steps)
    )
    driver = DRIVER.format(
        count=len(steps),
        inputs=", ".join(f".{p}({v})" for p, v in zip(inputs, ("re", "im"), strict=False)),
        outputs=", ".join(f'" ", dut.{port}' for port in outputs),
    )
    (folder / "driver.v").write_text(driver)
    lines = simulate(folder, "c.v", "driver.v").splitlines()
    table = np.array([[int(word) for word in line.split()] for line in lines])
    return table[:, 0], table[:, 1:].T


@pytest.mark.parametrize("case", CASES)
def test_it_equals_correlate_at_full_scale_with_idle_clocks_and_after_a_reset(case, tmp_path):
    config, options = CASES[case]
    text, values = write(tmp_path, config, **options)
    rng, scale = np.random.default_rng(0), 2 ** (options.get("input_bits", 12) - 1)
    is_complex, length = "in_im" in text, values.shape[1]
    real, imaginary, expected = full_scale(values, scale, is_complex, rng)
    latency = int(re.search(r"Latency: +(\d+)", text)[1])

    steps = [(1, 0, 0, 0), *[(0, 1, 1, 1)] * length, (1, 1, 1, 1)]
    clocks = []
    for a, b in zip(real.tolist(), imaginary.tolist(), strict=True):
        steps += [(0, 0, -1, -1)] * int(rng.choice([0, 0, 0, 1, 3]))
        clocks.append(len(steps))
        steps.append((0, 1, a, b))
    times, found = drive(tmp_path, text, steps + [(0, 0, 0, 0)] * 30)

    expected = expected.reshape(len(found), -1)
    assert times.tolist() == [clock + latency - 1 for clock in clocks[length - 1 :]]
    assert np.array_equal(found, expected)
    needed = 1 + int(max(expected.max(), -expected.min() - 1)).bit_length()
    assert f"Output:   {needed} bits" in text


@pytest.mark.parametrize("case", ["complex samples", "quaternary pair", "golay", "length 1"])
def test_the_bench_passes(case, tmp_path):
    write(tmp_path, CASES[case][0], **CASES[case][1])
    assert simulate(tmp_path, "c.v", "c.tb.v").startswith("PASS")


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (r"(s5 <= .*) \+", r"\1 -"),
        (r"_address == 30", "_address == 29"),
        (r"reg signed \[13:0\] s11;", "reg signed [12:0] s11;"),
        (r"missing <= 63", "missing <= 62"),
        (r"if \(in_valid\) begin", "if (in_valid && x != 0) begin"),
    ],
)
def test_the_bench_finds_a_fault(right, wrong, tmp_path):
    text, _ = write(tmp_path, chain(2, 6, kind="css"), input_bits=8)
    broken, changes = re.subn(right, wrong, text)
    assert changes == 1
    (tmp_path / "c.v").write_text(broken)
    tool("iverilog", "-o", "simulation", "c.v", "c.tb.v", cwd=tmp_path)
    done = subprocess.run(["vvp", "simulation"], cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "FAIL" in done.stdout, "PASS" in done.stdout) == (1, True, False)


@pytest.mark.parametrize("case", ["pair", "quaternary set"])
def test_yosys_finds_adders_and_memories_but_no_multiplier_or_latch(case, tmp_path):
    write(tmp_path, CASES[case][0], **CASES[case][1])
    synthesis = "synth -flatten -top c -noalumacc -noshare -run :fine"
    script = f"read_verilog c.v; {synthesis}; check -assert; stat"
    log = tool("yosys", "-p", script, cwd=tmp_path)
    cells = set(re.findall(r"(?m)^ +(?:\d+ +)?\$(\w+)(?: +\d+)?$", log))
    assert {"add", "sub"} <= cells
    assert any(cell.startswith("mem") for cell in cells)
    assert not [cell for cell in cells if re.search("mul|macc|div|pow|latch", cell)]
    assert "Warning" not in log


def test_the_header_gives_the_delays_of_ieee_802_11ad_and_formulas_that_are_the_code(tmp_path):
    result = golaykit.run(CONFIGS / "fpga-correlator.toml", tmp_path)
    text = result.files[0].read_text()
    assert "// Delays:   1, 8, 2, 4, 16, 32, 64\n" in text
    signals = {"s0": np.eye(128)[0]}
    for name, formula in re.findall(r"(?m)^//   (\w+)\[t\] = (.*)", text):
        terms = re.findall(r"(- )?(s\d+)\[t(?: - (\d+))?\]", formula)
        signals[name] = sum(
            np.roll(signals[source], int(delay or 0)) * (-1 if minus else 1)
            for minus, source, delay in terms
        )
    assert np.array_equal([signals["out_0"][::-1], signals["out_1"][::-1]], result.code.symbols())


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("table.v", "correlator_table"),
        ("802.11 ad.sv", "correlator_802_11_ad"),
        ("é", "correlator"),
    ],
)
def test_any_file_name_gives_a_valid_module(path, name, tmp_path):
    text, _ = write(tmp_path, chain(2, 1), path)
    assert f"module {name} (" in text
    (bench,) = tmp_path.glob("*.tb.*v")
    assert simulate(tmp_path, path, bench.name).startswith("PASS")


def test_a_code_without_stages_is_written_in_direct_form(tmp_path):
    made = golaykit.build({"golay": {"length": 11}})
    code = golaykit.Code.from_phases(made.phases, made.q)
    golaykit.run(code, tmp_path, sinks=[{"plugin": "verilog", "path": "c.v"}])
    assert "// Form:     direct" in (tmp_path / "c.v").read_text()
    assert simulate(tmp_path, "c.v", "c.tb.v").startswith("PASS")


def test_codes_that_need_multipliers_or_have_wrong_stages_are_refused(tmp_path):
    assert "needs a binary or quaternary code, and this one has q = 3" in refusal(
        write, tmp_path, chain(3, 2)
    )
    assert "input_bits" in refusal(write, tmp_path, chain(2, 2), input_bits=1)
    assert "takes at most 16,777,216 symbols" in refusal(write, tmp_path, chain(2, 30))

    def with_stages(*stages):
        pair = golaykit.Code.from_phases([[0, 0], [0, 1]], 2)
        code = golaykit.Code.lazy(pair.block, pair.shape, 2, stages=lambda: stages)
        return refusal(golaykit.run, code, tmp_path, sinks=[{"plugin": "verilog", "path": "c.v"}])

    spread = golaykit.Stage.from_matrix([[1, 1]], [0, 1])
    mix = np.array([[1, 2], [3, 4]])
    detour = [golaykit.Stage.from_matrix(m) for m in (mix, np.linalg.inv(mix) @ [[1, 1], [1, -1]])]
    assert "do not give its symbols" in with_stages(spread)
    assert "weights other than 1, -1, i and -i" in with_stages(spread, *detour)
    assert not list(tmp_path.rglob("*.v"))


def test_version_1_works_with_what_is_written_today(tmp_path):
    """A stored bench must fit a new module, as a user's own design must, and the reverse."""
    golaykit.run(STORED / "correlator.toml", tmp_path)
    for name in ("correlator.v", "correlator.tb.v"):
        assert (STORED / name).read_text().startswith("// golaykit verilog format=1 ")
        shutil.copy(STORED / name, tmp_path / f"stored.{name}")
    for files in ("stored.correlator.v correlator.tb.v", "correlator.v stored.correlator.tb.v"):
        assert simulate(tmp_path, *map(Path, files.split())).startswith("PASS")
