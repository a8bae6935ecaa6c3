"""Markdown, through markdown-it-py."""

from __future__ import annotations

import re
from itertools import groupby

from markdown_it import MarkdownIt
from markdown_it.token import Token

from golaykit import Skipped
from golaykit_plugins.readers._code.languages import language_named
from golaykit_plugins.readers._markup import html, latex
from golaykit_plugins.readers._markup.page import RULE, Page
from golaykit_plugins.readers._text.cells import plain_text

# Markdown would take `+ - - +`, or NumPy's `1. -1. 1.`, for lists inside lists.
_LOOSE_SIGNS = re.compile(r" {0,3}[-+*](?: +[-+01ij],?)* +[-+],?(?: +[-+01ij],?)*| {0,3}[-+]")
_FLOATS = re.compile(r" {0,3}[0-9]\.(?: +-?[0-9]\.[0-9]*)*")
_MATHEMATICS = re.compile(r"(?s)\$\$.+?\$\$|\$[^$\n]+\$")
_TASK = re.compile(r"^\[[ xX]\] ")


def write_markdown(page: Page, text: str, first: int = 1, *, as_written: bool = False) -> None:
    """Add the lines of a text, the first of which has the number `first`."""
    lines = text.split("\n")
    rows = _rows_of_signs(lines)
    widths = {len(line) for line in lines if "+" in line and not line.strip("+-")}
    hidden = "\n".join("." if index in rows else line for index, line in enumerate(lines))
    parser = MarkdownIt("commonmark").enable("table")
    tokens, done = parser.parse(hidden), 0
    for index, token in enumerate(tokens):
        is_leaf = token.type in ("inline", "fence", "code_block", "html_block", "hr", "tr_open")
        if not (token.map and is_leaf) or token.map[0] < done:
            continue
        start, stop = token.map
        _between(page, lines[done:start], first + done, widths)
        done = stop
        if token.type == "fence":
            body = lines[start + 1 : start + 1 + token.content.count("\n")]
            language = language_named(token.info.strip("{} ").partition(" ")[0])
            page.add(
                "\n".join(["", *_as_indented(body, token.content), ""]), first + start, language
            )
        elif token.type == "code_block":
            page.add("\n".join(lines[start:stop]), first + start)
        elif token.type == "html_block":
            html.write_html(page, token.content, first + start)
        elif token.type == "hr":
            _between(page, lines[start:stop], first + start, widths)
        elif token.type == "tr_open":
            page.add(_table_row(tokens, index, lines[start], parser), first + start)
        else:
            marks = "# " * tokens[index - 1].markup.startswith("#")
            for offset, line in enumerate(_plain(token.content, parser).split("\n"), start):
                row, is_sure = rows.get(offset, (marks + line, True))
                if is_sure or as_written:
                    page.add(row, first + min(offset, stop - 1))
                else:
                    reason = "its first mark may be a bullet or a symbol"
                    page.skipped.append(Skipped(first + offset, row, reason, doubtful=True))
    _between(page, lines[done:], first + done, widths)


def _as_indented(body: list[str], content: str) -> list[str]:
    """The lines of a fence without the marks of a quote or a list around it."""
    shown = content.split("\n")
    return [line if seen.strip() == "." else seen for line, seen in zip(body, shown, strict=False)]


def _between(page: Page, lines: list[str], first: int, widths: set[int]) -> None:
    """Lines that hold no text: empty ones, rules, and what the parser keeps to itself."""
    for number, line in enumerate(lines, first):
        if not line.strip("> \t"):
            page.add("", number)
        elif len(line) in widths and not line.strip("-"):
            # It could be one more row of signs.
            page.add(line, number)
        elif not line.strip("-=*_|:> \t"):
            page.add(RULE, number)
        else:
            page.skipped.append(Skipped(number, line, "markup"))


def _rows_of_signs(lines: list[str]) -> dict[int, tuple[str, bool]]:
    """Each line that is a row though it starts like a list, and whether that is sure."""
    lines = [plain_text(line).rstrip() for line in lines]
    rows = {i: (line, True) for i, line in enumerate(lines) if _FLOATS.fullmatch(line)}
    places = (i for i, line in enumerate(lines) if line)
    for is_row, run in groupby(places, lambda i: bool(_LOOSE_SIGNS.fullmatch(lines[i]))):
        some = {index: lines[index].strip() for index in run} if is_row else {}
        marks = {line[0] for line in some.values()}
        is_odd = any(len(line.split()) % 2 for line in some.values())
        is_long = all(len(line) > 1 for line in some.values())
        # No pair of signs has an odd length, which tells a bullet from a symbol.
        is_list = is_long and (marks == {"*"} or (marks == {"-"} and is_odd))
        is_square = all(len(line.split()) == len(some) for line in some.values())
        is_unsure = (
            is_long
            and not is_square
            and (marks == {"-"} or (marks == {"+"} and is_odd and len(some) == 2))
        )
        rows |= {
            i: (line[2:], True) if is_list else (line, not is_unsure) for i, line in some.items()
        }
    return rows


def _table_row(tokens: list[Token], index: int, line: str, parser: MarkdownIt) -> str:
    cells = []
    while (token := tokens[index]).type != "tr_close":
        cells += [_plain(token.content, parser).replace("\n", " ")] * (token.type == "inline")
        index += 1
    # The parser drops the cells that the header has no room for.
    is_longer = len(re.findall(r"(?<!\\)\|", line.strip().strip("|"))) >= len(cells)
    return line if is_longer else "\t".join(cells)


def _plain(content: str, parser: MarkdownIt) -> str:
    """The text of a paragraph, with its line breaks."""
    pieces, start = [], 0
    for match in _MATHEMATICS.finditer(content):
        pieces += [_inline(content[start : match.start()], parser), latex.plain(match[0])]
        start = match.end()
    return _TASK.sub("", " ".join([*pieces, _inline(content[start:], parser)]).strip(" "))


def _inline(content: str, parser: MarkdownIt) -> str:
    text, products = "", []
    for token in parser.parseInline(content)[0].children or ():
        if token.type in ("softbreak", "hardbreak"):
            text += "\n"
        elif token.type in ("em_open", "strong_open"):
            # In `2*a + 2*b` the stars multiply.
            products.append(re.search(r"[\w)\]]$", text) is not None)
            text += token.markup * products[-1]
        elif token.type in ("em_close", "strong_close"):
            text += token.markup * products.pop()
        else:
            text += html.mark_of(token.content) if token.type == "html_inline" else token.content
    return text
