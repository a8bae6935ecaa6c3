"""The `catalogue` reader."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

import golaykit

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

_CANDIDATE = r"(?m)^[ \t\"]*(?:BH1\S{7}|(?:[0-9A-Fa-f]++[ \t,;\"]++){3}[0-9A-Fa-f])"
_DAMAGED = r"BH1\S{7,}|(?:\b[0-9A-Fa-f]{2,}+\s++){4}|(?:(?<!\S)[-+]?[0-9]++[\s,;]++){2}|[-+]{4}\+"


class Catalogue:
    """A matrix a line: `BH1...` as in the Butson catalogue, or McKay's hexadecimal words."""

    order = 50

    def read(self, file: golaykit.InputFile) -> Parts | None:
        text = file.text
        if text is None or not re.search(_CANDIDATE, text[: 2**16]):
            return None
        parts = [
            _matrix(line, number) or _other(line, number)
            for number, line in enumerate(map(str.strip, text.split("\n")), 1)
            if line.strip(",;")
        ]
        return parts if any(isinstance(part, golaykit.Table) for part in parts) else None


def _matrix(line: str, number: int) -> golaykit.Table | None:
    line = line.strip('"')
    if line.startswith("BH1") and len(line) > 9 and line.isascii() and " " not in line:
        rows, columns, q, *exponents = (code - 48 for code in line[3:].encode())
        if min(rows, columns, q - 1) > 0 and len(exponents) == rows * columns:
            values = np.reshape(exponents, (rows, columns))
            return golaykit.Table(values, line=number, q=q, layout="fixed")
    line = re.split("#|%|//", line)[0]
    words = re.split(r"[\s,;\"]+", line.strip(",; \t")) if re.search("[A-Fa-f]", line) else []
    size = len(words)
    if size >= 4 and all(re.fullmatch(f"[0-9A-Fa-f]{{{size / 4:g}}}", word) for word in words):
        signs = np.array([[2 * int(b) - 1 for b in f"{int(word, 16):0{size}b}"] for word in words])
        # Four single letters may as well be the header `A B C D`.
        if size > 4 or not (signs @ signs.T - 4 * np.eye(4)).any():
            return golaykit.Table(signs, line=number, q=2, layout="fixed")
    return None


def _other(line: str, number: int) -> golaykit.Skipped:
    if line.startswith(("#", "%", "//")):
        return golaykit.Skipped(number, line, "a comment")
    if re.search(_DAMAGED, line):
        reason = "it looks like a matrix, but is damaged or cut off"
        return golaykit.Skipped(number, line, reason, doubtful=True)
    return golaykit.Skipped(number, line, "a title")
