"""Pictures of autocorrelations and cross-correlations."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from golaykit import Code
from golaykit_tools.plot import _curves
from golaykit_tools.plot._canvas import MEMBERS_DRAWN, Range, Scale, Scene, View, axes_or_new

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ROWS_CROSSED = 32
_MEMBER_POINTS = 161


def correlation(
    code: Code,
    ax: Axes | None = None,
    *,
    row: int = 0,
    scale: Scale = "signed",
    x_range: Range | None = None,
    y_range: Range | None = None,
    floor_db: float | None = None,
) -> Axes:
    """Draw the autocorrelations of the first six members of a set, and the sum of all.

    Parameters
    ----------
    code : Code
    ax : matplotlib axes, optional
    row : int
        Which set of the code.
    scale : {"signed", "magnitude", "db"}
        "signed" draws the real part, which shows how the members cancel.
    x_range : (float, float), optional
        Shifts, in chips.
    y_range : (float, float), optional
        Without it, the axis has a square-root scale that shows the peak and the side lobes.
    floor_db : float, optional
        The lowest level of the dB scale.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> import golaykit
    >>> axes = golaykit.plot.correlation(golaykit.build({"golay": {"length": 2}}))
    >>> [(line.get_ydata().round() + 0).tolist() for line in axes.lines]
    [[1.0, 2.0, 1.0], [-1.0, 2.0, -1.0], [0.0, 4.0, 0.0]]
    """
    scene, view = Scene(code, row), View(scale, x_range, y_range, floor_db)
    axes, part = axes_or_new(ax), view.part(-scene.reach, 1, 2 * scene.reach + 1)
    members = _curves.autocorrelations(scene.symbols(), scene.periodic)[:, part]
    shifts, has_sum = np.arange(part.start, part.stop) - scene.reach, len(members) > 1
    has_sum &= not scene.periodic
    peak = code.length * (len(members) if has_sum else 1)
    floor = max(-120, -10 * math.ceil(2 * math.log10(peak) + 1))
    drawn = view.shown(members[:MEMBERS_DRAWN], peak, floor)
    marker = "." if len(shifts) < 40 else ""
    # All members are thinned at the same shifts, so that a pair's curves stay mirror images.
    together = _curves.peak_places(np.abs(drawn).max(axis=0), _MEMBER_POINTS)
    for member, curve in enumerate(drawn):
        places = together if scale == "signed" else _curves.peak_places(curve, _MEMBER_POINTS)
        # The magnitudes of a pair are equal, so each line lets the one before show through.
        width = 0.9 if scale == "signed" or len(drawn) != 2 else (2.2, 0.7)[member]
        axes.plot(shifts[places], curve[places], marker=marker, lw=width, label=scene.name(member))
    if has_sum:
        total = members.sum(axis=0)
        places = _curves.peak_places(np.abs(total))
        label = "sum of both" if len(members) == 2 else f"sum of all {len(members)}"
        if len(members) < scene.whole.grid[1]:
            label = f"sum of the selected {len(members)}"
        curve = view.shown(total[places], peak, floor)
        axes.plot(shifts[places], curve, "k", marker=marker, lw=1.5, label=label)
    if code.claim is not None and code.claim.zone is not None and len(code.shape) > 1:
        zone = code.claim.zone
        axes.axvspan(-zone, zone, color="0.9", zorder=0, label=f"zone, up to {zone:,}")
    signed = "value" if code.q == 2 else "real part"
    label = {"signed": signed, "magnitude": "magnitude", "db": "dB relative to the peak"}[scale]
    if scale != "db" and y_range is None:
        _square_root_scale(axes)
        label += " (square-root scale)"
    title = "Periodic autocorrelations" if scene.periodic else "Autocorrelations"
    axes.set(title=scene.title(title), xlabel="shift", ylabel=label)
    axes.legend(fontsize="small", loc="upper right")
    return view.limit(axes)


def _square_root_scale(axes: Axes) -> None:
    values = np.concatenate([np.asarray(line.get_ydata()) for line in axes.lines])
    bottom, top = min(float(values.min()), 0), max(float(np.abs(values).max()), 1)
    axes.set_yscale(
        "function", functions=(lambda y: np.sign(y) * np.sqrt(np.abs(y)), lambda y: y * np.abs(y))
    )
    ticks = {round(float(f"{top * share**2:.1g}")) for share in (0, 0.15, 0.35, 0.65)}
    axes.set_yticks(sorted(ticks | {-tick for tick in ticks if tick} | {round(top)}))
    axes.set_ylim(1.3 * bottom - 0.001 * top, 1.1 * top)
    axes.yaxis.set_major_formatter("{x:,.10g}")


def cross_correlation(
    code: Code,
    ax: Axes | None = None,
    *,
    scale: Scale = "magnitude",
    floor_db: float | None = None,
) -> Axes:
    """Draw the largest summed cross-correlation of each two rows, as a table of colours.

    For a single set it compares the members. It takes the first 32, or fewer if they are long.

    Parameters
    ----------
    code : Code
    ax : matplotlib axes, optional
    scale : {"magnitude", "db"}
    floor_db : float, optional
        The lowest level of the dB scale; by default -60.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> import golaykit
    >>> axes = golaykit.plot.cross_correlation(golaykit.build({"golay": {"length": 10}}))
    >>> axes.images[0].get_array().round(6).tolist()
    [[1.0, 0.0], [0.0, 1.0]]
    """
    scene, view, axes = Scene(code), View(scale, None, None, floor_db), axes_or_new(ax)
    rows, members, length = code.grid
    by_rows = rows > 1
    size = members * length if by_rows else length
    # The work grows with the square of the number of rows.
    count = min(rows if by_rows else members, _ROWS_CROSSED, max(2, math.isqrt(2**28 // size)))
    sets = scene.symbols(range(count)) if by_rows else scene.symbols()[:count, None]
    peaks = view.shown(_curves.cross_peaks(sets, scene.periodic) / size, 1, -60)
    low, high = (view.floor(-60), 0) if scale == "db" else (0, 1)
    image = axes.imshow(peaks, cmap="Blues", vmin=low, vmax=high)
    label = "largest magnitude over all shifts / peak" + (" (dB)" if scale == "db" else "")
    axes.figure.colorbar(image, ax=axes, label=label)
    if count <= 8:
        for (a, b), peak in np.ndenumerate(peaks):
            text = f"{round(peak, 2) + 0:g}"
            if scale == "db":
                text = f"{'≤' * int(peak <= low + 1e-6)}{round(peak)}"
            color = "w" if peak > low + 0.6 * (high - low) else "k"
            axes.text(b, a, text, ha="center", va="center", color=color)
    ticks = range(0, count, -(-count // 8))
    names = [str(scene.number(i, 0)[0] if by_rows else scene.number(0, i)[1]) for i in ticks]
    axes.set_xticks(ticks, names)
    axes.set_yticks(ticks, names)
    what = "row" if by_rows else "member"
    title = "Summed cross-correlations of rows" if by_rows else "Cross-correlations of members"
    axes.set(title=title, xlabel=what, ylabel=what)
    return axes
