"""The `json` sink."""

import json

import attrs

from golaykit import Code, Target
from golaykit_plugins.sinks._shared import (
    FORMAT_VERSION,
    TextWriter,
    Values,
    pieces,
    text_bytes,
    value_table,
    values_option,
)


@attrs.frozen
class Json:
    """A JSON object with kind, q, shape, and `phases`, `signs`, or `real` and `imag`."""

    suffix = ".json"

    values: Values = values_option()

    def bytes_needed(self, code: Code) -> int:
        return sum(text_bytes(code, words) for words in self._arrays(code).values())

    def write(self, code: Code, target: Target) -> None:
        about = {"format": "golaykit-code", "format_version": FORMAT_VERSION, "kind": code.kind}
        stream = target.open()
        stream.write(json.dumps(about | {"q": code.q, "shape": code.shape})[:-1].encode())
        for name, words in self._arrays(code).items():
            stream.write(f',\n"{name}": {"[" * len(code.shape)}'.encode())
            writer = TextWriter(stream, words, ",")
            for index, phases, _, last in pieces(code):
                writer.write(phases, _between(index, code.shape) if last else None)
        stream.write(b"}\n")

    def _arrays(self, code: Code) -> dict[str, list[str]]:
        table = value_table(code, self.values)
        parts = {"real": table.real, "imag": table.imag}
        arrays = parts if self.values == "complex" else {str(self.values): table}
        return {name: [*map(repr, part.tolist())] for name, part in arrays.items()}


def _between(index: tuple[int, ...], shape: tuple[int, ...]) -> str:
    """The brackets that close the member at `index` and open the next."""
    depth = 1
    while depth < len(shape) and index[-depth] == shape[-depth - 1] - 1:
        depth += 1
    return "]" * depth + ("" if depth == len(shape) else ",\n" + "[" * depth)
