"""`golaykit decode`."""

from pathlib import Path
from typing import Any

import attrs
import click

from golaykit.toolkit import Outcome, command, facts
from golaykit_tools.link.commands.parameters import modem_parameters
from golaykit_tools.link.decode_file import decode_file


@command
@modem_parameters
@click.option(
    "--sample-rate", type=float, metavar="HZ", help="That of raw samples; real ones need it."
)
def main(config: Path, source: Path, target: Path, **flags: Any) -> Outcome:
    """A SigMF recording from `encode` carries its settings; any other recording needs the flags
    that `encode` had. If the file does not come through whole, nothing is written and the exit
    status is 1. Input that is refused before decoding gives status 2.
    """
    found = decode_file(config, source, target, **flags)
    data = attrs.asdict(found, filter=lambda field, _: field.name != "link")
    text = (
        f"Wrote {target}: {found.bytes:,} bytes from {found.symbols:,} symbols; "
        "the checksum is right."
    )
    if link := found.link:
        data |= attrs.asdict(link, filter=lambda field, _: field.name != "gains")
        hertz = "" if link.carrier_offset_hz is None else f" ({link.carrier_offset_hz:z,.2f} Hz)"
        channel = f" of channel {link.recording_channel}" if link.recording_channel else ""
        estimates = {
            "Start": f"sample {link.start_sample:z,.0f}{channel}",
            "Carrier offset": f"{link.carrier_offset:z.3f} subcarriers{hertz}",
            "Clock drift": f"{link.drift_ppm:z,.1f} ppm",
            "SNR": f"{link.snr_db:z.1f} dB (Eb/N0 {link.ebn0_db:z.1f} dB)",
            "Delay spread": f"{link.delay_spread_samples:,.1f} samples RMS",
            "Doubtful words": f"{found.doubtful_symbols:,}",
        }
        text += "\n" + facts(estimates)
    return Outcome(data, text)
