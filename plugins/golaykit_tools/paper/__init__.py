"""The examples, corollaries and table of Wang and Gong's paper, computed again."""

from golaykit import hookimpl

_RESERVED_NAMES = "reproduce"


@hookimpl
def golaykit_commands() -> dict[str, tuple[str, str]]:
    summary = "Recompute the paper's examples, corollaries and table."
    return {"reproduce": (f"{__name__}.command:main", summary)}
