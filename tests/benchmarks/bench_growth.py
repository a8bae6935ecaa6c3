"""Each job at ten times its usual size or more: its time and memory for each unit of work."""

import tempfile

from timing import Row, duration, measured

PRELUDE = """
import os, numpy as np, golaykit, scipy.fft
from pathlib import Path
from golaykit._cli.main import cli
from golaykit._config.save import toml_text
def chain(size, m):
    return dict(code=dict(m=m, seed=1), matrix=dict(plugin="dft", size=size), permutation="random")
def command(*words): cli([str(word) for word in words], standalone_mode=False)
rng = np.random.default_rng(0)
book = golaykit.codebook(chain(5, 3))
def words(n): return book.encode(rng.integers(0, 2, (n, 46), np.uint8))
book.decode(words(2) + 0j)
Path("c.toml").write_text(toml_text(chain(5, 3)))
"""

# Name, the two sizes n, how many times larger the second is, and code that defines job().
JOBS = [
    (
        "Generate",
        (23, 27),
        16,
        "code = golaykit.build(chain(2, n))\ncode[...]\ndef job(): code[...]",
    ),
    (
        "Prove",
        (8, 10),
        16,
        "x = golaykit.build(chain(4, n)).phases\ndef job(): golaykit.verify(x, 4)",
    ),
    ("PMEPR", (20_000, 200_000), 10, "x = words(n)\ndef job(): golaykit.pmepr(x, 5)"),
    (
        "Encode",
        (10**5, 10**6),
        10,
        "x = rng.integers(0, 2, (n, 46), np.uint8)\ndef job(): book.encode(x)",
    ),
    (
        "Soft-decode",
        (10**4, 10**5),
        10,
        "x = golaykit.unit_roots(5)[words(n)]\ndef job(): book.decode(x)",
    ),
    (
        "Stream a run to `npy`",
        (12, 14),
        16,
        "def job(): golaykit.run(chain(4, n) | dict(sink=[dict(plugin='npy', path='x.npy')]))",
    ),
    (
        "Encode and decode a file",
        (10**5, 10**6),
        10,
        "Path('x').write_bytes(os.urandom(n))\n"
        "def job(): command('encode', 'c.toml', 'x', 'y'); command('decode', 'c.toml', 'y', 'z')",
    ),
    (
        "Sweep",
        (20_000, 200_000),
        10,
        "Path('s.toml').write_text(toml_text(chain(5, 3) | dict(sweep=dict(samples=n))))\n"
        "def job(): command('sweep', 's.toml', '--workers', 1)",
    ),
    (
        "Simulate",
        (10**4, 10**5),
        10,
        "import matplotlib.figure\n"
        "def job(): command('simulate', 'c.toml', '--ebn0', 5, '--channel', 'awgn', '--words', n)",
    ),
]


def rows():
    for name, sizes, factor, source in JOBS:
        (small, low), (large, high) = (_run(f"n = {n}\n{source}") for n in sizes)
        detail = f"{duration(small)}, {low / 1e6:.0f} MB to {duration(large)}, {high / 1e6:.0f} MB"
        yield Row(
            f"{name}, {factor}x the size",
            "time in proportion",
            large / small / factor,
            None,
            detail,
        )


def _run(source):
    with tempfile.TemporaryDirectory() as folder:
        return measured(f"import os\nos.chdir({folder!r})\n{PRELUDE}\n{source}")
