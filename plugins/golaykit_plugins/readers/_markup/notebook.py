"""Jupyter notebooks: the code cells are one program. What they printed is not data."""

from __future__ import annotations

import json
import re
from typing import Any

import attrs

from golaykit import InputFile, Skipped
from golaykit_plugins.readers._code.languages import language_named
from golaykit_plugins.readers._markup.markdown import write_markdown
from golaykit_plugins.readers._markup.page import Page

# `%time a = f(a)` runs its statement, and `%matplotlib inline` and `!pip` do not touch the data.
_TIMED = re.compile(r"^(\s*)%(?:time|timeit|prun)\s+(?=\w)")
_MAGIC = re.compile(r"^(\s*)([%!].*|\S+\?)$")


def write_notebook(page: Page, document: dict[str, Any], text: str, file: InputFile) -> None:
    """Add the cells. Each line gets the number of the file's line that holds it."""
    about = document.get("metadata", {})
    name = about.get("kernelspec", {}).get("language") or about.get("language_info", {}).get("name")
    language, position, number = language_named(name or "python"), 0, 1
    for count, cell in enumerate(document["cells"], 1):
        lines = []
        for line in "".join(cell["source"]).split("\n"):
            start = text.find(json.dumps(line, ensure_ascii=False)[:-1], position) if line else -1
            if start >= 0:
                number, position = number + text.count("\n", position, start), start + 1
            lines.append((number, "" if number in file.skip_lines else line))
        if cell["cell_type"] == "code":
            for line_number, line in lines:
                is_python = language.name == "python"
                code = _MAGIC.sub(r"\1pass # \2", _TIMED.sub(r"\1", line)) if is_python else line
                page.add(code, line_number, language)
        else:
            prose = Page()
            write_markdown(prose, "\n".join(line for _, line in lines), as_written=file.as_written)
            numbers = [line_number for line_number, _ in lines]
            page.lines += [n._replace(number=_at(numbers, n.number)) for n in prose.lines]
            page.skipped += [attrs.evolve(s, line=_at(numbers, s.line or 1)) for s in prose.skipped]
        page.add("", number)
        if cell.get("outputs"):
            page.skipped.append(Skipped(None, f"the output of cell {count}", "printed by the code"))


def _at(numbers: list[int], count: int) -> int:
    return numbers[min(count, len(numbers)) - 1]
