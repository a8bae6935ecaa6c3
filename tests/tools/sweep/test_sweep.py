import csv
import json
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import golaykit
import slow
from golaykit_tools.sweep import drive
from support import COMMAND, CONFIGS, chain, contents, save

SAMPLES = chain(5, 3, seed=3) | {"sweep": {"samples": 40_000, "scores": ["pmepr"], "best": 2}}


def table(path):
    with open(path, newline="") as stream:
        return list(csv.DictReader(stream))


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweep")
    save(folder / "s.toml", SAMPLES)
    subprocess.run([*COMMAND, "sweep", "s.toml", "--workers", "1"], cwd=folder, check=True)
    return contents(folder / "out")


def wait_for_progress(process, folder):
    while not any(journal.stat().st_size > 100_000 for journal in folder.glob("out/.*/journal")):
        assert process.poll() is None
        time.sleep(0.005)


def test_a_grid_has_a_row_for_each_point_and_a_reason_for_each_invalid_one(cli):
    found = cli("sweep", CONFIGS / "grid-sweep.toml", "--workers", 1, "--json").json
    rows = table("out/grid-sweep-sweep.csv")
    assert (found["rows"], found["invalid"], len(rows)) == (15, 5, 15)
    assert all(
        ("gcd(2, 4) = 2" in row["error"]) == (row["permutation.exponent"] == "2") for row in rows
    )
    best = golaykit.run("out/grid-sweep-best-1.toml").code
    lobes = [np.correlate(x, x, "full")[25:] for x in best.symbols()]
    merit = min(25**2 / (2 * np.sum(np.abs(c) ** 2)) for c in lobes)
    assert merit == pytest.approx(max(float(row["merit_factor"] or 0) for row in rows))


def test_an_exhaustive_sample_scores_every_word(cli):
    config = chain(3, 2) | {"sweep": {"samples": "all", "best": 3}}
    cli("sweep", save("s.toml", config), "--workers", 1)
    rows, book = table("out/s-sweep.csv"), golaykit.codebook(config)
    assert [int(row["word"]) for row in rows] == list(range(486))
    for row in rows[::50]:
        x = slow.symbols(word := book.word(int(row["word"])), 3)
        assert float(row["pmepr"]) == pytest.approx(slow.pmepr(word, 3), rel=1e-5)
        assert float(row["peak_sidelobe"]) == pytest.approx(
            np.abs(np.correlate(x, x, "full")[9:]).max()
        )
    lowest = sorted(float(row["pmepr"]) for row in rows)[:3]
    assert [golaykit.run(f"out/s-best-{k}.toml").pmepr for k in (1, 2, 3)] == pytest.approx(lowest)


def test_workers_need_neither_files_nor_outside_plugins(cli):
    cli("new-plugin", "mine", "--kind", "permutation")
    cli("examples", "file")
    config = chain({"plugin": "file", "path": "hadamard-12.txt"}, 1) | {"permutation": "mine"}
    save("s.toml", config | {"sweep": {"grid": {"permutation": {"swaps": list(range(-1, 9))}}}})
    for workers in (1, 2):
        cli(
            "sweep",
            "s.toml",
            "--workers",
            workers,
            "--out",
            workers,
            "--plugin",
            "mine/golaykit_mine/__init__.py",
        )
    assert contents("1") == contents("2")
    assert [bool(row["error"]) for row in table("1/s-sweep.csv")] == [True] + [False] * 9
    assert golaykit.run("1/s-best-1.toml").verification.ok


