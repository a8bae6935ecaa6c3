"""The `source` reader."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import golaykit

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

# A list in brackets, a tuple or a call, or a name that is given a text or a word of bits.
_LITERAL = (
    r"""[\[{]|\(\s*\(|\b(?:c|array)\(|(?:=|<-|:=)\s*+[\w.]*+[("']|=\s*+0[xXbB]|'[sS]?[hHbB][0-9a-fA-F]"""
    r"|#define|\]\s*<?="
)
_BRACKETED_ROW = r"(?m)^[ \t]*\[[^][{};\n]*\][ \t]*$|\[ *\d*,? *\d*\](?=[ \t]+[-+0-9\[]|$)"


class Source:
    """Array literals in C, MATLAB, Python, R, Verilog, VHDL and their like. Nothing is run."""

    order = 60

    def read(self, file: golaykit.InputFile) -> Parts | None:
        text = file.text
        if text is None or text.startswith(("% golaykit LaTeX", "<!DOCTYPE html")):
            return None
        end = max(map(text.rfind, "[]{})\"'="))
        is_mostly_plain = len(text) > 2**16 and end < len(text) // 100 and file.path.suffix != ".m"
        if end < 0 or is_mostly_plain:
            return None
        # Rows that are each in brackets of their own, as SageMath and R print them, are a table.
        if not re.search(_LITERAL, re.sub(_BRACKETED_ROW, "", text)):
            return None
        from golaykit_plugins.readers._code.statements import source_parts

        return source_parts(text, file.path.suffix.lower(), square=file.square)
