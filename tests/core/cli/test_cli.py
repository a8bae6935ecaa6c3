import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import golaykit
from support import COMMAND, CONFIGS, refusal

_VERBS = golaykit.Registry().names("command")


@pytest.mark.parametrize("verb", _VERBS)
def test_every_verb_has_help_and_the_shared_flags(verb, cli):
    assert verb in cli("--help").out
    assert all(flag in cli(verb, "--help").out for flag in ("--json", "--plugin", "--debug"))


def test_a_misspelt_verb_gets_a_suggestion(cli):
    assert "did you mean 'verify'?" in cli("verfy", status=2).err


@pytest.mark.parametrize("verb", _VERBS)
def test_help_has_no_runs_of_spaces_in_its_sentences(verb, cli):
    description = cli(verb, "--help").out.partition("Options:")[0]
    assert not [line for line in description.splitlines() if re.search(r"[\w.,]  +\w", line)]


@pytest.mark.parametrize(
    ("typed", "hint"),
    [
        ("dtf", "did you mean 'dft'?"),
        ("paly", "did you mean 'paley'?"),
        ("m-seq", "did you mean 'm-sequence'?"),
        ("walsh", "choose from"),
        ("gold", "choose from"),
        ("hann", "choose from"),
    ],
)
def test_only_a_close_name_is_suggested(typed, hint):
    assert hint in refusal(golaykit.matrix, typed)


@pytest.mark.parametrize("words", [["run"], ["verfy"], ["design", "--size", "x"], ["run", "--no"]])
def test_a_usage_error_is_json_too(words, cli):
    result = cli(*words, "--json", status=2)
    assert result.json["error"] in result.err


def test_completion_after_an_unknown_verb_does_not_fail():
    words = {
        "_GOLAYKIT_COMPLETE": "bash_complete",
        "COMP_WORDS": "golaykit nope ",
        "COMP_CWORD": "2",
    }
    done = subprocess.run(COMMAND, env=os.environ | words, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("words", [["--help"], ["verify", "pair.txt"]])
def test_output_that_cannot_be_written_is_no_verdict(words, tmp_path):
    (tmp_path / "pair.txt").write_text("+++-\n++-+\n")
    reading, writing = os.pipe()
    os.close(reading)
    with open("/dev/full", "wb") as full, open(writing, "wb") as closed:
        for stdout in (full, closed):
            done = subprocess.run(
                [*COMMAND, *words], cwd=tmp_path, stdout=stdout, stderr=subprocess.PIPE, text=True
            )
            assert done.returncode == 2
            assert re.fullmatch("error: cannot write to standard output: .*\n", done.stderr)


def test_json_is_the_only_output_even_for_an_error(cli):
    assert "cannot read it" in cli("run", "absent.toml", "--json", status=2).json["error"]


@pytest.mark.parametrize(
    "words", [["--help"], ["plugins"], ["run", str(CONFIGS / "quinary-ccc.toml")]]
)
def test_the_quick_commands_import_nothing_heavy(words, tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "golaykit", *words]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "click" in imported
    assert not imported & {"galois", "numba", "scipy", "matplotlib", "rich", "igraph"}


def test_examples_are_listed_and_copied_but_never_over_an_edit(cli):
    names = [example["name"] for example in cli("examples", "--json").json["examples"]]
    assert names == sorted(path.stem for path in CONFIGS.glob("*.toml"))
    cli("examples", "file")
    assert "hadamard-12.txt: order 12, read as signs, inferred q = 2" in cli("run", "file.toml").out
    Path("file.toml").write_text("# mine")
    assert "exists and differs" in cli("examples", "--out", ".", status=2).err
    assert not Path("zcz.toml").exists()


def test_every_public_name_exists_and_says_what_it_is():
    assert sorted(golaykit.__all__) == sorted(
        ["__version__", *(n for names in golaykit._NAMES_OF.values() for n in names)]
    )
    assert all(getattr(golaykit, name).__doc__ for name in golaykit.__all__)
    assert issubclass(golaykit.GolaykitError, ValueError)
