"""Each line as a row of data, with its label and its note, or as prose."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from golaykit_plugins.readers._text import cells, words
from golaykit_plugins.readers._text.lines import Line, bulk_values, single_lines
from golaykit_plugins.readers._text.style import FRAME, Style, label_and_rest

_RULE = re.compile(r"[+|: ]?(?:\s*+:?[-=_*~]{2,}+[+|: ]{0,3}+)++|\\(?:hline|begin|end)\b.*|`{3}\w*")
_NEXT_NAME = re.compile(r"(?<=[-+0-9])[,;]?\s++(?=[A-Za-z]\w{0,20} ?=)")
_REMARK = re.compile(
    r"(?<!\s)\s++(?:\((?=[^()]*[A-Za-z]{2})[^()]*\)"
    r"|(?:<-+|(?<=[0-9] )--|(?<=[-+01]{3} )-)\s++[A-Za-z]{2}\D*)$"
)


class Row(NamedTuple):
    """A line of data, or a run of such lines."""

    line: int
    text: str
    values: np.ndarray
    """(lines, entries)."""
    label: str = ""
    is_named: bool = False
    """Whether a colon or an equals sign marks the label as one."""
    note: str = ""
    extra: int = 0
    """How many words the label and the note have that could also be damaged cells."""
    pieces: tuple[np.ndarray, ...] = ()
    """The words of a line of packed symbols."""
    bits: tuple[words.Word, ...] = ()
    empty: tuple[int, ...] = ()
    """The positions of empty cells."""
    is_a_set: bool = False
    """Whether a header shows that each of the pieces is a sequence."""

    @property
    def width(self) -> int:
        return self.values.shape[1]


class Prose(NamedTuple):
    """A line that is no row: a title, a header, a comment, a rule or a blank line."""

    line: int
    text: str
    kind: str
    """"text", "comment", "rule" or "blank"."""
    cells: tuple[str, ...] = ()


def rows_and_prose(lines: list[Line], style: Style) -> Iterator[Row | Prose]:
    """Each line as what it looks like by itself."""
    title, header = "", list[str]()
    for line in lines:
        if line.is_bulk and not (header and '"' in line.text[:400]):
            yield from _bulk(line, style)
        elif line.is_bulk:
            yield from _bulk_below(line, header, style)
        elif header and (row := _row_of_lists(line, header, style)):
            yield row
        elif line.text.strip(' \t,;"'):
            parts = _NEXT_NAME.split(line.text) if line.text.count("=") > 1 else [line.text]
            items = [x for part in parts for x in _line(line._replace(text=part), style, title)]
            title = line.text if isinstance(items[0], Prose) else ""
            if isinstance(items[0], Prose) and items[0].kind == "text":
                header = _cells_of(line.text) if re.search("[,;\t|&]", line.text) else []
            yield from items
            if line.comment:
                yield Prose(line.number, line.comment, "comment")
        else:
            yield Prose(line.number, line.comment, "comment" if line.comment else "blank")


def _cells_of(text: str) -> list[str]:
    return cells.fields(text.strip("| ").replace("|", "\t").replace("&", "\t"))


def _row_of_lists(line: Line, header: list[str], style: Style) -> Row | None:
    """`4 | 1, 1, 1, -1 | 1, 1, -1, 1` below a header with a name for each cell."""
    found = _cells_of(line.text)
    if len(found) != len(header) or style.decimal_commas:
        return None
    lists, others = [], []
    for name, cell in zip(header, found, strict=True):
        parts = cells.words(cell.strip("()[]{}")) if re.search(r"[\s,]", cell) else []
        row = _number_row(line, parts, style) if len(parts) > 1 else None
        if row and not (row.extra or row.empty):
            lists.append(row.values[0])
        elif len(parts) > 3 and words.resembles_symbols(cell):
            return None
        else:
            others.append(cell if cells.number(cell) is None else f"{name} {cell}")
    if len(lists) == 1 and len(lists[0]) > 2 and others:
        note = ", ".join(others[1:])
        return Row(line.number, line.text, lists[0][None], others[0], note=note)
    if len(lists) < 2:
        return None
    values, label = np.concatenate(lists)[None], ", ".join(others)
    return Row(line.number, line.text, values, label, pieces=tuple(lists), is_a_set=True)


def _bulk_below(line: Line, header: list[str], style: Style) -> Iterator[Row | Prose]:
    """A run of lines below a header, whose quoted cells may hold whole sequences."""
    if not _row_of_lists(line._replace(text=line.text.partition("\n")[0]), header, style):
        yield from _bulk(line, style)
        return
    for single in single_lines(line.text, line.number):
        row = _row_of_lists(single, header, style)
        yield from [row] if row else _line(single, style, "")


def _bulk(line: Line, style: Style) -> Iterator[Row | Prose]:
    is_signs = line.text[:2] in ("++", "+-", "-+", "--") and not line.text.strip("+-\n")
    text = line.text.replace(",", ".") if style.decimal_commas else line.text
    is_plain = is_signs or not (
        style.digits or style.hexadecimal or style.ones or style.j_is_minus_i
    )
    values = bulk_values(text, style.bare_signs) if is_plain else None
    if values is None:
        yield from rows_and_prose(list(single_lines(line.text, line.number)), style)
    else:
        yield Row(line.number, text[:400], values, pieces=(values[0],) * is_signs)


def _line(line: Line, style: Style, title: str) -> Iterator[Row | Prose]:
    name, rest = label_and_rest(line.text)
    if (style.has_frame and FRAME.fullmatch(line.text)) or (
        _is_rule(rest, style, title) and not name
    ):
        yield Prose(line.number, line.text, "rule")
        return
    if style.decimal_commas:
        rest = re.sub("(?<=[0-9]),(?=[0-9])", ".", rest)
    remark = _REMARK.search(rest) if len(rest) < 2**16 else None
    rest = rest[: remark.start()] if remark else rest
    # In `1 1; 1 -1` the semicolons end rows; in `1;1` they separate cells.
    parts = [part.strip() for part in rest.split(";") if part.strip()]
    are_rows = len(parts) > 1 and all(re.match(r"\S+[ ,]+\S", part) for part in parts)
    are_rows = are_rows and all(
        len(cells.words(part)) > 1 and re.search(r"[-+0-9]|\b[ijI]\b", part) for part in parts
    )
    for part in parts if are_rows and not rest[0].isalpha() else [rest]:
        found = cells.words(part)
        while found and not found[-1]:
            found.pop()
        row = _packed_row(line, found, style) or _number_row(line, found, style)
        if row is None:
            yield Prose(line.number, line.text, "text", tuple(word for word in found if word))
        else:
            note = f"{row.note} {remark[0] if remark else ''}".strip()
            label = f"{name} {row.label}".strip()
            yield row._replace(label=label, is_named=bool(name) and not row.label, note=note)


def _is_rule(text: str, style: Style, title: str) -> bool:
    if not _RULE.fullmatch(text):
        return False
    if text.strip("+-") or text == "-" * len(title):
        return bool(text.strip("+- ")) or not style.sign_widths or text == "-" * len(title)
    # Among rows of signs, `--+--` is one too, and so is `-----` if it is about as long.
    is_as_long = any(abs(len(text) - width) < 2 for width in style.sign_widths)
    return not (style.ones or is_as_long or ("+" in text and bool(style.sign_widths)))


def _packed_row(line: Line, found: list[str], style: Style) -> Row | None:
    """`name ++-+ +--- note`, where the words may also be digits or hexadecimal."""
    found = [word.strip("'") for word in found if word]
    parsed = [_packed_word(word, style) for word in found]
    places = [place for place, part in enumerate(parsed) if part is not None]
    if not any(len(found[place]) > 1 or style.hexadecimal for place in places):
        return None
    first, *following = found[places[0] : places[0] + 2]
    if style.hexadecimal:
        start = places[0] + (len(first) < len(found[places[-1]]))
    else:
        start = places[0] + _is_line_number(first, *following)
    stop = next((place for place in range(start, len(found)) if parsed[place] is None), len(found))
    before, after = found[:start], found[stop:]
    if start == stop or not _are_label_and_note(before, after):
        return None
    parts = [part for part in parsed[start:stop] if part is not None]
    bits = tuple(part for part in parts if isinstance(part, words.Word))
    pieces = tuple(part.bits() if isinstance(part, words.Word) else part for part in parts)
    values = np.concatenate(pieces)[None]
    label, note = " ".join(before), " ".join(after)
    return Row(line.number, line.text, values, label, note=note, pieces=pieces, bits=bits)


def _is_line_number(word: str, following: str = "0") -> bool:
    """Whether `37` in `37 ++-+ ...` numbers the line, and is not the first group of its digits."""
    return word.isdigit() and len(word) < 4 and (len(following) > 3 or not following.isdigit())


def _are_label_and_note(before: list[str], after: list[str]) -> bool:
    if any(words.resembles_symbols(w) or cells.is_missing_value(w) for w in before + after):
        return False
    is_sentence = len(before) > 3 or sum(cells.number(word) is not None for word in before) > 2
    is_note = not after or (re.match(r"\(?[^\W\d]", after[0]) and len("".join(after)) > 1)
    return bool(is_note) and not is_sentence


def _packed_word(word: str, style: Style) -> np.ndarray | words.Word | None:
    if bits := words.word_of_bits(word):
        return bits
    if style.hexadecimal:
        return words.word_of_bits(f"0x{word}")
    if style.ones:
        is_packed = not word.strip("-1")
    elif style.digits:
        is_packed = word.isdigit()
    else:
        is_packed = not word.strip("+-0" if style.sign_widths else "+-")
    return words.unpacked(word) if is_packed and word.isascii() and word else None


def _number_row(line: Line, found: list[str], style: Style) -> Row | None:
    """`name 1 1 -1 note`."""
    has_bare_signs = style.bare_signs and ("+" in found or "-" in found)
    values = [
        int(word + "1") if has_bare_signs and word in ("+", "-") else cells.number(word)
        for word in found
    ]
    if style.j_is_minus_i:
        values = [-1j if word == "j" else value for word, value in zip(found, values, strict=True)]
    places = [i for i, value in enumerate(values) if value is not None]
    texts = [word for word, value in zip(found, values, strict=True) if word and value is None]
    # A label in a code page has lost its letters. Among bare signs it could be a dash.
    legible = texts if has_bare_signs else [word for word in texts if word.strip("\ufffd")]
    # In a header such as `I,Q`, the `I` is a name.
    if not places or (texts and all(found[i].isalpha() for i in places)):
        return None
    before = [word for word in found[: places[0]] if word]
    after = [word for word in found[places[-1] + 1 :] if word]
    if len(before) + len(after) < len(texts) or any(map(cells.looks_like_a_value, legible)):
        return None
    if after and len(after) == len(after[0]) == 1:
        return None
    start = found.index(before[-1]) + 1 if before else 0
    entries = values[start : places[-1] + 1]
    return Row(
        line.number,
        line.text,
        np.array([[0 if value is None else value for value in entries]]),
        " ".join(before),
        note=" ".join(after),
        extra=len(texts),
        empty=tuple(i for i, value in enumerate(entries) if value is None),
    )
