"""Symbols packed into words: `++-+`, `0110`, `0x121D`."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np

from golaykit_plugins.readers._text import cells

_VALUE_OF = np.zeros(256, np.int8)
_VALUE_OF[list(b"+-0123456789")] = [1, -1, *range(10)]
_BITS_PER_DIGIT = {"x": 4, "h": 4, "o": 3, "b": 1}
_PREFIXED = re.compile(r"(?i)0([xb])([0-9a-f][0-9a-f_]*)[uln]{0,3}")
_VERILOG = re.compile(r"(?i)([0-9]{0,5}) ?'s?([hob]) ?([0-9a-f][0-9a-f_]*)")
_VHDL = re.compile(r'(?i)([0-9]{0,5})[us]?([xob])"([0-9a-f][0-9a-f_]*)"')


class Word(NamedTuple):
    """A word of bits. It may be one symbol, or hold a symbol in each bit."""

    value: int
    width: int

    def bits(self, width: int | None = None) -> np.ndarray:
        """The most significant bit first."""
        return unpacked(f"{self.value:0{width or self.width}b}")

    def signed(self, width: int) -> int:
        return self.value - (self.value >> (width - 1) << width)


def unpacked(text: str) -> np.ndarray:
    """A value for each sign or digit."""
    return _VALUE_OF[np.frombuffer(text.encode(), np.uint8)]


def word_of_bits(text: str) -> Word | None:
    """A literal of C, Verilog or VHDL in radix 2, 8 or 16."""
    if prefixed := _PREFIXED.fullmatch(text):
        size, radix, digits = "", prefixed[1], prefixed[2]
    elif sized := _VERILOG.fullmatch(text) or _VHDL.fullmatch(text):
        size, radix, digits = sized.groups()
    else:
        return None
    digits, bits = digits.replace("_", ""), _BITS_PER_DIGIT[radix.lower()]
    try:
        value = int(digits, 2**bits)
    except ValueError:
        return None
    width = int(size or 0) or bits * len(digits)
    return Word(value, width) if value.bit_length() <= width else None


def from_words(words: list[Word]) -> np.ndarray:
    """A symbol for each word, if the words take the few values of symbols; else a row of bits."""
    width = max(word.width for word in words)
    distinct = set(words)
    if len(words) > 2 or width == 1:
        levels = {word.signed(width) for word in distinct} - {0}
        is_balanced = len(levels) == 2 and sum(levels) == 0
        # All ones and all zeros are such a pair too, but they are the ends of an unsigned scale.
        is_full_scale = levels == {2 ** (width - 1) - 1, -(2 ** (width - 1))}
        # 1 and 3 in two bits, with or without 0, are as likely to be phases; with 2 they must be.
        if 1 < width < 64 and (is_balanced or is_full_scale) and len(distinct) <= 3:
            return np.array([word.signed(width) for word in words])
        is_small = max(word.value for word in distinct) < 16
        is_repetitive = len(words) >= 8 and len(levels) == 1
        if is_small or (is_repetitive and width < 64):
            return np.array([word.value for word in words])
    if len({word.width for word in words}) > 1 and min(word.width for word in words) <= width // 2:
        # A concatenation in Verilog joins words of any widths.
        return np.concatenate([word.bits() for word in words])[None]
    return np.array([word.bits(width) for word in words])


def quoted_symbols(text: str) -> Any:
    """The number, or the array of symbols, that a quoted text holds; else None."""
    text = cells.plain_text(text).strip()
    if text in ("+", "-"):
        return int(text + "1")
    packed = text.replace("_", "").replace(" ", "")
    is_digits = re.fullmatch(r"[0-9]{4,}(?:[ _][0-9]+)*|[01]{2,}", text)
    is_signs = re.fullmatch("[-+0]{2,}", packed) and "+" in packed and packed != "+0"
    if is_signs or re.fullmatch("-{2,}", packed) or (is_digits and _are_phases(packed)):
        return unpacked(packed)
    is_bare_hex = re.fullmatch("(?i)(?=.*[0-9])(?=.*[a-f])[0-9a-f]{4,}", text)
    if word := word_of_bits("0x" + text if is_bare_hex and not _is_hash(text) else text):
        return word.bits()
    values = [cells.number(cell) for cell in cells.words(text)] if text else [None]
    if None in values:
        return None
    return values[0] if len(values) == 1 else np.array(values)


def quoted_row(text: str) -> np.ndarray | None:
    """The digits of a quoted text that stands alone. In a list they could be one number."""
    return unpacked(text) if re.fullmatch("[0-9]{3,}", text) else None


def resembles_symbols(text: str) -> bool:
    """Whether a text that was not read could be a damaged row of symbols."""
    marks = "".join(text.split()).replace(",", "")
    signs, digits = sum(map(marks.count, "+-")), sum(map(str.isdigit, marks))
    has_signs = "+" in marks and 2 * signs >= len(marks) >= 3
    is_date = re.match(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d|\d+[.:]\d", marks)
    return has_signs or (not is_date and len(marks) >= 4 and 4 * (digits + signs) >= 3 * len(marks))


def _are_phases(digits: str) -> bool:
    """Whether digits are a row of phases, and not a year or an amplitude such as 32767."""
    return len(digits) >= 8 or not digits.strip("01") or digits[0] == "0"


def _is_hash(text: str) -> bool:
    return len(text) in (7, 40)