def test_text_stays_text_in_the_table(cli):
    grid = {"code.linear": ["=1+1", "-x0", 'x0,"\nx1']}
    cli("sweep", save("s.toml", chain(3, 2) | {"sweep": {"grid": grid}}), "--workers", 1)
    assert [row["code.linear"] for row in table("out/s-sweep.csv")] == ["'=1+1", "'-x0", 'x0," x1']


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ({}, "sweep: needs a grid, or samples"),
        (
            {"grid": {"code.mm": [1]}},
            "sweep.grid.code.mm: 'mm' is no key to sweep; did you mean 'm'?",
        ),
        ({"samples": 5, "grid": {"code.linear": ["x0"]}}, "does not change a codebook"),
        ({"grid": {k: {"from": 1, "to": 10**9} for k in ("code.m", "code.q")}}, "number of points"),
        ({"grid": {"code.m": 3}}, "must be a list of values"),
        ({"grid": {"code.m": [1], "code": {"m": [2]}}}, "is given twice"),
        ({"samples": "all"}, "the number of words is 75,937,500,000,000, above the limit"),
        ({"samples": 5, "scores": ["pmepr"], "rank_by": "merit_factor"}, "is not among the scores"),
    ],
)
def test_a_sweep_that_cannot_work_is_refused_at_once(sweep, message, cli):
    assert message in cli("sweep", save("s.toml", chain(5, 3) | {"sweep": sweep}), status=2).err
    assert not Path("out").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_killed_sweep_resumes_with_no_row_lost_or_doubled(undisturbed, cli, tmp_path):
    save("s.toml", SAMPLES)
    with subprocess.Popen(
        [*COMMAND, "sweep", "s.toml", "--workers", "2"], stderr=subprocess.PIPE
    ) as process:
        wait_for_progress(process, tmp_path)
        process.kill()
        # The pipe closes only when the workers have gone too.
        process.communicate(timeout=30)
    assert not list(tmp_path.glob("out/*.csv"))
    with next(tmp_path.glob("out/.*/journal")).open("ab") as journal:
        journal.write(b'1234abcd {"csv": "0,12')
    assert 0 < cli("sweep", "s.toml", "--workers", 2, "--json").json["resumed_rows"] < 40_000
    assert contents("out") == undisturbed


def test_a_cluster_that_loses_a_worker_gives_the_same_files(undisturbed, tmp_path):
    distributed = pytest.importorskip("distributed")
    save(tmp_path / "s.toml", SAMPLES)
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with (
        distributed.LocalCluster(n_workers=0, **loopback) as cluster,
        distributed.Client(cluster) as client,
    ):
        address = cluster.scheduler_address
        launch = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--nthreads", "1"]
        launch += ["--no-nanny", "--no-dashboard", "--host", "127.0.0.1"]
        workers = [
            subprocess.Popen(launch, cwd=tmp_path, stderr=subprocess.DEVNULL) for _ in range(2)
        ]
        try:
            client.wait_for_workers(2, timeout=60)
            sweep = [*COMMAND, "sweep", "s.toml", "--scheduler", address, "--json"]
            with subprocess.Popen(sweep, cwd=tmp_path, stdout=subprocess.PIPE) as process:
                wait_for_progress(process, tmp_path)
                workers[0].kill()
                assert process.poll() is None
                assert json.loads(process.communicate(timeout=100)[0])["rows"] == 40_000
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert contents(tmp_path / "out") == undisturbed


def test_a_grid_with_no_valid_point_leaves_the_earlier_results(cli):
    config = {"code": {"m": 2, "seed": 0}, "matrix": {"plugin": "dft"}}
    sizes = {"matrix.size": {"from": 2, "to": 6, "step": 2}}
    cli("sweep", save("s.toml", config | {"sweep": {"grid": sizes}}), "--workers", 1)
    before = contents("out")
    save("s.toml", config | {"sweep": {"grid": {"matrix.sise": [2]}}})
    assert "did you mean 'size'?" in cli("sweep", "s.toml", status=2).err
    assert contents("out") == before
    cli("sweep", save("s.toml", config | {"sweep": {"grid": sizes, "best": 1}}), "--workers", 1)
    assert [path.name for path in Path("out").glob("*.toml")] == ["s-best-1.toml"]


def test_rows_of_a_file_that_has_changed_are_not_resumed(cli, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    grid = {"matrix.path": ["h.txt"], "code.seed": {"from": 1, "to": 9}}
    save("s.toml", chain({"plugin": "file"}, 2) | {"sweep": {"grid": grid}})
    Path("h.txt").write_text("++\n+-")
    with monkeypatch.context() as patch:
        patch.setattr(drive, "_write", interrupt)
        cli("sweep", "s.toml", "--workers", 1, status=130)
    Path("h.txt").write_text("000\n012\n021")
    assert cli("sweep", "s.toml", "--workers", 1, "--json").json["resumed_rows"] == 0
    assert [row["length"] for row in table("out/s-sweep.csv")] == ["9"] * 9
