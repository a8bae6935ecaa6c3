"""Commands that give their result as text for people, or with `--json` as a document."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import wraps
from pathlib import Path
from typing import Any, NamedTuple

import click

from golaykit._cli.attended import take_notes
from golaykit._cli.output import guarding_output

PATH = click.Path(path_type=Path, readable=False)
out_option = click.option(
    "--out", type=PATH, default="out", metavar="DIR", show_default=True, help="Where to write."
)


class Outcome(NamedTuple):
    """What a `command` found.

    Attributes
    ----------
    data : dict
        For ``--json``. A path becomes text.
    text : str
        For people.
    ok : bool
        Whether the property that was asked about holds. If not, the exit status is 1.
    interrupted : bool
        Whether Ctrl-C ended the work, and this is the part that was finished.
    """

    data: dict[str, Any]
    text: str
    ok: bool = True
    interrupted: bool = False


def command(function: Callable[..., Outcome]) -> click.Command:
    """Use it in place of ``click.command()``, on a function that returns an `Outcome`.

    The command gets the flag ``--json``. What the function prints goes to standard error.
    """

    @wraps(function)
    def callback(as_json: bool, **values: Any) -> None:
        # Whatever a plugin prints must not get into the result.
        with redirect_stdout(sys.stderr):
            outcome = function(**values)
        notes = take_notes()
        with guarding_output(as_json):
            if as_json:
                data = outcome.data | ({"inferred": notes} if notes else {})
                click.echo(json.dumps(data, indent=1, default=str))
            else:
                _echo("".join(f"{note}\n" for note in notes) + outcome.text.rstrip("\n"))
        if outcome.interrupted:
            sys.exit(130)
        if not outcome.ok:
            sys.exit(1)

    made: click.Command = click.command()(callback)
    as_json = click.Option(["--json", "as_json"], is_flag=True, help="Print one JSON document.")
    made.params.append(as_json)
    return made


def _echo(text: str) -> None:
    """Print even where the console's code page lacks a letter of a path."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    click.echo(text.encode(encoding, "backslashreplace").decode(encoding))
