"""Commands from outside, through the hook `golaykit_commands`."""

import json
import os
import subprocess
import sys
from pathlib import Path

import click
import pytest

import golaykit
from golaykit._host.registry import plugins_in
from support import COMMAND, chain, save

WEIGHT = '''
import click, golaykit, numpy as np

@click.command()
@click.argument("config")
def weight(config):
    """Count the phases that are not zero."""
    click.echo(np.count_nonzero(golaykit.build(config).phases))

@golaykit.hookimpl
def golaykit_commands():
    return {"weight": weight}
'''
BODY = "click.echo(np.count_nonzero(golaykit.build(config).phases))"


@pytest.fixture
def mine(cli):
    """Runs the command line with a plugin file, beside the config of a pair of weight 2."""
    save("c.toml", chain(2, 2, kind="css"))

    def run(source, *words, status=0):
        Path("mine.py").write_text(source)
        return cli(*words, "--plugin", "mine.py", status=status)

    return run


def install(folder, name, source):
    (folder / f"{name}.py").write_text(source)
    (info := folder / f"{name}-1.0.dist-info").mkdir()
    (info / "METADATA").write_text(f"Name: {name}\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text(f"[golaykit]\n{name} = {name}\n")


def test_a_command_in_a_file_runs_and_is_listed(mine, cli):
    assert mine(WEIGHT, "weight", "c.toml").out == "2\n"
    assert cli("--plugin=mine.py", "weight", "c.toml").out == "2\n"
    assert mine(WEIGHT, "mine:weight", "c.toml").out == "2\n"
    for words in (["--help"], ["weight", "--help"], ["plugins"], ["plugins", "weight"]):
        assert "Count the phases that are not zero." in mine(WEIGHT, *words).out
    assert "command weight: shows-its-help" in cli("check-plugin", "mine.py").out
    assert "there is no command 'weight'" in cli("weight", "c.toml", status=2).err


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        ("golaykit.build('absent.toml')", 2, "error: absent.toml: cannot read it"),
        ("raise golaykit.CheckFailedError('no')", 1, "error: no"),
        ("open('absent')", 2, "error: absent: no such file"),
        ("1 / 0", 2, "error: plugin 'weight' from mine raised ZeroDivisionError"),
        ("raise KeyboardInterrupt", 130, "interrupted while plugin 'weight' from mine was running"),
        ("raise click.UsageError('no')", 2, "Error: no"),
        ("raise SystemExit(5)", 5, ""),
    ],
)
def test_an_error_gets_the_usual_message_and_status(body, status, message, mine):
    error = mine(WEIGHT.replace(BODY, body), "weight", "c.toml", status=status).err
    assert message in error
    assert "Traceback" not in error


def test_debug_shows_the_traceback_unless_the_command_has_that_flag(mine):
    crashing = WEIGHT.replace(BODY, "1 / 0")
    assert "Traceback" in mine(crashing, "weight", "c.toml", "--debug", status=2).err
    own = WEIGHT.replace('argument("config")', 'option("--debug", "config", is_flag=True)')
    assert mine(own.replace(BODY, "print(config)"), "weight", "--debug").out == "True\n"


def test_a_command_sees_the_other_plugins_of_its_file_but_they_see_the_built_ins(mine):
    source = WEIGHT + (
        "class Mine:\n"
        "    def matrix(self): return golaykit.matrix('hadamard', size=4)\n"
        "@golaykit.hookimpl\n"
        "def golaykit_matrix_sources(): return {'hadamard': Mine}\n"
    )
    save("c.toml", chain({"plugin": "hadamard"}, 1, kind="css"))
    assert mine(source, "weight", "c.toml").out == "6\n"


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("import click", "import absent_package, click", "No module named 'absent_package'"),
        ("@click.command()", "", "must be a click command"),
        ('{"weight": weight}', "[weight]", "must return a dict of click commands"),
        (": weight}", ': "absent_module:weight"}', "No module named 'absent_module'"),
    ],
)
def test_a_broken_command_stops_no_other(old, new, reason, mine):
    source = WEIGHT.replace(old, new)
    assert reason in mine(source, "weight", "c.toml", status=2).err
    assert "verify" in mine(source, "--help").out
    assert reason in mine(source, "plugins").out
    assert "FAILED" in mine(source, "check-plugin", status=1).out
    mine(source, "run", "c.toml")


def test_a_released_command_keeps_its_name_and_a_later_one_gives_way(mine):
    source = WEIGHT.replace('"weight":', '"run":')
    assert "proved exactly" in mine(source, "run", "c.toml").out
    assert mine(source, "mine:run", "c.toml").out == "2\n"
    assert "mine:run" in mine(source, "--help").out

    class Later:
        @golaykit.hookimpl
        def golaykit_commands(self):
            return {"later": click.Command("later")}

    commands = plugins_in(golaykit.Registry().add(Later, "golaykit").add(Later)).by_name("command")
    assert (commands["later"].provider, "golaykit:later" in commands) == ("local", True)


def test_installed_commands_load_one_by_one_and_only_when_they_run(tmp_path):
    lazy = "import golaykit\n@golaykit.hookimpl\ndef golaykit_commands():\n"
    install(tmp_path, "aaa", "raise SystemExit(3)")
    install(tmp_path, "lazy", lazy + "    return {'slow': ('heavy:weight', 'Takes long.')}")
    install(tmp_path, "one", "print('hello')\n" + WEIGHT)
    install(tmp_path, "two", WEIGHT)
    (tmp_path / "heavy.py").write_text("print('imported heavy')\n" + WEIGHT)
    save(tmp_path / "c.toml", chain(2, 2, kind="css"))

    def run(*words):
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        return subprocess.run(
            [*COMMAND, *words], env=environment, cwd=tmp_path, capture_output=True, text=True
        )

    listed = run("--help")
    assert all(word in listed.stdout for word in ("one:weight", "two:weight", "Takes long."))
    assert (listed.returncode, listed.stderr) == (0, "hello\n")
    assert "write 'one:weight' or 'two:weight'" in run("weight", "c.toml").stderr
    assert run("slow", "c.toml").stdout == "2\n"
    assert json.loads(run("run", "c.toml", "--json").stdout)["ok"]


def test_the_list_of_commands_needs_neither_numpy_nor_attrs():
    command = [sys.executable, "-X", "importtime", "-m", "golaykit", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "verify" in done.stdout
    assert not {line.split("|")[-1].strip() for line in done.stderr.splitlines()} & {
        "numpy",
        "attr",
    }
