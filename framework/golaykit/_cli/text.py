"""Reading and laying out the text of the command line."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from golaykit._base.errors import GolaykitError, brief
from golaykit._config.load import parse_toml


def named_options(words: Sequence[str]) -> list[tuple[str, dict[str, Any]]]:
    """`dft size=4 paley size=12` as names, each with its options. Values are TOML, or else text."""
    found: list[tuple[str, dict[str, Any]]] = []
    for word in words:
        key, equals, text = word.partition("=")
        if not (equals and key.isidentifier()):
            found.append((word, {}))
        elif not found:
            raise GolaykitError(f"{brief(word)} needs the name of a plugin before it")
        else:
            found[-1][1][key] = _value(text)
    return found


def _value(text: str) -> Any:
    try:
        return parse_toml(f"value = {text}")["value"]
    except GolaykitError:
        return text


def facts(rows: Mapping[str, object]) -> str:
    """Labels and values in two columns. A list takes a line for each item; None is left out."""
    lines = []
    for label, value in rows.items():
        items = value if isinstance(value, list | tuple) else [] if value is None else [value]
        lines += [(label * (i == 0), item) for i, item in enumerate(items)]
    return columns(lines)


def columns(rows: Iterable[Sequence[object]]) -> str:
    """Rows as aligned columns."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def ratio(value: float) -> str:
    """A power ratio, also in decibels."""
    return f"{value:.4f} ({abs(10 * math.log10(value)):.2f} dB)"
