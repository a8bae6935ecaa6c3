"""The panels of `plot` and `report`, drawn by `golaykit.plot`."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import golaykit
from golaykit_plugins.sinks._shared import caveat, whole_claim

if TYPE_CHECKING:
    from matplotlib.axes import Axes

VIEWS = ("correlation", "cross", "envelope", "ambiguity")


def views_of(code: golaykit.Code) -> Sequence[str]:
    """All the pictures of a code. Arrays with two axes have one, their beam."""
    return ["beam"] if len(whole_claim(code).array or ()) == 2 else VIEWS


def draw(
    code: golaykit.Code,
    target: golaykit.Target,
    views: Sequence[str],
    title: str | None = None,
    **options: Any,
) -> "Axes":
    """One panel, or four in a square. Gives the axes of the first."""
    from matplotlib.figure import Figure

    side = 1 if len(views) == 1 else 2
    size = (12.8, 4.6) if "beam" in views else (6.4 * side, 4.2 * side)
    figure = Figure(figsize=size, layout="constrained")
    # A unipolar train is received as the bipolar code, which is what the panel then shows.
    waveform = None if target.waveform is None or target.waveform.unipolar else target.waveform
    for number, view in enumerate(views, 1):
        axes = figure.add_subplot(side, side, number)
        if view == "correlation":
            golaykit.plot.correlation(code, axes, **options)
        elif view == "beam":
            golaykit.plot.beam(code, axes, **options)
        elif view == "cross":
            golaykit.plot.cross_correlation(code, axes, **options)
        elif view == "envelope":
            golaykit.plot.envelope(code, axes, **options)
        else:
            golaykit.plot.ambiguity(code, axes, waveform=waveform, **options)
    if title := "; ".join(filter(None, [title, caveat(code)])):
        figure.suptitle(title, parse_math=False)
    return figure.axes[0]
