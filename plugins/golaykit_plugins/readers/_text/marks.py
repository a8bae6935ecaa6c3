"""Rows that are something else: totals, units, and dashes that may be rules or bullets."""

from __future__ import annotations

import re
from typing import TypeAlias

from golaykit import Skipped
from golaykit_plugins.readers._text import cells
from golaykit_plugins.readers._text.rows import Prose, Row
from golaykit_plugins.readers._text.style import Style

Item: TypeAlias = Row | Prose | Skipped

_SUMMARY = re.compile(r"(?i)(?:grand |column )?(?:sum|totals?|summe|mean|average|avg|\u03a3)")
# A shorter row of dashes is no rule.
_SHORTEST_RULE = 4


def without_marks(items: list[Row | Prose], style: Style, *, doubts_dashes: bool) -> list[Item]:
    """The lines, with those that only look like rows as skipped parts."""
    result: list[Item] = [*_without_units(items, style)]
    rows = [item for item in result if isinstance(item, Row)]
    count = sum(len(row.values) for row in rows)
    for index, item in enumerate(result):
        if not isinstance(item, Row):
            continue
        if count > 2 and item.line > rows[0].line and _SUMMARY.fullmatch(item.label):
            result[index] = Skipped(item.line, item.text, "a total")
        elif doubts_dashes and _may_be_a_rule(item, count) and _is_title(result[index - 1], item):
            result[index] = Prose(item.line, item.text, "rule")
        elif doubts_dashes and (doubt := _doubt(item, result[index - 1], rows, count)):
            result[index] = Skipped(item.line, item.text, doubt, doubtful=True)
    return result


def _may_be_a_rule(row: Row, count: int) -> bool:
    """A constant sequence needs a set with at least as many members as it has symbols."""
    return not row.text.strip("-") and row.width >= _SHORTEST_RULE and row.width > count


def _is_title(above: Item, row: Row) -> bool:
    return isinstance(above, Prose) and above.kind == "text" and above.line == row.line - 1


def _doubt(row: Row, above: Item, rows: list[Row], count: int) -> str:
    if _may_be_a_rule(row, count):
        return "these dashes may be a rule or a sequence"
    is_below_bars = row is rows[0] and isinstance(above, Prose) and above.text.startswith("|")
    if is_below_bars and not row.text.strip("|- "):
        return "these dashes may be the table's rule or its first symbols"
    are_spaced = count == 2 and all(re.fullmatch("-(?: [-+])+", other.text) for other in rows)
    # No pair of signs has an odd length.
    if are_spaced and row.width % 2 and row.width > 3:
        return "the first dash may be a list mark or a symbol"
    return ""


def _without_units(items: list[Row | Prose], style: Style) -> list[Row | Prose]:
    """Below a header, `-,-` says that there are no units, unless the data are bare signs too."""
    for index, item in enumerate(items[1:20], 1):
        header, found = items[index - 1], cells.fields(item.text)
        is_units = "-" in found and not re.search("[+0-9]", item.text) and len(found) > 1
        if is_units and isinstance(header, Prose) and len(cells.fields(header.text)) == len(found):
            below = (cells.words(other.text[:400]) for other in items[index + 1 : index + 50])
            if not (style.bare_signs and any({"+", "-"} & set(words) for words in below)):
                items[index] = Prose(item.line, item.text, "rule")
    return items
