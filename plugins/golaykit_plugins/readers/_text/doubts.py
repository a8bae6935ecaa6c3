"""Whether a line of prose could be a damaged row. Such a line is never taken for a title."""

from __future__ import annotations

import re

from golaykit_plugins.readers._shared import quoted
from golaykit_plugins.readers._text import cells, words
from golaykit_plugins.readers._text.rows import Prose
from golaykit_plugins.readers._text.style import Style

_PLAIN_WORDS = ("C++", "+/-", "+1/-1", "+/-1", "+-1", "(+1/-1)", "(+/-)")


def doubt_about(prose: Prose, width: int, style: Style, after_row: bool) -> str:
    """Why a line could be a row of `width` entries; empty if it could not."""
    for word in prose.cells:
        if _is_nearly_packed(word, len(prose.cells), width, style, after_row):
            return f"{quoted(word)} is not a row of signs or digits"
    texts = [word for word in prose.cells if cells.number(word) is None or word.isalpha()]
    if not texts:
        return "it is not a row like the others" if len(prose.cells) > 1 else ""
    if not _is_nearly_numbers(prose, texts, 0 if style.is_packed else width, after_row):
        return ""
    faults = [word for word in texts if cells.number(word) is None] or texts
    return f"{quoted(next(filter(cells.looks_like_a_value, faults), faults[0]))} is not a number"


def _is_nearly_packed(word: str, count: int, width: int, style: Style, after_row: bool) -> bool:
    """Whether one of the `count` words of a line is like a row of signs, digits or bits."""
    if word in _PLAIN_WORDS or (cells.number(word) is not None and not style.is_packed):
        return False
    if re.search("(?i)^0x[0-9a-f]|[0-9]'[hb]", word):
        return True
    if words.resembles_symbols(word) and ("+" in word or len(word) >= min(width, 8)):
        return style.is_packed or "+" in word
    marks = sum(map(word.count, "+-0123456789"))
    if style.hexadecimal:
        return count == 1 and abs(4 * len(word) - width) <= 4 and (marks > 0 or after_row)
    is_as_long = style.is_packed and width > 2 and abs(len(word) - width) < 2 and count < 3
    return is_as_long and (2 * marks + 1 >= width or (after_row and word.isalnum()))


def _is_nearly_numbers(prose: Prose, texts: list[str], width: int, after_row: bool) -> bool:
    count = len(prose.cells)
    numbers = count - len(texts)
    if numbers > len(texts) + 1 or _longest_run(prose.cells) >= (3 if 0 < width < 5 else 4):
        return True
    if all(map(cells.is_missing_value, texts)):
        is_ornament = count == 1 and not after_row and not re.search("[A-Za-z]", texts[0])
        return not is_ornament
    # MATLAB prints a common factor as `1.0e+04 *`.
    are_values = all(len(word) == 1 or cells.looks_like_a_value(word) for word in texts)
    if numbers and are_values and (count >= width > 0 or "*" in texts):
        return True
    if count != width:
        return False
    is_in_the_table = after_row and (width < 3 or re.search("[,;\t]", prose.text) is not None)
    is_half_numbers = numbers >= len(texts) and width > 2
    return is_in_the_table or is_half_numbers or all(map(cells.looks_like_a_value, texts))


def _longest_run(found: tuple[str, ...]) -> int:
    """The most cells in a row that are small numbers or signs."""
    marks = "".join("n" if re.fullmatch(r"[-+]?[0-9]?(\.[0-9]*)?[ij]?", w) else " " for w in found)
    return max(map(len, marks.split()), default=0)
