"""The `npy` sink."""

from typing import Any, BinaryIO

import attrs
import numpy as np

import golaykit
from golaykit import Code, Target
from golaykit_plugins.sinks import _shaped
from golaykit_plugins.sinks._shared import (
    Values,
    array_shape,
    pieces,
    symbol_count,
    value_table,
    values_option,
)


@attrs.frozen
class Npy:
    """A NumPy array of the code's shape, or of that of its arrays. It is streamed.

    With `samples`, the last axis is time. Before it come the rows, and the bursts.
    """

    suffix = ".npy"

    values: Values = values_option()
    samples: _shaped.Samples | None = _shaped.samples_option()

    def bytes_needed(self, code: Code, waveform: "golaykit.Waveform | None" = None) -> int:
        if self.samples:
            return 128 + 8 * _shaped.shaped(code, waveform, self.samples, self.values).reals
        return 128 + symbol_count(code) * value_table(code, self.values).itemsize

    def write(self, code: Code, target: Target) -> None:
        if self.samples:
            train, shape = _shaped.shaped(code, target.waveform, self.samples)
            stream = _opened(target, np.dtype(float if train.is_real else complex), shape)
            for row in range(code.grid[0]):
                for block in train.blocks([row]):
                    stream.write(block.tobytes())
            _shaped.record(target)
            return
        table = value_table(code, self.values)
        stream = _opened(target, table.dtype, array_shape(code))
        if self.values == "phases":
            for _, _, phases in code.blocks():
                stream.write(np.ascontiguousarray(phases).data)
        else:
            for _, phases, _, _ in pieces(code):
                stream.write(table.take(phases).view(np.uint8).data)


def _opened(target: Target, dtype: np.dtype[Any], shape: tuple[int, ...]) -> BinaryIO:
    stream, header = target.open(), {"descr": dtype.str, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(stream, header)
    return stream
