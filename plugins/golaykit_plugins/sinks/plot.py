"""The `plot` sink."""

from typing import Literal

import attrs

import golaykit
from golaykit import Code, GolaykitError, Target, option
from golaykit_plugins.sinks import _figures
from golaykit_plugins.sinks._shared import require_at_most

MAX_PLOTTED = 2**25
_FORMATS = (".png", ".svg", ".pdf")


@attrs.frozen
class Plot:
    """A picture (PNG, SVG or PDF, by the path's suffix) of correlations, envelope and ambiguity."""

    suffix = ".png"

    view: Literal["all", "correlation", "cross", "envelope", "ambiguity", "beam"] = option(
        "All four panels, or one. For arrays with two axes, all is the beam.", default="all"
    )
    title: str | None = option("Plain text to put above it.", default=None)
    scale: Literal["signed", "magnitude", "db"] | None = option(
        "How values are shown; by default each panel has its own scale.", default=None
    )
    x_range: list[float] | None = option(
        "The lowest and highest shift or time to show, for a single panel.", default=None
    )
    y_range: list[float] | None = option(
        "The lowest and highest value or Doppler shift to show, for a single panel.", default=None
    )
    floor_db: float | None = option(
        "The lowest level of a dB scale.", default=None, minimum=-400, maximum=-1
    )
    spacing: float | list[float] | None = option(
        "For the beam, in wavelengths: one distance, or [vertical, horizontal]; by default 0.5.",
        default=None,
    )

    def __attrs_post_init__(self) -> None:
        for key in ("x_range", "y_range"):
            if getattr(self, key) is not None and self.view in ("all", "cross"):
                cause = 'needs view = "correlation", "envelope" or "ambiguity"'
                raise GolaykitError(cause, key=key)

    def bytes_needed(self, code: Code) -> int:
        import matplotlib  # noqa: F401  (a missing extra is reported before any work)

        require_at_most(MAX_PLOTTED, code, "a plot")
        return 2**18

    def write(self, code: Code, target: Target) -> None:
        suffix = target.path.suffix.lower()
        if suffix not in _FORMATS:
            raise GolaykitError(f"the path must end in {', '.join(_FORMATS)}, not {suffix!r}")
        views = _figures.views_of(code) if self.view == "all" else [self.view]
        keys = ("scale", "x_range", "y_range", "floor_db", "spacing")
        options = {key: getattr(self, key) for key in keys if getattr(self, key) is not None}
        for key in {"scale"} & set(options) if "beam" in views else {"spacing"} & set(options):
            raise GolaykitError(f"has no meaning for the view {views[0]}", key=key)
        axes = _figures.draw(code, target, views, self.title, **options)
        golaykit.plot.save(axes, target.open(), suffix[1:])
