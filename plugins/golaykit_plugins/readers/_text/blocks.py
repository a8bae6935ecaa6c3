"""From the lines of a text to its tables, with everything else listed as skipped."""

from __future__ import annotations

import re
from collections import Counter
from typing import TYPE_CHECKING

import attrs
import numpy as np

from golaykit import InputFile, Skipped, Table
from golaykit_plugins.readers._shared import quoted
from golaykit_plugins.readers._text import cells
from golaykit_plugins.readers._text.doubts import doubt_about
from golaykit_plugins.readers._text.lines import logical_lines
from golaykit_plugins.readers._text.marks import without_marks
from golaykit_plugins.readers._text.rows import Prose, Row, rows_and_prose
from golaykit_plugins.readers._text.style import Style, style_of
from golaykit_plugins.readers._text.tables import Block, block_parts
from golaykit_plugins.readers._text.typesetting import without_typesetting

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

_STATED_Q = re.compile(r"(?:^|[\s,;(])q\s*[=:]\s*([0-9]{1,5})\s*(?:$|[,;)])")


def text_parts(text: str, file: InputFile) -> Parts:
    """Each run of rows between blank lines or titles is a table."""
    text, notes = without_typesetting(cells.plain_text(text))
    lines, square = logical_lines(text), file.square
    style = style_of(lines)
    doubts_dashes = not (square or file.as_written)
    items = without_marks(list(rows_and_prose(lines, style)), style, doubts_dashes=doubts_dashes)
    notes += ["a comma taken as the decimal point"] * style.decimal_commas
    notes += [cells.J_NOTE] * style.j_is_minus_i
    rows = [item for item in items if isinstance(item, Row)]
    width = _usual_width(rows)
    plain_rows = [row for row in rows if not row.label and row.width == width]
    # A line that is labelled like the rows is a row, however short it is.
    stems = {_stem(row.label) for row in rows if row.label and row.width == width > 1}
    parts: Parts = []
    blocks: list[Block] = []
    above: list[Prose] = []
    last_row, is_ruled = -1, False
    for line in items:
        after_row, item = line.line == last_row + 1, line
        if isinstance(line, Row) and not (_stem(line.label) in stems and line.width != width):
            item = _settled(line, width, bool(plain_rows), after_row, square)
        if isinstance(item, Skipped):
            parts.append(item)
        elif isinstance(item, Row):
            is_cut = is_ruled and not square and _is_new_table(blocks[-1], item)
            if not blocks or is_cut or _starts_a_block(blocks[-1], above, item):
                blocks.append(Block.below(above, item))
            blocks[-1].is_ruled |= is_ruled and not is_cut and len(blocks[-1].rows) == 1
            blocks[-1].rows.append(item)
            parts += [Skipped(item.line, item.note, "a note")] if item.note else []
            above, is_ruled, last_row = [], False, item.line + len(item.values) - 1
        else:
            if item.kind != "blank":
                first_title = blocks[0].title if blocks else ""
                parts.append(_skipped(item, width, style, after_row, first_title))
            is_ruled |= item.kind == "rule" and bool(blocks) and item.line != last_row
            above += [item] if item.line != last_row and item.kind != "rule" else []
    if not square:
        parts += _without_size_line(blocks)
    decimals = cells.usual_decimals(" ".join(row.text[:400] for row in rows[:100]))
    q = _stated_q([part.text for part in parts if isinstance(part, Skipped)])
    for block in blocks:
        for part in block_parts(block, square) if block.rows else ():
            if isinstance(part, Table):
                part = attrs.evolve(part, q=q, decimals=decimals, notes=[*notes, *part.notes])
            parts.append(part)
    return sorted(parts, key=lambda part: part.line or 0)


def _stem(label: str) -> str:
    """What labels such as `Ga` and `Gb`, or `s1` and `s12`, have in common."""
    return re.sub("[0-9]+$|(?<=[A-Za-z_ ])[A-Za-z]$", "?", label)


def _usual_width(rows: list[Row]) -> int:
    plain = [row for row in rows if not row.label]
    is_one_column = sum(len(row.values) for row in plain) > 3 and all(r.width == 1 for r in plain)
    counts: Counter[int] = Counter()
    for row in plain if is_one_column and all(row.width < 4 for row in rows) else rows:
        counts[row.width] += len(row.values) * row.width
    return max(counts, key=counts.__getitem__, default=0)


