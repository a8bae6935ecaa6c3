"""Which lengths `design` reaches, each with a proof, and how long an answer takes.

`python tests/benchmarks/bench_lengths.py` writes the coverage table of docs/lengths.md.
"""

import compileall
import functools
import itertools
import re
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from timing import Row, command, extremes_on_page, python, slower

import golaykit
import golaykit_plugins
import golaykit_tools
from golaykit._design.query import Query

PAGE = Path(__file__).parents[2] / "docs" / "lengths.md"
REGISTRY = golaykit.Registry()


class Family(NamedTuple):
    """The lengths from 1 to `longest` for one kind of request."""

    size: int
    q: int
    sets: int
    longest: int
    least: int
    literature: str

    def __str__(self):
        sets = f"{self.sets} sets of size" if self.sets > 1 else "Size"
        return f"{sets} {self.size}, q = {self.q}"


FAMILIES = (
    Family(2, 2, 1, 200, 18, "Borwein and Ferguson found no other length up to 100."),
    Family(2, 4, 1, 200, 48, "Bright and others found no other length up to 28."),
    Family(3, 3, 1, 24, 16, "A full search up to 22 found none at 4, 10, 16 and 22."),
    Family(4, 2, 1, 200, 150, "About 182 are known."),
    Family(4, 4, 1, 1000, 800, "The formulas alone give 800."),
    Family(6, 2, 1, 200, 18, "None exists at an odd length above 1."),
    Family(6, 6, 1, 200, 200, ""),
    Family(8, 2, 1, 10_000, 10_000, "The formulas alone give all."),
    Family(8, 4, 1, 10_000, 10_000, "The formulas alone give all."),
    Family(10, 4, 1, 200, 48, ""),
    Family(10, 10, 1, 200, 200, ""),
    Family(8, 2, 2, 200, 200, ""),
    Family(8, 4, 2, 200, 200, ""),
    Family(4, 2, 4, 200, 48, "Each quaternary pair gives one."),
)
REQUESTS = (
    "--size 8 --length 100000 --q 2",
    "--size 8 --length 100003",
    "--size 2 --length 100003 --q 2",
    "--length 100003 --q 2",
    "--size 6 --length 100003 --q 2",
    "--size 7 --length 100003",
    "--size 48 --sets 48 --length 100800 --q 2",
    "--size 1200 --sets 1200 --length 1 --q 2",
)


def is_proved(family, length):
    """Whether `design` has an exact answer. If it has, the code is built and proved."""
    # This is the first step of `design`; its search for other lengths would double the time.
    exact = Query(REGISTRY, family.q, family.sets).exact(family.size, length)
    if exact:
        code = golaykit.build(exact[0].config)
        assert (code.grid, code.q) == ((family.sets, family.size, length), family.q)
        assert golaykit.verify(code).ok, (family, length)
    return bool(exact)


def proved_lengths(family, pool):
    lengths = range(1, family.longest + 1)
    proved = pool.map(functools.partial(is_proved, family), lengths, chunksize=50)
    return list(itertools.compress(lengths, proved))


def rows():
    for package in (golaykit, golaykit_plugins, golaykit_tools):
        compileall.compile_dir(Path(package.__file__).parent, quiet=1)
    numpy = python("-c", "import numpy")
    jobs = {f"`golaykit design {flags}`": command("design", *flags.split()) for flags in REQUESTS}
    against = '`python -c "import numpy"`'
    yield from extremes_on_page([slower(job, against, jobs[job], numpy, 15, 3) for job in jobs])
    with ProcessPoolExecutor() as pool:
        for family in FAMILIES:
            start, count = time.perf_counter(), len(proved_lengths(family, pool))
            job = f"{family}: lengths up to {family.longest:,} designed and proved"
            detail = f"{count:,} in {time.perf_counter() - start:.1f} s"
            yield Row(
                job,
                f"{family.least:,} lengths",
                count / family.least,
                1,
                detail,
                True,
                on_page=False,
            )


def coverage_table(pool):
    yield "| Request | Lengths up to | Exact and proved | First missing | The literature |"
    yield "|---|---|---|---|---|"
    for family in FAMILIES:
        lengths = proved_lengths(family, pool)
        missing = sorted(set(range(1, family.longest + 1)) - set(lengths))
        count = f"{len(lengths):,}" if missing else "all"
        first = ", ".join(map(str, missing[:4]))
        yield f"| {family} | {family.longest:,} | {count} | {first} | {family.literature} |"


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        table = "".join(f"{line}\n" for line in coverage_table(pool))
    print(table)
    pattern = r"(?m)^\| Request \| Lengths.*\n(?:\|.*\n)*"
    PAGE.write_text(re.sub(pattern, lambda _: table, PAGE.read_text()))
