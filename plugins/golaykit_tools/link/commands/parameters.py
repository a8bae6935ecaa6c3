"""The arguments that `encode` and `decode` share."""

from collections.abc import Callable
from typing import Any

import click

from golaykit.toolkit import PATH, SAMPLE_FORMATS

_PARAMETERS = (
    click.argument("config", type=PATH),
    click.argument("source", type=PATH, metavar="INPUT"),
    click.argument("target", type=PATH, metavar="OUTPUT"),
    click.option(
        "--sync", is_flag=True, help="Use the frame with a preamble, which a real channel needs."
    ),
    click.option("--oversampling", type=int, help="The samples for each subcarrier; by default 4."),
    click.option(
        "--cyclic-prefix",
        type=int,
        help="Its length in samples; by default 0, or with --sync a quarter of a symbol.",
    ),
    click.option(
        "--carrier", type=float, metavar="HZ", help="The carrier of audio; by default 2000."
    ),
    click.option(
        "--bandwidth",
        type=float,
        metavar="HZ",
        help="The bandwidth of audio; by default 2000.",
    ),
    click.option(
        "--format",
        "sample_format",
        type=click.Choice([*SAMPLE_FORMATS, "wav"]),
        help="The format of the samples. By default the file's name decides, or else it is cf32.",
    ),
)


def modem_parameters(function: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command the shared parameters."""
    for parameter in reversed(_PARAMETERS):
        function = parameter(function)
    return function
