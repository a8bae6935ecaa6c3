"""The four panels of `plot` and `report`. Only this module imports matplotlib."""

import warnings
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, BinaryIO

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from golaykit import Code, Target, unit_roots
from golaykit_plugins.sinks import _curves

_MEMBERS_DRAWN = 6
_ROWS_CROSSED = 32


class Scene:
    """A code, with what several panels need. Three of them show its first set."""

    def __init__(self, code: Code, target: Target) -> None:
        self.code, self.target = code, target
        self.periodic = target.verification.zone is not None
        self.reach = code.length // 2 if self.periodic else code.length - 1
        self.sets = code.phases.reshape((1,) * (3 - len(code.shape)) + code.shape)
        self.roots = unit_roots(code.q).astype(np.complex64)

    @cached_property
    def spectra(self) -> np.ndarray:
        return _curves.spectra(self.roots[self.sets[0]], self.periodic)

    @cached_property
    def autocorrelations(self) -> np.ndarray:
        return _curves.correlations(self.spectra * self.spectra.conj(), self.reach)

    def name(self, member: int) -> str:
        origin = self.target.origin((0, member)[3 - len(self.code.shape) :])
        return f"member {origin[-1]}" if origin else "the sequence"

    def of_row(self) -> str:
        return f", row {self.target.origin((0, 0))[0]}" if len(self.code.shape) == 3 else ""


def _correlation(axes: Axes, scene: Scene) -> None:
    members, reach = scene.autocorrelations, scene.reach
    starts = _curves.bins(2 * reach + 1)
    shifts = (starts + np.append(starts[1:], 2 * reach + 1) - 1) / 2 - reach
    marker = "." if reach < 20 else ""
    for v, member in enumerate(members[:_MEMBERS_DRAWN]):
        axes.plot(shifts, _curves.thin(np.abs(member)), marker=marker, lw=0.8, label=scene.name(v))
    if len(members) > 1 and not scene.periodic:
        total = _curves.thin(np.abs(members.sum(axis=0)))
        axes.plot(shifts, total, "k", marker=marker, lw=1.5, label=f"sum of all {len(members)}")
    # A square-root scale shows 0, the side lobes and the peak together.
    top = max(float(np.max(line.get_ydata())) for line in axes.lines)
    axes.set_yscale(
        "function", functions=(lambda y: np.sign(y) * np.sqrt(np.abs(y)), lambda y: y * np.abs(y))
    )
    axes.set_ylim(-0.001 * top, 1.1 * top)
    axes.set_yticks(
        sorted({float(f"{top * share**2:.1g}") for share in (0, 0.2, 0.4, 0.65)} | {round(top)})
    )
    axes.yaxis.set_major_formatter("{x:,.10g}")
    title = "Periodic autocorrelations" if scene.periodic else "Autocorrelations"
    axes.set(title=title + scene.of_row(), xlabel="shift", ylabel="magnitude (square-root scale)")
    axes.legend(fontsize="small", loc="upper right")


def _cross(axes: Axes, scene: Scene) -> None:
    by_rows = len(scene.sets) > 1
    sets = (scene.sets if by_rows else scene.sets[0][:, None])[:_ROWS_CROSSED]
    # The work grows with the square of the number of rows.
    sets = sets[: max(2, int((2**28 / sets[0].size) ** 0.5))]
    peaks = _curves.cross_peaks(_curves.spectra(scene.roots[sets], scene.periodic)) / sets[0].size
    image = axes.imshow(peaks, cmap="Blues", vmin=0, vmax=1)
    axes.figure.colorbar(image, label="largest magnitude over all shifts / peak")
    if len(peaks) <= 8:
        for (a, b), peak in np.ndenumerate(peaks):
            text = f"{round(peak, 2):g}"
            axes.text(b, a, text, ha="center", va="center", color="w" if peak > 0.6 else "k")
    ticks = range(0, len(peaks), -(-len(peaks) // 8))
    names = [
        str(scene.target.origin((i, 0))[0]) if by_rows else str(scene.target.origin((0, i))[1])
        for i in ticks
    ]
    axes.set_xticks(ticks, names)
    axes.set_yticks(ticks, names)
    what = "row" if by_rows else "member"
    title = "Summed cross-correlations of rows" if by_rows else "Cross-correlations of members"
    axes.set(title=title, xlabel=what, ylabel=what)


def _envelope(axes: Axes, scene: Scene) -> None:
    for v, member in enumerate(scene.sets[0][:_MEMBERS_DRAWN]):
        power = _curves.envelope(scene.roots[member])
        axes.plot(np.linspace(0, 1, len(power)), power, lw=0.8, alpha=0.85, label=scene.name(v))
        if 2 * len(member) > _curves.POINTS:
            # Each point is the peak of a stretch in which the power also falls to about 0.
            axes.fill_between(np.linspace(0, 1, len(power)), power, alpha=0.25, lw=0)
    if bound := scene.code.pmepr_bound:
        axes.axhline(bound, color="k", ls="--", lw=1.2)
        axes.text(0.01, 1.02 * bound, f"bound: {bound}", va="bottom")
        axes.set_ylim(top=1.15 * bound)
    axes.set(xlim=(0, 1), title="OFDM envelope" + scene.of_row())
    axes.set(xlabel="time / symbol period", ylabel="power / mean power")
    axes.set_ylim(bottom=0)


def _ambiguity(axes: Axes, scene: Scene) -> None:
    members, length = scene.sets.shape[1:]
    if members > 1 and not scene.periodic:
        doppler = np.linspace(-np.pi, np.pi, 81) / members
        surface = _curves.train_ambiguity(scene.autocorrelations, doppler, 401) / members
        label = "Doppler phase step between members (rad)"
    else:
        shifts = np.arange(-12, 13)
        surface = _curves.pulse_ambiguity(scene.spectra[0], shifts, scene.reach, 401)
        doppler = shifts * length / scene.spectra.shape[-1]
        label = "Doppler (cycles in one sequence)"
    floor = min(-50, -10 * np.ceil(np.log10(length) + 1.5))
    decibels = 20 * np.log10(np.maximum(surface / length, 10 ** (floor / 20)))
    half = (doppler[1] - doppler[0]) / 2
    extent = (-scene.reach - 0.5, scene.reach + 0.5, doppler[0] - half, doppler[-1] + half)
    image = axes.imshow(
        decibels, "magma", aspect="auto", interpolation="none", origin="lower", extent=extent
    )
    image.set_clim(floor, 0)
    axes.figure.colorbar(image, label="dB")
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.set(title="Ambiguity function" + scene.of_row(), xlabel="shift", ylabel=label)


PANELS: dict[str, Callable[[Axes, Scene], None]] = {
    "correlation": _correlation,
    "cross": _cross,
    "envelope": _envelope,
    "ambiguity": _ambiguity,
}


def draw(scene: Scene, views: Sequence[str], title: str | None) -> Figure:
    """One panel, or four in a square."""
    side = 1 if len(views) == 1 else 2
    figure = Figure(figsize=(6.4 * side, 4.2 * side), layout="constrained")
    for number, view in enumerate(views, 1):
        PANELS[view](figure.add_subplot(side, side, number), scene)
    if title:
        figure.suptitle(title, parse_math=False)
    return figure


def save(figure: Figure, stream: BinaryIO, file_format: str) -> None:
    """Write the picture with no date or random name in it, so that a rerun gives the same bytes."""
    metadata: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    with matplotlib.rc_context({"svg.hashsalt": "golaykit"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(stream, format=file_format, dpi=125, metadata=metadata.get(file_format))
