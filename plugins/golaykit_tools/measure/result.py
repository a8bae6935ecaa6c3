"""A measured response, and the files that it can be saved as."""

from __future__ import annotations

import math
import os
from typing import Any, BinaryIO, Literal

import attrs
import numpy as np

from golaykit import GolaykitError, write_wav
from golaykit.toolkit import (
    Array,
    FloatArray,
)
from golaykit_tools.measure import saving, views
from golaykit_tools.measure.views import View
from golaykit_tools.signals import envelope

FORMAT = "golaykit-measurement"
FILE_FORMATS = ("npy", "mat", "wav", "csv", *saving.PICTURES)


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
        Real or complex, as the recordings are. With `each_repeat`, an axis of repeats comes
        first, and it has single precision if the shots have.
    sample_rate : float or None
        In hertz.
    rows : tuple of int
        The row of the code that each transmitter sent.
    repeats : int
        How many repeats were averaged, or are given one by one.
    latency_samples, drift_ppm, carrier_offset_hz
        As in `Receiver`, for the first arrival in the first recording.
    snr_db : float
        The lowest of all receivers.
    receivers : tuple of Receiver
    warnings : tuple of str
        What was taken off the recording, and reasons to look twice at the result.
    repeat_s : float or None
        With `each_repeat`, the seconds from one repeat to the next in a continuous recording.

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
    repeat_s: float | None = None

    @property
    def delay_s(self) -> FloatArray:
        """The time of each tap after tap 0, in seconds; in samples if the rate is unknown."""
        return np.arange(self.response.shape[-1]) / (self.sample_rate or 1.0)

    @property
    def wav_gain(self) -> float:
        """The power of two by which a WAV file is scaled so that it stays within full scale."""
        peak = float(np.abs(self.response).max())
        return 1.0 if peak <= 1 + 1e-8 else 2.0 ** -math.ceil(math.log2(peak))

    @property
    def envelope(self) -> FloatArray:
        """The magnitude of the response; of a real one, without its carrier."""
        return envelope(self.response)

    def save(
        self,
        file: str | os.PathLike[str] | BinaryIO,
        file_format: str | None = None,
        *,
        view: Literal["response", "envelope", "otdr", "image", "grid"] | None = None,
        speed: float | None = None,
    ) -> None:
        """Write the response. A path is written whole or not at all.

        Parameters
        ----------
        file : path or binary file
        file_format : {"npy", "mat", "wav", "csv", "png", "svg", "pdf"}, optional
            By default, the suffix of the file's name.
        view : {"response", "envelope", "otdr", "image", "grid"}, optional
            What a picture or a CSV file shows. The other formats always hold the response.
        speed : float, optional
            Of the wave, in metres a second. With it, they show the distance of each echo, which
            is half of its path.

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
        shown = View(view, speed)

        def write(stream: BinaryIO, name: str) -> None:
            if name == "npy":
                np.lib.format.write_array(stream, self.response)
            elif name == "mat":
                saving.write_mat(stream, _variables(self))
            elif name == "wav":
                _write_wav(self, stream)
            elif name == "csv":
                saving.write_csv(stream, views.columns(self, shown))
            else:
                views.draw(self, shown, stream, name)

        saving.save(file, file_format, FILE_FORMATS, write)


def summary(result: Measurement) -> dict[str, Any]:
    """All but the response, as JSON values."""
    left_out = ("response",) if result.response.ndim > 3 else ("response", "repeat_s")
    facts = attrs.asdict(result, filter=lambda field, _: field.name not in left_out)
    head = {"format": FORMAT, "format_version": _version(result), "shape": result.response.shape}
    return head | facts


def _version(result: Measurement) -> int:
    """Version 2 has an axis of repeats in front. All other results stay version 1."""
    return result.response.ndim - 2


def _variables(result: Measurement) -> dict[str, Any]:
    variables: dict[str, Any] = {
        "response": result.response,
        "sample_rate": result.sample_rate or np.nan,
        "rows": np.array(result.rows, float),
        "format_version": float(_version(result)),
    }
    if result.response.ndim > 3:
        variables["repeat_s"] = result.repeat_s or np.nan
    for field in attrs.fields(Receiver)[1:]:
        values = [getattr(receiver, field.name) for receiver in result.receivers]
        variables[field.name] = np.array(values, float)
    return variables


def _write_wav(result: Measurement, stream: BinaryIO) -> None:
    if result.response.dtype.kind == "c":
        raise GolaykitError("a WAV file cannot hold a complex response; use .npy or .mat")
    if result.response.ndim > 3:
        raise GolaykitError("a WAV file cannot hold each repeat; use .npy, .mat or .csv")
    if result.sample_rate is None:
        raise GolaykitError("a WAV file needs the sample rate; give it with --sample-rate")
    receivers, transmitters, taps = result.response.shape
    channels = result.response.reshape(-1, taps) * result.wav_gain
    comment = (
        f"{FORMAT} format=1 receivers={receivers} transmitters={transmitters} "
        f"gain={result.wav_gain!r}"
    )
    shape = (len(channels), taps)
    write_wav(stream, [channels], shape, result.sample_rate, "float32", comment=comment)
