"""Progress bars: only under the command line, on a terminal, and once work has proved slow."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

_QUIET_SECONDS = 0.5
_shown: ContextVar[bool] = ContextVar("progress_shown", default=False)


@contextmanager
def showing_progress(shown: bool = True) -> Iterator[None]:
    """Let the work inside draw bars, if stderr is a terminal."""
    token = _shown.set(shown and sys.stderr.isatty())
    try:
        yield
    finally:
        _shown.reset(token)


@contextmanager
def track(
    description: str | Callable[[], str], total: int | None
) -> Iterator[Callable[[int], None]]:
    """Yield a function to call with each amount of work done. Nested work draws no bar.

    A description that is a function is asked anew each time.
    """
    if not _shown.get():
        yield lambda amount: None
        return
    begun = time.monotonic()
    done = 0
    bar: Any = None

    def advance(amount: int) -> None:
        nonlocal bar, done
        done += amount
        text = description if isinstance(description, str) else description()
        if bar is None and time.monotonic() - begun > _QUIET_SECONDS:
            bar = _start_bar(text, total)
        if bar is not None:
            bar.update(bar.task_ids[0], completed=done, description=text)

    try:
        with showing_progress(False):
            yield advance
    finally:
        if bar is not None:
            bar.stop()


def _start_bar(description: str, total: int | None) -> Any:
    from rich.console import Console
    from rich.progress import Progress, TextColumn

    columns = TextColumn("{task.description}", markup=False), *Progress.get_default_columns()[1:]
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    bar.add_task(description, total=total)
    bar.start()
    return bar
