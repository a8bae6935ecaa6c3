"""The `csv` sink."""

import attrs
import numpy as np

import golaykit
from golaykit import Code, Target
from golaykit_plugins.sinks import _shaped
from golaykit_plugins.sinks._shared import (
    TextWriter,
    Values,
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

    def bytes_needed(self, code: Code, waveform: "golaykit.Waveform | None" = None) -> int:
        if self.samples:
            # Most samples of a train are the zeros of its guards.
            return 2 * _shaped.shaped(code, waveform, self.samples, self.values).reals
        return text_bytes(code, self._words(code))

    def write(self, code: Code, target: Target) -> None:
        if self.samples:
            self._write_samples(code, target, self.samples)
            return
        writer = TextWriter(target.open(), self._words(code), ",")
        for _, phases, _, last in pieces(code):
            writer.write(phases, "\n" if last else None)

    def _write_samples(self, code: Code, target: Target, samples: _shaped.Samples) -> None:
        train, stream = _shaped.shaped(code, target.waveform, samples).train, target.open()
        whole = samples == "bursts"
        for block in [train.samples().reshape(-1, train.period)] if whole else train.blocks():
            np.savetxt(stream, np.ascontiguousarray(block.T).view(float) + 0.0, "%.9g", ",")
        _shaped.record(target)

    def _words(self, code: Code) -> list[str]:
        table = value_table(code, self.values).tolist()
        if self.values == "complex":
            return [f"{value.real:.17g}{value.imag:+.17g}j" for value in table]
        return [str(value) for value in table]
