"""`golaykit encode`."""

from pathlib import Path
from typing import Any

import attrs
import click

from golaykit.toolkit import Outcome, command, facts
from golaykit_tools.link.commands.parameters import modem_parameters
from golaykit_tools.link.encode_file import encode_file


@command
@modem_parameters
@click.option(
    "--sample-rate",
    type=float,
    metavar="HZ",
    help="It is stored in SigMF metadata. For audio, the default is 48000.",
)
def main(config: Path, source: Path, target: Path, **flags: Any) -> Outcome:
    """An OUTPUT named .sigmf-data or .sigmf-meta is a SigMF recording. With --sync, an OUTPUT
    named .wav, .s16 or .f32 is audio. Any other name gets raw IQ samples, in the format of its
    suffix.
    """
    sent = encode_file(config, source, target, **flags)
    points = sent.subcarriers * sent.oversampling
    text = {
        "Symbols": f"{sent.symbols:,}, each {sent.bits_per_symbol} bits on "
        f"{sent.subcarriers} subcarriers",
        "Preamble": f"{sent.preamble_symbols} of those symbols" if sent.preamble_symbols else None,
        "Samples": f"{points} + {sent.cyclic_prefix} a symbol, as {sent.sample_format}",
        "Files": sent.files,
    }
    if sent.band_hz:
        del text["Samples"]
        low, high = sent.band_hz
        text["Audio"] = f"{sent.seconds:,.1f} s, from {low:,.0f} to {high:,.0f} Hz"
    return Outcome(attrs.asdict(sent), facts(text))
