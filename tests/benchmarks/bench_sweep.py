"""A sweep on two workers against one, and what two cores of this machine can give at all."""

import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import tomli_w
from timing import Row, best_times, chain, command, duration


def rows():
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(2) as pool:
        config = Path(folder, "sweep.toml")
        config.write_text(tomli_w.dumps(chain(5, 3) | {"sweep": {"samples": 300_000}}))

        def sweep(workers, out="a"):
            return command("sweep", config, "--out", Path(folder, out), "--workers", workers)

        def side_by_side():
            list(pool.map(lambda out: sweep(1, out)(), "ab"))

        one, two, both = best_times(sweep(1), sweep(2), side_by_side, repeats=2)
    job = "Sweep 300,000 words, four scores, on two workers"
    yield Row(job, "one worker", one / two, 1.7, f"{duration(one)} / {duration(two)}", True)
    detail = f"2 x {duration(one)} / {duration(both)}"
    yield Row("Two separate sweeps at once: the limit", "one by one", 2 * one / both, None, detail)
