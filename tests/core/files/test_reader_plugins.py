"""Readers from outside: how they are asked, blamed and checked."""

import io
import re
from pathlib import Path

import pytest

import golaykit
import golaykit.testing
from support import refusal

PLUGIN = '''
import golaykit

class Letters:
    """Rows of p and n."""

    def read(self, file):
        if not file.data.startswith(b"PN "):
            return None
        return [golaykit.Table([[1 if c == "p" else -1 for c in w] for w in file.text.split()[1:]])]

@golaykit.hookimpl
def golaykit_readers():
    return {"letters": Letters}
'''


def reader(read, example="PN pp pn"):
    return type("Mine", (), {"__doc__": "Mine.", "example": example, "read": lambda _, f: read(f)})


def test_an_outside_reader_serves_verify_classify_and_the_file_matrix(cli):
    Path("letters.py").write_text(PLUGIN)
    Path("x.pn").write_text("PN pp pn")
    Path("x.toml").write_text('[code]\nm = 2\n[matrix]\nplugin = "file"\npath = "x.pn"')
    cli("verify", "x.pn", status=2)
    for words in (["verify", "x.pn"], ["classify", "x.pn"], ["run", "x.toml"]):
        cli(*words, "--plugin", "letters.py")


@pytest.mark.parametrize(
    ("read", "message"),
    [
        (lambda file: 1 / 0, "plugin 'mine' from local raised ZeroDivisionError"),
        (lambda file: [[1, 1], [1, -1]], "must return a list of golaykit.Table"),
        (lambda file: [golaykit.Table(["a"])], "must hold numbers, not ['a'] (plugin 'mine'"),
    ],
)
def test_a_faulty_reader_is_named(read, message):
    registry = golaykit.Registry().add_class("mine", reader(read))
    options = {"registry": registry, "reader": "mine"}
    assert message in refusal(golaykit.verify_file, io.StringIO("++\n+-"), **options)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("if not file", "if 1 / 0 or not file"),
        ("return None", "return 7"),
        ("return None", "raise SystemExit(1)"),
        (": Letters}", ': "absent_module:Letters"}'),
    ],
)
def test_a_reader_that_crashes_stops_no_other(old, new, cli):
    Path("letters.py").write_text(PLUGIN.replace(old, new))
    Path("x.txt").write_text("++\n+-")
    for verb in ("verify", "classify"):
        warning = cli(verb, "x.txt", "--plugin", "letters.py").err
        assert re.fullmatch("warning: x.txt: .*letters.*; it is passed over\n", warning)


def greedy(file):
    return [golaykit.Table([1, 1])]


def brittle(file):
    return [golaykit.Table([1, file.data[7]])] if file.data.startswith(b"PN") else None


@pytest.mark.parametrize(
    ("read", "failing"),
    [
        (greedy, "leaves-other-formats-alone"),
        (brittle, "refuses-damage-with-a-message"),
        (lambda file: None, "reads-its-example"),
    ],
)
def test_each_conformance_check_finds_its_fault(read, failing):
    for check in golaykit.testing.checks(reader(read)):
        if check.name == failing:
            with pytest.raises(AssertionError):
                check()
        else:
            check()


def test_the_scaffold_works_at_once(cli):
    cli("new-plugin", "pulses", "--kind", "reader")
    plugin = ["--plugin", "pulses/golaykit_pulses/__init__.py"]
    assert cli("verify", "pulses/example.toml", *plugin, "--json").json["shape"] == [2, 8]
    cli("check-plugin", "pulses", *plugin)
