"""An array in a file, of which any block is read in bounded memory."""

from __future__ import annotations

import math
from collections.abc import Callable

import attrs
import numpy as np

from golaykit.toolkit import Array

# Reading so many items that are not wanted costs about as much as one more call.
_SPARE_ITEMS = 2**16


@attrs.frozen(eq=False)
class Stored:
    """`load(start, stop)` gives items as they lie in the file. The strides count items."""

    load: Callable[[int, int], Array]
    shape: tuple[int, ...]
    strides: tuple[int, ...]
    first: int = 0

    def cut(self, skipped: int, sizes: tuple[int, ...]) -> Stored:
        """With its first axis, after `skipped` places, cut into axes of these sizes."""
        step = self.strides[0]
        strides = tuple(step * math.prod(sizes[axis + 1 :]) for axis in range(len(sizes)))
        shape, first = sizes + self.shape[1:], self.first + skipped * step
        return Stored(self.load, shape, strides + self.strides[1:], first)

    def __getitem__(self, index: tuple[slice, ...]) -> Array:
        """Each slice has a start and a stop within its axis, and is not empty."""
        sizes = [part.stop - part.start for part in index]
        reaches = [(size - 1) * stride for size, stride in zip(sizes, self.strides, strict=True)]
        if sum(reaches) < 2 * math.prod(sizes) + _SPARE_ITEMS:
            starts = zip(index, self.strides, strict=True)
            first = self.first + sum(part.start * stride for part, stride in starts)
            items = np.ascontiguousarray(self.load(first, first + sum(reaches) + 1))
            strides = [stride * items.itemsize for stride in self.strides]
            return np.ndarray(sizes, items.dtype, items, 0, strides)
        axis = int(np.argmax(reaches))
        start, stop = index[axis].start, index[axis].stop
        halves = slice(start, (start + stop) // 2), slice((start + stop) // 2, stop)
        blocks = [self[(*index[:axis], half, *index[axis + 1 :])] for half in halves]
        return np.concatenate(blocks, axis)
