"""A run of 2^32 symbols: its memory, and its time against writing as many bytes."""

import tempfile
import time

from timing import Row, chain, duration, measured

RUN = "import golaykit\ndef job(): golaykit.run({config}, {out!r})"
CHECK = """
import golaykit
from golaykit._proof.check import check
def job(): check(golaykit.build({config}))
"""
WRITE = """
import os
piece = os.urandom(2**24)
def job():
    with open(os.path.join({out!r}, "plain"), "wb", buffering=0) as file:
        for _ in range({size} // len(piece)):
            file.write(piece)
"""


def rows():
    config = chain(4, 14)
    checking, _ = measured(CHECK.format(config=config))
    for sink, width in (
        ({"plugin": "npy", "path": "code.npy"}, 1),
        ({"plugin": "iq", "path": "code.sc16"}, 4),
        ({"plugin": "sigmf", "path": "code", "format": "sc16"}, 4),
    ):
        # Memory that was just freed is much quicker to write to. The run's check keeps it
        # waiting before it writes, so the plain writer waits as long.
        time.sleep(checking)
        with tempfile.TemporaryDirectory() as out:
            writing, _ = measured(WRITE.format(out=out, size=width * 2**32))
        with tempfile.TemporaryDirectory() as out:
            seconds, peak = measured(RUN.format(config=config | {"sink": [sink]}, out=out))
        job = f"Run 2^32 symbols to `{sink['plugin']}` ({4 * width} GiB)"
        detail = f"({duration(seconds)} - {duration(checking)}) / {duration(writing)}"
        against = "writing as many bytes; the check is left out"
        yield Row(job, against, (seconds - checking) / writing, 2, detail)
        yield Row("Its peak memory", "400 MB", peak / 400e6, 1, f"{peak / 1e6:.0f} MB")
