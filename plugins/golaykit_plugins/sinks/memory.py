"""Memory images for FPGAs: the `readmemh` and `coe` sinks. Each word is one phase."""

import attrs

from golaykit import Code, Target
from golaykit_plugins.sinks._shared import (
    TextWriter,
    label,
    pieces,
    stamp,
    symbol_count,
    text_bytes,
)


@attrs.frozen
class Readmemh:
    """Hexadecimal phases for Verilog's `$readmemh`, one a line."""

    suffix = ".mem"

    def bytes_needed(self, code: Code) -> int:
        return text_bytes(code, _words(code))

    def write(self, code: Code, target: Target) -> None:
        stream = target.open()
        stream.write(_heading(code, "//"))
        writer = TextWriter(stream, _words(code), "\n")
        for index, phases, first, _ in pieces(code):
            if first:
                stream.write(f"// {label(target, index)}\n".encode())
            writer.write(phases)


@attrs.frozen
class Coe:
    """Hexadecimal phases as a coefficient file for AMD (Xilinx) block memory."""

    suffix = ".coe"

    def bytes_needed(self, code: Code) -> int:
        return text_bytes(code, _words(code)) + symbol_count(code)

    def write(self, code: Code, target: Target) -> None:
        stream = target.open()
        stream.write(_heading(code, ";"))
        stream.write(b"memory_initialization_radix=16;\nmemory_initialization_vector=\n")
        writer = TextWriter(stream, _words(code), ",\n")
        left = symbol_count(code)
        for _, phases, _, _ in pieces(code):
            left -= len(phases)
            writer.write(phases, None if left else ";\n")


def _words(code: Code) -> list[str]:
    digits = len(f"{code.q - 1:x}")
    return [f"{phase:0{digits}x}" for phase in range(code.q)]


def _heading(code: Code, comment: str) -> bytes:
    sizes = f"width {(code.q - 1).bit_length()} bits, depth {symbol_count(code)} words"
    return f"{comment} {stamp(code)}\n{comment} {sizes}\n".encode()
