"""Writes the property test's layouts, and requires each verdict that a release got right.

    python tests/releases.py FOLDER...

Each FOLDER holds a release, installed with `pip install --no-deps --target FOLDER`.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import layouts

SETS = 20
# The first release has no function for this, so every release is asked through its command line.
DRIVER = """
import contextlib, io, json, math, sys
from golaykit.__main__ import main
import golaykit
statuses = {}
for name in json.load(sys.stdin):
    sys.argv[1:] = ["verify", name, "--json"]
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        try:
            main()
        except SystemExit as end:
            shape = json.loads(out.getvalue()).get("shape", [0])
            statuses[name] = end.code or 0, math.prod(shape[:-1])
print(json.dumps([golaykit.__file__, statuses]))
"""


def write_files(folder):
    """The right exit status of each file, and the number of its sequences."""
    rng, right = random.Random(1), {}
    for _ in range(SETS):
        every = len(layouts.LAYOUTS) + len(layouts.PACKED_LAYOUTS)
        for name, write, spelling, true_rows, q in layouts.written_sets(rng, every):
            for rows in (true_rows, layouts.damaged(true_rows, q, rng)):
                if not layouts.only_counts(rows, q):
                    path = folder / f"{len(right)}-{name}"
                    path.write_text(write([[spelling[phase] for phase in row] for row in rows]))
                    right[str(path)] = [int(not layouts.is_complementary(rows, q)), len(rows)]
    return right


def statuses(files, release=None):
    """The exit status of `golaykit verify` for each file, and how many sequences it judged."""
    environment = os.environ | ({"PYTHONPATH": release} if release else {})
    command = [sys.executable, "-c", DRIVER]
    out = subprocess.check_output(command, input=json.dumps(files), env=environment, text=True)
    place, found = json.loads(out)
    assert not release or Path(place).is_relative_to(release), f"{release} was not imported"
    return found


def main(releases):
    with tempfile.TemporaryDirectory() as folder:
        right = write_files(Path(folder))
        new = statuses(list(right))
        faults = {file: "wrong" for file in right if new[file][0] == 1 - right[file][0]}
        print(f"now: {sum(new[file][0] == right[file][0] for file in right)} of {len(right)} right")
        for release in releases:
            old = statuses(list(right), release)
            # A release that dropped a row and then said FAILS did not read the file rightly.
            kept = [file for file in right if old[file] == right[file]]
            lost = [file for file in kept if new[file][0] != right[file][0]]
            faults |= dict.fromkeys(lost, f"lost since {Path(release).name}")
            print(f"{Path(release).name}: {len(kept)} right, of which {len(lost)} are lost")
        for file, fault in faults.items():
            print(f"\n{Path(file).name}: {fault}\n{Path(file).read_text()[:300]}")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
