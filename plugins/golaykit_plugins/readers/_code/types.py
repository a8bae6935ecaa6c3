"""The types that numbers are cast to or declared with, and the values that they keep."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

_SIZED = re.compile(r"(?:(u)|s?)(?:int|i|(?<=[us]))(?:_fast|_least)?(8|16|32|64|128)(?:_t)?")
_BITS = {"char": 8, "schar": 8, "sbyte": 8, "short": 16, "long": 64, "int": 32, "integer": 32}
_UNSIGNED_BITS = {"uchar": 8, "ubyte": 8, "bytes": 8, "bytearray": 8, "ushort": 16, "word": 16}
_UNSIGNED_BITS |= {"uint": 32, "dword": 32, "natural": 32, "ulong": 64, "size_t": 64, "usize": 64}
_BOOLEAN = re.compile(r"_?bool(?:ean|_)?|logical|\?")
_REAL = re.compile(r"(?:float|f)(?:16|32|64)?(?:_t|_)?|f[248]|double|single|half|real|number")
_COMPLEX = re.compile(r"(?:_|gr_)?complexf?\d*_?|c(?:f32|f64|8|16|float|double|single)")
# What a container adds to the name of its elements' type: `Uint8Array`, `intArrayOf`.
_CONTAINER = re.compile(r"(?<=.)(?:array(?:of)?|tensor)$")


class Type(NamedTuple):
    """The values that a type holds without a change."""

    low: float = -math.inf
    high: float = math.inf
    is_whole: bool = False
    is_real: bool = False
    bits: float = math.inf

    def holds(self, values: Any) -> bool:
        if isinstance(values, list):
            return all(map(self.holds, values))
        numbers = np.asarray(values, complex)
        is_inside = self.low <= numbers.real.min() and numbers.real.max() <= self.high
        has_fractions = self.is_whole and bool((numbers.real % 1).any())
        return is_inside and not has_fractions and not (self.is_real and numbers.imag.any())


def integers(bits: int, *, is_signed: bool) -> Type:
    """Whole numbers of so many bits."""
    size = 2.0 ** min(bits, 1000)
    return Type(-size / 2 * is_signed, size / (1 + is_signed) - 1, True, True, bits)


def type_of(words: Iterable[str], language: str = "") -> Type | None:
    """The type that some words name together, such as `unsigned` and `char`; None if none does."""
    names = [_CONTAINER.sub("", re.split(r"\.|::", word.lower())[-1]) for word in words]
    if any(map(_COMPLEX.fullmatch, names)):
        return Type()
    if any(map(_BOOLEAN.fullmatch, names)):
        return Type(0, 1, True, True)
    if any(map(_REAL.fullmatch, names)):
        return Type(is_real=True)
    is_unsigned = "unsigned" in names
    for name in sorted(names, key=lambda name: name == "int"):
        if sized := _SIZED.fullmatch(name):
            return integers(int(sized[2]), is_signed=not (sized[1] or is_unsigned))
        if name == "byte":
            return integers(8, is_signed=language in ("java", "kotlin", "scala", "python"))
        if bits := _BITS.get(name) or _UNSIGNED_BITS.get(name):
            is_wide = name in ("int", "uint") and language not in ("c", "cpp", "java", "csharp")
            return integers(64 if is_wide else bits, is_signed=name in _BITS and not is_unsigned)
    return integers(32, is_signed=False) if is_unsigned else None
