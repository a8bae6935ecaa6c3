"""Run the benchmarks: `python tests/benchmarks/run.py [--write] [NAME]...`.

`--write` puts the table of a full run into docs/performance.md. Exits with 1 if a target is missed.
"""

import importlib
import re
import sys
from pathlib import Path

NAMES = (
    "generation",
    "analysis",
    "startup",
    "lengths",
    "correlator",
    "codebook",
    "streaming",
    "sweep",
    "growth",
)
PAGE = Path(__file__).parents[2] / "docs" / "performance.md"


def line(row):
    target = "" if row.limit is None else f"{'>=' if row.at_least else '<='} {row.limit:g}"
    ratio = f"{row.ratio:.3g}" + ("" if row.met else " (missed)")
    return f"| {row.job} | {row.against} | {ratio} | {target} | {row.detail} |"


def main(arguments):
    names = [name for name in arguments if name != "--write"]
    if set(names) - set(NAMES) or (names and "--write" in arguments):
        sys.exit(f"usage: run.py --write, or run.py with any of: {' '.join(NAMES)}")
    lines = ["| Job | Against | Ratio | Target | Measured |", "|---|---|---|---|---|"]
    print(*lines, sep="\n")
    met = True
    for name in names or NAMES:
        for row in importlib.import_module(f"bench_{name}").rows():
            lines.append(line(row))
            print(lines[-1], flush=True)
            met &= row.met
    if "--write" in arguments:
        table = "\n".join(lines) + "\n"
        PAGE.write_text(re.sub(r"(?m)^\| Job \|.*\n(?:\|.*\n)*", lambda _: table, PAGE.read_text()))
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
