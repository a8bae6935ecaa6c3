"""What a picture or a table shows of a measurement."""

from __future__ import annotations

import math
from typing import Any, BinaryIO, Literal

import attrs
import numpy as np

from golaykit import GolaykitError, option
from golaykit.toolkit import Array, check_fields, limits, needing_extras

VIEWS = ("response", "envelope", "otdr", "image", "grid")
FIBRE_SPEED = 299_792_458 / 1.468
"""In metres a second, from the group index of a standard single-mode fibre."""
MAX_PANELS = 64
# The level of a tap that is exactly 0.
_LEAST_GAIN = 1e-20


@attrs.frozen
class View:
    """The arguments of `Measurement.save` that say what to show."""

    view: Literal["response", "envelope", "otdr", "image", "grid"] | None = option("")
    speed: float | None = option("", minimum=1e-3, maximum=3e8)

    def __attrs_post_init__(self) -> None:
        check_fields(self)

    @property
    def wave_speed(self) -> float | None:
        return self.speed or (FIBRE_SPEED if self.view == "otdr" else None)


def places(delay_s: Array, rate: float | None, speed: float | None) -> dict[str, Array]:
    """The columns that say where each tap lies."""
    if speed and not rate:
        raise GolaykitError("a distance needs the sample rate; give it with --sample-rate")
    found = {"delay_s" if rate else "delay_samples": delay_s}
    return found | {"distance_m": delay_s * speed / 2} if speed else found


def paths(values: Array, rows: tuple[int, ...], suffix: str = "") -> dict[str, Array]:
    """A column for each path of `values` (receivers, transmitters, ...)."""
    return {f"rx{r}_tx{rows[t]}{suffix}": values[r, t] for r, t in np.ndindex(values.shape[:2])}


def columns(result: Any, shown: View) -> dict[str, Array]:
    """The table of a `Measurement`."""
    found, values, suffix = (
        places(result.delay_s, result.sample_rate, shown.wave_speed),
        result.response,
        "",
    )
    if shown.view == "otdr":
        found["distance_km"] = found.pop("distance_m") / 1000
        values, suffix = 5 * np.log10(np.maximum(np.abs(values), _LEAST_GAIN)), "_db"
    elif shown.view in ("envelope", "image"):
        values, suffix = result.envelope, "_envelope"
    if values.ndim > 3:
        repeats = np.arange(len(values))[:, None]
        times = {"time_s": repeats * result.repeat_s} if result.repeat_s else {}
        found, values = {"repeat": repeats} | times | found, np.moveaxis(values, 0, 2)
    return found | paths(values, result.rows, suffix)


def new_figure(width: float, height: float) -> Any:
    with needing_extras():
        from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def draw(result: Any, shown: View, stream: BinaryIO, file_format: str) -> None:
    """The picture of a `Measurement`."""
    from golaykit_tools import plot

    view = shown.view or ("image" if result.response.ndim > 3 else "response")
    speed = shown.wave_speed
    if result.response.ndim > 3 and view not in ("image", "grid"):
        raise GolaykitError('each repeat is drawn only by "image" and "grid"', key="view")
    if view == "response":
        axes, middle, lower = new_figure(9, 9).subplots(3)
        middle.sharex(axes)
        scale: Any = "magnitude" if result.response.dtype.kind == "c" else "signed"
        plot.response(result, axes, scale=scale, speed=speed).set_xlabel("")
        plot.response(result, middle, scale="db", speed=speed).set_title("")
        plot.frequency_response(result, lower)
    elif view == "envelope":
        axes, lower = new_figure(9, 6.5).subplots(2, sharex=True)
        outline = attrs.evolve(result, response=result.envelope)
        plot.response(outline, axes, scale="magnitude", speed=speed)
        axes.set(title=axes.get_title().replace("Impulse response", "Envelope"), xlabel="")
        plot.response(outline, lower, scale="db", speed=speed).set_title("")
    elif view == "otdr":
        axes = plot.otdr(result, new_figure(9, 5).subplots(), speed or FIBRE_SPEED)
    elif view == "image":
        axes = plot.image(result, new_figure(8, 6).subplots(), speed=speed)
    else:
        axes = _grid(result, speed)
    plot.save(axes, stream, file_format)


def panels(receivers: int, transmitters: int) -> list[Any]:
    """Axes for each path: a row for each receiver, or a square if there is one transmitter."""
    count = receivers * transmitters
    limits.refuse_above(MAX_PANELS, count, "the number of panels", advice="choose with --channels")
    across = transmitters if transmitters > 1 else math.ceil(math.sqrt(count))
    down = -(-count // across)
    figure = new_figure(max(8, 3.2 * across), max(5, 2.3 * down))
    grid = figure.subplots(down, across, sharex=True, sharey=True, squeeze=False).ravel()
    for spare in grid[count:]:
        spare.remove()
    return list(grid[:count])


def _grid(result: Any, speed: float | None) -> Any:
    from golaykit_tools import plot

    grid = panels(*result.response.shape[-3:-1])
    for axes, (r, t) in zip(grid, np.ndindex(result.response.shape[-3:-1]), strict=True):
        path = attrs.evolve(result, response=result.response[..., r : r + 1, t : t + 1, :])
        if path.response.ndim > 3:
            plot.image(path, axes, speed=speed)
        else:
            plot.response(path, axes, speed=speed, floor_db=plot.floor_of(result))
        axes.set_title(f"tx {result.rows[t]} to rx {r}", fontsize="medium")
        axes.locator_params(axis="x", nbins=4)
        axes.label_outer()
    return grid[0]
