"""The command line's start, against importing NumPy."""

import compileall
import tempfile
from pathlib import Path

from timing import command, python, slower

import golaykit
import golaykit_plugins
import golaykit_tools

CONFIG = Path(__file__).parents[2] / "configs" / "quinary-ccc.toml"


def rows():
    # pip compiles what it installs; an editable install must be given the same start.
    for package in (golaykit, golaykit_plugins, golaykit_tools):
        compileall.compile_dir(Path(package.__file__).parent, quiet=1)
    numpy = python("-c", "import numpy")
    with tempfile.TemporaryDirectory() as out:
        for job, arguments, limit in (
            ("`golaykit --help`", ["--help"], 3),
            ("`golaykit plugins`", ["plugins"], 3),
            ("`golaykit run quinary-ccc.toml`", ["run", CONFIG, "--out", out], 2.5),
        ):
            yield slower(job, '`python -c "import numpy"`', command(*arguments), numpy, limit, 15)
