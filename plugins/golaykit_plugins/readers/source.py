"""The `source` reader."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import golaykit

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

# A list in brackets, a tuple or a call, or a name that is given a text or a word of bits.
_LITERAL = (
    r"[\[{]|\(\s*\(|\b(?:c|array)\(|#define|\]\s*<?=|=\s*+0[xXbB]|'[sS]?[hHbB][0-9a-fA-F]"
    r"""|(?:=|<-)\s*+[\w.]*+(?:["']|\((?![-+0-9.e ,j]*\)[ \t,]*\())"""
)
# A row in brackets of its own, with or without a label; or R's mark of a position.
_BRACKETED_ROW = (
    r"""(?m)^[ \t]*(?:"?\w{1,20}"?[:)]?[ \t]+)?[\[{][^][{};\n]*[]}][,;]?[ \t]*$"""
    r"|\[ *\d*,? *\d*\](?=[ \t]+[-+0-9\[]|$)"
)


class Source:
    """Array literals in C, MATLAB, Python, R, Verilog, VHDL and their like. Nothing is run."""

    order = 60

    def read(self, file: golaykit.InputFile) -> Parts | None:
        text = file.text
        return None if text is None else source_parts(text, file.path.suffix.lower(), file)


def source_parts(text: str, suffix: str, file: golaykit.InputFile) -> Parts | None:
    """The parts of a program in the language that `suffix` names; None if it is plain rows."""
    # A long table has lists and equals signs only in its header, if at all.
    is_long_table = len(text) > 2**16 and max(map(text.rfind, "[]{}=")) < len(text) // 100
    if is_long_table and not re.search(r"(?:=|<-)\s*[\w.]*[(\[{\"]", text[: len(text) // 100]):
        return None
    # Rows that are each in brackets of their own, as SageMath and R print them, are a table.
    if not re.search(_LITERAL, re.sub(_BRACKETED_ROW, "", text)):
        return None
    from golaykit_plugins.readers._code import languages, statements
    from golaykit_plugins.readers._python import program
    from golaykit_plugins.readers._text import cells, typesetting

    text, notes = cells.plain_text(text), list[str]()
    language = languages.language_of(text, suffix)
    if language is languages.NOTES:
        text, notes = typesetting.without_typesetting(text)
    try:
        if language is languages.PYTHON and (module := program.parsed(text)):
            return program.python_parts(module, text, file)
        return statements.token_parts(text, language, file, notes)
    except RecursionError:
        raise golaykit.GolaykitError("an expression in it is nested too deeply") from None
