"""The `c-header` sink."""

import re
from typing import Literal

import attrs

from golaykit import Code, GolaykitError, Target, option
from golaykit_plugins.sinks._shared import require_at_most, stamp, symbol_count, value_table

_PER_LINE = 32


@attrs.frozen
class CHeader:
    """A C or C++ header with a constant array `NAME_phases` or `NAME_signs`, and its sizes."""

    suffix = ".h"

    name: str | None = option("The prefix of its identifiers; by default the file's.", default=None)
    values: Literal["phases", "signs"] = option(
        "Integer phases, or +1 and -1 (for q = 2).", default="phases"
    )

    def __attrs_post_init__(self) -> None:
        if self.name is not None and not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", self.name):
            cause = "must be a C identifier: a letter, then letters, digits and _"
            raise GolaykitError(cause, key="name")

    def bytes_needed(self, code: Code) -> int:
        require_at_most(2**26, code, "a C header")
        return symbol_count(code) * (len(str(value_table(code, self.values)[-1])) + 2)

    def write(self, code: Code, target: Target) -> None:
        name = self.name or re.sub("[^A-Za-z0-9]+", "_", target.path.stem).strip("_")
        name = name if name[:1].isalpha() else f"code_{name}".rstrip("_")
        macro, table = name.upper(), value_table(code, self.values)
        axes = ("ROWS", "MEMBERS", "LENGTH")[-len(code.shape) :]
        out = target.open_text()
        out.write(f"// {stamp(code)}\n#ifndef GOLAYKIT_{macro}_H\n#define GOLAYKIT_{macro}_H\n\n")
        out.write(f"#include <stdint.h>\n\n#define {macro}_Q {code.q}\n")
        for axis, size in zip(axes, code.shape, strict=True):
            out.write(f"#define {macro}_{axis} {size}\n")
        sizes = "".join(f"[{macro}_{axis}]" for axis in axes)
        out.write(f"\nstatic const {table.dtype}_t {name}_{self.values}{sizes} =\n")

        def emit(index: tuple[int, ...], end: str) -> None:
            indent = "  " * len(index)
            out.write(indent + "{\n")
            if len(index) < len(code.shape) - 1:
                for i in range(code.shape[len(index)]):
                    emit((*index, i), ",")
            else:
                values = table[code.phases[index]]
                for start in range(0, len(values), _PER_LINE):
                    line = ", ".join(map(str, values[start : start + _PER_LINE].tolist()))
                    out.write(f"{indent}  {line},\n")
            out.write(f"{indent}}}{end}\n")

        emit((), ";")
        out.write("\n#endif\n")
