"""A measured response, and the files that it can be saved as."""

from __future__ import annotations

import math
import os
from pathlib import Path
from typing import Any, BinaryIO

import attrs
import numpy as np

from golaykit import GolaykitError, write_wav
from golaykit.toolkit import (
    Array,
    FloatArray,
    as_path,
    atomic_file,
    brief,
    located_at,
    needing_extras,
)

FORMAT = "golaykit-measurement"
FORMAT_VERSION = 1
PICTURES = ("png", "svg", "pdf")
FILE_FORMATS = ("npy", "mat", "wav", *PICTURES)


@attrs.frozen
class Receiver:
    """What was found in one channel of a recording.

    Attributes
    ----------
    file : str
    channel : int
        Counted from 0 in that file.
    latency_samples : int
        The sample of the recording at which the first echo of the first burst begins. Here and
        below, samples are counted at the rate that was played.
    first_tap_sample : float
        The position in the recording that tap 0 stands for.
    drift_ppm : float
        Positive if the recorder's clock is faster, so that the recording has more samples.
    carrier_offset_hz : float or None
        Positive if the signal was recorded too high in frequency. None if there is an offset
        and the sample rate is unknown.
    snr_db : float
        The mean power of the signal over that of all the rest, in the recording.
    dynamic_range_db : float
        The highest tap of the summed correlation over its noise, after averaging.

    Examples
    --------
    >>> import golaykit
    >>> sink = {"plugin": "wav", "path": "play.wav"}
    >>> config = {"golay": {"length": 64}, "code": {"kind": "css"}, "sink": [sink]}
    >>> run = golaykit.run(config | {"waveform": {"guard": 16}})
    >>> golaykit.measure(run.record, run.files[0]).receivers[0].latency_samples
    0
    """

    file: str
    channel: int
    latency_samples: int
    first_tap_sample: float
    drift_ppm: float
    carrier_offset_hz: float | None
    snr_db: float
    dynamic_range_db: float


@attrs.frozen(eq=False)
class Measurement:
    """The result of `measure`.

    Attributes
    ----------
    response : ndarray, shape (receivers, transmitters, taps)
        Real or complex, as the recordings are.
    sample_rate : float or None
        In hertz.
    rows : tuple of int
        The row of the code that each transmitter sent.
    repeats : int
        How many repeats were averaged.
    latency_samples, drift_ppm, carrier_offset_hz
        As in `Receiver`, for the first arrival in the first recording.
    snr_db : float
        The lowest of all receivers.
    receivers : tuple of Receiver
    warnings : tuple of str
        What was taken off the recording, and reasons to look twice at the result.

    Examples
    --------
    >>> import golaykit
    >>> sink = {"plugin": "wav", "path": "play.wav"}
    >>> config = {"golay": {"length": 64}, "code": {"kind": "css"}, "sink": [sink]}
    >>> run = golaykit.run(config | {"waveform": {"guard": 16}})
    >>> result = golaykit.measure(run.record, run.files[0], taps=8)
    >>> result.response.shape, result.drift_ppm
    ((1, 1, 8), 0.0)
    """

    response: Array = attrs.field(repr=lambda array: f"<array {array.shape}>")
    sample_rate: float | None
    rows: tuple[int, ...]
    repeats: int
    latency_samples: int
    drift_ppm: float
    carrier_offset_hz: float | None
    snr_db: float
    receivers: tuple[Receiver, ...] = attrs.field(repr=False)
    warnings: tuple[str, ...]

    @property
    def delay_s(self) -> FloatArray:
        """The time of each tap after tap 0, in seconds; in samples if the rate is unknown."""
        return np.arange(self.response.shape[-1]) / (self.sample_rate or 1.0)

    @property
    def wav_gain(self) -> float:
        """The power of two by which a WAV file is scaled so that it stays within full scale."""
        peak = float(np.abs(self.response).max())
        return 1.0 if peak <= 1 + 1e-8 else 2.0 ** -math.ceil(math.log2(peak))

    def save(self, file: str | os.PathLike[str] | BinaryIO, file_format: str | None = None) -> None:
        """Write the response. A path is written whole or not at all.

        Parameters
        ----------
        file : path or binary file
        file_format : {"npy", "mat", "wav", "png", "svg", "pdf"}, optional
            By default, the suffix of the file's name.

        Examples
        --------
        >>> import golaykit
        >>> sink = {"plugin": "wav", "path": "play.wav"}
        >>> config = {"golay": {"length": 64}, "code": {"kind": "css"}, "sink": [sink]}
        >>> run = golaykit.run(config | {"waveform": {"guard": 16}})
        >>> golaykit.measure(run.record, run.files[0], taps=8).save("response.npy")
        >>> np.load("response.npy").shape
        (1, 1, 8)
        """
        if hasattr(file, "write"):
            self._write(file, file_format or format_of(Path(str(getattr(file, "name", "")))))  # type: ignore[arg-type]
            return
        path = as_path(file, "file")
        with located_at(file=str(path)), atomic_file(path) as stream:
            self._write(stream, file_format or format_of(path))

    def _write(self, stream: BinaryIO, file_format: str) -> None:
        if file_format == "npy":
            np.lib.format.write_array(stream, self.response)
        elif file_format == "mat":
            _write_mat(self, stream)
        elif file_format == "wav":
            _write_wav(self, stream)
        elif file_format in PICTURES:
            _write_picture(self, stream, file_format)
        else:
            cause = f"must be one of {', '.join(FILE_FORMATS)}, not {brief(file_format)}"
            raise GolaykitError(cause, key="file_format")


