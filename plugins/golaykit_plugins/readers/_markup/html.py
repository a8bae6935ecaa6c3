"""HTML, through the parser of Python's own library."""

from __future__ import annotations

import re
from html.parser import HTMLParser

from golaykit import Skipped
from golaykit_plugins.readers._code.languages import language_named
from golaykit_plugins.readers._markup.page import RULE, Page

_LINES = re.compile("br|tr|li|d[dt]|caption|title|option")
_BLOCKS = re.compile("p|div|h[1-6]|table|[dou]l|pre|section|article|blockquote|body|figure")
# What is raised, struck out or overlined is not the plain number, and must not be read as one.
_CHANGING = re.compile(r"(?i)<(?:s|del|strike|mover)\b|<[^>]*(?:overline|line-through)")


def write_html(page: Page, text: str, first: int = 1) -> None:
    """Add the lines of a text, the first of which has the number `first`."""
    parser = _Parser(page, first)
    parser.feed(text)
    parser.close()
    page.end_line()


def mark_of(tag: str) -> str:
    """The text that stands for an opening tag."""
    if re.match(r"(?i)<m?sup\b", tag):
        return "^"
    return "~" if _CHANGING.match(tag) else " " * tag.lower().startswith("<br")


class _Parser(HTMLParser):
    def __init__(self, page: Page, first: int) -> None:
        super().__init__()
        self._page, self._first = page, first
        self._verbatim = ""
        self._cells = 0

    @property
    def _number(self) -> int:
        return self._first + self.getpos()[0] - 1

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._page.write("\t" * bool(self._cells), self._number)
            self._cells += 1
        elif tag == "hr":
            self._page.add(RULE, self._number)
        elif tag in ("pre", "script", "style", "textarea"):
            self._page.end_line()
            self._verbatim = tag
        elif not self._breaks_at(tag):
            self._page.write(mark_of(self.get_starttag_text() or ""), self._number)

    def handle_endtag(self, tag: str) -> None:
        self._verbatim = "" if tag == self._verbatim else self._verbatim
        self._breaks_at(tag)

    def _breaks_at(self, tag: str) -> bool:
        is_in_a_cell = self._cells and tag not in ("tr", "table")
        if is_in_a_cell or not (_LINES.fullmatch(tag) or _BLOCKS.fullmatch(tag)):
            return False
        self._page.end_line()
        self._cells = 0
        if tag in ("table", "pre", "ul", "ol") and self._page.lines:
            self._page.add("", self._number)
        return True

    def handle_data(self, data: str) -> None:
        if self._verbatim == "script":
            self._page.add(data, self._number, language_named("javascript"))
        elif self._verbatim == "style":
            self._page.skipped.append(Skipped(self._number, "<style>", "markup"))
        elif self._verbatim:
            for offset, line in enumerate(data.split("\n")):
                if offset:
                    self._end_verbatim_line(offset)
                self._page.write(line, self._number + offset)
        else:
            start = self._number + data[: len(data) - len(data.lstrip())].count("\n")
            self._page.write(re.sub(r"\s+", " ", data), start)

    def _end_verbatim_line(self, offset: int) -> None:
        count = len(self._page.lines)
        self._page.end_line()
        if len(self._page.lines) == count:
            self._page.add("", self._number + offset - 1)

    def handle_comment(self, data: str) -> None:
        self._page.skipped.append(Skipped(self._number, f"<!--{data}-->", "a comment"))
