"""How a command ends when it fails. Exit status 1 is a verdict, so no failure may give it."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

import click

from golaykit._base.errors import describe_os_error


def fail(message: str, status: int, as_json: bool) -> NoReturn:
    """End with one message, and for `--json` with a document too."""
    with suppress(OSError):
        click.echo(f"error: {message}", err=True)
    if as_json:
        click.echo(json.dumps({"error": message}))
    sys.exit(status)


@contextmanager
def guarding_output(as_json: bool) -> Iterator[None]:
    """Give a usage error its JSON document, and a closed or full stdout the status 2."""
    try:
        try:
            yield
        except click.UsageError as error:
            if as_json:
                click.echo(json.dumps({"error": error.format_message()}))
            raise
    except OSError as error:
        # Python would try to write what is left once more at exit.
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        fail(f"cannot write to standard output: {describe_os_error(error)}", 2, as_json=False)
