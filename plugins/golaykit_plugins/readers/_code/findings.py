"""The tables of a program, and what became of its other lines."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from golaykit import GolaykitError, Skipped, Table
from golaykit_plugins.readers._code.literals import ChangedError, Literal, UnreadError
from golaykit_plugins.readers._shared import quoted

if TYPE_CHECKING:
    from golaykit import InputFile
    from golaykit_plugins.readers._shared import Parts

# A shorter word of bits is a constant of the program, such as the code of a state.
MIN_BITS = 8


class Use(NamedTuple):
    """A mention of a sequence that is not known to only read it."""

    line: int
    changes: bool
    """Whether it is known to change it."""


class Findings:
    """Collects the parts of a program. A line is skipped once, for its gravest reason."""

    def __init__(self, text: str, file: InputFile) -> None:
        self._lines, self._file = text.split("\n"), file
        self._skipped: dict[int, tuple[str, Skipped]] = {}
        self.tables: list[Table] = []
        self.read_lines: set[int] = set()
        self.notes: list[str] = ["the literals as they are written"] * file.as_written

    @property
    def count(self) -> int:
        """It grows with each table, and with each line that is skipped."""
        return len(self.tables) + len(self._skipped)

    @property
    def has_doubts(self) -> bool:
        return any(part.doubtful for _, part in self._skipped.values())

    def add(
        self, name: str, literal: Literal, lines: Iterable[int], decimals: int | None = None
    ) -> None:
        """A table, which stands on `lines`."""
        numbers = sorted(lines)
        if literal.is_computed and self._file.square:
            cause = f"line {numbers[0]} has arithmetic before a bracket"
            raise GolaykitError(f"{cause}; write the values")
        notes = [*self.notes, *["its arithmetic worked out"] * literal.is_computed]
        if literal.word_bits:
            unit = "word" if literal.layout in ("array", "stream") else "bit"
            notes.append(f"hexadecimal or binary words, a symbol for each {unit}")
        layout: Any = literal.layout
        self.read_lines.update(numbers)
        self.tables.append(
            Table(literal.values, name, numbers[0], layout=layout, decimals=decimals, notes=notes)
        )

    def skip(
        self, line: int, reason: str, *, doubtful: bool = False, name: str = "", own: str = ""
    ) -> None:
        """A line that is no data. If a literal shares the line, only the text `own` is listed."""
        _, known = self._skipped.get(line, ("", None))
        if known is None or (doubtful and not known.doubtful):
            text = self._lines[line - 1]
            self._skipped[line] = own, Skipped(line, text, reason, doubtful=doubtful, name=name)

    def comment(self, line: int, text: str) -> None:
        self._skipped.setdefault(line, (text, Skipped(line, text, "a comment")))

    def take_back(self, line: int) -> None:
        """The line turned out to be data."""
        self._skipped.pop(line, None)

    def not_understood(self, line: int, text: str, error: UnreadError | None, name: str) -> None:
        """Something that is nearly a literal."""
        if isinstance(error, ChangedError):
            reason = f"{quoted(text)} changes the values that are written here"
        else:
            reason = f"{quoted(text)} is not understood beside these values, and code is not run"
        self.skip(line, reason, doubtful=True, name=name)

    def used(self, name: str, use: Use) -> None:
        """A later mention of a sequence. A matrix is only checked, so a call does not count."""
        if use.changes:
            reason = f"this line changes {name!r}"
        elif self._file.square:
            return
        else:
            reason = f"this line is not known to leave {name!r} as it is"
        if self._file.as_written:
            self.take_back(use.line)
            self.skip(use.line, reason, own=name)
        else:
            self.skip(use.line, f"{reason}, and code is not run", doubtful=True, name=name)

    def parts(self) -> Parts:
        """Everything, in the order of the lines."""
        found: Parts = [*self.tables]
        for line, (own, part) in self._skipped.items():
            if part.doubtful or line not in self.read_lines:
                found.append(part)
            elif own:
                found.append(Skipped(line, own, part.reason, name=part.name))
        return sorted(found, key=lambda part: part.line or 0)
