"""The table of an oscilloscope: its column of times, and its units."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array

_PREFIXES = {"": 1.0, "m": 1e-3, "u": 1e-6, "\u00b5": 1e-6, "\u03bc": 1e-6, "n": 1e-9, "p": 1e-12}
_WORDS = {"milli": "m", "micro": "u", "nano": "n", "pico": "p"}
_SECONDS = re.compile(
    r"(?<![a-z])(milli|micro|nano|pico|[mu\u00b5\u03bcnp]?)s(?:ec(?:ond)?s?)?(?![a-z])"
)
_VOLTS = re.compile(r"(?<![A-Za-z])([mu\u00b5\u03bc])V(?![A-Za-z])")
_TIME = re.compile(r"(?i)time|zeit|temps|^t$|^x$")
# In so many rows a signal goes both up and down, so a column that only rises is no signal.
_FEWEST_ROWS = 16


class Timed(NamedTuple):
    """Samples (time, columns), and what the columns before them said."""

    samples: Array
    sample_rate: float | None = None
    trigger: float = 0.0
    """The place of time 0, in samples."""
    segment: int | None = None
    """The samples after which the time starts again."""


def column_titles(text: str, line: int, columns: int) -> list[str]:
    """For each column, the cells above it in the lines of names and of units."""
    above = [each for each in text.split("\n", line)[: line - 1] if each.strip()]
    titles = [""] * columns
    for header in reversed(above[-2:]):
        delimiter = next((mark for mark in "\t;," if mark in header), None)
        cells = header.lstrip("#% ").rstrip(",;\t ").split(delimiter)
        if len(cells) != columns:
            break
        pairs = zip(cells, titles, strict=True)
        titles = [f"{cell} {title}".replace('"', "").strip() for cell, title in pairs]
    return titles


def timed(values: Array, titles: list[str]) -> Timed | None:
    """A table whose first columns count or time its rows, or None. Millivolts become volts."""
    found, first = None, 0
    while first < min(2, values.shape[1] - 1) and len(values) >= _FEWEST_ROWS:
        column, title = values[:, first].real.astype(float), titles[first]
        restarts = np.flatnonzero(np.diff(column) < 0) + 1
        segment = int(restarts[0]) if len(restarts) else len(column)
        is_rising = segment >= _FEWEST_ROWS and column[segment - 1] > column[0]
        is_rising &= np.array_equal(restarts, np.arange(segment, len(column), segment))
        unit = _SECONDS.search(title.lower())
        if not is_rising or len(column) % segment:
            if unit or _TIME.search(title):
                raise GolaykitError(f"its times do not rise evenly, from row {segment + 1:,} on")
            break
        step, trigger = _even_step(column.reshape(-1, segment))
        is_count = not unit and step == 1 and not column[0] % 1
        if not is_count and not (found and found.sample_rate):
            scale = _PREFIXES[_WORDS.get(unit[1], unit[1])] if unit else 1.0
            found = Timed(values, 1 / (step * scale), trigger, segment if len(restarts) else None)
        found = found or Timed(values, segment=segment if len(restarts) else None)
        first += 1
    if found is None:
        return None
    units = [_VOLTS.search(title) for title in titles[first:]]
    scales = np.array([_PREFIXES[unit[1]] if unit else 1.0 for unit in units])
    return found._replace(samples=values[:, first:] * scales)


def _even_step(segments: Array) -> tuple[float, float]:
    """The step of the times, fitted since they are rounded, and the place of time 0."""
    places = np.arange(segments.shape[1])
    step, first = np.polyfit(places, segments[0], 1)
    is_uneven = np.abs(np.diff(segments) - step) > 0.5 * step
    if is_uneven.any():
        segment, place = np.argwhere(is_uneven)[0]
        raise GolaykitError(
            f"its times do not rise evenly, at row {segment * len(places) + place + 2:,}; is a row "
            "missing, or do the times have too few digits?"
        )
    return float(f"{step:.10g}"), float(-first / step)
