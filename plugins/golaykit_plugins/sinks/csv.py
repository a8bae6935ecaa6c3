"""The `csv` sink."""

import attrs

from golaykit import Code, Target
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
    """Comma-separated text with no header: one line a sequence, row by row."""

    suffix = ".csv"

    values: Values = values_option()

    def bytes_needed(self, code: Code) -> int:
        return text_bytes(code, self._words(code))

    def write(self, code: Code, target: Target) -> None:
        writer = TextWriter(target.open(), self._words(code), ",")
        for _, phases, _, last in pieces(code):
            writer.write(phases, "\n" if last else None)

    def _words(self, code: Code) -> list[str]:
        table = value_table(code, self.values).tolist()
        if self.values == "complex":
            return [f"{value.real:.17g}{value.imag:+.17g}j" for value in table]
        return [str(value) for value in table]
