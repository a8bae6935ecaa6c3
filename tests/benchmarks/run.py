"""Run the benchmarks: `python tests/benchmarks/run.py [--write] [NAME]...`.

NAME is the end of a file `bench_NAME.py`; by default all run. `--write` puts each one's table into
docs/performance.md. Exits with 1 if a target is missed.
"""

import importlib
import re
import sys
from pathlib import Path

NAMES = sorted(
    path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py")
)
PAGE = Path(__file__).parents[2] / "docs" / "performance.md"
HEADER = "| Job | Compared with | Ratio | Measured |\n|---|---|---|---|\n"


def line(row):
    return f"| {row.job} | {row.against} | {row.ratio:.3g} | {row.detail} |"


def target(row):
    if row.limit is None:
        return ""
    return f" target {'>=' if row.at_least else '<='} {row.limit:g}{'' if row.met else ': MISSED'}"


def write(name, rows):
    """Replace the table below the page's comment `<!-- name -->`."""
    table = f"<!-- {name} -->\n\n{HEADER}" + "".join(f"{line(row)}\n" for row in rows)
    page, count = re.subn(rf"<!-- {name} -->\n\n(?:\|.*\n)*", lambda _: table, PAGE.read_text())
    if count != 1:
        sys.exit(f"{PAGE} needs one line <!-- {name} -->")
    PAGE.write_text(page)


def main(arguments):
    names = [name for name in arguments if name != "--write"]
    if set(names) - set(NAMES):
        sys.exit(f"usage: run.py [--write] [NAME]..., with NAME from: {' '.join(NAMES)}")
    met = True
    for name in names or NAMES:
        rows = []
        for row in importlib.import_module(f"bench_{name}").rows():
            rows.append(row)
            print(line(row) + target(row), flush=True)
            met &= row.met
        if "--write" in arguments:
            write(name, [row for row in rows if row.on_page])
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
