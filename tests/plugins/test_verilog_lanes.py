"""Several samples a clock, and AXI-Stream. The driver knows only the module's header comment."""

import re
import shutil
from itertools import pairwise

import numpy as np
import pytest

import golaykit
from hardware import CASES, full_scale, simulate, write
from support import ROOT, chain, tool

STORED = ROOT / "tests" / "stored" / "verilog-v2"
AXI = {"interface": "axi-stream"}


def wifi(length, stream=1):
    return {"construction": {"plugin": "ieee-802.11ay", "length": length, "stream": stream}}


DESIGNS = CASES | {
    "wifi": (wifi(128), {"input_bits": 10, "complex_input": True}),
    "wifi 384": (wifi(384, 2), {"input_bits": 6}),
    "wifi 1024": (wifi(1024, 7), {"input_bits": 3}),
    "turyn": ({"golay": {"length": 260}}, {"input_bits": 7}),
}

# Each step is (reset, may send, may take). A reset also starts the samples again.
DRIVER = """
module driver;
  reg clk = 0, resetn = 0, x_valid = 0, y_ready = 0;
  wire x_ready, y_valid;
  reg [2:0] steps [0:{steps} - 1];
  reg [{width} - 1:0] beats [0:{beats} - 1];
  reg [{width} - 1:0] beat;
  integer n = 0, sent = 0;
{instance}
  initial begin
    $readmemh("steps.mem", steps);
    $readmemh("beats.mem", beats);
  end
  always #1 clk = !clk;
  always @(posedge clk) begin
    if (resetn && y_valid !== 0) $display("beat %0d %0d %h", n, y_ready, y);
    if (x_valid && x_ready) sent = sent + 1;
    if (!resetn) sent = 0;
    if (!x_valid || x_ready || !resetn) begin
      x_valid <= steps[n][1] && sent < {beats};
      beat <= steps[n][1] && sent < {beats} ? beats[sent] : ~beat;
    end
    resetn <= !steps[n][2];
    y_ready <= steps[n][0];
    n = n + 1;
    if (n == {steps}) $finish;
  end
endmodule
"""


def fields(text):
    """From the header: the port, the step between lanes, the offset and the bits of each value."""
    found = re.findall(r"(?m)^//   (\w+)\[(\d+) \* p(?: \+ (\d+))? \+: (\d+)\]", text)
    found = [(port, int(step), int(low or 0), int(bits)) for port, step, low, bits in found]
    return [
        [each for each in found if each[0].startswith(ends)]
        for ends in (("in", "s_"), ("out", "m_"))
    ]


def instance(text, lanes):
    """The module between the wires `beat` and `y`, and where each port begins in them."""
    sizes = [{port: step * lanes for port, step, _, _ in side} for side in fields(text)]
    starts = [
        dict(zip(side, np.cumsum([0, *side.values()]).tolist(), strict=False)) for side in sizes
    ]
    if "s_axis" in text:
        lines = re.search(r"(?s)//   wire \[.*?\(y_ready\)\);", text)[0].replace("//", "")
        lines += "\n  assign x = beat;"
    else:
        wired = [
            f".{port}({bus}[{start[port]} +: {bits}])"
            for bus, side, start in zip(("beat", "y"), sizes, starts, strict=True)
            for port, bits in side.items()
        ]
        lines = f"  wire [{sum(sizes[1].values()) - 1}:0] y;\n  assign x_ready = 1;\n"
        lines += "  c dut (.clk(clk), .rst(!resetn), .in_valid(x_valid), .out_valid(y_valid),\n"
        lines += f"    {', '.join(wired)});"
    return lines, starts, sum(sizes[0].values())


def in_verilator(folder, top, *files):
    flags = ["--binary", "--top-module", top, "-CFLAGS", "-O0", "-MAKEFLAGS", "OPT_FAST=-O0"]
    tool("verilator", *flags, *files, cwd=folder)
    return tool(str(folder / "obj_dir" / f"V{top}"), cwd=folder)


