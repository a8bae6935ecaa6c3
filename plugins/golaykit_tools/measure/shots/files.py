"""Opening the files and arrays that hold shots."""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from golaykit import GolaykitError, InputFile, Recording, Registry, Skipped, Table
from golaykit.toolkit import (
    Array,
    ask_readers,
    brief,
    describe_os_error,
    located_at,
    protect_input,
    recording_format,
    suggest,
)
from golaykit_tools.measure import sources
from golaykit_tools.measure.shots.stored import Stored
from golaykit_tools.measure.shots.table import column_titles, timed

_OTHER_RECORDINGS = (".flac", ".aif", ".aiff", ".w64", ".caf", ".sigmf-collection")


@attrs.frozen(eq=False)
class Source:
    """One file, variable or array."""

    name: str
    data: Array | Stored
    dtype: np.dtype[Any]
    is_stream: bool = False
    """Whether its axes are known to be time and columns. Its data is then `Stored`."""
    sample_rate: float | None = None
    trigger: float = 0.0
    """Where the file puts time 0, in samples."""
    segment: int | None = None
    """The samples in a trace, if the file states that."""
    resolution: float = 0.0
    """As for a `Recording`, if the data were integers that are already scaled."""
    cut_off: bool = False


def open_sources(
    data: object, sample_format: str | None, names: list[str], registry: Registry | None
) -> list[Source]:
    """Open one source, or each in a list."""
    found: list[Source] = []
    items = sources.items_of(data)
    for number, item in enumerate(items):
        label = f"recordings[{number}]" if item is not data else "recordings"
        if isinstance(item, str | os.PathLike) and not _is_recording(Path(item), sample_format):
            protect_input(item)
            with located_at(file=str(item)):
                is_npy = Path(item).suffix.lower() == ".npy"
                found += [_npy(Path(item))] if is_npy else _tables(Path(item), names, registry)
        elif isinstance(item, Recording | str | os.PathLike) or hasattr(item, "read"):
            found.append(_recording(sources.opened(item, label, sample_format)))
        else:
            with located_at(label):
                found.append(_array(sources.as_array(item), label))
    return found


def _is_recording(path: Path, sample_format: str | None) -> bool:
    suffix = path.suffix.lower()
    is_raw = sample_format is not None and suffix not in (".npy", ".npz", ".mat", ".csv")
    is_packed = ".sigmf" in path.name.lower()
    return is_raw or is_packed or bool(recording_format(path)) or suffix in _OTHER_RECORDINGS


def _recording(recording: Recording) -> Source:
    width, lock = recording.channels, threading.Lock()

    def load(start: int, stop: int) -> Array:
        # An open file has one position.
        with lock:
            frames = recording.read(start // width, -(-stop // width))
        return frames.T.ravel()[start % width :][: stop - start]

    return Source(
        recording.name,
        Stored(load, (recording.length, width), (width, 1)),
        recording.read(0, 1).dtype,
        is_stream=True,
        sample_rate=recording.sample_rate,
        resolution=recording.resolution,
        cut_off=recording.cut_off,
    )


def _require_samples(array: Array) -> None:
    if array.dtype.kind not in "iufc" or not array.ndim or not array.size:
        found = f"{array.dtype} of shape {array.shape}" if array.ndim else brief(array.item())
        raise GolaykitError(f"must hold samples, not {found}")


def _array(array: Array, name: str) -> Source:
    _require_samples(array)
    if array.size != max(array.shape):
        return Source(name, array, array.dtype)
    return _stream(array.reshape(-1, 1), name)


def _stream(table: Array, name: str) -> Source:
    items = np.ravel(table)
    stored = Stored(lambda start, stop: items[start:stop], table.shape, (table.shape[1], 1))
    return Source(name, stored, table.dtype, is_stream=True)


def as_stream(source: Source, is_transposed: bool) -> Source:
    """A source with two axes as time and columns."""
    data, order = source.data, slice(None, None, -1 if is_transposed else 1)
    if isinstance(data, np.ndarray):
        return _stream(data.T if is_transposed else data, source.name)
    data = attrs.evolve(data, shape=data.shape[order], strides=data.strides[order])
    return attrs.evolve(source, data=data, is_stream=True)


def _npy(path: Path) -> Source:
    """It is read piece by piece. The pages of a map would count as this process's memory."""
    mapped = sources.mapped_npy(path)
    _require_samples(mapped)
    dtype, offset = mapped.dtype, mapped.offset

    def load(start: int, stop: int) -> Array:
        try:
            items = np.fromfile(path, dtype, stop - start, offset=offset + start * dtype.itemsize)
        except OSError as error:
            raise GolaykitError(f"cannot read it: {describe_os_error(error)}") from None
        if len(items) < stop - start:
            raise GolaykitError("it became shorter while it was being read")
        return items

    if mapped.size == max(mapped.shape):
        return Source(str(path), Stored(load, (mapped.size, 1), (1, 1)), dtype, is_stream=True)
    strides = tuple(stride // dtype.itemsize for stride in mapped.strides)
    return Source(str(path), Stored(load, mapped.shape, strides), dtype)


def _tables(path: Path, names: list[str], registry: Registry | None) -> Iterator[Source]:
    """The named tables of a file that a reader plugin takes, or its only one."""
    file = InputFile(path, as_written=True)
    parts = ask_readers(file, registry)
    tables = [part for part in parts if isinstance(part, Table)]
    known = {table.name: table for table in tables}
    for part in parts:
        if (
            isinstance(part, Skipped)
            and part.doubtful
            and not (names and part.name not in ["", *names])
        ):
            raise GolaykitError(f"it could not be read whole: {part}")
    for name in names:
        if name not in known:
            raise GolaykitError(f"it has no array {brief(name)}; {suggest(name, list(known))}")
    if not names and len(tables) != 1:
        places = ", ".join(table.name or table.place for table in tables)
        cause = f"it holds several arrays ({brief(places, 200)[1:-1]}); choose with --name"
        raise GolaykitError(cause if tables else "it holds no samples")
    for table in [known[name] for name in names] or tables:
        values, label = table.values, f"{path}:{table.name}" if len(names) > 1 else str(path)
        if isinstance(values, tuple):
            raise GolaykitError("its rows or columns differ in length")
        found = None
        if values.ndim == 2 and table.layout == "table":
            titles = list(table.column_names) or [""] * values.shape[1]
            if table.line and file.text and not table.sheet:
                above = column_titles(file.text, table.line, values.shape[1])
                titles = [" ".join(pair).strip() for pair in zip(titles, above, strict=True)]
            found = timed(values, titles)
        if found is None:
            yield _array(values, label)
        else:
            facts = {name: getattr(found, name) for name in ("sample_rate", "trigger", "segment")}
            yield attrs.evolve(_stream(found.samples, label), **facts)
