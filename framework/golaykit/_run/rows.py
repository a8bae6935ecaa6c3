"""`{row}` in the path of a sink: one file for each row of the code."""

from __future__ import annotations

import attrs

from golaykit._codes.code import Code
from golaykit._codes.inspection import origin
from golaykit._host.configured import ConfiguredPlugin

# It is replaced as plain text, so that other braces in a path stay as they are.
_ROW = "{row}"


def one_for_each_row(sinks: list[ConfiguredPlugin], code: Code) -> list[ConfiguredPlugin]:
    """The sinks, with a copy for each selected row in place of one whose path has `{row}`."""
    expanded = []
    for sink in sinks:
        keys = sink.sink_keys
        if keys is None or _ROW not in keys.path:
            expanded.append(sink)
            continue
        part = sink.selection(code)
        for place in range(part.grid[0]):
            row = origin(part, place, 0)[1]
            rows = [row] if len(code.shape) == 3 else None
            own = attrs.evolve(keys, path=keys.path.replace(_ROW, str(row)), rows=rows)
            expanded.append(attrs.evolve(sink, sink_keys=own))
    return expanded
