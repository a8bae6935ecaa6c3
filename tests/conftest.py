import gc
import inspect
import json
import os
from typing import NamedTuple

import pytest
from click.testing import CliRunner

from golaykit._cli.main import cli as group
from support import SHARED

# The tests run side by side, so BLAS threads would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Without cached bytecode, each test that starts the command line would compile all of it again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# Before click 8.2, the runner mixes stderr into stdout unless told not to.
_OLD_CLICK = "mix_stderr" in inspect.signature(CliRunner).parameters
_RUNNER = CliRunner(mix_stderr=False) if _OLD_CLICK else CliRunner()


def pytest_collection_finish():
    # The collector would otherwise walk through all of SciPy and matplotlib again and again.
    gc.freeze()
    gc.set_threshold(50_000)


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs the command line in this process, in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)

    def run(*words, status=0):
        result = _RUNNER.invoke(group, [str(word) for word in words], catch_exceptions=False)
        assert status is None or result.exit_code == status, result.stdout + result.stderr
        return Result(result.exit_code, result.stdout, result.stderr)

    return run


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("the published reference data in ../shared/data is absent")
    return SHARED
