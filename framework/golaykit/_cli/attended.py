"""What surrounds the work of every command: progress, notes, signals and the guard on inputs."""

from __future__ import annotations

import logging
import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import click

from golaykit._base.extras import needing_extras
from golaykit._base.progress import showing_progress
from golaykit._files.inputs import guarding_inputs

_LOGGER = logging.getLogger("golaykit")


class _Notes(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage() not in self.lines:
            self.lines.append(record.getMessage())


def take_notes() -> list[str]:
    """What the readers have inferred so far. The caller shows it, so it is not shown again."""
    lines: list[str] = []
    for handler in _LOGGER.handlers:
        if isinstance(handler, _Notes):
            lines, handler.lines = lines + handler.lines, []
    return lines


@contextmanager
def attended() -> Iterator[None]:
    """Show progress, collect what the readers infer, and clean up on a signal as on Ctrl-C."""
    notes = _Notes()
    with ExitStack() as stack, showing_progress(), needing_extras(), guarding_inputs():
        stack.callback(_LOGGER.setLevel, _LOGGER.level)
        stack.callback(_LOGGER.removeHandler, notes)
        _LOGGER.setLevel(logging.INFO)
        _LOGGER.addHandler(notes)
        if threading.current_thread() is threading.main_thread():
            for number in filter(None, (signal.SIGTERM, getattr(signal, "SIGHUP", None))):
                # Under nohup a hang-up is ignored, and must stay so.
                if signal.getsignal(number) == signal.SIG_DFL:
                    signal.signal(number, signal.default_int_handler)
                    stack.callback(signal.signal, number, signal.SIG_DFL)
        yield
        for line in take_notes():
            click.echo(line, err=True)
