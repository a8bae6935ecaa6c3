"""No command replaces a file that it reads, and each writes all its outputs or none."""

import os
import tempfile
from pathlib import Path

import numpy as np
import pytest

import golaykit
from golaykit import toolkit
from support import chain, contents, refusal, save

PLUGIN = """
import click, golaykit
from golaykit import toolkit

@click.command()
@click.argument("config")
@click.argument("out", type=toolkit.PATH)
def dump(config, out):
    with toolkit.atomic_file(out) as file:
        file.write(golaykit.build(config).phases.tobytes())

@click.command()
def twice():
    for _ in range(2):
        golaykit.verify_file(golaykit.run("sound.toml").files[1])

@golaykit.hookimpl
def golaykit_commands():
    return {"dump": dump, "twice": twice}
"""


@pytest.fixture
def files(cli):
    """A run with its recording, a config that reads a matrix, and a plugin file."""
    sinks = [{"plugin": "wav", "path": "x.wav"}, {"plugin": "npy", "path": "x.npy"}]
    save("sound.toml", chain(2, 7, kind="css") | {"waveform": {"guard": 30}, "sink": sinks})
    cli("run", "sound.toml")
    np.save("heard.npy", np.pad(golaykit.open_recording("out/x.wav").read()[0] / 2, 50))
    for name in ("h.txt", "out/s-sweep.csv", "out/s-errors.csv"):
        Path(name).write_text("1,1,1,1\n1,-1,1,-1\n1,1,-1,-1\n1,-1,-1,1\n")
    save("c.toml", chain({"plugin": "file", "path": "h.txt"}, 2))
    grid = {"grid": {"matrix.path": ["out/s-errors.csv", "out/s-sweep.csv"]}}
    save("s.toml", chain({"plugin": "file", "path": "out/s-errors.csv"}, 2) | {"sweep": grid})
    Path("mine.py").write_text(PLUGIN)
    os.symlink("h.txt", "link.txt")


@pytest.mark.parametrize(
    "command",
    [
        "measure out/sound.record.json heard.npy --out ok.npy --out out/x.wav",
        "measure out/sound.record.json heard.npy --out out/../heard.npy",
        "classify --explore c.toml --out h.txt",
        "classify --explore c.toml --out link.txt",
        "classify --explore file path=h.txt --out h.txt",
        "encode c.toml sound.toml h.txt",
        "encode c.toml sound.toml mine.py --plugin mine.py",
        "design --size 2 --length 4 --write mine.py --force --plugin mine.py",
        "simulate s.toml --words 1 --ebn0 1",
        "sweep s.toml --workers 1",
        "dump c.toml h.txt --plugin mine.py",
        "dump c.toml c.toml --plugin mine.py",
    ],
)
def test_no_command_replaces_an_input(command, files, cli):
    before = contents(".")
    assert "would overwrite this input" in cli(*command.split(), status=2).err
    assert {k: v for k, v in contents(".").items() if "journal" not in k} == before


def test_the_functions_guard_their_inputs_too(files):
    assert "would overwrite" in refusal(golaykit.encode_file, "c.toml", "sound.toml", "h.txt")
    assert "would overwrite" in refusal(golaykit.sweep, "s.toml")
    sinks = [{"plugin": "csv", "path": "h.txt"}]
    assert "would overwrite" in refusal(golaykit.run, "c.toml", ".", sinks=sinks)


def test_a_task_may_renew_its_own_outputs_and_its_record(files, cli):
    cli("twice", "--plugin", "mine.py")
    before = Path("out/x.wav").read_bytes()
    Path("out/x.wav").write_bytes(b"")
    cli("run", "out/sound.record.json")
    assert Path("out/x.wav").read_bytes() == before


def test_measure_writes_to_several_folders_or_to_none(files, cli):
    Path("taken.npy").mkdir()
    words = [
        "measure",
        "out/sound.record.json",
        "heard.npy",
        "--out",
        "a/x.npy",
        "--out",
        "b/c/x.mat",
    ]
    assert "it is a folder" in cli(*words, "--out", "taken.npy", status=2).err
    assert not Path("a").exists()
    assert not Path("b").exists()
    cli(*words)
    assert [*contents("a"), *contents("b")] == ["x.npy", "c/x.mat"]


def test_a_failed_move_brings_back_the_earlier_files_of_every_folder(tmp_path):
    paths = [tmp_path / "a" / "x", tmp_path / "b" / "x"]
    paths[0].parent.mkdir()
    paths[0].write_text("earlier")

    def write():
        with toolkit.staged(paths[0].parent) as staging:
            for path in paths:
                staging.open(path).write(b"new")
            paths[1].mkdir()

    assert "it is a folder" in refusal(write)
    assert contents(tmp_path) == {"a/x": b"earlier"}


@pytest.mark.skipif(not os.access("/dev/shm", os.W_OK), reason="needs a second file system")
def test_the_outputs_may_lie_on_several_disks(tmp_path):
    with tempfile.TemporaryDirectory(dir="/dev/shm") as other:
        with toolkit.staged(tmp_path) as staging:
            for folder in (tmp_path, Path(other)):
                staging.open(folder / "x").write(b"new")
        assert contents(other) == contents(tmp_path) == {"x": b"new"}
