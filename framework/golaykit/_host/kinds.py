"""The kinds of plugin."""

from __future__ import annotations

from typing import NamedTuple


class Kind(NamedTuple):
    """What makes a class a plugin of one kind."""

    hook: str
    """The hook that lists such classes. It returns a dict from names to classes."""
    method: str
    core_keys: tuple[str, ...] = ()
    """Keys that the core reads itself, so that the plugin may not have them as options."""


# Where plugins of several kinds share a name, the earlier kind is listed first.
KINDS = {
    "matrix": Kind("golaykit_matrix_sources", "matrix"),
    "sequence": Kind("golaykit_sequence_sources", "sequence", ("decimation", "shift")),
    "permutation": Kind("golaykit_permutation_sources", "permutation"),
    "construction": Kind("golaykit_constructions", "code"),
    "score": Kind("golaykit_scores", "score"),
    "sink": Kind("golaykit_sinks", "write", ("path", "rows", "members")),
    "reader": Kind("golaykit_readers", "read"),
}


# Commands and config sections are plugins too, but they are no classes with a method.
HOOK_OF_KIND = {name: kind.hook for name, kind in KINDS.items()} | {
    "command": "golaykit_commands",
    "section": "golaykit_config_sections",
}
LISTED_KINDS = (*KINDS, "command")
"""Those that `golaykit plugins` shows, in its order."""


def serving_as(kind: str) -> tuple[str, ...]:
    """The kinds of plugin that fill a place of this kind. A sequence also serves as a matrix."""
    return (kind, "sequence") if kind == "matrix" else (kind,)
