"""From text to numbered lines, one for each row, with the comments set apart."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from golaykit import GolaykitError
from golaykit_plugins.readers._text import words

# A spreadsheet's #N/A or #DIV/0! is a bad cell, and so is 5%; neither begins a comment.
_COMMENT = re.compile(r"#(?!N/A|[A-Z/0]{1,9}[!?])|(?<![0-9])%|(?<!:)//|^--\s+(?=[A-Za-z]{2})|^@0+$")
_BLOCK_COMMENT = re.compile(r"(?s)/\*.*?(?:\*/|\Z)|^[ \t]*%\{[ \t]*$.*?(?:^[ \t]*%\}|\Z)", re.M)
_COLUMNS = re.compile(r"Columns? (\d{1,9})(?: (?:through|and|to) \d+)?:?")
_R_INDEX = re.compile(r"\[(\d{1,9})\]\s+")
_NUMERIC = r'[-+0-9.eEij(),; \t"]'
_QUOTED_CELLS = re.compile(r'(?:"[^",; \t\n]++"|[^"]++)*+')
_BULK = re.compile(
    rf"^(?:(?:(?:[-+]{{2,}}+\n){{4,}}+)"
    rf'|(?:[ \t]*+[-+0-9("]{_NUMERIC}*+\n){{16,4096}}+|[ \t]*+[-+0-9("]{_NUMERIC}{{2000,}}+\n)',
    re.MULTILINE,
)


class Line(NamedTuple):
    """A line without its comment, or a run of plain lines."""

    number: int
    text: str
    comment: str = ""
    is_bulk: bool = False


def logical_lines(text: str) -> list[Line]:
    """The lines, with continued ones joined. Long runs of plain rows stay in one piece."""
    text += "\n"
    if "/*" in text or "%{" in text:
        text = _BLOCK_COMMENT.sub(_as_line_comments, text)
    lines: list[Line] = []
    position, number = 0, 1
    has_blocks = "Column" in text and re.search(rf"(?m)^ *{_COLUMNS.pattern} *$", text)
    may_continue = has_blocks or "...\n" in text or "... \n" in text or "\\\n" in text
    for run in () if may_continue else _BULK.finditer(text):
        # The first line of a run may be a header, a size or an underline, so it stays apart.
        second = text.index("\n", run.start()) + 1
        is_signs = "+" in (first := text[run.start() : second]) and not first.strip("+-\n")
        is_whole = is_signs or second == run.end() or run.start() == position > 0
        start = run.start() if is_whole else second
        lines += single_lines(text[position:start], number)
        number += text.count("\n", position, start)
        lines.append(Line(number, text[start : run.end()], is_bulk=True))
        position, number = run.end(), number + text.count("\n", start, run.end())
    lines += single_lines(text[position:], number)
    return (
        _side_by_side(_continued(lines))
        if may_continue or "[1]" in text or "..." in text
        else lines
    )


def single_lines(text: str, first: int) -> Iterator[Line]:
    """The lines of a text that ends in a line break, from the line number `first`."""
    for number, line in enumerate(text.split("\n")[:-1], first):
        mark = _COMMENT.search(line)
        if mark and line.count('"', 0, mark.start()) % 2 == 0:
            yield Line(number, line[: mark.start()].rstrip().lstrip(" "), line[mark.start() :])
        else:
            yield Line(number, line.rstrip().lstrip(" "))


def bulk_values(text: str, bare_signs: bool) -> np.ndarray | None:
    """A run of plain lines as one array, or None if they have to be read one by one."""
    first = text[: text.index("\n")]
    if len(first) > 1 and not text.strip("+-\n"):
        count, width = text.count("\n"), len(first)
        is_even = len(text) == count * (width + 1) and not text[width :: width + 1].strip("\n")
        return words.unpacked(text).reshape(count, -1)[:, :-1] if is_even else None
    delimiter = next((mark for mark in "\t;," if mark in first), None)
    if '"' in text:
        if not _QUOTED_CELLS.fullmatch(text):
            return None
        text = text.replace('"', "")
    text = text.replace(f"{delimiter}\n", "\n") if first.endswith((",", ";")) else text
    if bare_signs and not re.search("[0-9]", text):
        text = text.replace("+", "1").replace("-", "-1") if not re.search("[-+]{2}", text) else text
    is_complex = "j" in text or "i" in text
    is_ledger = "(" in text and (not is_complex or re.search(r"\([0-9.]+\)", text))
    if is_ledger or (is_complex and delimiter is None and "(" not in first):
        return None
    stream = io.StringIO(text.replace("i", "j"))
    try:
        kind = complex if is_complex else float
        return np.loadtxt(stream, kind, comments=None, delimiter=delimiter, ndmin=2)
    except ValueError:
        return None


def _as_line_comments(block: re.Match[str]) -> str:
    """A comment within a line is dropped, since data may follow it."""
    lines = block[0].split("\n")
    ends_line = block.string[block.end() : block.end() + 1] in ("\n", "")
    return "\n".join([*(f"// {line}" for line in lines[:-1]), f"// {lines[-1]}" * ends_line + " "])


def _continued(lines: list[Line]) -> list[Line]:
    """Join a line that ends in `...` or a backslash to the next, and the lines of an R vector."""
    groups: list[tuple[Line, list[str]]] = []
    goes_on, count = False, 0
    for line in lines:
        index = _R_INDEX.match(line.text)
        text = line.text[index.end() :] if index else line.text
        if index and int(index[1]) not in (1, count + 1):
            raise GolaykitError(f"line {line.number} starts at entry {index[1]}, not {count + 1}")
        if not (goes_on or (index and int(index[1]) > 1)):
            groups.append((line, []))
            count = 0
        count += len(text.split())
        mark = re.search(r"(?<=[-+0-9ij,])\s*(?:\.\.\.|(?<!\\)\\)$", text[-40:])
        goes_on = mark is not None
        groups[-1][1].append(text[: -len(mark[0])] if mark else text)
    if goes_on:
        raise GolaykitError(f"line {lines[-1].number} is not continued; is it cut off?")
    return [line._replace(text=" ".join(texts)) for line, texts in groups]


def _side_by_side(lines: list[Line]) -> list[Line]:
    """Put together the blocks that MATLAB prints under `Columns 1 through 13`."""
    result: list[Line] = []
    rows: list[int] = []
    waiting: list[int] = []
    first_block = False
    for line in lines:
        if heading := _COLUMNS.fullmatch(line.text):
            if waiting:
                raise GolaykitError(f"the block of columns before line {line.number} lacks rows")
            first_block = heading[1] == "1"
            rows = [] if first_block else rows
            waiting = rows[::-1]
        elif line.text and waiting:
            place = waiting.pop()
            result[place] = result[place]._replace(text=f"{result[place].text}  {line.text}")
        else:
            rows += [len(result)] if line.text and first_block else []
            result.append(line)
    if waiting:
        raise GolaykitError("its last block of columns lacks rows; is it cut off?")
    return result
