"""Running a sweep's tasks on a Dask cluster."""

from __future__ import annotations

import logging
import pickle
import pkgutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import Any

from golaykit import GolaykitError, __version__
from golaykit.toolkit import needing_extras
from golaykit_tools.sweep.window import RESUME, in_order
from golaykit_tools.sweep.work import Task

_CONNECT_SECONDS = 10
_POLL_SECONDS = 0.5
# Long enough for Dask to restart a worker that was killed.
_SECONDS_WITHOUT_WORKERS = 15.0
_KEY = "--scheduler"


def on_cluster(tasks: Iterator[Task], address: str) -> Iterator[dict[str, Any]]:
    """The result of each task, in the order of the tasks."""
    with needing_extras():
        import distributed
    dask: Any = distributed
    with ExitStack() as stack:
        # A lost connection is reported once, below, and not also as Dask's own tracebacks.
        for name in ("distributed", "distributed.client", "asyncio", "tornado"):
            logger = logging.getLogger(name)
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL)
        try:
            client = stack.enter_context(dask.Client(address, timeout=_CONNECT_SECONDS))
        except (OSError, ValueError, RuntimeError) as error:
            reason = " ".join(str(error).split())
            raise GolaykitError(f"cannot reach a Dask scheduler: {reason}", key=_KEY) from None
        entry = _worker_entry()

        def submit(task: Task) -> Callable[[], dict[str, Any]]:
            future = client.submit(entry, __version__, pickle.dumps(task), pure=False)
            return partial(_result, client, future)

        try:
            _check_workers(client)
            yield from in_order(submit, tasks, lambda: 8 + 4 * sum(client.nthreads().values()))
        except GolaykitError:
            raise
        except Exception as error:
            reason = f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"
            cause = f"the cluster failed ({reason})"
            if client.status == "running":
                cause += f"; check that it runs, and that every worker has golaykit {__version__}"
            raise GolaykitError(f"{cause}; {RESUME}", key=_KEY) from error


def _check_workers(client: Any) -> None:
    """Wait for a first worker, and refuse a cluster that does not have this release throughout."""
    if not client.nthreads():
        print("The cluster has no workers yet; waiting for one.", file=sys.stderr)
        client.wait_for_workers(1)
    versions = client.run(pkgutil.resolve_name, "golaykit:__version__", on_error="return")
    for worker, version in sorted(versions.items()):
        if version != __version__:
            has = f"golaykit {version}" if isinstance(version, str) else f"no golaykit ({version})"
            cause = f"the worker {worker} has {has}; install golaykit {__version__} on every worker"
            raise GolaykitError(cause, key=_KEY)


def _result(client: Any, future: Any) -> dict[str, Any]:
    """Dask itself would wait for ever once the last worker is gone."""
    last_seen = time.monotonic()
    while True:
        try:
            return future.result(timeout=_POLL_SECONDS)
        except TimeoutError:
            if future.status == "error":
                raise
        if client.nthreads():
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > _SECONDS_WITHOUT_WORKERS:
            cause = f"the cluster has lost its last worker; start one, and {RESUME}"
            raise GolaykitError(cause, key=_KEY)


def _worker_entry() -> Callable[[str, bytes], dict[str, Any]]:
    """A local function is sent by value, so a worker that joins without golaykit can unpack it.

    Dask shuts down a worker that cannot unpack its task.
    """

    def run_task(version: str, task: bytes) -> dict[str, Any]:
        import pickle

        from golaykit import __version__ as installed

        if installed != version:
            raise RuntimeError(f"a worker has golaykit {installed}")
        from golaykit_tools.sweep.work import work

        return work(pickle.loads(task))

    return run_task
