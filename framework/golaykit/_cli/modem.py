"""The arguments that `encode` and `decode` share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from golaykit._cli.common import PATH
from golaykit._codebook.codebook import Codebook
from golaykit._codebook.transport import Modem, format_named_by

_PARAMETERS = (
    click.argument("config", type=PATH),
    click.argument("source", type=PATH, metavar="INPUT"),
    click.argument("target", type=PATH, metavar="OUTPUT"),
    click.option("--oversampling", type=int, help="Samples for each subcarrier.  [default: 4]"),
    click.option("--cyclic-prefix", type=int, help="Its length in samples.  [default: 0]"),
    click.option(
        "--format",
        "sample_format",
        type=click.Choice(["cf32", "sc16"]),
        help="By default cf32, or sc16 for a file named .sc16.",
    ),
)


def modem_parameters(function: Callable[..., Any]) -> Callable[..., Any]:
    for parameter in reversed(_PARAMETERS):
        function = parameter(function)
    return function


def make_modem(book: Codebook, samples: Path, flags: dict[str, Any]) -> Modem:
    """The flags that were given, and the defaults for the rest."""
    defaults = {"oversampling": 4, "cyclic_prefix": 0, "sample_format": format_named_by(samples)}
    settings: Any = defaults | {key: value for key, value in flags.items() if value is not None}
    return Modem(book, **settings)
