"""`golaykit measure`."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from golaykit import GolaykitError
from golaykit.toolkit import (
    PATH,
    SAMPLE_FORMATS,
    Outcome,
    brief,
    columns,
    command,
    facts,
    located_at,
    protect_input,
    recording_format,
    staged,
)
from golaykit_tools.measure.measure import measure
from golaykit_tools.measure.result import Measurement, format_of, summary


@command
@click.argument("record", type=PATH)
@click.argument("recordings", type=PATH, nargs=-1, required=True, metavar="RECORDING...")
@click.option("--taps", type=int, help="Samples in each response; by default the guard + 1.")
@click.option(
    "--out",
    "outs",
    type=PATH,
    multiple=True,
    metavar="FILE",
    help="Save as .npy, .mat, .wav, .png, .svg or .pdf. It may be given several times.",
)
@click.option(
    "--format",
    "sample_format",
    type=click.Choice(list(SAMPLE_FORMATS)),
    help="The format of raw samples; by default the suffix says it.",
)
@click.option("--sample-rate", type=float, metavar="HZ", help="The sample rate of raw samples.")
@click.option("--channels", metavar="0,1", help="Use only these channels of each recording.")
@click.option("--stereo-iq", is_flag=True, help="Take each pair of real channels as I and Q.")
@click.option(
    "--played",
    multiple=True,
    metavar="FILE",
    help="A file of the record that was sent; by default all. It may be given several times.",
)
@click.option("--start", type=int, help="The sample at which sending began. Tap 0 is put there.")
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
    channels: str | None,
    **options: Any,
) -> Outcome:
    """RECORD is the run record of what was played. Each channel of a RECORDING (WAV, SigMF, raw
    samples or .npy) is one receiver. A .npy result has the axes [receiver, transmitter, tap].
    """
    if recording_format(record) or record.suffix.lower() == ".npy":
        cause = "it holds samples; give the run record first, and then the recordings"
        raise GolaykitError(cause, file=str(record))
    formats = {out: format_of(out) for out in outs}
    for source in (record, *recordings):
        protect_input(source)
    with ExitStack() as stack:
        # The outputs are opened first, so that one that cannot be written costs no measurement.
        staging = stack.enter_context(staged(outs[0].parent)) if outs else None
        streams = {out: staging.open(out) for out in formats} if staging else {}
        result = measure(record, recordings, channels=_numbers(channels), **options)
        for out, stream in streams.items():
            with located_at(file=str(out)):
                result.save(stream, formats[out])
    notes = [f"warning: {warning}" for warning in result.warnings]
    if result.wav_gain != 1 and "wav" in formats.values():
        notes.append(f"The WAV file is scaled by {result.wav_gain:g}, so that it does not clip.")
    text = "\n\n".join(filter(None, [_facts(result, outs), _table(result), "\n".join(notes)]))
    return Outcome(summary(result) | {"files": outs}, text)


def _numbers(text: str | None) -> list[int] | None:
    try:
        return None if text is None else [int(word) for word in text.split(",")]
    except ValueError:
        cause = f"must be numbers with commas between them, not {brief(text)}"
        raise GolaykitError(cause, key="--channels") from None


def _facts(result: Measurement, outs: tuple[Path, ...]) -> str:
    receivers, transmitters, taps = result.response.shape
    latency = f"{result.latency_samples:,} samples"
    if result.sample_rate:
        latency += f" ({result.latency_samples / result.sample_rate:.4g} s)"
    dynamic_range = min(receiver.dynamic_range_db for receiver in result.receivers)
    is_complex = result.response.dtype.kind == "c"
    return facts(
        {
            "Response": f"{receivers} x {transmitters} x {taps:,} (receiver, transmitter, tap)",
            "Latency": latency,
            "Drift": f"{result.drift_ppm:.2f} ppm",
            "Carrier offset": _hertz(result.carrier_offset_hz) if is_complex else None,
            "Repeats averaged": result.repeats,
            "SNR": f"{result.snr_db:.1f} dB in the recording",
            "Dynamic range": f"{dynamic_range:.1f} dB in the response",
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
