"""The plain lines that are left of a page, and the tables in them."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

import attrs

from golaykit import GolaykitError, InputFile, Skipped, Table
from golaykit_plugins.readers._code.languages import NOTES, Language
from golaykit_plugins.readers._text.blocks import text_parts
from golaykit_plugins.readers.source import source_parts

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

RULE = "=" * 8
# Beside a program, fewer numbers in a line are part of a sentence.
_SHORTEST_ROW = 4


class Line(NamedTuple):
    """A line of plain text or of code. Several may come from one line of the file."""

    number: int
    text: str
    language: Language = NOTES


@attrs.define
class Page:
    """Collects lines. `write` adds to the line that is open, and `end_line` closes it."""

    lines: list[Line] = attrs.Factory(list)
    skipped: list[Skipped] = attrs.Factory(list)
    _open: list[str] = attrs.field(factory=list, init=False)
    _start: int = attrs.field(default=0, init=False)

    def write(self, text: str, number: int) -> None:
        if text.strip() and not self._start:
            self._start = number
        self._open.append(text)

    def end_line(self) -> None:
        if self._start:
            self.lines.append(Line(self._start, re.sub(" +", " ", "".join(self._open)).strip(" ")))
        self._open, self._start = [], 0

    def add(self, text: str, number: int, language: Language = NOTES) -> None:
        """Whole lines, as they are. An empty one parts tables."""
        self.end_line()
        self.lines += [Line(n, line, language) for n, line in enumerate(text.split("\n"), number)]

    def parts(self, file: InputFile, markup: str) -> Parts:
        """The code of each language as one program, and then the rest as text."""
        self.end_line()
        try:
            found = self._parts(file)
        except GolaykitError as error:
            error.cause = re.sub(
                r"(?<=\bline )\d+", lambda n: f"{self._number(int(n[0]))}", error.cause
            )
            raise
        parts: Parts = [*self.skipped]
        for part in found:
            if isinstance(part, Table):
                part = attrs.evolve(part, notes=[f"{markup} taken off", *part.notes])
            parts.append(attrs.evolve(part, line=self._number(part.line or 1)))
        return sorted(parts, key=lambda part: part.line or 0)

    def _number(self, count: int) -> int:
        return self.lines[min(count, len(self.lines)) - 1].number

    def _parts(self, file: InputFile) -> Parts:
        parts: Parts = []
        rest = [line.text for line in self.lines]
        for language in dict.fromkeys(line.language for line in self.lines if line.language.name):
            code = [line.text if line.language is language else "" for line in self.lines]
            if found := source_parts("\n".join(code), language.name, file):
                parts += found
                rest = ["" if taken else text for taken, text in zip(code, rest, strict=True)]
        text = "\n".join(rest)
        others = source_parts(text, "", file) or text_parts(text, file)
        return parts + ([_beside_code(part, rest) for part in others] if parts else others)


def _beside_code(part: Table | Skipped, lines: list[str]) -> Table | Skipped:
    """A number in a sentence is no table."""
    if isinstance(part, Skipped) or isinstance(part.values, tuple):
        return part
    if part.values.size >= _SHORTEST_ROW:
        return part
    return Skipped(part.line, lines[(part.line or 1) - 1], "text")
