"""The picture of the OFDM envelope."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
import scipy.fft

from golaykit import Code, GolaykitError
from golaykit.toolkit import Array
from golaykit_tools.plot import _curves
from golaykit_tools.plot._canvas import MEMBERS_DRAWN, Range, Scale, Scene, View, axes_or_new

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The power rises and falls about once for each subcarrier. These count such swings.
_SWINGS_IN_A_ZOOM = 24
_SWINGS_DRAWN_WHOLE = 64
_SWINGS_RESOLVED = 256


def envelope(
    code: Code,
    ax: Axes | None = None,
    *,
    row: int = 0,
    scale: Scale = "magnitude",
    x_range: Range | None = None,
    y_range: Range | None = None,
    floor_db: float | None = None,
) -> Axes:
    """Draw the power of the OFDM symbol that each of the first six members of a set modulates.

    Parameters
    ----------
    code : Code
    ax : matplotlib axes, optional
    row : int
        Which set of the code.
    scale : {"magnitude", "db"}
        The power over the mean power, as a ratio or in dB.
    x_range : (float, float), optional
        Times from 0 to 1, in symbol periods. For a length above 64, the default is a short
        time around the highest peak. A range too long to resolve shows the local peaks.
    y_range : (float, float), optional
    floor_db : float, optional
        The lowest level of the dB scale; by default -20.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> import golaykit
    >>> axes = golaykit.plot.envelope(golaykit.build({"golay": {"length": 1000}}))
    >>> axes.get_title()
    'OFDM envelope near its highest peak, row 0'
    """
    scene, view = Scene(code, row), View(scale, x_range, y_range, floor_db)
    members, title = scene.symbols()[:MEMBERS_DRAWN], "OFDM envelope"
    start, stop = view.x_range or (0.0, 1.0)
    if start < 0 or stop > 1:
        raise GolaykitError("must lie within one symbol period, from 0 to 1", key="x_range")
    if x_range is None and code.length > _SWINGS_DRAWN_WHOLE:
        start, stop = _around_peak(members)
        title += " near its highest peak"
    resolved = (stop - start) * code.length <= _SWINGS_RESOLVED
    axes = axes_or_new(ax)
    for number, member in enumerate(members):
        if resolved:
            times = np.linspace(start, stop, 2 * _curves.POINTS)
            power = _curves.envelope_between(member, start, stop, len(times))
        else:
            times, power = _local_peaks(member, start, stop)
        curve = view.shown(np.sqrt(power), 1, -20) if scale == "db" else power
        axes.plot(times, curve, lw=0.9, alpha=0.85, label=scene.name(number))
    if bound := code.pmepr_bound:
        level = 10 * math.log10(bound) if scale == "db" else bound
        axes.axhline(level, color="k", ls="--", lw=1.2)
        text = f" bound: {level:.2f} dB" if scale == "db" else f" bound: {bound}"
        axes.annotate(text, (0, level), (0, 3), axes.get_yaxis_transform(), "offset points")
        axes.set_ylim(top=level + 3 if scale == "db" else 1.15 * level)
    axes.set_ylim(bottom=view.floor(-20) if scale == "db" else 0)
    axes.set(xlim=(start, stop), xlabel="time / symbol period")
    axes.set(title=scene.title(title if resolved else "Local peaks of the OFDM envelope"))
    axes.set(ylabel="power / mean power" + (" (dB)" if scale == "db" else ""))
    axes.locator_params(axis="x", nbins=6)
    return view.limit(axes)


def _around_peak(members: Array) -> tuple[float, float]:
    size = scipy.fft.next_fast_len(members.shape[1])
    peaks = np.max([_curves.envelope(member, size) for member in members], axis=0)
    span = _SWINGS_IN_A_ZOOM / members.shape[1]
    start = float(np.clip(peaks.argmax() / size - span / 2, 0, 1 - span))
    return start, min(start + span, 1.0)


def _local_peaks(member: Array, start: float, stop: float) -> tuple[Array, Array]:
    size = scipy.fft.next_fast_len(len(member))
    first = math.floor(start * size)
    peaks = _curves.envelope(member, size)[first : math.ceil(stop * size)]
    places = _curves.peak_places(peaks, min(200, len(peaks) // 4))
    return (first + places + 0.5) / size, peaks[places]
