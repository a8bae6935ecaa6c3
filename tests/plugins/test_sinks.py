import base64
import csv
import html.parser
import json
import os
import re
import shutil
import sys
import xml.etree.ElementTree as ET

import numpy as np
import pytest
import scipy.io

import golaykit
import slow
from golaykit._codes import code as code_module
from golaykit_plugins.sinks import _shared
from support import chain, field, refusal, scrambled, tool

HOSTILE = r'<script>document.title="run"</script> & $x^2$ \input{/etc/passwd} 100% #_~ */'
KINDS = ["sequence", "css", "ccc"]


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Runs one sink, with small pieces so that every seam is met. Gives the code's phases."""
    monkeypatch.setattr(_shared, "_PIECE", 5)
    monkeypatch.setattr(code_module, "BATCH_SYMBOLS", 10)

    def run(plugin, path, config=None, **options):
        config = (config or scrambled(3, 3, q=24)) | {
            "sink": [{"plugin": plugin, "path": path} | options]
        }
        return golaykit.run(config, tmp_path).code.phases

    return run


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("q", "values"), [(24, "phases"), (600, "phases"), (2, "signs"), (6, "complex")]
)
def test_npy_csv_and_json_hold_the_code(kind, q, values, write, tmp_path):
    for plugin in ("npy", "csv", "json"):
        phases = write(plugin, f"x.{plugin}", scrambled(2, 4, kind=kind, q=q), values=values)
    expected = phases if values == "phases" else slow.symbols(phases, q)
    document = json.loads((tmp_path / "x.json").read_text())
    in_json = (
        np.array(document["real"]) + 1j * np.array(document["imag"])
        if values == "complex"
        else np.array(document[values])
    )
    with open(tmp_path / "x.csv") as stream:
        in_csv = np.array([[complex(cell) for cell in row] for row in csv.reader(stream)])
    assert (document["q"], document["shape"], document["format_version"]) == (
        q,
        list(phases.shape),
        1,
    )
    assert in_csv.shape == (phases.size // 16, 16)
    for found in (np.load(tmp_path / "x.npy"), in_json, in_csv.reshape(phases.shape)):
        assert found.shape == phases.shape
        assert np.allclose(found, expected, rtol=0, atol=1e-14)


def test_every_sink_takes_a_selection(write, tmp_path):
    for name in golaykit.Registry().names("sink"):
        options = {"view": "cross"} if name == "plot" else {}
        config = scrambled(field(2, 2), 2)
        phases = write(name, f"{name}.png", config, rows=[2, 0], members=[1], **options)
    assert np.array_equal(np.load(tmp_path / "npy.png"), phases[[2, 0]][:, [1]])
    assert "// row 2, member 1\n" in (tmp_path / "readmemh.png").read_text()
    assert "choose among its sequences with members" in refusal(
        write, "npy", "x", chain(2, 2, kind="css"), rows=[0]
    )


@pytest.mark.parametrize("q", [2, 4])
def test_mat_is_ready_to_correlate(q, write, tmp_path):
    phases = write("mat", "x.mat", scrambled(2, 4, kind="css", q=q))
    found = scipy.io.loadmat(tmp_path / "x.mat")
    assert found["symbols"].dtype == (float if q == 2 else complex)
    assert (found["phases"].tolist(), found["q"].item()) == (phases.tolist(), q)
    assert np.array_equal(
        sum(np.correlate(x, x, "full") for x in found["symbols"]), 32 * np.eye(31)[15]
    )


@pytest.mark.parametrize("sample_format", ["cf32", "sc16"])
def test_sigmf_validates_and_annotates_each_sequence(sample_format, write, tmp_path):
    sigmf = pytest.importorskip("sigmf")
    options = {"guard": 4, "sample_rate": 1e6, "frequency": 60e9, "description": HOSTILE}
    phases = write("sigmf", "x.v2", format=sample_format, **options)
    recording = sigmf.fromfile(tmp_path / "x.v2.sigmf-meta")
    recording.validate()
    annotations = recording.get_annotations()
    assert (len(annotations), annotations[5]["core:label"]) == (9, "row 1, member 2")
    assert recording.get_global_field("core:description") == HOSTILE
    for note, member in zip(annotations, phases.reshape(9, -1), strict=True):
        samples = recording.read_samples(note["core:sample_start"], note["core:sample_count"])
        assert np.allclose(samples, slow.symbols(member, 24), atol=1e-4)


def test_iq_has_guards_and_back_off_and_never_wraps(write, tmp_path):
    phases = write("iq", "x.sc16", scrambled(2, 3, kind="css", q=4), guard=2)
    samples = np.fromfile(tmp_path / "x.sc16", "<i2").reshape(2, 10, 2)
    corners = np.array([[32767, 0], [0, 32767], [-32767, 0], [0, -32767]])
    assert np.array_equal(samples[:, :8], corners[phases])
    assert not samples[:, 8:].any()
    phases = write("iq", "x.bin", backoff_db=20)
    assert np.allclose(
        np.fromfile(tmp_path / "x.bin", "<c8"), slow.symbols(phases, 24).ravel() / 10
    )
    assert "but the path says sc16" in refusal(write, "iq", "y.sc16", format="cf32")


def test_icarus_verilog_reads_the_memory_image(write, tmp_path):
    phases = write("readmemh", "x.mem")
    (tmp_path / "t.v").write_text(
        "module t; reg [4:0] rom [0:242]; integer i; initial begin"
        ' $readmemh("x.mem", rom); for (i = 0; i < 243; i = i + 1) $display("%0d", rom[i]);'
        " end endmodule"
    )
    tool("iverilog", "-o", "t", "t.v", cwd=tmp_path)
    assert tool("vvp", "t", cwd=tmp_path).split() == [str(f) for f in phases.ravel()]


def test_coe_follows_the_vendor_s_grammar(write, tmp_path):
    """Comment lines begin with a semicolon; then `keyword = value;`, with commas between words."""
    phases = write("coe", "x.coe")
    match = re.fullmatch(
        r"(?:;[^\n]*\n)*memory_initialization_radix\s*=\s*(2|10|16);\s*"
        r"memory_initialization_vector\s*=\s*((?:[0-9a-f]+,\s*)*[0-9a-f]+);\s*",
        (tmp_path / "x.coe").read_text(),
    )
    assert [int(word, int(match[1])) for word in match[2].split(",")] == phases.ravel().tolist()


@pytest.mark.parametrize(
    ("kind", "q", "values"),
    [("sequence", 2, "signs"), ("css", 4, "phases"), ("ccc", 1000, "phases")],
)
def test_gcc_compiles_the_header(kind, q, values, write, tmp_path):
    phases = write("c-header", "9 my-code.h", scrambled(2, 6, kind=kind, q=q), values=values)
    array = f"code_9_my_code_{values}"
    first = array + "[0]" * phases.ndim
    (tmp_path / "t.c").write_text(
        '#include <stdio.h>\n#include "9 my-code.h"\n#include "9 my-code.h"\n'
        f"int main(void) {{ for (unsigned i = 0; i < sizeof {array} / sizeof {first}; i++)"
        f' printf("%d ", (&{first})[i]); printf("%d", CODE_9_MY_CODE_LENGTH); return 0; }}\n'
    )
    tool(
        "gcc",
        "-std=c99",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-pedantic",
        "-o",
        "t",
        "t.c",
        cwd=tmp_path,
    )
    expected = phases if values == "phases" else 1 - 2 * phases.astype(int)
    assert [*map(int, tool(str(tmp_path / "t"), cwd=tmp_path).split())] == [*expected.ravel(), 64]
    assert "must be a C identifier" in refusal(write, "c-header", "x.h", name="a; int b")


@pytest.mark.parametrize("values", ["phases", "signs"])
def test_latex_typesets_the_symbols_and_keeps_the_caption_as_text(values, write, tmp_path):
    phases = write("latex", "x.tex", scrambled(2, 7), caption=HOSTILE, values=values)
    (tmp_path / "d.tex").write_text(
        r"\documentclass{article}\begin{document}\input{x}\end{document}"
    )
    assert "Overfull" not in tool(
        "pdflatex", "-halt-on-error", "-interaction=nonstopmode", "d.tex", cwd=tmp_path
    )
    text = "".join(tool("pdftotext", "-raw", "d.pdf", "-", cwd=tmp_path).split())
    assert "input{/etc/passwd}100%#" in text
    for member in phases.reshape(4, -1):
        assert "".join(("+-" if values == "signs" else "01")[f] for f in member) in text


def test_plots_come_in_three_formats(write, tmp_path):
    from matplotlib.image import imread

    write("plot", "x.png", title=HOSTILE)
    assert imread(tmp_path / "x.png").shape[:2] == (1050, 1600)
    write("plot", "x.svg", chain(2, 2, kind="sequence"), title=HOSTILE)
    assert not [e for e in ET.parse(tmp_path / "x.svg").iter() if e.tag.endswith("script")]
    write("plot", "x.pdf", chain(2, 2) | {"zcz": {}}, view="correlation")
    assert "Periodic autocorrelations" in tool("pdftotext", "x.pdf", "-", cwd=tmp_path)


def test_a_plot_without_matplotlib_names_the_extra(write, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert 'pip install "golaykit[plot]"' in refusal(write, "plot", "x.png")


def test_a_plot_takes_a_scale_and_ranges(write, tmp_path):
    write("plot", "x.svg", view="correlation", scale="db", x_range=[-3, 3], floor_db=-40)
    assert "dB relative to the peak" in (tmp_path / "x.svg").read_text()
    assert 'x_range: needs view = "correlation"' in refusal(write, "plot", "x.png", x_range=[0, 1])


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_the_report_is_self_contained_and_a_browser_keeps_text_as_text(write, tmp_path):
    write("report", "x.html", chain(2, 3, q=4), title=HOSTILE)
    page = Page((tmp_path / "x.html").read_text())
    links = [a[key] for _, a in page.tags for key in ("src", "href") if key in a]
    assert all(link.startswith("data:") for link in links)
    assert (
        sum(base64.b64decode(link.partition(",")[2]).startswith(b"\x89PNG") for link in links) == 4
    )
    for part in (HOSTILE, "2*x0*x1 + 2*x1*x2", 'plugin = "dft"', "proved exactly"):
        assert part in page.text
    browser = shutil.which("chromium") or "google-chrome"
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    flags += [
        f"--user-data-dir={tmp_path / 'profile'}",
        "--dump-dom",
        (tmp_path / "x.html").as_uri(),
    ]
    shown = Page(tool(browser, *flags, cwd=tmp_path))
    assert "script" not in dict(shown.tags)
    assert shown.text.count(HOSTILE) >= 2
