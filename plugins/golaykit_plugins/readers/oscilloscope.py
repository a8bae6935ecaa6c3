"""The `oscilloscope` reader. Other exports are plain tables, which the `text` reader takes."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import attrs
import numpy as np

from golaykit import InputFile, Skipped, Table

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

_NUMBER = r"\s*([-+]?[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]{1,2})?)\s*"
# Rigol gives the first time and the step. In its older layout the rows are numbered.
_NUMBERED = re.compile(
    rf"(?i)[^,\n]*,(.+),\s*Start\s*,\s*Increment\b.*\n[^\n]*?,{_NUMBER},{_NUMBER}(?:,[^,\d\n]*)*\n"
)
_BARE = re.compile(rf"(CH.+?),\s*t0\s*={_NUMBER}s?,\s*tInc\s*={_NUMBER}s?,?\n")
# Keysight numbers the channels, so that its first line looks like data.
_X_AXIS = re.compile(r"x-axis(?:,[^,\n]+)+\n(?=second,)")
# Tektronix, Siglent and LeCroy may put their settings in three columns beside the samples.
_BESIDE = re.compile(r'"?Record Length"?(?:,[^,\n]*){2},' + _NUMBER + ",")
_SETTINGS = re.compile(r"(?m)^(?:[^,\n]*,){3}")


class Oscilloscope:
    """CSV from Rigol, Keysight and Tektronix oscilloscopes, with settings around the samples."""

    order = 30

    def read(self, file: InputFile) -> Parts | None:
        text = file.text or ""
        header = _NUMBERED.match(text) or _BARE.match(text) or _X_AXIS.match(text)
        if not (header or _BESIDE.match(text)):
            return None
        from golaykit_plugins.readers._text.blocks import text_parts

        if header is None:
            settings = Skipped(1, "the first three columns", "the oscilloscope's settings")
            return [settings, *text_parts(_SETTINGS.sub("", text), file)]
        parts = text_parts("\n" * header[0].count("\n") + text[header.end() :], file)
        if header.re is not _X_AXIS:
            parts = [_timed(part, header) if isinstance(part, Table) else part for part in parts]
        return [Skipped(1, header[0], "the oscilloscope's header"), *parts]


def _timed(table: Table, header: re.Match[str]) -> Table:
    """The table with a first column of times."""
    names, values = header[1].split(","), table.values
    is_numbered = header.re is _NUMBERED
    if isinstance(values, tuple) or values.shape[1:] != (len(names) + is_numbered,):
        return table
    places = values[:, 0].real if is_numbered else np.arange(len(values))
    times = float(header[2]) + float(header[3]) * places
    values = np.column_stack([times, values[:, -len(names) :]])
    return attrs.evolve(table, values=values, column_names=["time (s)", *names])
