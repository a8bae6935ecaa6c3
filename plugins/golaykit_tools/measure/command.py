"""`golaykit measure`."""

from pathlib import Path
from typing import Any

import click

from golaykit.toolkit import (
    Outcome,
    columns,
    command,
    facts,
)
from golaykit_tools.measure.flags import as_arguments, shared_flags
from golaykit_tools.measure.measure import measure
from golaykit_tools.measure.result import FILE_FORMATS, Measurement, summary
from golaykit_tools.measure.saving import outputs
from golaykit_tools.measure.views import VIEWS, View


@command
@shared_flags(".npy, .mat, .wav, .csv")
@click.option("--view", type=click.Choice(VIEWS), help="What a picture or a CSV file shows.")
@click.option("--each-repeat", is_flag=True, help="Give each repeat's response, not their average.")
@click.option("--drift-ppm", type=float, help="A known drift; 0 for one shared clock.")
@click.option(
    "--max-drift-ppm", type=float, default=200, show_default=True, help="How far to search."
)
@click.option("--carrier-offset-hz", type=float, help="A known offset; 0 keeps Doppler shifts.")
@click.option(
    "--max-carrier-offset-hz",
    type=float,
    help="How far to search; by default about 8 cycles in one burst.",
)
@click.option("--moving", is_flag=True, help="Accept a response that changes, and average it.")
@click.option("--separate", is_flag=True, help="Never align the recordings with each other.")
@click.option("--keep-pulse", is_flag=True, help="Do not divide the pulse out of the response.")
def main(
    record: Path,
    recordings: tuple[Path, ...],
    outs: tuple[Path, ...],
    view: Any,
    speed: float | None,
    **flags: Any,
) -> Outcome:
    """RECORD is the run record of what was played, or a file of the sequences. Each channel of a
    RECORDING (WAV, SigMF, raw samples or .npy; with --axes also .mat or CSV) is one receiver. A
    .npy result has the axes [receiver, transmitter, tap].
    """
    View(view, speed)
    with outputs(outs, FILE_FORMATS, (record, *recordings)) as write_all:
        result = measure(record, recordings, **as_arguments(flags))
        write_all(result.save, view=view, speed=speed)
    notes = [f"warning: {warning}" for warning in result.warnings]
    if any(out.suffix.lower() == ".wav" for out in outs) and result.wav_gain != 1:
        notes.append(f"The WAV file is scaled by {result.wav_gain:g}, so that it does not clip.")
    has_clocks = flags["axes"] is None
    table = _table(result) if has_clocks else ""
    text = "\n\n".join(filter(None, [_facts(result, outs, has_clocks), table, "\n".join(notes)]))
    return Outcome(summary(result) | {"files": outs}, text)


def _facts(result: Measurement, outs: tuple[Path, ...], has_clocks: bool) -> str:
    is_averaged = result.response.ndim == 3
    measured = "response" if is_averaged else "average"
    sizes = " x ".join(f"{size:,}" for size in result.response.shape)
    latency = f"{result.latency_samples:,} samples"
    if result.sample_rate:
        latency += f" ({result.latency_samples / result.sample_rate:.4g} s)"
    dynamic_range = min(r.dynamic_range_db for r in result.receivers if r.snr_db >= result.snr_db)
    is_complex = result.response.dtype.kind == "c"
    return facts(
        {
            "Response": f"{sizes} ({'repeat, ' * (not is_averaged)}receiver, transmitter, tap)",
            "Latency": latency,
            "Drift": f"{result.drift_ppm:.2f} ppm" if has_clocks else None,
            "Carrier offset": _hertz(result.carrier_offset_hz)
            if is_complex and has_clocks
            else None,
            "Repeats averaged": result.repeats if is_averaged else None,
            "SNR": f"{result.snr_db:.1f} dB in the recording",
            "Dynamic range": f"{dynamic_range:.1f} dB in the {measured}",
            "Files": outs or "none; save the response with --out",
        }
    )


def _table(result: Measurement) -> str:
    if len(result.receivers) == 1:
        return ""
    head = ["receiver", "file", "channel", "latency", "drift", "offset", "SNR"]
    lines = [
        [
            number,
            receiver.file,
            receiver.channel,
            f"{receiver.latency_samples:,}",
            f"{receiver.drift_ppm:.2f} ppm",
            _hertz(receiver.carrier_offset_hz),
            f"{receiver.snr_db:.1f} dB",
        ]
        for number, receiver in enumerate(result.receivers)
    ]
    return columns([head, *lines])


def _hertz(offset: float | None) -> str:
    return "removed; --sample-rate gives it in Hz" if offset is None else f"{offset:,.2f} Hz"
