"""The pictures of a measured response, over time and over frequency."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array, brief
from golaykit_tools.plot import _curves
from golaykit_tools.plot._canvas import Range, Scale, View, axes_or_new, delay_axis

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _Measured(Protocol):
    """What is drawn of a `golaykit.Measurement`. That class draws itself with this module."""

    @property
    def response(self) -> Array: ...
    @property
    def delay_s(self) -> Array: ...
    @property
    def sample_rate(self) -> float | None: ...
    @property
    def rows(self) -> Sequence[int]: ...
    @property
    def receivers(self) -> Sequence[Any]: ...


_PATHS_DRAWN = 16
_LIGHT = 299_792_458
# A spectrum is drawn through at least so many points, and down to so far below its top.
_FEWEST_POINTS, _DEPTH_DB = 1024, 60


def response(
    measurement: _Measured,
    ax: Axes | None = None,
    *,
    scale: Scale = "db",
    x_range: Range | None = None,
    y_range: Range | None = None,
    floor_db: float | None = None,
    speed: float | None = None,
) -> Axes:
    """Draw the responses of a measurement; if there are more than 16, the strongest.

    Parameters
    ----------
    measurement : Measurement
    ax : matplotlib axes, optional
    scale : {"db", "magnitude", "signed"}
        0 dB is a gain of 1. "signed" draws the real part.
    x_range : (float, float), optional
        Delays after tap 0, in seconds; in samples if the sample rate is unknown.
    y_range : (float, float), optional
    floor_db : float, optional
        The lowest level of the dB scale; by default a little below the noise.
    speed : float, optional
        Of the wave, in metres a second. With it, x is the distance of an echo in metres, which is
        half of its path.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> import golaykit
    >>> sink = {"plugin": "wav", "path": "play.wav"}
    >>> config = {"golay": {"length": 64}, "code": {"kind": "css"}, "sink": [sink]}
    >>> run = golaykit.run(config | {"waveform": {"guard": 16}})
    >>> golaykit.plot.response(golaykit.measure(run.record, run.files[0])).get_title()
    'Impulse response'
    """
    if getattr(getattr(measurement, "response", None), "ndim", 0) != 3:
        cause = f"must be the result of golaykit.measure, not {brief(measurement)}"
        if hasattr(measurement, "delay_s"):
            cause = "holds a response for each repeat or Doppler shift; plot.image draws those"
        raise GolaykitError(cause, key="measurement")
    view, axes = View(scale, x_range, y_range, floor_db), axes_or_new(ax)
    floor = floor_of(measurement)
    responses, along = measurement.response, delay_axis(measurement.sample_rate, speed)
    part = view.part(0, along.step, responses.shape[-1])
    delays, peaks = along.step * np.arange(part.start, part.stop), np.abs(responses).max(axis=-1)
    paths = _strongest(peaks)
    for number, (receiver, transmitter) in enumerate(paths):
        curve = view.shown(responses[receiver, transmitter, part], 1, floor)
        places = _curves.peak_places(curve)
        if scale == "signed":
            places = np.union1d(places, _curves.peak_places(-curve))
        label = f"tx {measurement.rows[transmitter]} to rx {receiver}"
        axes.plot(delays[places], curve[places], _style(number), lw=0.8, label=label)
    if len(paths) > 1:
        axes.legend(fontsize="x-small", loc="upper right", ncols=-(-len(paths) // 4))
    along.label(axes.xaxis)
    signed = "real part" if responses.dtype.kind == "c" else "gain"
    some = f", the {len(paths)} strongest of {peaks.size}" if len(paths) < peaks.size else ""
    axes.set(title="Impulse response" + some)
    axes.set(ylabel={"db": "gain (dB)", "magnitude": "magnitude", "signed": signed}[scale])
    axes.grid(alpha=0.3)
    return view.limit(axes)


def floor_of(measurement: _Measured) -> float:
    """A level in dB a little below the noise."""
    depth = min(max(each.dynamic_range_db for each in measurement.receivers) + 15, 120)
    return 10 * math.floor((20 * math.log10(np.abs(measurement.response).max()) - depth) / 10)


def otdr(measurement: _Measured, axes: Axes, speed: float) -> Axes:
    """Draw 5 log10 of the response over kilometres.

    The light goes there and back, so a slope or a step then reads as the loss in one direction.
    """
    gains, along = np.abs(measurement.response), delay_axis(measurement.sample_rate, speed)
    lowest = 10 ** ((floor_of(measurement)) / 20)
    paths = _strongest(gains.max(axis=-1))
    for number, path in enumerate(paths):
        curve = 5 * np.log10(np.maximum(gains[path], lowest))
        places = np.union1d(_curves.peak_places(curve), _curves.peak_places(-curve))
        kilometres, label = along.step * places / 1000, f"rx {path[0]}"
        axes.plot(kilometres, curve[places], _style(number), lw=0.8, label=label)
    if len(paths) > 1:
        axes.legend(fontsize="x-small", loc="upper right")
    title = f"OTDR trace, for a group index of {_LIGHT / speed:.4f}"
    axes.set(title=title, xlabel="distance (km)", ylabel="level (dB, 5 log)", xmargin=0)
    axes.grid(alpha=0.3)
    return axes


def frequency_response(measurement: _Measured, axes: Axes) -> None:
    """Draw the gain of the paths that `response` draws. For real ones the axis is logarithmic."""
    from matplotlib.ticker import EngFormatter

    responses, rate = measurement.response, measurement.sample_rate
    size, is_real = max(2 * responses.shape[-1], _FEWEST_POINTS), responses.dtype.kind != "c"
    frequencies = np.fft.fftshift(np.fft.fftfreq(size, 1 / (rate or 1)))
    # Below two cycles in the taps, a response says nothing.
    shown = (
        frequencies >= 2 * (rate or 1) / max(responses.shape[-1], 32) if is_real else slice(None)
    )
    top = -np.inf
    for number, path in enumerate(_strongest(np.abs(responses).max(axis=-1))):
        spectrum = np.fft.fftshift(np.fft.fft(responses[path], size))[shown]
        gains = 20 * np.log10(np.abs(spectrum) + 1e-30)
        axes.plot(frequencies[shown], gains, _style(number), lw=0.6)
        top = max(top, gains.max())
    axes.set(xscale="log" if is_real else "linear", ylim=(top - _DEPTH_DB, top + 5), xmargin=0)
    if rate:
        axes.xaxis.set_major_formatter(EngFormatter("Hz"))
    unit = "" if rate else " (cycles per sample)"
    axes.set(title="Frequency response", xlabel=f"frequency{unit}", ylabel="gain (dB)")
    axes.grid(alpha=0.3)


def _strongest(peaks: Array) -> list[tuple[int, ...]]:
    return sorted(sorted(np.ndindex(peaks.shape), key=lambda path: -peaks[path])[:_PATHS_DRAWN])


def _style(number: int) -> str:
    """There are ten colours."""
    return "-" if number < 10 else "--"
