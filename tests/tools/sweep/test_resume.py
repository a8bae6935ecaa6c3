"""A sweep that any release left unfinished goes on from where it stopped."""

import json
import shutil
from pathlib import Path

import pytest
import tomli

import golaykit
from golaykit_tools.sweep import drive
from golaykit_tools.sweep.journal import Journal
from support import ROOT, chain, contents, refusal, save

STORED = ROOT / "tests" / "stored" / "sweep-journal-v1"


def stop_before_the_table(cli, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(drive, "_write", interrupt)
        cli("sweep", "s.toml", "--workers", 1, status=130)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("release", ["first-release", "second-release"])
@pytest.mark.parametrize(("name", "finished"), [("grid", 8), ("samples", 5)])
def test_a_stored_journal_is_resumed(release, name, finished, tmp_path):
    shutil.copytree(STORED / release, tmp_path / "out")
    (journal,) = tmp_path.glob(f"out/.{name}-*/journal")
    lines = journal.read_bytes().splitlines(keepends=True)
    journal.write_bytes(b"".join(lines[:-1]) + lines[-1][:30])
    result = golaykit.sweep(STORED / f"{name}.toml", tmp_path / "out")
    assert (result.resumed_rows, result.rows) == (finished, 9)
    config = tomli.loads((STORED / f"{name}.toml").read_text())
    config["code"]["seed"] = json.loads(lines[0][9:])["seed"]
    fresh = golaykit.sweep(config, tmp_path / "fresh")
    assert result.files[0].read_text() == fresh.files[0].read_text()


def test_only_the_rows_of_a_changed_file_are_computed_again_and_that_is_said(cli, monkeypatch):
    sweep = {"grid": {"matrix.path": ["a.txt", "b.txt"]}, "samples": 3}
    save("s.toml", chain({"plugin": "file"}, 2) | {"sweep": sweep})
    for name in ("a.txt", "b.txt"):
        Path(name).write_text("++\n+-")
    stop_before_the_table(cli, monkeypatch)
    Path("a.txt").write_text("000\n012\n021")
    resumed = cli("sweep", "s.toml", "--workers", 1, "--json")
    assert resumed.json["resumed_rows"] == 3
    assert "warning: 3 finished rows were computed again" in resumed.err
    cli("sweep", "s.toml", "--workers", 1, "--out", "fresh")
    assert contents("out") == contents("fresh")


def test_a_journal_of_a_later_version_is_kept(cli, monkeypatch):
    save("s.toml", chain(2, 2) | {"sweep": {"samples": 3}})
    stop_before_the_table(cli, monkeypatch)
    (path,) = Path().glob("out/.*/journal")
    path.unlink()
    Journal(path).append({"seed": 0, "format_version": 2})
    before = contents("out")
    assert "format version 2" in refusal(golaykit.sweep, "s.toml")
    assert contents("out") == before