def _settled(
    row: Row, width: int, has_plain_rows: bool, after_row: bool, square: bool
) -> Row | Prose | Skipped:
    """`a: 1 1 -1` is a row, `q = 4` and `Order 4` are titles, and `x 1 -1` may be a mistake."""
    title = Prose(row.line, row.text, "title")
    if row.pieces:
        is_year = len(row.pieces) == 1 and row.width < min(5, width - 1) and row.values.max() > 1
        return title if is_year and (row.label or row.note) else row
    if row.width == 1 and not (row.label or row.note) and width > 2 and square:
        return title
    if row.width == width:
        is_title = width == 1 and not row.label.isdigit() and bool(row.label) and has_plain_rows
        return title if is_title else row
    is_delimited = re.search("[,;\t]", row.text.partition("(")[0]) is not None
    if row.extra and row.width < width <= row.width + row.extra:
        word = (row.label if not row.is_named and row.label else row.note).split()[0]
        if row.width > 2 or len(word) == 1 or (row.extra == 1 and (after_row or is_delimited)):
            return Skipped(row.line, row.text, f"{quoted(word)} is not a number", doubtful=True)
    if row.label or row.note:
        are_symbols = np.abs(row.values).max() <= 1 and row.width > 1
        is_setting = row.width <= (3 if square else 2) and (square or not are_symbols)
        return title if is_setting and row.width < width else row
    return row


def _skipped(prose: Prose, width: int, style: Style, after_row: bool, first_title: str) -> Skipped:
    if prose.kind != "text":
        reason = {"rule": "a rule, or units", "comment": "a comment", "title": "a title"}
        return Skipped(prose.line, prose.text, reason[prose.kind])
    # In one column, `Gb` after the values of `Ga` is the next title.
    title = prose.text.strip(" :=")
    is_next_title = (
        len(title) == len(first_title)
        and title[:1].isalpha()
        and (sum(ours != theirs for ours, theirs in zip(title, first_title, strict=True)) <= 2)
    )
    doubt = doubt_about(prose, width, style, after_row and not is_next_title)
    return Skipped(prose.line, prose.text, doubt or "a title or a header", doubtful=bool(doubt))


def _starts_a_block(block: Block, above: list[Prose], row: Row) -> bool:
    if above:
        # A table with a header goes on after an empty line or a comment.
        has_title = any(prose.kind in ("text", "title") for prose in above)
        return has_title or not (len(block.header) > 1 and block.is_delimited)
    # A named row that has unnamed rows below it is a table, or one wrapped sequence.
    return row.is_named and not block.rows[-1].label


def _is_new_table(block: Block, row: Row) -> bool:
    """Whether a rule ends a table. It does not if every row has one, or if an index goes on."""
    last, count = block.rows[-1], sum(len(other.values) for other in block.rows)
    goes_on = (
        count > 2 and row.values[0, 0] == last.values[-1, 0] + 1 and abs(row.values[0, 0]) >= count
    )
    return count > 1 and not (block.is_ruled or goes_on or row.label)


def _without_size_line(blocks: list[Block]) -> list[Skipped]:
    """Take away a first line that gives the number of rows, their length, or both."""
    if not blocks:
        return []
    first, *rest = (row for block in blocks for row in block.rows)
    if not rest or first.label or first.pieces or first.values.size > 3:
        return []
    stated = first.values[0].tolist()
    count, width = sum(len(row.values) for row in rest), rest[0].width
    # A row's own number, as in `Seq 1`, still counts as an entry here.
    widths = {width, width - (rest[0].values[0, 0] in (0, 1) and width > 4)}
    states_size = stated == [count] or any(stated in ([n], [count, n], [n, count]) for n in widths)
    states_size = states_size or (len(stated) == 3 and stated[:2] == [count, width])
    # Beside a few phases, a larger number may be a phase too.
    is_apart = count >= 8 or any((row.values.real < 0).any() for row in rest)
    is_larger = is_apart and max(map(abs, stated)) > max(np.abs(row.values).max() for row in rest)
    if not (states_size and (first.width < width > 3 or is_larger)):
        return []
    del blocks[0].rows[0]
    return [Skipped(first.line, first.text, "the size")]


def _stated_q(texts: list[str]) -> int | None:
    """The alphabet, if the titles state exactly one."""
    stated = {int(q) for text in texts if "q" in text for q in _STATED_Q.findall(text)}
    return stated.pop() if len(stated) == 1 and 2 <= min(stated) <= 2**16 else None
