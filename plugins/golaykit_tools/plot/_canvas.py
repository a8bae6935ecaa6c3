"""What the pictures share: axes, scales, ranges, labels, and saving."""

from __future__ import annotations

import math
import os
import warnings
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, NamedTuple, TypeAlias

import attrs
import numpy as np

from golaykit import Code, GolaykitError, option, unit_roots
from golaykit.toolkit import (
    Array,
    as_integer,
    as_path,
    atomic_file,
    brief,
    check_fields,
    limits,
    needing_extras,
    origin,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Scale: TypeAlias = Literal["signed", "magnitude", "db"]
Range: TypeAlias = tuple[float, float]

MAX_PLOTTED = 2**25
MEMBERS_DRAWN = 6
_METADATA: dict[str, Any] = {"png": None, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


@attrs.frozen
class View:
    """The checked arguments that say how values are shown."""

    scale: Literal["signed", "magnitude", "db"] = option("")
    x_range: tuple[float, ...] | None = option("")
    y_range: tuple[float, ...] | None = option("")
    floor_db: float | None = option("", minimum=-400, maximum=-1)

    def __attrs_post_init__(self) -> None:
        check_fields(self)
        for key, bounds in (("x_range", self.x_range), ("y_range", self.y_range)):
            if bounds is not None and (len(bounds) != 2 or bounds[0] >= bounds[1]):
                cause = f"must be two numbers, the lower one first, not {brief(list(bounds))}"
                raise GolaykitError(cause, key=key)

    def shown(self, values: Array, reference: float, floor_db: float) -> Array:
        """The real part, the magnitude, or decibels relative to `reference`."""
        if self.scale != "db":
            return values.real if self.scale == "signed" else np.abs(values)
        lowest = 10 ** (self.floor(floor_db) / 20)
        return 20 * np.log10(np.maximum(np.abs(values).astype(float) / reference, lowest))

    def floor(self, default: float) -> float:
        return default if self.floor_db is None else self.floor_db

    def part(self, first: float, step: float, count: int) -> slice:
        """The points, of `count` from `first` in steps of `step`, that cover the x range."""
        if self.x_range is None:
            return slice(0, count)
        last = first + step * (count - 1)
        if self.x_range[0] > last or self.x_range[1] < first:
            cause = f"holds no values; they lie from {first:.6g} to {last:.6g}"
            raise GolaykitError(cause, key="x_range")
        low, high = ((np.clip(x, first, last) - first) / step for x in self.x_range)
        return slice(math.floor(low), min(math.ceil(high) + 1, count))

    def limit(self, axes: Axes) -> Axes:
        if self.x_range is not None:
            axes.set_xlim(self.x_range[0], self.x_range[1])
        if self.y_range is not None:
            axes.set_ylim(self.y_range[0], self.y_range[1])
        return axes


class Scene:
    """One set of a code, with labels that count as in the whole code."""

    def __init__(self, code: Code, row: int = 0) -> None:
        if not isinstance(code, Code):
            cause = f"must be a golaykit.Code, not {brief(code)}; Code.from_phases makes one"
            raise GolaykitError(cause, key="code")
        self.code, self.row = code, as_integer(row, "row", 0)
        if self.row >= code.grid[0]:
            raise GolaykitError(f"must be below {code.grid[0]}, not {row}", key="row")
        size = code.grid[1] * code.length
        limits.refuse_above(MAX_PLOTTED, size, "the number of symbols in a set to plot")
        self._roots = unit_roots(code.q).astype(np.complex128 if size <= 2**21 else np.complex64)
        self.whole = origin(code, 0, 0)[0]
        self.periodic = self.whole.claim is not None and self.whole.claim.periodic
        self.reach = code.length // 2 if self.periodic else code.length - 1

    def symbols(self, rows: range | None = None) -> Array:
        """(members, L) of this set, or (rows, members, L)."""
        members = range(self.code.grid[1])
        values = self._roots[self.code.block(rows or [self.row], members, 0, self.code.length)]
        return values if rows else values[0]

    def number(self, row: int, member: int) -> tuple[int, int]:
        return origin(self.code, row, member)[1:]

    def name(self, member: int) -> str:
        if len(self.code.shape) == 1:
            return "the sequence"
        return f"member {self.number(self.row, member)[1]}"

    def title(self, words: str) -> str:
        return words + (f", row {self.number(self.row, 0)[0]}" if self.code.shape[2:] else "")


class Ruler(NamedTuple):
    """An axis of evenly spaced values."""

    step: float
    name: str
    unit: str = ""
    first: float = 0.0

    def label(self, axis: Any) -> None:
        from matplotlib.ticker import EngFormatter, MaxNLocator

        axis.set_label_text(self.name)
        if self.unit:
            axis.set_major_formatter(EngFormatter(self.unit))
        elif self.step == 1:
            axis.set_major_locator(MaxNLocator(integer=True))


@attrs.frozen
class _Wave:
    speed: float | None = option("", minimum=1e-3, maximum=3e8)


def delay_axis(sample_rate: float | None, speed: float | None) -> Ruler:
    """Taps in samples, in seconds, or as the distance of an echo."""
    check_fields(_Wave(speed))
    if sample_rate:
        return (
            Ruler(speed / 2 / sample_rate, "distance", "m")
            if speed
            else Ruler(1 / sample_rate, "delay", "s")
        )
    if speed:
        raise GolaykitError("a distance needs the sample rate; give it with --sample-rate")
    return Ruler(1, "delay (samples)")


def axes_or_new(ax: Axes | None) -> Axes:
    with needing_extras():
        import matplotlib.axes

    if ax is None:
        import matplotlib.pyplot

        return matplotlib.pyplot.subplots(layout="constrained")[1]
    if not isinstance(ax, matplotlib.axes.Axes):
        raise GolaykitError(f"must be matplotlib axes, not {brief(ax)}", key="ax")
    return ax


def save(ax: Axes, file: str | os.PathLike[str] | BinaryIO, file_format: str | None = None) -> None:
    """Write the figure of these axes with no date in it, so that a rerun gives the same bytes.

    Parameters
    ----------
    ax : matplotlib axes
    file : path or binary file
    file_format : {"png", "svg", "pdf"}, optional
        By default, the suffix of the path.

    Examples
    --------
    >>> import golaykit
    >>> pair = golaykit.build({"golay": {"length": 10}})
    >>> golaykit.plot.save(golaykit.plot.envelope(pair), "envelope.svg")
    """
    figure: Any = axes_or_new(ax).figure.figure
    if not hasattr(file, "write"):
        path = as_path(file, "file")
        with atomic_file(path) as stream:
            save(ax, stream, file_format or path.suffix.lower()[1:])
        return
    if file_format not in _METADATA:
        raise GolaykitError(f"a picture is png, svg or pdf, not {brief(file_format)}")
    import matplotlib

    with matplotlib.rc_context({"svg.hashsalt": "golaykit"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(file, format=file_format, dpi=125, metadata=_METADATA[file_format])
