"""The picture of the ambiguity function."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from golaykit import Code, Waveform
from golaykit.toolkit import Array, Correlations
from golaykit_tools.plot import _curves
from golaykit_tools.plot._canvas import Range, Scale, Scene, View, axes_or_new
from golaykit_tools.signals import Surface, phasors

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLUMNS = 301


class _Cuts(NamedTuple):
    """The function at each Doppler shift, for delays of -reach to reach steps."""

    values: Iterator[Array]
    dopplers: Array
    reach: int
    delay_step: float
    peak_width: int
    labels: tuple[str, str]


def ambiguity(
    code: Code,
    ax: Axes | None = None,
    *,
    waveform: Waveform | None = None,
    row: int = 0,
    scale: Scale = "db",
    x_range: Range | None = None,
    y_range: Range | None = None,
    floor_db: float | None = None,
) -> Axes:
    """Draw the ambiguity function of the train that sends one set of a code.

    Parameters
    ----------
    code : Code
    ax : matplotlib axes, optional
    waveform : Waveform, optional
        With it, the picture is that of `golaykit.ambiguity`, in seconds and hertz. Without it,
        each member is sent once, and Doppler is a phase step from one member to the next.
    row : int
        Which set of the code.
    scale : {"db", "magnitude", "signed"}
    x_range, y_range : (float, float), optional
        The delays and the Doppler shifts, in the units of the axes.
    floor_db : float, optional
        The lowest level of the dB scale. By default it follows the side lobes, however low.

    Returns
    -------
    matplotlib axes

    Examples
    --------
    >>> import golaykit
    >>> train = golaykit.Waveform(sample_rate=1e8, guard=9936, repeats=8, order="thue-morse")
    >>> pair = golaykit.build({"golay": {"length": 64}})
    >>> golaykit.plot.ambiguity(pair, waveform=train, y_range=(-100, 100)).get_ylabel()
    'Doppler shift (Hz)'
    """
    scene, view = Scene(code, row), View(scale, x_range, y_range, floor_db)
    if waveform is not None:
        cuts = _of_train(Surface(code, waveform, row), view)
    elif code.grid[1] > 1 and not scene.periodic:
        cuts = _of_members(scene, view)
    else:
        cuts = _of_one_member(scene, view)
    axes = axes_or_new(ax)
    part = view.part(-cuts.reach * cuts.delay_step, cuts.delay_step, 2 * cuts.reach + 1)
    delays = np.arange(part.start, part.stop) - cuts.reach
    off_peak = np.abs(delays) >= cuts.peak_width
    lines, side_lobes = [], []
    for cut in cuts.values:
        magnitudes = np.abs(cut[part])
        lines.append(cut[part][_curves.peak_places(magnitudes, _COLUMNS)])
        side_lobes.append(magnitudes.max(where=off_peak, initial=1e-7))
    floor = view.floor(10 * math.floor(2 * math.log10(np.median(side_lobes))) - 30)
    shown = view.shown(np.array(lines), 1, floor)
    half = (cuts.dopplers[1] - cuts.dopplers[0]) / 2
    left, right = (delays[0] - 0.5) * cuts.delay_step, (delays[-1] + 0.5) * cuts.delay_step
    image = axes.imshow(
        shown,
        "RdBu_r" if scale == "signed" else "magma",
        aspect="auto",
        interpolation="none",
        origin="lower",
        extent=(left, right, cuts.dopplers[0] - half, cuts.dopplers[-1] + half),
    )
    top = 0 if scale == "db" else np.abs(shown).max()
    image.set_clim({"db": floor, "magnitude": 0, "signed": -top}[scale], top)
    label = {"db": "dB", "magnitude": "magnitude / peak", "signed": "real part / peak"}[scale]
    axes.figure.colorbar(image, ax=axes, label=label)
    axes.locator_params(axis="x", nbins=5, integer=cuts.delay_step == 1)
    if cuts.delay_step != 1:
        from matplotlib.ticker import EngFormatter

        axes.xaxis.set_major_formatter(EngFormatter("s"))
    axes.set(title=scene.title("Ambiguity function"), xlabel=cuts.labels[0], ylabel=cuts.labels[1])
    return view.limit(axes)


def _dopplers(view: View, default: Array) -> Array:
    return default if view.y_range is None else np.linspace(view.y_range[0], view.y_range[1], 81)


def _of_train(surface: Surface, view: View) -> _Cuts:
    train, dopplers = surface.train, _dopplers(view, surface.default_dopplers())
    reach = train.burst_length - 1
    if view.x_range is not None:
        longest = max(map(abs, view.x_range)) * surface.rate
        reach = math.ceil(min(longest, train.period, 2**24))
    labels = ("delay", "Doppler shift (Hz)")
    if train.waveform.sample_rate is None:
        labels = ("delay (samples)", "Doppler shift (cycles per sample)")
    pulse = train.burst_length - (train.code.length - 1) * train.waveform.samples_per_chip
    return _Cuts(surface.cuts(dopplers, reach), dopplers, reach, 1 / surface.rate, pulse, labels)


def _of_members(scene: Scene, view: View) -> _Cuts:
    """The limit of a long guard, in which the phase does not turn within a member."""
    _, count, length = scene.code.grid
    members = _curves.autocorrelations(scene.symbols(), False) / (count * length)
    steps = _dopplers(view, np.linspace(-np.pi, np.pi, 81) / count)
    weights = np.exp(1j * np.outer(steps, np.arange(count))).astype(members.dtype)
    labels = ("shift", "Doppler phase step between members (rad)")
    return _Cuts((line @ members for line in weights), steps, scene.reach, 1, 1, labels)


def _of_one_member(scene: Scene, view: View) -> _Cuts:
    symbols, length = scene.symbols()[0], scene.code.length
    shifts = np.arange(-scene.reach, scene.reach + 1)

    def cut(cycles: float) -> Array:
        echo = symbols * phasors(cycles / length * np.arange(length)).astype(symbols.dtype)
        both = Correlations(np.stack([echo, symbols])[:, None], periodic=scene.periodic)
        return both.between(0, 1)[shifts] / length

    dopplers = _dopplers(view, np.arange(-12, 13) / 2)
    labels = ("shift", "Doppler (cycles in one sequence)")
    return _Cuts(map(cut, dopplers), dopplers, scene.reach, 1, 1, labels)
