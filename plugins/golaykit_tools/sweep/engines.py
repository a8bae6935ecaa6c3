"""Where tasks run: in this process, on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

import itertools
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import Any

from golaykit import GolaykitError
from golaykit.toolkit import work_alone
from golaykit_tools.sweep.cluster import on_cluster
from golaykit_tools.sweep.window import RESUME, in_order
from golaykit_tools.sweep.work import Task, work

_MAX_WINDOWS_WORKERS = 61


def results(
    tasks: Iterator[Task], workers: int, scheduler: str | None
) -> Generator[dict[str, Any], None, None]:
    """The result of each task, in the order of the tasks."""
    first = list(itertools.islice(tasks, 2))
    tasks = itertools.chain(first, tasks)
    portable = first[0].scoring.is_portable if first else True
    if scheduler is not None:
        if not portable:
            cause = "a score that was added from Python cannot be sent to a cluster"
            raise GolaykitError(
                f"{cause}; install it, or put it in a plugin file", key="--scheduler"
            )
        yield from on_cluster(tasks, scheduler)
    elif workers == 1 or len(first) < 2 or not portable:
        yield from map(work, tasks)
    else:
        yield from _on_cores(tasks, workers)


def _on_cores(tasks: Iterator[Task], workers: int) -> Iterator[dict[str, Any]]:
    if sys.platform == "win32":
        workers = min(workers, _MAX_WINDOWS_WORKERS)
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(workers, context, _start_worker)
    try:
        yield from in_order(lambda task: pool.submit(work, task).result, tasks, lambda: 4 * workers)
    except BrokenExecutor:
        raise GolaykitError(f"a worker process was killed; {RESUME}") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it even if that is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    work_alone()
    parent = multiprocessing.parent_process()

    def follow() -> None:
        if parent is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=follow, daemon=True).start()
