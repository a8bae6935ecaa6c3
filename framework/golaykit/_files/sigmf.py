"""Reading the metadata of a SigMF recording, in a pair of files or in an archive."""

from __future__ import annotations

import bisect
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath
from typing import Any

import attrs

from golaykit._base import limits
from golaykit._base.errors import GolaykitError, brief, describe_os_error, located_at
from golaykit._files.json_text import parse_json
from golaykit._files.samples import SampleFormat, SampleLayout
from golaykit._files.text import decode_text, read_bytes


def sigmf_layout(path: Path) -> tuple[Path, SampleLayout]:
    """The file that holds the samples of a recording, and their layout in it."""
    if path.suffix.lower() == ".sigmf" and path.is_file():
        return path, _archive_layout(path)
    meta = path if path.suffix.lower() == ".sigmf-meta" else path.with_suffix(".sigmf-meta")
    with located_at(file=str(meta)):
        layout = _layout(read_bytes(meta, limits.CONFIG_BYTES))
        dataset = layout.metadata["global"].get("core:dataset")
        if dataset is None:
            return meta.with_suffix(".sigmf-data"), layout
        if not isinstance(dataset, str) or not dataset or PureWindowsPath(dataset).name != dataset:
            raise GolaykitError(f"core:dataset must name a file beside it, not {brief(dataset)}")
    return meta.parent / dataset, layout


def _archive_layout(path: Path) -> SampleLayout:
    import tarfile

    with located_at(file=str(path)):
        try:
            with tarfile.open(path, "r:") as archive:
                files = {member.name: member for member in archive if member.isfile()}
                names = [name for name in files if name.endswith(".sigmf-meta")]
                data = files.get(names[0][:-4] + "data") if len(names) == 1 else None
                if data is None:
                    raise GolaykitError("the archive must hold exactly one recording; unpack it")
                meta = files[names[0]]
            limits.refuse_above(limits.CONFIG_BYTES, meta.size, "the metadata's size in bytes")
            with path.open("rb") as stream:
                stream.seek(meta.offset_data)
                layout = _layout(stream.read(meta.size))
        except tarfile.TarError:
            raise GolaykitError("it is not a whole SigMF archive, which is a tar file") from None
        except OSError as error:
            raise GolaykitError(f"cannot read it: {describe_os_error(error)}") from None
    chunks = tuple((frame, data.offset_data + byte) for frame, byte in layout.chunks)
    return attrs.evolve(layout, chunks=chunks, end=data.offset_data + data.size + (layout.end or 0))


def refuse_unknown_extensions(about: Mapping[str, Any]) -> None:
    """An extension that is not optional may change what the samples mean."""
    listed = about.get("core:extensions")
    for extension in listed if isinstance(listed, list) else ():
        is_needed = isinstance(extension, dict) and extension.get("optional") is False
        if is_needed and extension.get("name") != "golaykit":
            raise GolaykitError(
                f"it needs the SigMF extension {brief(extension.get('name'))}, which golaykit does "
                'not know; if that does not change the samples, set its "optional" to true'
            )


def _layout(content: bytes) -> SampleLayout:
    document = parse_json(decode_text(content))
    about = document.get("global") if isinstance(document, dict) else None
    if not isinstance(about, dict):
        raise GolaykitError("it is not SigMF metadata: the table 'global' is missing")
    refuse_unknown_extensions(about)
    encoding = SampleFormat.from_sigmf(about.get("core:datatype"))
    channels = _count(about, "core:num_channels", 1)
    if not 0 < channels < 2**16:
        raise GolaykitError(f"core:num_channels must be from 1 to 65,535, not {channels}")
    rate = about.get("core:sample_rate")
    if rate is not None and not (type(rate) in (int, float) and 0 < rate < 1e300):
        raise GolaykitError(f"core:sample_rate must be a positive number, not {brief(rate)}")
    # SigMF counts samples from the start of a stream, of which this file may be a later part.
    offset = _count(about, "core:offset", 0)
    chunks, skipped, starts = [(0, 0)], 0, [0]
    for capture in _tables(document, "captures"):
        frame = max(_count(capture, "core:sample_start", 0) - offset, 0)
        if frame < starts[-1]:
            raise GolaykitError("the captures are not in the order of core:sample_start")
        starts.append(frame)
        if header := _count(capture, "core:header_bytes", 0):
            skipped += header
            chunks.append((frame, frame * channels * encoding.sample_bytes + skipped))
    annotations = tuple(_span(table, offset, starts) for table in _tables(document, "annotations"))
    end = -_count(about, "core:trailing_bytes", 0) or None
    sample_rate = None if rate is None else float(rate)
    return SampleLayout(encoding, channels, sample_rate, tuple(chunks), end, document, annotations)


def _span(annotation: Mapping[str, Any], offset: int, starts: list[int]) -> tuple[int, int | None]:
    """An annotation's start and length. With no length of its own, it ends with its capture."""
    start = _count(annotation, "core:sample_start", 0) - offset
    if "core:sample_count" in annotation:
        return start, _count(annotation, "core:sample_count", 0)
    following = bisect.bisect_right(starts, start)
    return start, starts[following] - start if following < len(starts) else None


def _tables(document: Mapping[str, Any], key: str) -> list[dict[str, Any]]:
    tables = document.get(key) or []
    if not isinstance(tables, list) or not all(isinstance(table, dict) for table in tables):
        raise GolaykitError(f"{key} must be a list of objects")
    return tables


def _count(table: Mapping[str, Any], key: str, default: int) -> int:
    value = table.get(key, default)
    if type(value) not in (int, float) or not 0 <= value < 2**63 or value % 1:
        raise GolaykitError(f"{key} must be a whole number from 0, not {brief(value)}")
    return int(value)