def check(folder, design, lanes, is_axi, simulator, pauses=True):
    config, options = DESIGNS[design]
    text, values = write(
        folder, config, **options, samples_per_clock=lanes, **AXI if is_axi else {}
    )
    (ins, outs), rng = fields(text), np.random.default_rng(lanes)
    lines, (in_starts, out_starts), width = instance(text, lanes)
    *parts, expected = full_scale(values, 2 ** (ins[0][3] - 1), len(ins) == 2, rng)
    beats = []
    for first in range(0, len(parts[0]) + lanes, lanes):
        # The bits that hold no sample are ones.
        word = 2**width - 1
        for (port, step, low, bits), samples in zip(ins, parts, strict=False):
            for lane, sample in enumerate(samples[first : first + lanes].tolist()):
                word ^= (~sample % 2**bits) << (in_starts[port] + step * lane + low)
        beats.append(word)
    # A first run is cut off by a reset while the output is blocked.
    cut = values.shape[1] // lanes + 30
    count = (6 if pauses else 1) * len(beats) + 60
    chances = np.repeat(rng.choice([0.3, 0.7, 1], (count // 10 + 1, 2)), 10, axis=0)[:count]
    may = rng.random((count, 2)) < (chances if pauses else 1)
    steps = [4, *[3] * cut, 2, 2, 2, 4, *(2 * may[:, 0] + (may[:, 1] | (not is_axi)))]
    (folder / "steps.mem").write_text("".join(f"{step:x}\n" for step in steps))
    (folder / "beats.mem").write_text("".join(f"{word:x}\n" for word in beats))
    sizes = {"steps": len(steps), "beats": len(beats), "width": width}
    (folder / "driver.v").write_text(
        "`timescale 1ns / 1ps" + DRIVER.format(instance=lines, **sizes)
    )
    if simulator == "icarus":
        log = simulate(folder, "c.v", "driver.v")
    else:
        log = in_verilator(folder, "driver", "c.v", "driver.v")
    shown = [
        (int(n), int(ready), int(word, 16))
        for n, ready, word in re.findall(r"beat (\d+) (\d) (\S+)", log)
    ]
    shown = [each for each in shown if each[0] > cut + 5]
    for (time, ready, word), later in pairwise(shown):
        assert ready or later[::2] == (time + 1, word), "a beat that waits must not change"
    taken = [(time, word) for time, ready, word in shown if ready]
    warm_up = int((re.search(r"first (\d+) input", text.replace("\n//", "")) or [0, 0])[1])
    assert len(taken) == len(beats) - warm_up
    for (port, step, low, bits), results in zip(outs, expected.reshape(len(outs), -1), strict=True):
        found = [
            word >> (out_starts[port] + step * lane + low)
            for _, word in taken
            for lane in range(lanes)
        ]
        signed = [(value + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1) for value in found]
        assert signed[: len(results)] == results.tolist()
    if not pauses:
        first = cut + 6 + warm_up + int(re.search(r"Latency: +(\d+)", text)[1])
        assert [time for time, _ in taken] == list(range(first, first + len(taken)))


@pytest.mark.parametrize(
    ("design", "lanes", "is_axi"),
    [
        ("wifi", 8, True),
        ("pair", 2, False),
        ("quaternary set", 3, True),
        ("golay", 16, False),
        ("selection", 1, True),
        ("length 1", 5, True),
    ],
)
def test_it_equals_correlate_with_gaps_and_back_pressure(design, lanes, is_axi, tmp_path):
    check(tmp_path, design, lanes, is_axi, "icarus")


@pytest.mark.parametrize("is_axi", [False, True])
def test_without_pauses_a_beat_moves_at_every_clock_after_the_stated_latency(is_axi, tmp_path):
    check(tmp_path, "golay", 8, is_axi, "icarus", pauses=False)


def lint(folder, path="c.v"):
    assert tool("verilator", "--lint-only", "-Wall", path, cwd=folder).count("%") == 0


@pytest.mark.parametrize("design", DESIGNS)
def test_verilator_has_no_warning(design, tmp_path):
    config, options = DESIGNS[design]
    lanes = [1, 8, 1, 3][list(DESIGNS).index(design) % 4]
    write(tmp_path, config, **options, samples_per_clock=lanes, **AXI if lanes == 8 else {})
    lint(tmp_path)


@pytest.mark.parametrize(
    "path", ["golay-128.v", "802.11 ad.sv", "table.v", "valid.v", "x.v", "s1.v"]
)
def test_no_file_name_gives_a_warning(path, tmp_path):
    write(tmp_path, chain(2, 2), path)
    lint(tmp_path, path)


@pytest.mark.exhaustive
@pytest.mark.parametrize("design", DESIGNS)
def test_every_design_with_many_numbers_of_lanes(design, tmp_path):
    config, options = DESIGNS[design]
    number = list(DESIGNS).index(design)
    for lanes in range(1, 17) if design == "pair" else (1, 2 + number, 16):
        is_axi = lanes == 1 or bool((lanes + number) % 2)
        check(tmp_path, design, lanes, is_axi, "icarus")
        lint(tmp_path)
    write(tmp_path, config, **options)
    lint(tmp_path)


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("design", "lanes", "is_axi"),
    [
        ("wifi", 8, True),
        ("wifi 384", 3, False),
        ("quaternary pair", 1, True),
        ("wifi 1024", 16, True),
    ],
)
def test_verilator_simulates_it_alike(design, lanes, is_axi, tmp_path):
    check(tmp_path, design, lanes, is_axi, "verilator")


@pytest.mark.exhaustive
@pytest.mark.parametrize("options", [{}, AXI | {"samples_per_clock": 8}])
def test_verilator_runs_the_bench_without_a_warning(options, tmp_path):
    write(tmp_path, chain(2, 6, kind="css"), **options)
    assert in_verilator(tmp_path, "c_tb", "-Wall", "c.v", "c.tb.v").startswith("PASS")


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("", ""),
        ("if (run) spare <= result;", "spare <= result;"),
        ("s_axis_tready = run &&", "s_axis_tready ="),
        ("(out_valid || !run) &&", "(out_valid || !run) && m_axis_tready &&"),
        ("= y_1_p2;", "= y_1_p1;"),
    ],
)
def test_the_bench_passes_and_finds_a_fault(right, wrong, tmp_path):
    text, _ = write(tmp_path, chain(2, 5, kind="css"), input_bits=3, samples_per_clock=3, **AXI)
    assert right in text
    (tmp_path / "c.v").write_text(text.replace(right, wrong))
    if right:
        with pytest.raises(AssertionError, match="FAIL"):
            simulate(tmp_path, "c.v", "c.tb.v")
    else:
        assert simulate(tmp_path, "c.v", "c.tb.v").startswith("PASS")


