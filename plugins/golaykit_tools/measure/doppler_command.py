"""`golaykit delay-doppler`."""

import math
from pathlib import Path
from typing import Any

import click
import numpy as np

from golaykit.toolkit import Outcome, command, facts
from golaykit_tools.measure.doppler import WINDOWS, delay_doppler
from golaykit_tools.measure.doppler_map import FILE_FORMATS, DelayDoppler, summary
from golaykit_tools.measure.flags import as_arguments, shared_flags
from golaykit_tools.measure.saving import outputs
from golaykit_tools.measure.views import View


@command
@shared_flags(".npy, .mat, .csv")
@click.option(
    "--window",
    type=click.Choice(list(WINDOWS)),
    default=next(iter(WINDOWS)),
    show_default=True,
    help="How the pulses are weighted.",
)
@click.option("--pulse-rate-hz", type=float, help="Shots in a second; by default as in the record.")
def main(
    record: Path,
    recordings: tuple[Path, ...],
    outs: tuple[Path, ...],
    speed: float | None,
    **flags: Any,
) -> Outcome:
    """RECORD and RECORDING are as for measure, with one trace for each pulse. By default the axes
    are shot,sample. A .npy result has the axes [receiver, transmitter, Doppler, tap].
    """
    View(None, speed)
    with outputs(outs, FILE_FORMATS, (record, *recordings)) as write_all:
        result = delay_doppler(record, recordings, **as_arguments(flags))
        write_all(result.save, speed=speed)
    dopplers, sizes = result.doppler_hz, " x ".join(f"{size:,}" for size in result.values.shape)
    text = facts(
        {
            "Map": f"{sizes} (receiver, transmitter, Doppler, tap)",
            "Pulse rate": f"{result.pulse_rate_hz:,.6g} Hz",
            "Doppler": f"{dopplers[0]:,.6g} to {dopplers[-1]:,.6g} Hz, in steps of "
            f"{dopplers[1] - dopplers[0]:,.4g} Hz",
            "Strongest echo": _strongest(result),
            "Ghost": f"{result.ghost_hz:,.6g} Hz from each target, at {result.ghost_db:.0f} dB",
            "Files": outs or "none; save the map with --out",
        }
    )
    notes = "\n".join(f"warning: {warning}" for warning in result.warnings)
    return Outcome(summary(result) | {"files": outs}, f"{text}\n\n{notes}")


def _strongest(result: DelayDoppler) -> str:
    gains = np.abs(result.values)
    *_, doppler, tap = np.unravel_index(gains.argmax(), gains.shape)
    return (
        f"{20 * math.log10(gains.max()):.1f} dB at {result.delay_s[tap]:.4g} s and "
        f"{result.doppler_hz[doppler]:,.4g} Hz"
    )
