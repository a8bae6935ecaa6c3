"""Whether a variable, as it is declared, keeps the literal that it is given."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

import numpy as np

from golaykit_plugins.readers._code.languages import VERILOG, VHDL, Language
from golaykit_plugins.readers._code.literals import Literal
from golaykit_plugins.readers._code.types import Type, integers, type_of

_DEFINITIONS = (
    r"\btypedef\s+(?P<type>[^;{}]{1,200}?)\b(?P<name>\w+)\s*(?:\[[^;]{0,80})?;",
    r"(?i)\b(?:using|typealias|(?:sub)?type)\s+(?P<name>\w+)\s*(?:=|\bis\b|(?=\w+\s*\n))(?P<type>[^;\n]*)",
    r"[#`]define\s+(?P<name>\w+)[ \t]+(?P<type>[A-Za-z_][\w \t]*)",
)
_NETS = r"wire|reg|logic|bit|output|inout"
_VHDL_RANGE = r"(?i)(?:vector|signed|fixed)\s*\(([^()]+?)\s+(?:downto|to)\s+([^()]+)\)"
_AP_INT = r"\b(?:ap|sc)_(u?)int\s*<([^<>]+)>"
# A type is defined by way of at most so many others.
_MOST_STEPS = 8


class Declarations:
    """The types of a program's variables. `number` gives the value of a constant, or None."""

    def __init__(self, code: str, language: Language, number: Callable[[str], int | None]) -> None:
        self._code, self._language, self._number = code, language, number
        self._defined = {
            self._key(found["name"]): found["type"]
            for pattern in _DEFINITIONS
            for found in re.finditer(pattern, code)
        }

    def keeps(self, name: str, declaration: str, literal: Literal) -> bool:
        """Whether the literal stays as it is. `declaration` is what stands around the name."""
        text = self._expanded(declaration + " " + self._declared_apart(name, declaration))
        if self._language in (VERILOG, VHDL) and (widths := self._widths(name, text)) != []:
            return widths is not None and _fills(literal, widths, text, name)
        kind = self._type(re.sub(rf"\b{re.escape(name)}\b", " ", text, count=1))
        if kind is None:
            return True
        return literal.word_bits <= kind.bits if literal.word_bits else kind.holds(literal.values)

    def _key(self, word: str) -> str:
        return word.lower() if self._language.ignores_case else word

    def _expanded(self, text: str) -> str:
        defined = dict(self._defined)
        for _ in range(_MOST_STEPS):
            text = re.sub(r"\w+", lambda word: defined.pop(self._key(word[0]), word[0]), text)
        return text

    def _declared_apart(self, name: str, declaration: str) -> str:
        """The declaration of a variable that gets its value in a later statement."""
        word = re.escape(name)
        if self._language is VERILOG:
            if re.search(rf"\b(?:{_NETS}|localparam|parameter)\b", declaration):
                return ""
            pattern = rf"\b(?:{_NETS})\b[^;()=]{{0,200}}?\b{word}\b(?:\s*\[[^\]]*\])*"
        elif self._language is VHDL:
            pattern = rf"(?i)\b(?:signal|variable)\s[\w\s,]{{0,200}}?\b{word}\b[\w\s,]*:[^;:]*"
        elif self._language.divides_whole and re.fullmatch(rf"\s*{word}\s*(?:\[.*)?", declaration):
            pattern = rf"(?m)^[ \t]*\w[\w \t:<>]{{1,80}}[ \t]{word}\s*(?:\[[^\]\n]*\])*\s*;"
        else:
            return ""
        found = re.search(pattern, self._code)
        return found[0] if found and found[0].split()[0] != "return" else ""

    def _widths(self, name: str, text: str) -> list[int] | None:
        """The sizes of a vector of bits: none if it is no vector, None if they are not known."""
        if self._language is VHDL:
            ranges = re.findall(_VHDL_RANGE, text)
        else:
            packed = re.sub(rf"\b{re.escape(name)}\b(?:\s*\[[^\]]*\])*", " ", text)
            ranges = re.findall(r"\[([^\]:]+):([^\]:]+)\]", packed)
            if not ranges and re.search(rf"\b(?:{_NETS})\b", text):
                return [1]
        ends = [(self._number(high), self._number(low)) for high, low in ranges]
        widths = [abs(high - low) + 1 for high, low in ends if high is not None and low is not None]
        return widths if len(widths) == len(ends) else None

    def _type(self, text: str) -> Type | None:
        if limits := re.search(r"(?i)\brange\s+(\S+)\s+(?:downto|to)\s+([^\s;)]+)", text):
            ends = [end for end in map(self._number, limits.groups()) if end is not None]
            return Type(min(ends), max(ends), True, True) if len(ends) == 2 else Type(0, 0)
        if sized := re.search(_AP_INT, text):
            return integers(self._number(sized[2]) or 1, is_signed=not sized[1])
        return type_of(re.findall(r"\w+", text), self._language.name)


def _fills(literal: Literal, widths: list[int], text: str, name: str) -> bool:
    """Whether a vector of bits, or each one of an array of them, has the size of its value."""
    values = literal.values
    is_array = re.search(rf"(?i)\barray\b|\b{re.escape(name)}\s*\[", text) or len(widths) > 1
    if not is_array:
        bits = sum(map(np.size, values)) if isinstance(values, list) else values.size
        is_symbol_words = literal.word_bits and literal.layout == "array"
        return bits * (literal.word_bits if is_symbol_words else 1) == widths[0]
    if literal.layout in ("words", "rows"):
        rows = values if isinstance(values, list) else np.atleast_2d(values)
        return {len(row) for row in rows} <= {widths[-1], math.prod(widths)}
    is_signed = re.search(r"(?i)\b(?:signed|sfixed|std_logic_vector)\b", text) is not None
    kind = integers(widths[-1], is_signed=is_signed)
    return literal.word_bits == widths[-1] or kind.holds(values)
