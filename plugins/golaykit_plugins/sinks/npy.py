"""The `npy` sink."""

import attrs
import numpy as np

from golaykit import Code, Target
from golaykit_plugins.sinks._shared import Values, pieces, symbol_count, value_table, values_option


@attrs.frozen
class Npy:
    """A NumPy array of the code's shape, streamed."""

    suffix = ".npy"

    values: Values = values_option()

    def bytes_needed(self, code: Code) -> int:
        return 128 + symbol_count(code) * value_table(code, self.values).itemsize

    def write(self, code: Code, target: Target) -> None:
        table, stream = value_table(code, self.values), target.open()
        header = {"descr": table.dtype.str, "fortran_order": False, "shape": code.shape}
        np.lib.format.write_array_header_1_0(stream, header)
        if self.values == "phases":
            for _, _, phases in code.blocks():
                stream.write(np.ascontiguousarray(phases).data)
        else:
            for _, phases, _, _ in pieces(code):
                stream.write(table.take(phases).view(np.uint8).data)
