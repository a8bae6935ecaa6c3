"""The `plot` sink."""

from typing import Literal

import attrs

from golaykit import Code, GolaykitError, Target, option
from golaykit_plugins.sinks._shared import require_at_most

MAX_PLOTTED = 2**25
_FORMATS = (".png", ".svg", ".pdf")


@attrs.frozen
class Plot:
    """A picture (PNG, SVG or PDF, by the path's suffix) of correlations, envelope and ambiguity."""

    suffix = ".png"

    view: Literal["all", "correlation", "cross", "envelope", "ambiguity"] = option(
        "All four panels, or one.", default="all"
    )
    title: str | None = option("Plain text to put above it.", default=None)

    def bytes_needed(self, code: Code) -> int:
        import matplotlib  # noqa: F401  (a missing extra is reported before any work)

        require_at_most(MAX_PLOTTED, code, "a plot")
        return 2**18

    def write(self, code: Code, target: Target) -> None:
        from golaykit_plugins.sinks import _figures

        suffix = target.path.suffix.lower()
        if suffix not in _FORMATS:
            raise GolaykitError(f"the path must end in {', '.join(_FORMATS)}, not {suffix!r}")
        views = list(_figures.PANELS) if self.view == "all" else [self.view]
        scene = _figures.Scene(code, target)
        _figures.save(_figures.draw(scene, views, self.title), target.open(), suffix[1:])
