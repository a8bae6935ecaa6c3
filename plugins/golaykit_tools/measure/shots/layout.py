"""Which axis of each source is which."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array
from golaykit_tools.measure.shots.axes import NAMES, Axes
from golaykit_tools.measure.shots.files import Source, as_stream
from golaykit_tools.measure.shots.stored import Stored

# A table of channels and time has one axis for both the shots and their samples.
_CONTINUOUS = (["channel", "shot", "sample"], ["shot", "sample", "channel"])


class Part(NamedTuple):
    """A source with a name for each axis. An axis of size 1 may have the name ""."""

    source: Source
    data: Array | Stored
    names: tuple[str, ...]
    skipped: int = 0
    """The samples of a continuous recording before its first shot."""
    left: int = 0
    """Those after its last whole set of shots."""

    def size(self, name: str) -> int:
        return self.data.shape[self.names.index(name)] if name in self.names else 1

    @property
    def shots(self) -> int:
        return self.size("repeat") * self.size("shot")

    def read(self, shots: range, channels: range) -> Array:
        """(repeats, shots, channels, samples). The first two axes count the shots together."""
        each = self.size("shot")
        repeats = range(shots.start // each, -(-shots.stop // each))
        inner = range(shots.start - each * repeats.start, shots.stop - each * repeats.start)
        wanted = {"repeat": repeats, "shot": inner if len(repeats) == 1 else range(each)}
        wanted |= {"channel": channels, "sample": range(self.size("sample")), "": range(1)}
        block = self.data[tuple(slice(wanted[n].start, wanted[n].stop) for n in self.names)]
        block = block[tuple(slice(None) if name else 0 for name in self.names)]
        named = [name for name in self.names if name]
        named = [name for name in NAMES if name not in named] + named
        block = block[(np.newaxis,) * (len(NAMES) - block.ndim)]
        block = block.transpose([named.index(name) for name in NAMES])
        if block.shape[0] * block.shape[1] == len(shots):
            return block
        return block.reshape(1, -1, *block.shape[2:])[:, inner.start : inner.stop]


class Train(NamedTuple):
    """How to cut a continuous recording, in its own samples."""

    period: int | None
    """None if it is not known, or not a whole number."""
    shots_in_a_set: int
    start: int


def lay_out(source: Source, axes: Axes, is_one_of_several: bool, train: Train) -> Part:
    """Several sources follow each other along the first axis, so each may lack that one."""
    first = next(iter(axes))
    if is_one_of_several and first == "sample":
        raise GolaykitError("several files are the first axis, so that cannot be sample")
    sizes = axes | {first: None} if is_one_of_several else axes
    if source.is_stream:
        return _of_stream(source, sizes, first if is_one_of_several else "", train)
    shape, names = source.data.shape, list(axes)
    if len(shape) == 2 and not is_one_of_several and names in _CONTINUOUS:
        return _of_stream(as_stream(source, names[0] == "channel"), sizes, "", train)
    long_axes = [axis for axis, size in enumerate(shape) if size > 1]
    if is_one_of_several and len(names) - 1 in (len(long_axes), len(shape)):
        del names[0]
    if len(names) != len(shape):
        if len(names) != len(long_axes):
            raise GolaykitError(f"it has the shape {shape}, but --axes names {len(axes)} axes")
        names = [names[long_axes.index(a)] if a in long_axes else "" for a in range(len(shape))]
    for name, size in zip(names, shape, strict=True):
        if sizes.get(name) not in (None, size):
            raise GolaykitError(f"it has the shape {shape}, but --axes has {name}={sizes[name]}")
    return Part(source, source.data, tuple(names))


def _of_stream(source: Source, axes: Axes, across: str, train: Train) -> Part:
    """Its columns are one axis, and its time is cut into the others. The files lie `across`."""
    assert isinstance(source.data, Stored)
    length, columns = source.data.shape
    sizes, column = dict(axes), ""
    if columns > 1:
        column = "channel" if "channel" in axes and across != "channel" else "shot"
        if column == across or sizes.pop(column) not in (None, columns):
            raise GolaykitError(
                f"it has {columns} channels, which --axes does not have; name them as in "
                "shot,channel,sample, and choose among them with --channels"
            )
    for name in ("channel", "repeat"):
        if name in sizes and not sizes[name] and (name == "channel" or name == across):
            del sizes[name]
    sizes["sample"] = sizes["sample"] or source.segment
    if across == "shot" and not sizes["sample"]:
        del sizes["shot"]
    unknown = [name for name, size in sizes.items() if size is None]
    skipped = left = 0
    if set(unknown) == {"shot", "sample"}:
        # Each period of the train is a shot. A continuous recording may begin and end anywhere.
        if period := train.period:
            unknown, sizes["sample"] = ["shot"], period
        if period and length % period and list(sizes) == ["shot", "sample"]:
            skipped = min(train.start, length)
            left = (length - skipped) % (period * train.shots_in_a_set)
    known = math.prod(size for size in sizes.values() if size)
    rest, extra = divmod(length - skipped - left, known)
    if len(unknown) > 1 or extra or not rest or (rest > 1 and not unknown):
        given = " x ".join(f"{size or '?'} {name}s" for name, size in sizes.items())
        raise GolaykitError(
            f"its {length:,} samples cannot be cut into {given}; give the sizes, as in "
            "--axes shot,channel=8,sample=4096"
        )
    data = source.data.cut(skipped, tuple(size or rest for size in sizes.values()))
    return Part(source, data, (*sizes, column), skipped, left)
