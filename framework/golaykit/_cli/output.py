"""How a command ends when it fails. Exit status 1 is a verdict, so no failure may give it."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, NoReturn

import click

from golaykit._base.errors import CheckFailedError, GolaykitError, describe_os_error


def fail(message: str, status: int, as_json: bool) -> NoReturn:
    """End with one message, and for `--json` with a document too."""
    with suppress(OSError):
        click.echo(f"error: {message}", err=True)
    if as_json:
        _echo_error_document(message)
    sys.exit(status)


@contextmanager
def guarding_output(as_json: bool) -> Iterator[None]:
    """Give a usage error its JSON document, and a closed or full stdout the status 2."""
    try:
        try:
            yield
        except click.UsageError as error:
            if as_json:
                _echo_error_document(error.format_message())
            raise
    except OSError as error:
        # Python would try to write what is left once more at exit.
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        fail(f"cannot write to standard output: {describe_os_error(error)}", 2, as_json=False)


@contextmanager
def reporting_errors(as_json: bool, debug: bool) -> Iterator[None]:
    """Show each warning as one line, and end with one message if the work fails."""
    with guarding_output(as_json), warnings.catch_warnings():
        warnings.showwarning = partial(_show_warning, set())
        try:
            yield
        except (GolaykitError, MemoryError, OSError, KeyboardInterrupt) as error:
            # If the fault lies with standard output, this fails again, and gets that message.
            sys.stdout.flush()
            if debug:
                import traceback

                traceback.print_exc()
            fail(*_message_and_status(error), as_json)


def _message_and_status(error: BaseException) -> tuple[str, int]:
    if isinstance(error, KeyboardInterrupt):
        when = "".join(f" {note}" for note in getattr(error, "__notes__", ()))
        return f"interrupted{when}; earlier outputs are as they were", 130
    if isinstance(error, MemoryError):
        return "this machine has too little free memory for the request", 2
    if isinstance(error, OSError):
        return (f"{error.filename}: " if error.filename else "") + describe_os_error(error), 2
    return str(error), 1 if isinstance(error, CheckFailedError) else 2


def _echo_error_document(message: str) -> None:
    import json

    click.echo(json.dumps({"error": message}))


def _show_warning(shown: set[str], message: object, *details: Any, **more: Any) -> None:
    """Once each, and without Python's file name and line."""
    if str(message) not in shown:
        shown.add(str(message))
        click.echo(f"warning: {message}", err=True)
