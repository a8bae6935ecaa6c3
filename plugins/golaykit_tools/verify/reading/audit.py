"""The check that follows every reader, ours or an outsider's. It shares no code with them.

It knows no format. It looks at what a reader left out, and at the lines that the rows stand on.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, islice

import attrs
import numpy as np

from golaykit import InputFile, Skipped, Table

# Three small numbers are a date, a version or a colour as often as they are symbols.
_SHORTEST_ROW = 4
# Up to so many numbers in a call are its arguments, as in `axis([0 1 -1 1])`.
_MOST_ARGUMENTS = 6
# In a single word, fewer digits are a year or a part number.
_SHORTEST_PACKED = 8
# So much of a line, and so many values of a table, show what they are.
_SAMPLE = 4096

_TOKEN = re.compile(
    r"(?<![\w.])[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?[ijfl]?(?!\w|\.\d)"
    r"|(?<![\w.+-])[-+]?[ij](?!\w)|(?<![\w)\]])[-+](?![\w(=>.])",
    re.IGNORECASE,
)
_WORD = re.compile(rf"[\w+-]{{{_SHORTEST_ROW},}}")
_NOT_PUNCTUATION = re.compile(r"[\w=]")
_MINUS = str.maketrans("\u2212\u2013", "--")
_COMMENT_START = re.compile(
    r"#(?!define)|%|//|/\*|\(\*|<!--|\"\"\"|\'\'\'|^\s*(?:[!;]|--\s+[^-+\s])"
)
_BLOCK_COMMENT = re.compile(
    r"(?s)/\*.*?(?:\*/|\Z)|%\{.*?(?:%\}|\Z)|<!--.*?(?:-->|\Z)|\"\"\".*?\"\"\"|\'\'\'.*?\'\'\'"
)
_RULE = re.compile(r"[-=_*~+|:\[\]\s]*")
# A rule drawn with these, unlike a row of signs, has long runs of dashes and few plus signs.
_CORNERS = re.compile(r"\+?(?:-{3,}\+?)+")
_STATEMENT = re.compile(r"\w\s*(?:=|<-)\s*\S.*[;)\]}]|\w\(|;\s*$")


class Audit:
    """What a reader found in one file, seen from outside."""

    def __init__(self, file: InputFile, parts: Sequence[Table | Skipped]) -> None:
        self._file, self._parts = file, parts
        self._tables = [part for part in parts if isinstance(part, Table)]
        self._starts = sorted({table.line for table in self._tables if table.line})
        self._skipped: dict[int, list[Skipped]] = defaultdict(list)
        for part in parts:
            if isinstance(part, Skipped) and part.line and not part.sheet:
                self._skipped[part.line].append(part)

    @cached_property
    def _lines(self) -> list[str]:
        return (self._file.text or "").split("\n")

    def parts(self) -> list[Table | Skipped]:
        """The parts, with every skipped one that holds a row of symbols marked as a doubt."""
        suspects = set()
        for run in self._runs() if self._tables else ():
            texts = [self._content(part) for part in run]
            ends = list(accumulate(len(text) + 1 for text in texts))
            for start, stop in _rows("\n".join(texts), self._alphabet):
                suspects |= set(run[bisect_right(ends, start) : bisect_right(ends, stop - 1) + 1])
            suspects |= {p for p, text in zip(run, texts, strict=True) if self._has_a_word(text)}
        reason = "it looks like a row of symbols, but it was taken for "
        return [
            attrs.evolve(part, reason=reason + part.reason, doubtful=True)
            if isinstance(part, Skipped) and part in suspects
            else part
            for part in self._parts
        ]

    def lines_of(self, table: Table, count: int) -> list[int]:
        """The line of each of the `count` rows of a table; none if they are not one to a line."""
        if table.line is None or table.sheet:
            return []
        following = bisect_right(self._starts, table.line)
        is_last = following == len(self._starts)
        stop = len(self._lines) + 1 if is_last else self._starts[following]
        found = list(islice(filter(self._holds_data, range(table.line, stop)), count + 1))
        return found if len(found) == count else []

    def divides(self, above: int, below: int) -> bool:
        """Whether a rule or a title stands between two lines. Code does not divide."""
        between = (number for number in range(above + 1, below) if number in self._skipped)
        return any(
            not self._holds_data(number) and not _STATEMENT.search(part.text)
            for number in between
            for part in self._skipped[number]
        )

    def _line(self, number: int) -> str:
        return self._lines[number - 1] if 0 < number <= len(self._lines) else ""

    def _holds_data(self, number: int) -> bool:
        """Whether a line has digits or signs other than those that were skipped."""
        texts = [part.text for part in self._skipped.get(number, ())]
        line = self._line(number)[:_SAMPLE]
        if texts and (not line.strip("-|: ") or any(text.endswith("...") for text in texts)):
            return False
        return _marks(line) > sum(map(_marks, texts))

    @cached_property
    def _alphabet(self) -> set[float]:
        """The sizes of the numbers that were read, without an index or a time among them."""
        sizes = {1.0}
        for table in self._tables[:_SAMPLE]:
            first = table.values[0] if isinstance(table.values, tuple) else table.values
            values = np.asarray(first.flat[:_SAMPLE], complex)
            parts = np.r_[values.real, values.imag] if values.imag.any() else values.real
            found, counts = np.unique(np.abs(parts).round(2), return_counts=True)
            sizes |= set(found[counts > 1].tolist())
        return sizes

    @cached_property
    def _letters(self) -> dict[int, set[str]]:
        """For each length of a sequence that stands as one word, the letters of such words."""
        found: dict[int, set[str]] = defaultdict(set)
        for table in self._tables[:_SAMPLE]:
            rows = table.values if isinstance(table.values, tuple) else [table.values]
            lengths = {row.shape[-1] for row in rows if row.ndim}
            line = self._line(table.line)[:_SAMPLE] if table.line and not table.sheet else ""
            for word in _WORD.findall(line):
                # A label as long as its row has more different letters than a sequence has.
                if len(word) in lengths and len(set(word)) <= len(word) // 2:
                    found[len(word)] |= set(word)
        return found

    def _has_a_word(self, text: str) -> bool:
        """Whether a text has a word that is spelled like the sequences, such as `PPNP`."""
        words = (word for word in _WORD.findall(text) if word.strip("-"))
        return any(set(word) <= self._letters.get(len(word), set()) for word in words)

    def _runs(self) -> Iterator[list[Skipped]]:
        """The skipped parts on neighbouring lines together, since symbols may stand in a column."""
        run: list[Skipped] = []
        for part in self._parts:
            if isinstance(part, Table) or part.doubtful:
                continue
            if run and not (part.line and run[-1].line in (part.line - 1, part.line)):
                yield run
                run = []
            run.append(part)
        yield run

    def _content(self, part: Skipped) -> str:
        """All the text of a part, but for comments: their author has said that they are no data."""
        text = part.text
        if part.line and not part.sheet:
            if part.line in self._commented:
                return ""
            line = " ".join(self._line(part.line)[:_SAMPLE].split())
            start = line.find(text.removesuffix("..."))
            if start >= 0 and text.endswith("..."):
                text = line[start:]
            elif start < 0 and not self._is_in_a_table(part):
                text = line or text
        text = _COMMENT_START.split(text, 1)[0].translate(_MINUS)
        text = re.sub(r"(?<=\b\d)_|(?<=_\d)_", " ", text)
        is_rule = _RULE.fullmatch(text) and "+" not in _CORNERS.sub("", text.replace(":", "-"))
        return "" if is_rule else text

    def _is_in_a_table(self, part: Skipped) -> bool:
        """Whether a part is only a piece of its line, or values were read from that line."""
        number = part.line or 0
        if "".join(part.text.split()).removesuffix("...") in "".join(self._line(number).split()):
            return True
        return any(
            table.line == number
            or (table.layout in ("table", "rows") and 0 < number - table.line < len(table.values))
            for table in self._tables
            if table.line
        )

    @cached_property
    def _commented(self) -> set[int]:
        """The lines inside a comment of several lines, after its first."""
        text, found, line, position = self._file.text or "", set[int](), 1, 0
        for block in _BLOCK_COMMENT.finditer(text):
            line += text.count("\n", position, block.start())
            found.update(range(line + 1, line + block[0].count("\n") + 1))
            position = block.start()
        return found


def looks_like_a_row(text: str) -> bool:
    """Whether a text holds a row of signs or of small whole numbers."""
    return any(_rows(text[:_SAMPLE].translate(_MINUS), set(map(float, range(10)))))


def _marks(text: str) -> int:
    return len(re.findall("[-+0-9\u2212]", text))


def _rows(text: str, alphabet: set[float]) -> Iterator[tuple[int, int]]:
    """Where symbols follow each other with only punctuation between, or the same words again."""
    digits = "".join(str(digit) for digit in range(10) if digit in alphabet)
    packed = rf"(?<![\w.])(?:[{digits}]{{{_SHORTEST_PACKED},}}|[-+]{{{_SHORTEST_ROW},}})(?![\w.])"
    yield from (word.span() for word in re.finditer(packed, text) if word[0].strip("-"))
    run: list[re.Match[str]] = []
    gaps: list[str] = []
    for token in [*_TOKEN.finditer(text), None]:
        is_symbol = token is not None and _size(token[0]) in alphabet
        gap = re.sub(r"[\s\d]", "", text[run[-1].end() : token.start()]) if run and token else ""
        # Two kinds of words may take turns, as `re` and `im` do. A third kind ends the row.
        is_new = _NOT_PUNCTUATION.search(gap) is not None and gap not in gaps
        if run and (not is_symbol or (is_new and len(set(gaps)) > 1)):
            if _is_row(run, gaps, text):
                yield run[0].start(), run[-1].end()
            run, gaps = [], []
        if token and is_symbol:
            gaps += [gap] if run else []
            run.append(token)


def _size(token: str) -> float:
    return round(float(token.lower().strip("+-ijfl") or 1), 2)


def _is_row(run: list[re.Match[str]], gaps: list[str], text: str) -> bool:
    words = [token[0] for token in run]
    sizes = list(map(_size, words))
    before = text[max(0, run[0].start() - 40) : run[0].start()]
    are_arguments = len(run) <= _MOST_ARGUMENTS and re.search(r"\w\([^()]*$", before)
    has_words = [gap for gap in gaps if _NOT_PUNCTUATION.search(gap)]
    is_regular = all(gaps.count(gap) > 1 for gap in has_words) or len(run) > _MOST_ARGUMENTS
    if has_words and is_regular and len(set(gaps)) == 1:
        are_arguments = None
    counts = sizes == [sizes[0] + step for step in range(len(sizes))]
    is_rule = set(words) == {"-"} or set(words) <= {"i", "j"}
    return len(run) >= _SHORTEST_ROW and is_regular and not (are_arguments or counts or is_rule)
