"""What a `Code` shows in a notebook: its facts, and the first phases as coloured cells."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

from golaykit._base.arrays import Array

_MEMBERS, _POSITIONS = 8, 32


def summary_html(
    title: str, shape: tuple[int, ...], q: int, bound: int | None, read: Callable[[Any], Array]
) -> str:
    """A small table. It takes from `read`, which indexes the code, only the phases it shows."""
    indices = list(itertools.islice(itertools.product(*map(range, shape[:-1])), _MEMBERS + 1))
    more = "<td>&hellip;</td>" if shape[-1] > _POSITIONS else ""
    lines = []
    for index in indices[:_MEMBERS]:
        cells = "".join(
            f'<td style="background:hsl({210 + 360 * int(phase) // q},65%,82%);color:#111;'
            f'padding:1px 4px;text-align:center">{phase}</td>'
            for phase in read((*index, slice(_POSITIONS)))
        )
        name = ", ".join(map(str, index)) or "f"
        lines.append(f'<tr><th style="padding-right:8px">{name}</th>{cells}{more}</tr>')
    if len(indices) > _MEMBERS:
        lines.append("<tr><th>&vellip;</th></tr>")
    facts = f"length {shape[-1]:,}, q = {q}, shape {shape}"
    if bound:
        facts += f", PMEPR at most {bound}"
    return (
        f"<div><p><b>{title}</b>: {facts}</p>"
        f'<table style="border-collapse:collapse;font-family:monospace">{"".join(lines)}</table>'
        "</div>"
    )
