"""Every example in the README and the docs runs as written."""

import doctest
import re
import runpy
import shlex
import sys
from pathlib import Path
from unittest import mock

import pytest

import golaykit
from golaykit._base import limits
from golaykit._host.registry import plugins_in
from support import ROOT, tool

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def run_console(block, cli):
    for command, expected in re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n|\n)*)", block):
        name, *words = shlex.split(command)
        if name == "golaykit":
            is_refused = expected.startswith("error:")
            result = cli(*words, status=2 if is_refused else int("FAILS" in expected))
            output = result.err if is_refused else result.out
        elif name == "python":
            with mock.patch.object(sys, "argv", words):
                runpy.run_path(str(ROOT / "docs" / words[0]))
            continue
        else:
            output = tool(name, *words, cwd=".")
        expected = expected.removesuffix("\n") if expected.endswith("...\n") else expected
        assert doctest.OutputChecker().check_output(expected, output, doctest.ELLIPSIS), output


@pytest.mark.parametrize(
    "page",
    [p for p in PAGES if re.search("```(console|pycon)", p.read_text())],
    ids=lambda p: p.name,
)
def test_the_examples_run_as_written(page, cli, monkeypatch, tmp_path):
    monkeypatch.syspath_prepend(tmp_path)
    names = {}
    for language, block in BLOCK.findall(page.read_text()):
        if file := re.match(r"(?:#|//) (\S+\.\w+)\n", block):
            Path(file[1]).write_text(block)
        elif language == "console":
            run_console(block, cli)
        elif language == "python":
            exec(block, names)
        elif language == "pycon":
            if "import pyfar, pyrato" in block:
                pytest.importorskip("pyrato")
            test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs


def test_every_sink_takes_the_construction_of_the_tutorial(tmp_path):
    blocks = BLOCK.findall((ROOT / "docs" / "constructions.md").read_text())
    (tmp_path / "twice.py").write_text(blocks[0][1])
    registry = golaykit.Registry().add_file(tmp_path / "twice.py")
    sinks = [
        {"plugin": sink.name, "path": sink.name.replace("-", "_") + sink.cls.suffix}
        for sink in plugins_in(registry).of_kind("sink")
    ]
    config = {"construction": {"plugin": "twice", "base": {"plugin": "golay", "length": 2}}}
    config["waveform"] = {"sample_rate": 8000}
    result = golaykit.run(config, tmp_path, registry=registry, sinks=sinks)
    assert len(result.files) >= len(sinks) >= 14
    assert golaykit.verify_file(tmp_path / "npy.npy").shape == (2, 4, 4)


def test_the_notebook_measures_the_room_that_it_simulates(tmp_path):
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    notebook = nbformat.read(ROOT / "docs" / "notebook.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=100).execute(cwd=tmp_path)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("image/png" in output.get("data", ()) for output in outputs) == 2
    assert outputs[-1]["text"] == "[0, 120, 410] [0.5, -0.2, 0.05]\n"


def test_the_sigmf_document_defines_every_key_of_our_extension():
    page = (ROOT / "docs" / "golaykit.sigmf-ext.md").read_text()
    sources = [
        path.read_text() for top in ("framework", "plugins") for path in (ROOT / top).rglob("*.py")
    ]
    keys = {key for text in sources for key in re.findall(r'"golaykit:(\w+)"(?::|\] =)', text)}
    assert len(keys) >= 8
    assert [key for key in keys if f"| `{key}` |" not in page] == []


def test_every_link_leads_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([\w/.-]+)#?([\w-]*)\)", page.read_text()):
            assert (page.parent / target).is_file(), (page.name, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", (page.parent / target).read_text())
                assert anchor in [
                    re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
                ]


def test_the_pages_list_every_public_name_and_limit():
    python, page = ((ROOT / "docs" / name).read_text() for name in ("python.md", "limits.md"))
    assert [name for name in golaykit.__all__ if f"`{name}`" not in python] == ["__version__"]
    for name, value in vars(limits).items():
        if name.isupper():
            assert f"{value:,}" in page or f"2^{value.bit_length() - 1}" in page, name
