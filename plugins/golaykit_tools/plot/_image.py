"""Many responses as one picture: over the channels, over time, or over the Doppler shift."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array, brief
from golaykit_tools.plot._canvas import Range, Ruler, View, axes_or_new, delay_axis
from golaykit_tools.signals import envelope

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Fewer than the dots of a picture, so that the drawing loses no peak.
_MOST_CELLS = 400
# The scale ends at the median, which is noise or speckle, but it spans between so many dB.
_DEPTHS_DB = (40, 90)


def image(
    result: Any,
    ax: Axes | None = None,
    *,
    x_range: Range | None = None,
    y_range: Range | None = None,
    floor_db: float | None = None,
    speed: float | None = None,
) -> Axes:
    """Draw the envelopes of many responses side by side, in dB.

    Parameters
    ----------
    result : Measurement or DelayDoppler
        A measurement has the receivers along x and the delay downwards, for its strongest
        transmitter. With `each_repeat`, x is the time. A map has the delay along x and the Doppler
        shift along y. These two show their strongest path.
    ax : matplotlib axes, optional
    x_range, y_range : (float, float), optional
        In the units of the axes.
    floor_db : float, optional
        The lowest level; by default that of the noise. 0 dB is a gain of 1.
    speed : float, optional
        Of the wave, in metres a second. With it, a delay becomes the distance of an echo.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> import golaykit
    >>> shots = [[[2, 3, 1], [0, 1, 1]], [[2, -1, -1], [0, 1, -1]]]
    >>> result = golaykit.measure([[1, 1], [1, -1]], shots, axes="shot,channel,sample")
    >>> golaykit.plot.image(result).get_xlabel()
    'receiver'
    """
    if not hasattr(result, "rows"):
        cause = f"must be the result of measure or delay_doppler, not {brief(result)}"
        raise GolaykitError(cause, key="result")
    view, is_map = View("db", x_range, y_range, floor_db), hasattr(result, "doppler_hz")
    delay, axes = delay_axis(result.sample_rate, speed), axes_or_new(ax)
    if is_map:
        title, values = _strongest_path("Delay and Doppler", result.values, result.rows)
        first, second = result.doppler_hz[:2]
        x, y, levels = delay, Ruler(second - first, "Doppler shift", "Hz", first), np.abs(values)
    elif result.response.ndim > 3:
        over_time = np.moveaxis(result.response, 0, 2)
        title, values = _strongest_path("Envelope over time", over_time, result.rows)
        x = Ruler(result.repeat_s, "time", "s") if result.repeat_s else Ruler(1, "repeat")
        y, levels = delay, envelope(values).T
    else:
        sender = int(np.abs(result.response).max(axis=(0, 2)).argmax())
        title = "Envelope" + f", from tx {result.rows[sender]}" * (len(result.rows) > 1)
        x, y, levels = Ruler(1, "receiver"), delay, envelope(result.response[:, sender]).T
    levels, bottom_and_top = _thinned(levels, y, View("db", y_range, None, None))
    levels, left_and_right = _thinned(levels.T, x, view)
    top = 20 * math.log10(max(levels.max(), np.finfo(float).tiny))
    depth = np.clip(top - 20 * math.log10(np.median(levels) or np.finfo(float).tiny), *_DEPTHS_DB)
    floor = min(view.floor(top - depth), top - 1)
    drawn = axes.imshow(
        20 * np.log10(np.maximum(levels.T, 10 ** (floor / 20), dtype=float)),
        "magma" if is_map else "gray",
        aspect="auto",
        interpolation="nearest",
        origin="lower",
        extent=(*left_and_right, *bottom_and_top),
        vmin=floor,
    )
    axes.figure.colorbar(drawn, ax=axes, label="gain (dB)")
    x.label(axes.xaxis)
    y.label(axes.yaxis)
    view.limit(axes).set_title(title)
    axes.yaxis.set_inverted(not is_map)
    return axes


def _strongest_path(title: str, values: Array, rows: tuple[int, ...]) -> tuple[str, Array]:
    paths = list(np.ndindex(values.shape[:2]))
    receiver, sender = max(paths, key=lambda path: np.abs(values[path]).max())
    which = f", tx {rows[sender]} to rx {receiver}, the strongest of {len(paths)} paths"
    return title + which * (len(paths) > 1), values[receiver, sender]


def _thinned(levels: Array, ruler: Ruler, view: View) -> tuple[Array, Range]:
    """The peaks of each few rows within the view's x range, and their outer edges."""
    part = view.part(ruler.first, ruler.step, len(levels))
    width = -(-(part.stop - part.start) // _MOST_CELLS)
    peaks = np.maximum.reduceat(levels[part], np.arange(0, part.stop - part.start, width))
    low = ruler.first + (part.start - 0.5) * ruler.step
    return peaks, (low, low + len(peaks) * width * ruler.step)
