"""The `csv` sink."""

from typing import BinaryIO, Literal

import attrs
import numpy as np

import golaykit
from golaykit import Code, GolaykitError, Target, option
from golaykit_plugins.sinks import _shaped
from golaykit_plugins.sinks._shared import (
    TextWriter,
    Values,
    array_shape,
    caveat,
    pieces,
    text_bytes,
    value_table,
    values_option,
)


@attrs.frozen
class Csv:
    """Comma-separated text with no header: one line a sequence, row by row.

    With `samples`, a line is a sample, and a column is a row's train or a burst. A complex sample
    takes two columns, I and Q.
    """

    suffix = ".csv"

    values: Values = values_option()
    samples: _shaped.Samples | None = _shaped.samples_option()
    layout: Literal["elements"] | None = option(
        "A table of weights: a header, and a line for each element with its phase in degrees.",
        default=None,
    )

    def __attrs_post_init__(self) -> None:
        if self.layout and (self.samples or self.values != "phases"):
            raise GolaykitError("cannot be used with samples or values", key="layout")

    def bytes_needed(self, code: Code, waveform: "golaykit.Waveform | None" = None) -> int:
        if self.samples:
            # Most samples of a train are the zeros of its guards.
            return 2 * _shaped.shaped(code, waveform, self.samples, self.values).reals
        return text_bytes(code, self._words(code))

    def write(self, code: Code, target: Target) -> None:
        stream = target.open()
        stream.write(caveat(code, "# ", "\n").encode())
        if self.samples:
            self._write_samples(code, target, stream, self.samples)
            return
        if self.layout:
            _write_elements(code, target, stream)
            return
        writer = TextWriter(stream, self._words(code), ",")
        for _, phases, _, last in pieces(code):
            writer.write(phases, "\n" if last else None)

    def _write_samples(
        self, code: Code, target: Target, stream: BinaryIO, samples: _shaped.Samples
    ) -> None:
        train = _shaped.shaped(code, target.waveform, samples).train
        whole = samples == "bursts"
        for block in [train.samples().reshape(-1, train.period)] if whole else train.blocks():
            np.savetxt(stream, np.ascontiguousarray(block.T).view(float) + 0.0, "%.9g", ",")
        _shaped.record(target)

    def _words(self, code: Code) -> list[str]:
        table = value_table(code, self.values).tolist()
        if self.values == "complex":
            return [f"{value.real:.17g}{value.imag:+.17g}j" for value in table]
        return [str(value) for value in table]


def _write_elements(code: Code, target: Target, stream: BinaryIO) -> None:
    outer = len(code.shape) - 1
    sides = array_shape(code)[outer:]
    axes = {1: ["position"], 2: ["row", "column"]}.get(len(sides))
    names = ["set", "member"][2 - outer :] + (axes or [f"axis{n}" for n in range(len(sides))])
    stream.write(",".join([*names, "phase", "degrees\n"]).encode())
    for index, start, phases in code.blocks():
        places = np.unravel_index(start + np.arange(len(phases)), sides)
        columns = np.broadcast_arrays(
            *target.origin(index), *places, phases, phases * 360.0 / code.q
        )
        np.savetxt(stream, np.column_stack(columns), "%.12g", ",")
