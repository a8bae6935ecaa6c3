"""Stopping a call that takes too long."""

from __future__ import annotations

import signal
import threading
import time
from collections.abc import Callable
from typing import TypeVar

_T = TypeVar("_T")
# The called code may catch the first interruption, so more follow at this distance.
_AGAIN_SECONDS = 0.25


class OutOfTime(BaseException):
    """The time is up. Like Ctrl-C, it passes through ``except Exception``."""


def call_within(seconds: float, function: Callable[[], _T]) -> _T:
    """The function's result, or `OutOfTime`. It runs in this thread.

    A signal also ends a sleep or a wait. Where there are none, as on Windows or outside the main
    thread, the call is stopped only when it next runs Python code.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if is_main and hasattr(signal, "setitimer") and signal.getsignal(signal.SIGALRM) is not None:
        return _with_signal(seconds, function)
    return _with_thread(seconds, function)


def _with_signal(seconds: float, function: Callable[[], _T]) -> _T:
    is_running, begun = True, time.monotonic()

    def stop(*_: object) -> None:
        if is_running:
            raise OutOfTime

    others_left, others_interval = signal.setitimer(signal.ITIMER_REAL, 0)
    others_handler = signal.signal(signal.SIGALRM, stop)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds, _AGAIN_SECONDS)
            return function()
        finally:
            is_running = False
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, others_handler)
        if others_left:
            # The program's own alarm goes on. A time of 0 would switch it off.
            left = max(others_left - (time.monotonic() - begun), 1e-6)
            signal.setitimer(signal.ITIMER_REAL, left, others_interval)


def _with_thread(seconds: float, function: Callable[[], _T]) -> _T:
    import ctypes

    caller, done = ctypes.c_ulong(threading.get_ident()), threading.Event()

    def stop() -> None:
        wait = seconds
        while not done.wait(wait):
            ctypes.pythonapi.PyThreadState_SetAsyncExc(caller, ctypes.py_object(OutOfTime))
            wait = _AGAIN_SECONDS

    watcher = threading.Thread(target=stop, daemon=True)
    try:
        watcher.start()
        return function()
    finally:
        done.set()
        # An interruption that is already on its way then arrives here, and not in later code.
        watcher.join()
