"""What a `Code` shows in a notebook: its facts, and the first phases as coloured cells."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from golaykit._codes.code import Code

_MEMBERS, _POSITIONS = 8, 32


def summary_html(code: Code) -> str:
    """A small table. It computes only the phases that it shows."""
    indices = list(itertools.islice(itertools.product(*map(range, code.shape[:-1])), _MEMBERS + 1))
    more = "<td>&hellip;</td>" if code.length > _POSITIONS else ""
    lines = []
    for index in indices[:_MEMBERS]:
        cells = "".join(
            f'<td style="background:hsl({210 + 360 * int(phase) // code.q},65%,82%);color:#111;'
            f'padding:1px 4px;text-align:center">{phase}</td>'
            for phase in code[(*index, slice(_POSITIONS))]
        )
        name = ", ".join(map(str, index)) or "f"
        lines.append(f'<tr><th style="padding-right:8px">{name}</th>{cells}{more}</tr>')
    if len(indices) > _MEMBERS:
        lines.append("<tr><th>&vellip;</th></tr>")
    facts = f"length {code.length:,}, q = {code.q}, shape {code.shape}"
    if code.pmepr_bound:
        facts += f", PMEPR at most {code.pmepr_bound}"
    return (
        f"<div><p><b>{code.title}</b>: {facts}</p>"
        f'<table style="border-collapse:collapse;font-family:monospace">{"".join(lines)}</table>'
        "</div>"
    )
