import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from typing import NamedTuple

import attrs
import numpy as np
import pytest

import golaykit
from golaykit._base import limits
from golaykit._codes.chain import ChainCode
from support import COMMAND, CONFIGS, chain, contents, field, refusal, save, scrambled

NPY = {"plugin": "npy", "path": "code.npy"}
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and links")


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("*.toml")), ids=lambda path: path.stem)
def test_every_example_runs_and_its_record_repeats_it(path, tmp_path):
    first = golaykit.run(path, tmp_path / "a")
    assert (first.verification.ok, first.verification.exact) == (True, True)
    golaykit.run(first.record, tmp_path / "b")
    ours, again = contents(tmp_path / "a"), contents(tmp_path / "b")
    assert list(ours) == list(again)
    assert all(ours[name] == again[name] for name in ours if name != first.record.name)


def test_the_summary_has_the_facts(cli):
    text = cli("run", CONFIGS / "quinary-ccc.toml").out
    for fact in ("5 x 5", "125", "q = 5", "proved exactly", "4.7622", "quinary.npy", "record.json"):
        assert fact in text


def test_the_record_holds_the_drawn_seed_the_modulus_and_the_hashes(tmp_path):
    config = scrambled(field(2, 3), 2, seed=None) | {
        "sink": [NPY, {"plugin": "csv", "path": "d/x.csv"}]
    }
    result = golaykit.run(config, tmp_path)
    record = json.loads(result.record.read_text())
    assert record["format_version"] == 1
    assert record["config"]["matrix"]["modulus"] == "x^3 + x + 1"
    assert {plugin["version"] for plugin in record["plugins"]} == {golaykit.__version__}
    assert [output["path"] for output in record["outputs"]] == ["code.npy", "d/x.csv"]
    for output in record["outputs"]:
        assert (
            output["sha256"] == hashlib.sha256((tmp_path / output["path"]).read_bytes()).hexdigest()
        )
    assert np.array_equal(golaykit.build(result.record).phases, np.load(tmp_path / "code.npy"))
    assert not np.array_equal(golaykit.build(config).phases, result.code.phases)


def test_a_record_needs_neither_input_files_nor_python_objects(tmp_path):
    class Shuffle:
        def permutation(self, domain):
            return domain.rng.permutation(domain.size)

    shutil.copy(CONFIGS / "hadamard-12.txt", tmp_path)
    config = chain({"plugin": "file", "path": tmp_path / "hadamard-12.txt"}, 2)
    config |= {
        "permutation": Shuffle(),
        "link": [{"index": 2, "matrix": golaykit.matrix("paley", size=12)}],
    }
    first = golaykit.run(config, tmp_path)
    (tmp_path / "hadamard-12.txt").unlink()
    assert np.array_equal(golaykit.run(first.record, tmp_path).code.phases, first.code.phases)
    assert json.loads(first.record.read_text())["inputs"][0]["name"] == "hadamard-12.txt"


def test_a_record_that_gives_other_symbols_is_refused(cli, tmp_path):
    record = golaykit.run(scrambled(5, 2) | {"sink": [NPY]}, "out").record
    record.write_text(record.read_text().replace('"seed": 0', '"seed": 1'))
    before = contents(tmp_path)
    assert "the symbols differ from those of the record" in cli("run", record, status=1).err
    assert contents(tmp_path) == before


@pytest.mark.parametrize("proof_limit", [limits.RUN_PROOF_SYMBOLS, 0])
def test_a_wrong_symbol_is_never_written(proof_limit, cli, tmp_path, monkeypatch):
    def faulty(self, *arguments, read=ChainCode._read):
        block = read(self, *arguments)
        block[0, 0, 3] ^= 1
        return block

    monkeypatch.setattr(ChainCode, "_read", faulty)
    monkeypatch.setattr(limits, "RUN_PROOF_SYMBOLS", proof_limit)
    result = cli("run", save("c.toml", chain(2, 6) | {"sink": [NPY]}), status=1)
    assert "nothing was written" in result.err
    assert list(contents(tmp_path)) == ["c.toml"]


def test_a_large_code_says_which_check_it_got(cli):
    config = scrambled(4, 11) | {"sink": [NPY | {"rows": [3], "members": [1]}]}
    text = cli("run", save("c.toml", config)).out
    assert "one-pass check at a random frequency, not a proof" in text
    assert "not measured at this size; the bound is 4" in text
    assert np.array_equal(np.load("out/code.npy")[0, 0], golaykit.build(config)[3, 1])


