"""The flags that `measure` and `delay-doppler` share."""

from collections.abc import Callable
from typing import Any

import click

from golaykit import GolaykitError
from golaykit.toolkit import PATH, SAMPLE_FORMATS, brief

_WAVEFORM = (
    "samples_per_chip",
    "carrier",
    "pulse",
    "rolloff",
    "unipolar",
    "guard",
    "repeats",
    "order",
)


def shared_flags(formats: str) -> Callable[[Any], Any]:
    """`formats` lists the suffixes of the files that the command writes."""
    flags = [
        click.argument("record", type=PATH),
        click.argument("recordings", type=PATH, nargs=-1, required=True, metavar="RECORDING..."),
        click.option("--taps", type=int, help="Samples in each response; by default all."),
        click.option(
            "--out",
            "outs",
            type=PATH,
            multiple=True,
            metavar="FILE",
            help=f"Save as {formats}, .png, .svg or .pdf. It may be given several times.",
        ),
        click.option(
            "--speed", type=float, metavar="M/S", help="Show distances, for a wave of this speed."
        ),
        click.option(
            "--axes",
            metavar="shot,channel,sample",
            help="The axes of triggered shots. Several files are the first one.",
        ),
        click.option(
            "--name", multiple=True, help="The array of shots, in a file that has several."
        ),
        click.option(
            "--format",
            "sample_format",
            type=click.Choice(list(SAMPLE_FORMATS)),
            help="The format of raw samples; by default the suffix says it.",
        ),
        click.option(
            "--sample-rate", type=float, metavar="HZ", help="The rate of files that state none."
        ),
        click.option(
            "--channels", metavar="0,1", help="Use only these channels of each recording."
        ),
        click.option(
            "--stereo-iq", is_flag=True, help="Take each pair of real channels as I and Q."
        ),
        click.option(
            "--played",
            multiple=True,
            metavar="FILE",
            help="A file of the record that was sent; by default all. It may be repeated.",
        ),
        click.option(
            "--start", type=int, help="The sample at which sending began. Tap 0 is put there."
        ),
        _without_record("--samples-per-chip", "the recording's samples in a symbol", type=float),
        _without_record("--carrier", "the real carrier", type=float, metavar="HZ"),
        _without_record("--pulse", "the shape of a chip", type=click.Choice(["rect", "rrc"])),
        _without_record("--rolloff", "the roll-off of rrc", type=float),
        _without_record("--unipolar", "each member was two on-off bursts", is_flag=True),
        _without_record("--guard", "the samples between two bursts", type=int),
        _without_record("--repeats", "how often the set was sent", type=int),
        _without_record(
            "--order", "the order of the members", type=click.Choice(["natural", "thue-morse"])
        ),
    ]

    def decorate(function: Any) -> Any:
        for flag in reversed(flags):
            function = flag(function)
        return function

    return decorate


def _without_record(name: str, meaning: str, **kind: Any) -> Any:
    return click.option(name, help=f"Without a run record: {meaning}.", **kind)


def as_arguments(flags: dict[str, Any]) -> dict[str, Any]:
    """The shared flags as the function takes them. All others stay as they are."""
    given = {key: value for key, value in flags.items() if value is not None}
    waveform = {key: given.pop(key, False) for key in _WAVEFORM}
    waveform = {key: value for key, value in waveform.items() if value is not False}
    if "channels" in given:
        try:
            given["channels"] = [int(word) for word in given["channels"].split(",")]
        except ValueError:
            cause = f"must be numbers with commas between them, not {brief(given['channels'])}"
            raise GolaykitError(cause, key="--channels") from None
    return given | {"waveform": waveform or None}
