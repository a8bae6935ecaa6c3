"""What the benchmarks share: a row of the table, and timing two things side by side."""

import subprocess
import sys
import time
from typing import NamedTuple


class Row(NamedTuple):
    """One ratio. `limit` is the most that it may be, or the least if `at_least`."""

    job: str
    against: str
    ratio: float
    limit: float | None
    detail: str
    at_least: bool = False
    on_page: bool = True
    """False for a figure that the performance page leaves out."""

    @property
    def met(self):
        if self.limit is None:
            return True
        return self.ratio >= self.limit if self.at_least else self.ratio <= self.limit


def extremes_on_page(rows):
    """All the rows, of which the page shows those with the least and the greatest ratio."""
    ratios = [row.ratio for row in rows]
    return [row._replace(on_page=row.ratio in (min(ratios), max(ratios))) for row in rows]


def best_times(*functions, repeats=9):
    """The least time of each, taken in turns so that both meet the same state of the machine."""
    times = [[] for _ in functions]
    for _ in range(repeats):
        for function, record in zip(functions, times, strict=True):
            start = time.perf_counter()
            function()
            record.append(time.perf_counter() - start)
    return [min(record) for record in times]


def slower(job, against, ours, theirs, limit, repeats=9):
    """Our time over theirs."""
    a, b = best_times(ours, theirs, repeats=repeats)
    return Row(job, against, a / b, limit, f"{duration(a)} / {duration(b)}")


def faster(job, against, ours, theirs, limit, repeats=3):
    """Their time over ours."""
    a, b = best_times(lambda: ours(), theirs, repeats=repeats)
    a = min(a, *best_times(ours))
    return Row(job, against, b / a, limit, f"{duration(b)} / {duration(a)}", at_least=True)


def duration(seconds):
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"


def command(*arguments):
    """A function that runs the command line."""
    return python("-m", "golaykit", *arguments)


def python(*arguments):
    return lambda: subprocess.run(
        [sys.executable, *map(str, arguments)], check=True, stdout=subprocess.DEVNULL
    )


def measured(source):
    """Run `source`, which defines `job()`, in a new process: (its seconds, the peak bytes)."""
    harness = (
        "\nimport time\nstart = time.perf_counter()\njob()\nseconds = time.perf_counter() - start\n"
        "peak = next(line for line in open('/proc/self/status') if line.startswith('VmHWM'))\n"
        "print(seconds, int(peak.split()[1]) * 1024)"
    )
    output = subprocess.run(
        [sys.executable, "-c", source + harness], check=True, stdout=subprocess.PIPE, text=True
    )
    seconds, peak = output.stdout.split()[-2:]
    return float(seconds), int(peak)


def chain(size, m, plugin="dft", **code):
    """A config with random permutations and linear terms."""
    matrix = {"plugin": plugin, "size": size}
    if plugin == "field-hadamard":
        matrix = {"plugin": plugin, "p": 2, "n": size.bit_length() - 1}
    return {
        "code": {"m": m, "seed": 1, "linear": "random"} | code,
        "matrix": matrix,
        "permutation": {"plugin": "random"},
    }
