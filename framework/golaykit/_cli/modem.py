"""The arguments that `encode` and `decode` share."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from golaykit._base.errors import GolaykitError
from golaykit._cli.common import PATH
from golaykit._config.load import load
from golaykit._files.hardware import format_named_by
from golaykit._host.registry import Registry
from golaykit._ofdm.codebook import Codebook, codebook_of
from golaykit._ofdm.transport import Modem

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


def guarded_codebook(
    config: Path, registry: Registry, inputs: list[Path], outputs: list[Path]
) -> Codebook:
    """The config's codebook, unless an output would replace something that the command reads."""
    loaded = load(config, registry)
    written = {os.path.realpath(output) for output in outputs}
    for path in (config, *loaded.inputs, *registry._files, *inputs):
        if os.path.realpath(path) in written:
            raise GolaykitError("the output would overwrite this input", file=str(path))
    return codebook_of(loaded)


def make_modem(book: Codebook, samples: Path, flags: dict[str, Any]) -> Modem:
    """The flags that were given, and the defaults for the rest."""
    defaults = {"oversampling": 4, "cyclic_prefix": 0, "sample_format": format_named_by(samples)}
    settings: Any = defaults | {key: value for key, value in flags.items() if value is not None}
    return Modem(book, **settings)
