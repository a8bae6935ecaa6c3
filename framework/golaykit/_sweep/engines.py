"""Where tasks run: in this process, on this machine's cores, or on a Dask cluster."""

from __future__ import annotations

import itertools
import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import ExitStack
from typing import Any

from golaykit._base.errors import GolaykitError
from golaykit._base.extras import needing_extras
from golaykit._base.threads import work_alone
from golaykit._base.version import __version__
from golaykit._sweep.work import Task, work

_CONNECT_SECONDS = 10
_RESUME = "run the same command again to resume"


def results(
    tasks: Iterator[Task], workers: int, scheduler: str | None
) -> Generator[dict[str, Any], None, None]:
    """The result of each task, in the order of the tasks."""
    first = list(itertools.islice(tasks, 2))
    tasks = itertools.chain(first, tasks)
    if scheduler is not None:
        yield from _on_cluster(tasks, scheduler)
    elif workers == 1 or len(first) < 2:
        yield from map(work, tasks)
    else:
        yield from _on_cores(tasks, workers)


def _in_order(
    submit: Callable[[Task], Any], tasks: Iterator[Task], ahead: Callable[[], int]
) -> Iterator[dict[str, Any]]:
    """Only a window of tasks is under way, so memory does not grow with the sweep."""
    futures: deque[Any] = deque()
    window = ahead()
    for number, task in enumerate(tasks, 1):
        futures.append(submit(task))
        window = ahead() if number % 64 == 0 else window
        while len(futures) >= window:
            yield futures.popleft().result()
    while futures:
        yield futures.popleft().result()


def _on_cores(tasks: Iterator[Task], workers: int) -> Iterator[dict[str, Any]]:
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(workers, context, _start_worker)
    try:
        yield from _in_order(lambda task: pool.submit(work, task), tasks, lambda: 4 * workers)
    except BrokenExecutor:
        raise GolaykitError(f"a worker process was killed; {_RESUME}") from None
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


def _on_cluster(tasks: Iterator[Task], address: str) -> Iterator[dict[str, Any]]:
    with needing_extras():
        import distributed
    dask: Any = distributed
    with ExitStack() as stack:
        # A lost connection is reported once, below, and not also as Dask's own tracebacks.
        for logger in map(
            logging.getLogger, ("distributed", "distributed.client", "asyncio", "tornado")
        ):
            stack.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL)
        try:
            client = stack.enter_context(dask.Client(address, timeout=_CONNECT_SECONDS))
        except (OSError, ValueError, RuntimeError) as error:
            reason = " ".join(str(error).split())
            raise GolaykitError(
                f"cannot reach a Dask scheduler: {reason}", key="--scheduler"
            ) from None

        if not client.nthreads():
            print("The cluster has no workers yet; waiting for one.", file=sys.stderr)

        def submit(task: Task) -> Any:
            return client.submit(_checked_work, __version__, tuple(task), pure=False)

        try:
            yield from _in_order(submit, tasks, lambda: 8 + 4 * sum(client.nthreads().values()))
        except GolaykitError:
            raise
        except Exception as error:
            reason = f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"
            cause = f"the cluster failed ({reason})"
            if client.status == "running":
                cause += f"; check that it is up, and that all of it has golaykit {__version__}"
            raise GolaykitError(f"{cause}; {_RESUME}", key="--scheduler") from error


def _checked_work(version: str, task: tuple[Any, ...]) -> dict[str, Any]:
    if version != __version__:
        raise GolaykitError(f"a worker has golaykit {__version__}, and this machine {version}")
    return work(Task(*task))
