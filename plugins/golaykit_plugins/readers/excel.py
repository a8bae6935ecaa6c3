"""The `excel` reader."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any

import golaykit
from golaykit_plugins.readers import _shared

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

_MAX_CELLS = 2**24


class Excel:
    """Excel workbooks (`.xlsx`); each sheet is read like a CSV file. Needs the extra `excel`."""

    order = 25

    def read(self, file: golaykit.InputFile) -> Parts | None:
        if not (file.data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in file.data):
            return None
        import zipfile

        import attrs
        import openpyxl

        from golaykit_plugins.readers._text.blocks import text_parts

        with _shared.reporting_damage("Excel"):
            with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
                unpacked = sum(entry.file_size for entry in archive.infolist())
            _shared.refuse_above(_shared.MAX_UNPACKED_BYTES, unpacked, "the unpacked size in bytes")
            results, formulas = (
                openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=saved)
                for saved in (True, False)
            )
            texts = {s.title: _as_csv(s, formulas[s.title]) for s in results.worksheets}
        parts: Parts = []
        for title, text in texts.items():
            sheet = golaykit.InputFile(file.path, text.encode(), skip_lines=file.skip_lines)
            for part in text_parts(sheet.text or "", file):
                parts.append(attrs.evolve(part, sheet=title))
        return parts


def _as_csv(results: Any, formulas: Any) -> str:
    """The saved results of a sheet. A formula without one stays text, so that it is not missed."""
    import csv

    # The size that a sheet states is often wrong, and would cut rows off.
    results.reset_dimensions()
    formulas.reset_dimensions()
    stream, cells, blank = io.StringIO(), 0, 0
    writer = csv.writer(stream, lineterminator="\n")
    for row, written in zip(results.values, formulas.values, strict=True):
        cells += len(row) + 1
        _shared.refuse_above(_MAX_CELLS, cells, "the number of cells")
        # A cell that is only formatted may lie a million rows below the table.
        if not written or written.count(None) == len(written):
            blank += 1
            continue
        stream.write("\n" * blank)
        blank = 0
        writer.writerow(map(_cell_text, row, written))
    return stream.getvalue()


def _cell_text(value: object, written: object) -> str:
    if value is None:
        return "" if written is None else "#FORMULA!"
    return " ".join(str(value).split())
