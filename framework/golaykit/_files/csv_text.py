"""Rows of results as CSV that a spreadsheet shows as it is."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Rows as CSV in which text stays text.

    Floats get seven digits. Text that a spreadsheet would run as a formula gets a leading '.
    """
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.7g}"
    if isinstance(value, str):
        value = " ".join(value.splitlines())
        return "'" + value if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return value