def format_of(path: Path) -> str:
    """The format that a path's suffix asks for, if it can be written here."""
    name = path.suffix.lower()[1:]
    if name not in FILE_FORMATS:
        suffixes = ", ".join(f".{known}" for known in FILE_FORMATS)
        raise GolaykitError(f"the name must end in one of {suffixes}", file=str(path))
    if name in PICTURES:
        with needing_extras():
            import matplotlib  # noqa: F401
    return name


def summary(result: Measurement) -> dict[str, Any]:
    """All but the response, as JSON values."""
    facts = attrs.asdict(result, filter=lambda field, _: field.name != "response")
    head = {"format": FORMAT, "format_version": FORMAT_VERSION, "shape": result.response.shape}
    return head | facts


def _write_mat(result: Measurement, stream: BinaryIO) -> None:
    import io

    import scipy.io

    variables: dict[str, Any] = {
        "response": result.response,
        "sample_rate": result.sample_rate or np.nan,
        "rows": np.array(result.rows, float),
        "format_version": float(FORMAT_VERSION),
    }
    for field in attrs.fields(Receiver)[1:]:
        values = [getattr(receiver, field.name) for receiver in result.receivers]
        variables[field.name] = np.array(values, float)
    content = io.BytesIO()
    scipy.io.savemat(content, variables)
    # scipy puts the time in the header, which would change the file on every run.
    stream.write(b"MATLAB 5.0 MAT-file, written by golaykit".ljust(116))
    stream.write(content.getbuffer()[116:])


def _write_wav(result: Measurement, stream: BinaryIO) -> None:
    if result.response.dtype.kind == "c":
        raise GolaykitError("a WAV file cannot hold a complex response; use .npy or .mat")
    if result.sample_rate is None:
        raise GolaykitError("a WAV file needs the sample rate; give it with --sample-rate")
    receivers, transmitters, taps = result.response.shape
    channels = result.response.reshape(-1, taps) * result.wav_gain
    comment = (
        f"{FORMAT} format={FORMAT_VERSION} receivers={receivers} transmitters={transmitters} "
        f"gain={result.wav_gain!r}"
    )
    shape = (len(channels), taps)
    write_wav(stream, [channels], shape, result.sample_rate, "float32", comment=comment)


def _write_picture(result: Measurement, stream: BinaryIO, file_format: str) -> None:
    from golaykit_tools import plot

    with needing_extras():
        from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 9), layout="constrained")
    upper, middle, lower = figure.subplots(3)
    middle.sharex(upper)
    is_complex = result.response.dtype.kind == "c"
    plot.response(result, upper, scale="magnitude" if is_complex else "signed").set_xlabel("")
    plot.response(result, middle, scale="db").set_title("")
    plot.frequency_response(result, lower)
    plot.save(upper, stream, file_format)
