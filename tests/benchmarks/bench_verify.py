"""Verifying a CSV file of a million lines, against the same data as `.npy`."""

import tempfile
from pathlib import Path

import numpy as np
from timing import Row, command, measured, slower

import golaykit


def rows():
    signs = np.array(golaykit.golay_pair(2**20)).T.astype(int)
    lines = [f"{a},{b}\n" for a, b in signs.tolist()]
    with tempfile.TemporaryDirectory() as folder:
        npy, plain, timed = (Path(folder, name) for name in ("x.npy", "plain.csv", "timed.csv"))
        np.save(npy, signs)
        plain.write_text("a,b\n" + "".join(lines))
        timed.write_text("time,a,b\n" + "".join(f"{n}e-9,{line}" for n, line in enumerate(lines)))
        for job, path in (("2^20 lines of CSV", plain), ("the same with a time column", timed)):
            ours, theirs = command("verify", path), command("verify", npy)
            yield slower(f"`golaykit verify`, {job}", "the pair as `.npy`", ours, theirs, 2, 3)
        source = "import golaykit\njob = lambda: golaykit.verify_file({!r})"
        ours, theirs = (measured(source.format(str(path)))[1] for path in (timed, npy))
        detail = f"{ours / 2**20:.0f} MiB / {theirs / 2**20:.0f} MiB"
        yield Row("Its peak memory", "the pair as `.npy`", ours / theirs, None, detail)
