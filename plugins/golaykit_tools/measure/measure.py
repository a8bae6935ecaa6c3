"""`measure`: the impulse response between every transmitter and receiver."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

from numpy.typing import ArrayLike

from golaykit import Code, GolaykitError, Registry
from golaykit.toolkit import ConfigLike
from golaykit_tools.measure import sources
from golaykit_tools.measure.continuous import from_recordings
from golaykit_tools.measure.rates import stated_rate
from golaykit_tools.measure.result import Measurement
from golaykit_tools.measure.sent import WaveformLike, load_sent, transmission
from golaykit_tools.measure.settings import Settings, as_names
from golaykit_tools.measure.shots.measurement import from_shots
from golaykit_tools.measure.shots.opening import open_shots


def measure(
    record: ConfigLike | Code | ArrayLike,
    recordings: Any,
    taps: int | None = None,
    *,
    axes: str | Sequence[str] | None = None,
    each_repeat: bool = False,
    waveform: WaveformLike | None = None,
    name: str | Sequence[str] = (),
    sample_format: str | None = None,
    sample_rate: float | None = None,
    channels: Sequence[int] | None = None,
    stereo_iq: bool = False,
    played: Sequence[str | os.PathLike[str]] = (),
    start: int | None = None,
    drift_ppm: float | None = None,
    max_drift_ppm: float = 200,
    carrier_offset_hz: float | None = None,
    max_carrier_offset_hz: float | None = None,
    moving: bool = False,
    separate: bool = False,
    keep_pulse: bool = False,
    registry: Registry | None = None,
) -> Measurement:
    """Find the impulse responses from recordings of the files that a run wrote.

    It finds the start, removes clock drift, carrier offset, DC and steady tones, weights down
    disturbances, and averages the repeats. A recording that is clipped, too short or without the
    signal raises `GolaykitError`. Memory does not grow with the length of a recording. With
    `axes`, it takes one trace for each trigger, and needs no search.

    Parameters
    ----------
    record : path, dict, Code or array
        The run record of what was played. Or, with `waveform`, the sequences or a file of them.
    recordings : path, binary file, Recording or array, or a list of these
        What `open_recording` reads, or .npy. Each channel is one receiver. An array is (n,) or
        has its channels on the shorter axis; integers of up to 32 bits are scaled to a full scale
        of 1, as in a file.
    taps : int, optional
        The length of each response, in samples; by default, and at most, the guard + 1. For
        shots, it is all the taps whose echoes lie whole within the traces.
    axes : str, optional
        The axes of triggered shots, such as "shot,channel,sample", in any order. `channel` may be
        absent, and `repeat` may count the sets apart. Several recordings are the first axis. They
        may also be MAT-files or CSV. A size, as in "shot,sample=4096", cuts raw samples.
    each_repeat : bool
        Give a response for each set of bursts, and not their average.
    waveform : Waveform or dict, optional
        How sequences that have no run record were sent. A dict has the keys of `Waveform`, and
        its `sample_rate` is by default that of the recordings.
    name : str or list of str, optional
        The arrays that hold the shots, if a file has several.
    sample_format : str, optional
        The format of raw files, as in `open_recording`.
    sample_rate : float, optional
        The rate of raw files and arrays, in hertz. Another rate than was played is resampled.
    channels : sequence of int, optional
        Use only these channels of each recording, counted from 0.
    stereo_iq : bool
        Take each pair of real channels as I and Q.
    played : sequence of paths, optional
        The files of the record that were sent; by default all.
    start : int, optional
        The sample at which sending began, at the played rate. Tap 0 is then at this sample.
    drift_ppm, carrier_offset_hz : float, optional
        A known value, which is then not estimated. See `Receiver` for the signs.
    max_drift_ppm, max_carrier_offset_hz : float, optional
        How far to search. By default, the offset may be up to 8 cycles in one burst; see the
        manual for very short and very long codes.
    moving : bool
        Accept a response that changes during the train, and give its average. A Thue-Morse
        train implies this.
    separate : bool
        Never align the recordings with each other, even if they seem to share a clock.
    keep_pulse : bool
        Give the matched filter's output, in which each echo has the shape of the pulse's
        autocorrelation. By default the pulse is divided out.
    registry : Registry, optional
        The plugins to use; by default the installed ones.

    Returns
    -------
    Measurement
        Its `response` has the shape (receivers, transmitters, taps), after an axis of repeats
        with `each_repeat`. Convolved with the files as they were written, it gives the recordings.

    Examples
    --------
    >>> import golaykit
    >>> import numpy as np
    >>> sink = {"plugin": "iq", "path": "tx.cf32"}
    >>> config = {"golay": {"length": 64}, "code": {"kind": "css"}, "sink": [sink]}
    >>> run = golaykit.run(config | {"waveform": {"guard": 16, "backoff_db": 6}})
    >>> channel = [0] * 100 + [1, 0, -0.5]
    >>> recording = np.convolve(np.fromfile(run.files[0], np.complex64), channel)
    >>> result = golaykit.measure(run.record, recording, taps=5)
    >>> result.latency_samples, (result.response.real.round(3) + 0).tolist()
    (100, [[[0.0, 1.0, 0.0, -0.5, 0.0]]])
    >>> shots = [[2, 3, 1], [2, -1, -1]]
    >>> golaykit.measure([[1, 1], [1, -1]], shots, axes="shot,sample").response.round(9).tolist()
    [[[2.0, 1.0]]]
    """
    settings = Settings(
        taps=taps,
        sample_rate=sample_rate,
        channels=channels,  # type: ignore[arg-type]
        stereo_iq=stereo_iq,
        played=as_names(played),
        name=as_names(name),
        start=start,
        drift_ppm=drift_ppm,
        max_drift_ppm=max_drift_ppm,
        carrier_offset_hz=carrier_offset_hz,
        max_carrier_offset_hz=max_carrier_offset_hz,
        moving=moving,
        each_repeat=each_repeat,
        separate=separate,
        keep_pulse=keep_pulse,
    )
    if axes is not None:
        shots = open_shots(record, recordings, axes, waveform, settings, sample_format, registry)
        return from_shots(*shots, settings)
    if settings.name:
        raise GolaykitError("chooses among arrays of shots, so it needs axes too", key="name")
    loaded = load_sent(record, waveform, registry)
    opened = sources.recordings_of(recordings, sample_format)
    own = stated_rate(opened, settings.sample_rate) if isinstance(loaded, Code) else None
    sent = transmission(loaded, waveform, settings.played, own)
    if isinstance(loaded, Code) and not sent.has_period:
        cause = "give --axes for triggered shots, or --guard and --repeats for one long recording"
        raise GolaykitError(f"the sequences alone do not say when each was sent; {cause}")
    return from_recordings(sent, opened, settings, sample_format)
