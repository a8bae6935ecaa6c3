"""Sharing NumPy work, which releases the interpreter lock, among this machine's cores."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from typing import Any

# The shared work is bound by memory, which a few threads saturate.
_max_threads = 8
_blas_lock = threading.RLock()


def core_count() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def work_alone() -> None:
    """Start no threads from now on: this process is one of several that fill the cores."""
    global _max_threads
    _max_threads = 1


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Keep BLAS to one thread, where our own threads or processes share the work.

    The limit holds for the whole process. A second thread would take the first one's limit for
    the user's own and restore that, so only one thread at a time sets it.
    """
    if not _blas_lock.acquire(blocking=False):
        yield
        return
    try:
        with _blas().limit(limits=1, user_api="blas"):
            yield
    finally:
        _blas_lock.release()


@cache
def _blas() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def share(work: Callable[[int, int], None], count: int, *, worthwhile: bool = True) -> None:
    """Call `work(start, stop)` on ranges that cover `range(count)`, one range a thread."""
    parts = min(core_count(), _max_threads, count) if worthwhile else 1
    if parts <= 1:
        work(0, count)
        return
    failures: list[BaseException] = []

    def guarded(start: int, stop: int) -> None:
        try:
            work(start, stop)
        except BaseException as failure:
            failures.append(failure)

    first, *others = pairwise(count * part // parts for part in range(parts + 1))
    helpers = [threading.Thread(target=guarded, args=span, daemon=True) for span in others]
    for helper in helpers:
        helper.start()
    work(*first)
    for helper in helpers:
        helper.join()
    if failures:
        raise failures[0]


def each(function: Callable[[Any], Any], items: Sequence[Any], worthwhile: bool) -> list[Any]:
    """`function` of each item, in order, with the items shared among threads."""
    results: list[Any] = [None] * len(items)

    def work(start: int, stop: int) -> None:
        for place in range(start, stop):
            results[place] = function(items[place])

    share(work, len(items), worthwhile=worthwhile)
    return results
