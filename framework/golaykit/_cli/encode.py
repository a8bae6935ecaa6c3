"""`golaykit encode`."""

import math
from pathlib import Path
from typing import Any

import click

from golaykit._base.errors import GolaykitError
from golaykit._cli.common import Outcome, verb
from golaykit._cli.modem import guarded_codebook, make_modem, modem_parameters
from golaykit._cli.text import facts
from golaykit._host.registry import Registry
from golaykit._ofdm.transport import encode_file, sample_files


@verb
@modem_parameters
@click.option("--sample-rate", type=click.FloatRange(1, 1e12), help="For the SigMF metadata.")
def command(
    registry: Registry,
    config: Path,
    source: Path,
    target: Path,
    sample_rate: float | None,
    **flags: Any,
) -> Outcome:
    """An OUTPUT named .sigmf-data or .sigmf-meta is a SigMF recording; any other is raw IQ."""
    if sample_rate is not None and math.isnan(sample_rate):
        raise GolaykitError("must be a number", key="--sample-rate")
    modem = make_modem(
        guarded_codebook(config, registry, [source], sample_files(target)), target, flags
    )
    symbols, files = encode_file(modem, source, target, sample_rate)
    text = {
        "Symbols": f"{symbols:,}, each {modem.book.bits} bits on {modem.book.length} subcarriers",
        "Samples": f"{modem.points} + {modem.cyclic_prefix} a symbol, as {modem.sample_format}",
        "Files": files,
    }
    data = {"symbols": symbols, "bits_per_symbol": modem.book.bits, "files": files}
    return Outcome(data | {key: getattr(modem, key) for key in flags}, facts(text))
