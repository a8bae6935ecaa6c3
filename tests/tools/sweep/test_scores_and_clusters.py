import csv
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import golaykit
from golaykit_tools.sweep import cluster as cluster_module
from golaykit_tools.sweep import engines, plan
from support import chain, refusal, save

BALANCE = """
import attrs, golaykit

@attrs.frozen
class Balance:
    higher_is_better = True
    offset: int = 0

    def score(self, symbols):
        return self.offset - abs(symbols.sum(axis=1))

@golaykit.hookimpl
def golaykit_scores():
    return {"balance": Balance}
"""


def rows(path):
    with open(path) as file:
        return list(csv.DictReader(file))


def test_a_score_from_a_file_runs_in_the_workers_and_may_be_negative(cli, monkeypatch):
    monkeypatch.setattr(plan, "_SYMBOLS_A_TASK", 2**10)
    Path("mine.py").write_text(BALANCE)
    scores = [{"plugin": "balance", "offset": -1}, "balance", "pmepr"]
    save("s.toml", chain(2, 3) | {"sweep": {"samples": "all", "scores": scores}})
    found = cli("sweep", "s.toml", "--plugin", "mine.py", "--workers", 2, "--json").json
    table, book = rows(found["files"][0]), golaykit.codebook(chain(2, 3))
    sums = [abs((1 - 2 * book.word(int(row["word"])).astype(int)).sum()) for row in table]
    assert len(table) == 48
    assert [float(row["balance"]) for row in table] == [-s for s in sums]
    assert (found["rank_by"], found["best"][0]["score"]) == (
        "balance { offset = -1 }",
        -1 - min(sums),
    )


@pytest.mark.parametrize(
    ("result", "message"),
    [
        (lambda x: x.real, "score() must give 4 real numbers, not float64 of the shape (4, 4)"),
        (lambda x: x[:, 0], "not complex128"),
        (lambda x: np.copyto(x, 0), "read-only"),
        (lambda x: np.full(len(x), np.nan), "score() gave NaN"),
    ],
)
def test_a_faulty_score_is_named(result, message, tmp_path):
    class Faulty:
        higher_is_better = False

        def score(self, symbols):
            return result(symbols)

    config = chain(2, 2) | {"sweep": {"grid": {"code.seed": range(9)}, "scores": [Faulty()]}}
    found = refusal(golaykit.sweep, config, tmp_path, workers=2)
    assert "plugin 'Faulty'" in found
    assert message in found


def test_windows_gets_no_more_workers_than_it_allows(tmp_path, monkeypatch):
    sizes = []

    def pool(workers, *arguments):
        sizes.append(workers)
        return ThreadPoolExecutor(1)

    monkeypatch.setattr(engines, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(engines, "ProcessPoolExecutor", pool)
    config = chain(2, 2) | {"sweep": {"grid": {"code.seed": range(9)}}}
    assert golaykit.sweep(config, tmp_path, workers=128).rows == 9
    assert sizes == [61]


@pytest.fixture
def cluster():
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(
        n_workers=0, processes=False, protocol="tcp://", **local
    ) as running:
        yield running


SWEEP = chain(2, 3) | {"sweep": {"samples": 5}}


def test_a_worker_without_golaykit_is_named_and_left_running(cluster, tmp_path):
    (tmp_path / "golaykit.py").write_text("raise ImportError('absent')")
    address = cluster.scheduler_address
    launch = [sys.executable, "-m", "distributed.cli.dask_worker", address, "--nthreads", "1"]
    launch += ["--no-nanny", "--no-dashboard", "--host", "127.0.0.1"]
    with subprocess.Popen(launch, cwd=tmp_path, stderr=subprocess.DEVNULL) as worker:
        try:
            message = refusal(golaykit.sweep, SWEEP, tmp_path, scheduler=address)
            assert "has no golaykit (absent); install golaykit" in message
            assert worker.poll() is None
        finally:
            worker.kill()


def test_a_cluster_that_loses_its_last_worker_is_reported(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(cluster_module, "_SECONDS_WITHOUT_WORKERS", 0.1)
    # As if the only worker had gone just after it was checked.
    monkeypatch.setattr(cluster_module, "_check_workers", lambda client: None)
    message = refusal(golaykit.sweep, SWEEP, tmp_path, scheduler=cluster.scheduler_address)
    assert "the cluster has lost its last worker; start one, and run the same command" in message
