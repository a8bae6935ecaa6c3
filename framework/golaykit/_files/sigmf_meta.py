"""Writing the metadata of a SigMF recording. `docs/golaykit.sigmf-ext.md` defines our keys."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from typing import BinaryIO

from golaykit._files.formats import SAMPLE_FORMATS

_FORMAT_VERSION = 1


def write_sigmf_meta(
    stream: BinaryIO,
    sample_format: str,
    annotations: Iterable[tuple[int, int, str]],
    keys: Mapping[str, object],
    *,
    sample_rate: float | None = None,
    frequency: float | None = None,
    description: str | None = None,
) -> None:
    """Write the ``.sigmf-meta`` file for samples in one of the `SAMPLE_FORMATS`.

    Each annotation is a first sample, a count and a label. `keys` go into the global table.
    Whatever is None is left out.
    """
    about = {
        "core:datatype": SAMPLE_FORMATS[sample_format].datatype,
        "core:version": "1.2.0",
        "core:sample_rate": sample_rate,
        "core:description": description,
        "core:recorder": "golaykit",
        "core:extensions": [{"name": "golaykit", "version": "1.0.0", "optional": True}],
        "golaykit:format_version": _FORMAT_VERSION,
        **keys,
    }
    capture = {"core:sample_start": 0, "core:frequency": frequency}
    head = json.dumps({"global": _present(about), "captures": [_present(capture)]}, indent=1)
    # There may be millions of annotations, so they are written one by one.
    stream.write(head.removesuffix("\n}").encode() + b',\n "annotations": [')
    for number, (start, count, label) in enumerate(annotations):
        table = {"core:sample_start": start, "core:sample_count": count, "core:label": label}
        stream.write(f"{',' if number else ''}\n  {json.dumps(table)}".encode())
    stream.write(b"\n ]\n}\n")


def _present(table: Mapping[str, object]) -> dict[str, object]:
    return {key: value for key, value in table.items() if value is not None}
