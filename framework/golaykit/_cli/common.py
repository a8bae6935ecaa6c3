"""What every verb shares: `--json`, `--plugin`, `--debug`, and how errors end a command."""

from __future__ import annotations

import json
import logging
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, redirect_stdout
from functools import partial, wraps
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import click

from golaykit._base.errors import CheckFailedError, GolaykitError, describe_os_error
from golaykit._base.extras import needing_extras
from golaykit._base.progress import showing_progress
from golaykit._cli.output import fail
from golaykit._host.registry import Registry

PATH = click.Path(path_type=Path, readable=False)
out_option = click.option(
    "--out", type=PATH, default="out", metavar="DIR", show_default=True, help="Where to write."
)


class Outcome(NamedTuple):
    """What a verb found: for `--json`, for people, and whether the property asked about holds."""

    data: dict[str, Any]
    text: str
    ok: bool = True
    interrupted: bool = False
    """Ctrl-C ended the work, and this is the part that was finished."""


class _Command(click.Command):
    """Has the shared options after its own."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.params += [
            click.Option(
                ["--plugin", "plugin_files"],
                type=PATH,
                multiple=True,
                metavar="FILE.py",
                help="Load plugins from a Python file.",
            ),
            click.Option(["--json", "as_json"], is_flag=True, help="Print one JSON document."),
            click.Option(["--debug"], is_flag=True, help="Show the traceback of an error."),
        ]


def verb(function: Callable[..., Outcome]) -> click.Command:
    """Make a command of a function that takes the registry and its own parameters."""

    @wraps(function)
    def callback(plugin_files: Sequence[Path], as_json: bool, debug: bool, **values: Any) -> None:
        try:
            # Whatever a plugin prints must not get into the result.
            with redirect_stdout(sys.stderr), _attended() as notes:
                registry = Registry()
                for file in plugin_files:
                    registry.add_file(file)
                outcome = function(registry, **values)
        except GolaykitError as error:
            _fail(str(error), 1 if isinstance(error, CheckFailedError) else 2, as_json, debug)
        except MemoryError:
            _fail("this machine has too little free memory for the request", 2, as_json, debug)
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            _fail(place + describe_os_error(error), 2, as_json, debug)
        except KeyboardInterrupt:
            _fail("interrupted; earlier outputs are as they were", 130, as_json, debug)
        if as_json:
            data = outcome.data | ({"inferred": notes} if notes else {})
            click.echo(json.dumps(data, indent=1, default=str))
        else:
            _echo("".join(f"{note}\n" for note in notes) + outcome.text.rstrip("\n"))
        if outcome.interrupted:
            sys.exit(130)
        if not outcome.ok:
            sys.exit(1)

    return click.command(cls=_Command)(callback)


def _echo(text: str) -> None:
    """Print even where the console's code page lacks a letter of a path."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    click.echo(text.encode(encoding, "backslashreplace").decode(encoding))


def _fail(message: str, status: int, as_json: bool, debug: bool) -> NoReturn:
    if debug:
        import traceback

        traceback.print_exc()
    fail(message, status, as_json)


class _Notes(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage() not in self.lines:
            self.lines.append(record.getMessage())


def _show_warning(shown: set[str], message: object, *details: Any, **more: Any) -> None:
    """Once each, and without Python's file name and line."""
    if str(message) not in shown:
        shown.add(str(message))
        click.echo(f"warning: {message}", err=True)


@contextmanager
def _attended() -> Iterator[list[str]]:
    """Show progress, collect what the readers inferred, and clean up on a signal as on Ctrl-C."""
    logger, notes = logging.getLogger("golaykit"), _Notes()
    with ExitStack() as stack, showing_progress(), needing_extras():
        stack.callback(logger.setLevel, logger.level)
        stack.callback(logger.removeHandler, notes)
        logger.setLevel(logging.INFO)
        logger.addHandler(notes)
        stack.enter_context(warnings.catch_warnings())
        warnings.showwarning = partial(_show_warning, set())
        if threading.current_thread() is threading.main_thread():
            for number in filter(None, (signal.SIGTERM, getattr(signal, "SIGHUP", None))):
                # Under nohup a hang-up is ignored, and must stay so.
                if signal.getsignal(number) == signal.SIG_DFL:
                    signal.signal(number, signal.default_int_handler)
                    stack.callback(signal.signal, number, signal.SIG_DFL)
        yield notes.lines
