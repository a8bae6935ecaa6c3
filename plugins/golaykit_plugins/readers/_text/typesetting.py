"""What people and programs put around rows of symbols: bullets, frames, equation numbers."""

from __future__ import annotations

import re

# Nobody types or copies more than this, and long tables must stay quick.
_MOST_CHARACTERS = 2**22
# In `1 1 - 1`, the dash may be a symbol of its own. So many, and never two together, are not.
_MANY_DASHES = 4

_FRAMES = dict.fromkeys(range(0x250C, 0x256D), "+") | str.maketrans("─━═│┃║", "--=|||")
_QUOTE_OR_BULLET = re.compile(r"(?m)^[ \t]*(?:(?:>[ \t])+|[*\u2022\u25e6\u25aa\u00b7][ \t]+)")
# The last line of a database's table, and the rule between the blocks of SageMath's matrix.
_ASIDES = re.compile(r"(?m)^(?:\(\d+ rows?\)|\[(?:-{2,}\+)*-{2,}\])$")
_DASH = re.compile(r"(?m)^[ \t]*- +(?=\S)")
_STARTS_WITH_A_SYMBOL = re.compile(r"(?m)^[ \t]*(?:[+0-9]|-[^- \n]|-+\+)")
_BARE_SIGN = re.compile(r"(?<![^\s,;&|\[(])[-+](?![^\s,;&|\])])")
_SCALAR = re.compile(r"\b(?:np|numpy)\.(?:int|float|complex)\d*\(([^()\n]*)\)")
_EQUATION_NUMBER = re.compile(
    r"(?m)(?<=[\]),.;0-9])[ \t]+(\([A-Z]?[0-9][0-9.]{0,5}[a-z]?\))[ \t]*$"
)
_PAIR = re.compile(r"(?m)^[ \t]*\(([-+]?[0-9.]+), *([-+]?[0-9.]+)\),?[ \t]*$")
_LABEL_SECOND = re.compile(r'[0-9]+([,;\t])"?(?![ijIJ]\b|(?i:true|false))[A-Za-z]\w*"?\1[-+0-9]')
_ROW_OF_ONES = re.compile(r"(?m)(?:^|(?<=[=:\[(]))[-1, \t]*1[-1, \t]*(?=[\]);.]*[ \t]*(?://.*)?$)")


def without_typesetting(text: str) -> tuple[str, list[str]]:
    """The text with plain rows on the same lines, and notes on what changes their meaning."""
    notes: list[str] = []
    if len(text) > _MOST_CHARACTERS:
        return text, notes
    text = _SCALAR.sub(r"\1", text if text.isascii() else text.translate(_FRAMES))
    text = _QUOTE_OR_BULLET.sub("", text)
    text = _ASIDES.sub(r"// \g<0>", text) if "|" in text else text
    if _has_bullets(text):
        text = _DASH.sub("", text)
        notes.append("the dash that starts a line taken as a list mark")
    numbers = _EQUATION_NUMBER.findall(text) if "(" in text else []
    # A ledger writes -1 as (1), but equations have different numbers.
    if len(set(numbers)) == len(numbers) > 1:
        text = _EQUATION_NUMBER.sub(r" // \1", text)
    if "- 1" in text and _has_loose_minus_signs(_ROW_OF_ONES.findall(text)):
        text = _ROW_OF_ONES.sub(lambda row: row[0].replace("- 1", "-1"), text)
        notes.append("a minus sign joined to the 1 after it")
    if _has_labels_second(text):
        text = re.sub(r"(?m)^([^,;\t\n]*)([,;\t])([^,;\t\n]*)", r"\3\2\1", text)
    if "(" in text and any(_is_off_the_circle(*pair) for pair in _PAIR.findall(text)):
        text = _PAIR.sub(r"\1, \2", text)
    return text, notes


def _has_labels_second(text: str) -> bool:
    """Whether a table in long form has the position first and then the sequence's name."""
    _, *rows = text[:4096].strip().split("\n")[:9]
    return len(rows) > 7 and all(_LABEL_SECOND.match(row) for row in rows)


def _has_bullets(text: str) -> bool:
    """Whether every row starts with a dash, and writes its symbols in another way."""
    if "- " not in text or not _DASH.search(text):
        return False
    rests = [line[mark.end() :] for line in text.split("\n") if (mark := _DASH.match(line))]
    has_other_rows = _STARTS_WITH_A_SYMBOL.search(text) is not None
    has_own_minus = any(re.match(r"-[0-9.]", rest) for rest in rests)
    is_plain = all(not rest.strip("1 ,") for rest in rests)
    return has_own_minus or not (has_other_rows or is_plain or any(map(_BARE_SIGN.search, rests)))


def _has_loose_minus_signs(rows: list[str]) -> bool:
    """Whether `- 1` is -1, as in text that was copied from a PDF file."""
    text = "\n".join(rows)
    if "- 1" not in text or re.search(r"-(?! 1)|11", text):
        return False
    lengths = {len(re.findall("[-1]", row)) for row in rows}
    # As symbols of their own, the dashes would not even give a pair of one even length.
    is_uneven = len(lengths) > 1 or (len(rows) == 2 and lengths.pop() % 2 == 1)
    return "," in text or is_uneven or text.count("-") >= _MANY_DASHES


def _is_off_the_circle(first: str, second: str) -> bool:
    """Whether `(1, -1)` is two symbols, and not the parts of a complex one."""
    try:
        return abs(abs(complex(float(first), float(second))) - 1) > 0.05
    except ValueError:
        return False
