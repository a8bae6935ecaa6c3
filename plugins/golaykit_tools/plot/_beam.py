"""The power patterns of arrays, as the weights of an antenna panel."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np

from golaykit import Claim, Code, GolaykitError, option
from golaykit.toolkit import Array, FloatArray, brief, check_fields, limits
from golaykit_tools.plot._canvas import Range, Scene, View, axes_or_new
from golaykit_tools.signals import phasors, power

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MAX_SIDE = 512
_MEMBERS_DRAWN = 4
# Directions along each axis: four for each lobe at half a wavelength, between these two counts.
_FOR_EACH_ELEMENT, _FEWEST, _MOST = 8, 181, 721
_FLOOR_DB = -20


@attrs.frozen
class _Panel:
    spacing: float | tuple[float, float] = option("")

    def __attrs_post_init__(self) -> None:
        check_fields(self)
        if not 0 < np.min(self.spacing) <= np.max(self.spacing) <= 100:
            cause = f"must be above 0 and up to 100 wavelengths, not {brief(self.spacing)}"
            raise GolaykitError(cause, key="spacing")


def beam(
    code: Code,
    ax: Axes | None = None,
    *,
    spacing: float | Sequence[float] = 0.5,
    row: int = 0,
    x_range: Range | None = None,
    y_range: Range | None = None,
    floor_db: float | None = None,
) -> Axes:
    """Draw the power pattern of each member of a set of arrays, and of their sum.

    Each member weights a flat panel of isotropic elements. Its rows lie one above another, row 0
    lowest, and its columns run to the side of positive azimuth. A sequence is one row. 0 dB is the
    gain of one element. The title gives the ripple of the sum over the directions that are drawn.

    Parameters
    ----------
    code : Code
    ax : matplotlib axes, optional
        The panels are drawn inside it, side by side: up to four members, and the sum of all.
    spacing : float or (float, float)
        Between two elements, in wavelengths; or the vertical and the horizontal one.
    row : int
        Which set of the code.
    x_range, y_range : (float, float), optional
        The azimuths and the elevations, in degrees; by default from -90 to 90.
    floor_db : float, optional
        The lowest level of the scale; by default -20.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> import golaykit
    >>> pair = golaykit.build(golaykit.design(2, (12, 8)).config)
    >>> golaykit.plot.beam(pair).get_title()
    'Power patterns of 12 x 8 elements; ripple of the sum 0.000 dB'
    """
    scene, view = Scene(code, row), View("db", x_range, y_range, floor_db)
    steps = np.broadcast_to(_Panel(spacing).spacing, 2)  # type: ignore[arg-type]
    sides = (scene.whole.claim or Claim()).array or (1, code.length)
    if len(sides) != 2:
        raise GolaykitError(f"a panel has two axes, and these arrays have {len(sides)}", key="code")
    limits.refuse_above(MAX_SIDE, max(sides), "a side of the panel to draw")
    count = np.clip(round(_FOR_EACH_ELEMENT * max(sides * steps)) | 1, _FEWEST, _MOST)
    spans = (view.x_range or (-90, 90), view.y_range or (-90, 90))
    azimuths, elevations = (np.linspace(span[0], span[1], int(count)) for span in spans)
    patterns = _patterns(scene.symbols().reshape(-1, *sides), steps, azimuths, elevations)
    total = np.maximum(patterns.mean(axis=0), np.finfo(float).tiny)
    shown = {scene.name(m): each for m, each in enumerate(patterns[:_MEMBERS_DRAWN])} | {
        "sum": total
    }
    axes, floor = axes_or_new(ax), view.floor(_FLOOR_DB)
    top, width = 10 * np.log10(max(each.max() for each in shown.values())), 0.95 / len(shown)
    for number, (name, pattern) in enumerate(shown.items()):
        panel = axes.inset_axes((number * width, 0, 0.93 * width, 0.9))
        drawn = panel.imshow(
            10 * np.log10(np.maximum(pattern, 10 ** (floor / 10))),
            "magma",
            aspect="auto",
            origin="lower",
            extent=(azimuths[0], azimuths[-1], elevations[0], elevations[-1]),
            vmin=floor,
            vmax=max(top, floor + 1),
        )
        panel.set(
            title=name, xlabel="azimuth (degrees)", ylabel="elevation (degrees)" * (not number)
        )
        panel.tick_params(labelleft=not number)
    axes.figure.colorbar(drawn, cax=axes.inset_axes((0.96, 0, 0.015, 0.9)), label="gain (dB)")
    axes.set_axis_off()
    ripple = 10 * np.log10(total.max() / total.min())
    words = f"{ripple:.3f} dB" if ripple < -floor else f"above {-floor:g} dB"
    axes.set_title(
        scene.title(f"Power patterns of {sides[0]} x {sides[1]} elements")
        + f"; ripple of the sum {words}"
    )
    return axes


def _patterns(weights: Array, steps: Array, azimuths: Array, elevations: Array) -> FloatArray:
    """(members, elevations, azimuths), each with the mean 1 over all phase steps."""
    members, rows, columns = weights.shape
    patterns = np.empty((members, len(elevations), len(azimuths)))
    for place, elevation in enumerate(np.radians(elevations)):
        line = phasors(steps[0] * np.sin(elevation) * np.arange(rows)) @ weights
        across = steps[1] * np.cos(elevation) * np.sin(np.radians(azimuths))
        patterns[:, place] = power(np.polynomial.polynomial.polyval(phasors(across), line.T))
    return patterns / (rows * columns)
