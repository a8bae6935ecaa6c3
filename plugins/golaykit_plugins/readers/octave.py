"""The `octave` reader."""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING

import numpy as np

import golaykit
from golaykit_plugins.readers import _shared

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

_CONTAINERS = ("cell", "struct", "scalar struct")


class Octave:
    """The text that Octave's `save` writes by default, with its structs and cell arrays."""

    order = 30

    def read(self, file: golaykit.InputFile) -> Parts | None:
        text = file.text
        if text is None or not re.search(r"(?m)^[#%] name: .*\n[#%] type: ", text[:4096]):
            return None
        before, *variables = re.split(r"(?m)^[#%] name: ", text)
        if re.search(r"(?m)^\s*[^#%\s]", before):
            raise golaykit.GolaykitError("it has text before Octave's first variable")
        parts: Parts = []
        # Each open struct or cell array: its name, its size, and how many members are to come.
        owners: list[tuple[str, int, int]] = []
        line = before.count("\n") + 1
        for variable in variables:
            name, _, rest = variable.partition("\n")
            name = name.strip()
            while owners and not owners[-1][2]:
                owners.pop()
            if owners:
                owner, size, left = owners.pop()
                owners.append((owner, size, left - 1))
                element = f"{{{size - left + 1}}}"
                name = owner + (element if name == "<cell-element>" else f".{name}")
            keys = dict(re.findall(r"(?m)^[#%] (\w+): (.*?) *$", rest))
            body = re.sub(r"(?m)^[#%].*$", "", rest)
            kind = keys.get("type", "").removeprefix("global ")
            with _shared.reporting_damage("Octave"):
                if kind in _CONTAINERS:
                    size = int(keys.get("length") or math.prod(_shape(keys, body.split())))
                    owners.append((name, size, size))
                else:
                    parts.append(_variable(name, line, kind, keys, body))
            line += variable.count("\n")
        if any(left for _, _, left in owners):
            raise golaykit.GolaykitError(f"{owners[0][0]!r} lacks members; is it cut off?")
        return _shared.named_parts(parts, square=file.square, newest_version=2)


def _shape(keys: dict[str, str], words: list[str]) -> tuple[int, ...]:
    if "ndims" in keys:
        return tuple(map(int, words[: int(keys["ndims"])]))
    return int(keys.get("rows", 1)), int(keys.get("columns", 1))


def _variable(
    name: str, line: int, kind: str, keys: dict[str, str], body: str
) -> golaykit.Table | golaykit.Skipped:
    if not re.fullmatch(r"(float |u?int\d+ |bool )?(complex )?(matrix|scalar)|bool", kind):
        is_symbols = "string" in kind and bool(re.fullmatch(r"[-+01\s]{4,}", body))
        could_be_data = is_symbols or kind.startswith(("sparse", "diagonal", "complex diagonal"))
        reason = f"{name!r} is of Octave's type {kind!r}, which is not read"
        return golaykit.Skipped(line, name, reason, doubtful=could_be_data, name=name)
    words = body.translate(str.maketrans("(),", "   ")).split()
    shape = _shape(keys, words)
    values = np.array(words[int(keys.get("ndims", 0)) :], np.float32 if "float" in kind else float)
    if "complex" in kind:
        values = values[::2] + 1j * values[1::2]
    if values.size != math.prod(shape):
        cause = f"line {line}: {name!r} has {values.size} entries, not {math.prod(shape)}"
        raise golaykit.GolaykitError(f"{cause}; is it cut off?")
    if not values.size:
        return golaykit.Skipped(line, name, "empty")
    # With `ndims` the entries are listed column by column, and otherwise row by row.
    return golaykit.Table(values.reshape(shape, order="F" if "ndims" in keys else "C"), name, line)
