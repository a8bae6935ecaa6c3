"""The names of the data's axes, as in `shot,channel,sample=4096`."""

from __future__ import annotations

import re

from golaykit import GolaykitError
from golaykit.toolkit import brief, suggest

NAMES = ("repeat", "shot", "channel", "sample")

Axes = dict[str, int | None]
"""The names in the order of the data, each with its size if that was given."""

_ITEM = re.compile(r"\s*([^\W\d]*)\s*(?:=\s*([0-9]{1,18})\s*)?")


def parse_axes(axes: object) -> Axes:
    """From text with commas, or from a list of names."""
    items = axes.split(",") if isinstance(axes, str) else axes
    if not isinstance(items, list | tuple) or not all(isinstance(item, str) for item in items):
        raise _refusal(f'must be names such as "shot,channel,sample", not {brief(axes)}')
    found: Axes = {}
    for item in items:
        match = _ITEM.fullmatch(item)
        if match is None or (match[2] and not int(match[2])):
            raise _refusal(f"{brief(item)} is not a name, or a name and a size as in sample=4096")
        name = match[1].lower()
        if name not in NAMES:
            raise _refusal(f"{brief(match[1])} is not an axis; {suggest(name, NAMES)}")
        if name in found:
            raise _refusal(f"names {name} twice")
        found[name] = int(match[2]) if match[2] else None
    if not {"shot", "sample"} <= found.keys():
        raise _refusal("must name both shot and sample")
    return found


def _refusal(cause: str) -> GolaykitError:
    return GolaykitError(cause, key="axes")
