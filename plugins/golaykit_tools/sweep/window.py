"""Keeping a bounded number of tasks under way."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from golaykit_tools.sweep.work import Task

RESUME = "run the same command again to resume"


def in_order(
    submit: Callable[[Task], Callable[[], dict[str, Any]]],
    tasks: Iterator[Task],
    ahead: Callable[[], int],
) -> Iterator[dict[str, Any]]:
    """The results, in bounded memory. `submit` gives a function that waits for one result."""
    waiting: deque[Callable[[], dict[str, Any]]] = deque()
    window = ahead()
    for number, task in enumerate(tasks, 1):
        waiting.append(submit(task))
        window = ahead() if number % 64 == 0 else window
        while len(waiting) >= window:
            yield waiting.popleft()()
    while waiting:
        yield waiting.popleft()()
