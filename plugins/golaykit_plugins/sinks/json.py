"""The `json` sink."""

import json

import attrs
import numpy as np

from golaykit import Code, Target
from golaykit_plugins.sinks._shared import (
    FORMAT_VERSION,
    TextWriter,
    Values,
    array_facts,
    array_shape,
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
        about: dict[str, object] = {
            "format": "golaykit-code",
            "format_version": FORMAT_VERSION,
            "kind": code.kind,
        }
        stream, shape = target.open(), array_shape(code)
        about |= {"q": code.q, "shape": shape} | array_facts(code)
        stream.write(json.dumps(about)[:-1].encode())
        for name, words in self._arrays(code).items():
            stream.write(f',\n"{name}": {"[" * len(shape)}'.encode())
            writer = TextWriter(stream, words, ",")
            if shape == code.shape:
                for index, phases, _, last in pieces(code):
                    writer.write(phases, _between(index, shape) if last else None)
            else:
                for index in np.ndindex(shape[:-1]):
                    writer.write(code.phases.reshape(shape)[index], _between(index, shape))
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