@pytest.fixture
def earlier(tmp_path):
    """An output folder with a finished run in it."""
    golaykit.run(chain(2, 3) | {"sink": [NPY]}, tmp_path / "out")
    return contents(tmp_path / "out")


def test_a_failing_sink_leaves_earlier_outputs(earlier, tmp_path):
    @attrs.frozen
    class Failing:
        def write(self, code, target):
            target.open().write(b"half")
            raise RuntimeError("no ink")

    config = chain(3, 3) | {"sink": [NPY, {"plugin": Failing, "path": "new/b"}]}
    assert "sink[1]: plugin 'Failing' from Python raised RuntimeError: no ink" in refusal(
        golaykit.run, config, tmp_path / "out"
    )
    assert contents(tmp_path / "out") == earlier


def test_a_move_that_fails_brings_the_earlier_files_back(earlier, tmp_path):
    (tmp_path / "out" / "taken").write_bytes(b"")
    config = chain(3, 3) | {
        "sink": [NPY, NPY | {"path": "new/b.npy"}, NPY | {"path": "taken/c.npy"}]
    }
    assert "is not a folder" in refusal(golaykit.run, config, tmp_path / "out")
    assert contents(tmp_path / "out") == earlier | {"taken": b""}
    assert not (tmp_path / "out" / "new").exists()


def test_the_free_space_is_looked_at_first(earlier, tmp_path, monkeypatch):
    class Usage(NamedTuple):
        free: int

    monkeypatch.setattr(shutil, "disk_usage", lambda path: Usage(10**9))
    message = refusal(golaykit.run, chain(2, 36) | {"sink": [NPY]}, tmp_path / "out")
    assert "needs 274,877,907,072 bytes" in message
    assert contents(tmp_path / "out") == earlier


@posix_only
def test_a_disk_that_fills_leaves_earlier_outputs(earlier, tmp_path):
    import resource

    save(tmp_path / "c.toml", chain(2, 16) | {"sink": [NPY]})
    done = subprocess.run(
        [*COMMAND, "run", "c.toml"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    assert (done.returncode, done.stderr) == (
        2,
        "error: c.toml: cannot write in out: file too large\n",
    )
    assert contents(tmp_path / "out") == earlier


STALLING_SINK = """
import pathlib, time, golaykit
class Stall:
    def write(self, code, target):
        target.open().write(bytes(10**6))
        pathlib.Path("stalled").touch()
        time.sleep(60)
@golaykit.hookimpl
def golaykit_sinks(): return {"stall": Stall}
"""


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])
def test_a_signal_leaves_no_partial_file_under_a_final_name(name, earlier, tmp_path):
    (tmp_path / "stall.py").write_text(STALLING_SINK)
    save(tmp_path / "c.toml", chain(3, 3) | {"sink": [NPY, {"plugin": "stall", "path": "b"}]})
    with subprocess.Popen(
        [*COMMAND, "run", "c.toml", "--plugin", "stall.py"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: [
            signal.signal(n, signal.SIG_DFL) for n in (signal.SIGINT, signal.SIGHUP)
        ],
    ) as process:
        while not (tmp_path / "stalled").exists():
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(getattr(signal, name))
        errors = process.communicate()[1]
    left = contents(tmp_path / "out")
    if name == "SIGKILL":
        assert {key: value for key, value in left.items() if not key.startswith(".")} == earlier
        golaykit.run(chain(2, 3) | {"sink": [NPY]}, tmp_path / "out")
        left = contents(tmp_path / "out")
    else:
        assert (process.returncode, errors.count("\n")) == (130, 1)
    assert left == earlier


@posix_only
def test_a_link_cannot_lead_a_sink_outside(tmp_path):
    (tmp_path / "out").mkdir()
    os.symlink(tmp_path, tmp_path / "out" / "up")
    config = chain(2, 2) | {"sink": [NPY | {"path": "up/x.npy"}]}
    assert "outside the output folder" in refusal(golaykit.run, config, tmp_path / "out")


def test_a_sink_never_overwrites_an_input(cli):
    save("c.toml", chain(2, 2) | {"sink": [NPY | {"path": "c.toml"}]})
    assert "would overwrite this input" in cli("run", "c.toml", "--out", ".", status=2).err