def test_adders_grow_in_proportion_and_long_delays_stay_in_memory(tmp_path):
    cells = {}
    for lanes in (1, 8):
        write(tmp_path, wifi(1024), input_bits=2, samples_per_clock=lanes, **AXI)
        script = "read_verilog c.v; proc; opt_clean; memory -nomap; check -assert; stat"
        log = tool("yosys", "-p", script, cwd=tmp_path)
        pairs = re.findall(r"(?m)^ +(?:(\d+) +)?\$(\w+)(?: +(\d+))?$", log)
        cells[lanes] = {name: int(before or after) for before, name, after in pairs}
        assert not [name for name in cells[lanes] if re.search("mul|div|latch", name)]
    # The counter of the first results subtracts, and the address of each memory adds.
    memories = {lanes: found["mem_v2"] for lanes, found in cells.items()}
    adders = {n: found["add"] + found["sub"] - 1 - memories[n] for n, found in cells.items()}
    assert (adders, memories) == ({1: 20, 8: 160}, {1: 5, 8: 2})


def test_version_2_works_with_what_is_written_today(tmp_path):
    golaykit.run(STORED / "correlators.toml", tmp_path)
    for name in ("axi", "lanes"):
        for suffix in (".v", ".tb.v"):
            assert (
                (STORED / (name + suffix)).read_text().startswith("// golaykit verilog format=2 ")
            )
            shutil.copy(STORED / (name + suffix), tmp_path / f"stored.{name}{suffix}")
        for files in ((f"stored.{name}.v", f"{name}.tb.v"), (f"{name}.v", f"stored.{name}.tb.v")):
            assert simulate(tmp_path, *files).startswith("PASS")
