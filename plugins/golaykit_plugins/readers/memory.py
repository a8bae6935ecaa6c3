"""Memory images: the readers `stamped`, `coe` and `mif`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

import golaykit
from golaykit import GolaykitError
from golaykit_plugins.readers import _shared

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

_STAMP = r"golaykit format=(\d{1,9}) q=(\d{1,9}) shape=(\d{1,20}(?:x\d{1,20}){0,2})\b"
_VECTOR = r"(?i)\b(?:memory_initialization_vector|coefdata)\s*="
_RADIX = r"(?i)\b(?:memory_initialization_)?radix\s*=\s*(\d{1,2})\s*;"
_MIF_RADIX = {"BIN": 2, "OCT": 8, "DEC": 10, "UNS": 10, "HEX": 16}
_MAX_WORD_BITS = 2**16


class Stamped:
    """What the sinks `readmemh`, `coe` and `c-header` write: a comment states q and the shape."""

    order = 30

    def read(self, file: golaykit.InputFile) -> Parts | None:
        stamp = re.search(_STAMP, file.text[:400]) if file.text else None
        if file.text is None or stamp is None:
            return None
        _shared.check_version(int(stamp[1]))
        if re.search(_VECTOR, file.text):
            words, radix, _ = _coe_words(file.text)
        else:
            body, radix = re.sub(r"(?m)//.*|^\s*#.*", "", file.text), 16
            if "{" in body:
                body, radix = body.partition("{")[2], 10
            words = body.translate(str.maketrans(",;{}", "    ")).split()
        shape = tuple(map(int, stamp[3].split("x")))
        values = _shared.reshaped(np.array(_integers(words, radix, 32)), shape)
        return [golaykit.Table(values, q=int(stamp[2]), layout="fixed")]


class Coe:
    """Coefficient files for AMD (Xilinx) memories and filters, in any radix."""

    order = 35

    def read(self, file: golaykit.InputFile) -> Parts | None:
        head = (file.text or "")[: 2**16]
        if file.text is None or not (re.search(_RADIX, head) and re.search(_VECTOR, head)):
            return None
        words, radix, parts = _coe_words(file.text)
        return [*parts, _memory(words, radix)]


class Mif:
    """Memory initialization files for Intel (Altera) memories."""

    order = 35

    def read(self, file: golaykit.InputFile) -> Parts | None:
        if file.text is None or not re.search(r"(?i)\bcontent\s+begin\b", file.text[: 2**16]):
            return None
        text = re.sub(r"--.*|%[^%]*%", "", file.text).upper()
        found = re.fullmatch(r"(?s)(.*?)CONTENT\s+BEGIN(.*)END\s*;\s*", text)
        if found is None:
            raise GolaykitError("its content does not end with END; is it cut off?")
        keys = dict(re.findall(r"(\w+)\s*=\s*(\w+)\s*;", found[1]))
        with _shared.reporting_damage("MIF"):
            addresses, radix = (
                _MIF_RADIX[keys.get(f"{k}_RADIX", "HEX")] for k in ("ADDRESS", "DATA")
            )
            words: list[str] = []
            for entry in filter(str.strip, found[2].split(";")):
                address, _, data = entry.partition(":")
                if "[" in address or int(address, addresses) != len(words):
                    cause = f"the entry {_shared.quoted(entry.strip())} is not the next word"
                    raise GolaykitError(f"{cause}; list the words one by one, from address 0")
                words += data.split()
            if len(words) != int(keys["DEPTH"]):
                raise GolaykitError(f"it has {len(words)} words, not DEPTH = {keys['DEPTH']}")
            return [_memory(words, radix, int(keys["WIDTH"]))]


def _memory(words: list[str], radix: int, width: int = 0) -> golaykit.Table:
    from golaykit_plugins.readers._text.words import Word, from_words

    if radix == 10:
        with _shared.reporting_damage("memory"):
            return golaykit.Table(np.array(words, float), layout="stream")
    width = width or max(map(len, words)) * (radix - 1).bit_length()
    _shared.refuse_above(_MAX_WORD_BITS, width, "the width of a word in bits")
    if any(word.startswith("-") for word in words):
        raise GolaykitError(f"a word in radix {radix} cannot have a sign")
    values = from_words([Word(value, width) for value in _integers(words, radix, width)])
    note = f"words in radix {radix}, a symbol for each {'bit' if values.ndim == 2 else 'word'}"
    return golaykit.Table(values, layout="words" if values.ndim == 2 else "stream", notes=[note])


def _coe_words(text: str) -> tuple[list[str], int, Parts]:
    """The words of the vector, their radix, and all else. `;` ends a value and starts a comment."""
    start = next((m for m in re.finditer(_VECTOR, text) if not _is_comment(text, m.start())), None)
    if start is None:
        raise GolaykitError("its memory_initialization_vector is only in a comment")
    body = re.sub(r"(?m)^[ \t]*;[ \t]*[^\s].*", "", text[start.end() :])
    vector, semicolon, after = body.partition(";")
    # Many tools leave the last semicolon out, but a last comma promises more.
    if not semicolon and vector.rstrip().endswith(","):
        raise GolaykitError("its vector does not end; is it cut off?")
    radices = [int(m[1]) for m in re.finditer(_RADIX, text) if not _is_comment(text, m.start())]
    if len(set(radices)) != 1 or radices[0] not in (2, 8, 10, 16):
        raise GolaykitError("it must state one radix: 2, 8, 10 or 16")
    last_line = text.count("\n", 0, start.end()) + vector.count("\n") + 1
    lines = [
        *enumerate(text[: start.start()].split("\n"), 1),
        *enumerate(f";{after}".split("\n"), last_line),
    ]
    parts: Parts = []
    for number, line in lines:
        if line.strip("; \t") and not re.match(_RADIX, line.strip()):
            is_stray = not line.lstrip().startswith(";") and "=" not in line
            reason = "it stands outside the vector" if is_stray else "a comment or a setting"
            parts.append(golaykit.Skipped(number, line, reason, doubtful=is_stray))
    words = vector.replace(",", " ").split()
    if not words or re.search(r",\s*,", vector):
        raise GolaykitError("its vector has an empty entry")
    return words, radices[0], parts


def _is_comment(text: str, position: int) -> bool:
    return text[text.rfind("\n", 0, position) + 1 : position].lstrip().startswith(";")


def _integers(words: list[str], radix: int, max_bits: int) -> list[int]:
    known: dict[str, int] = {}
    for word in dict.fromkeys(words):
        try:
            known[word] = int(word, radix)
        except ValueError:
            cause = f"{_shared.quoted(word)} is not a number in radix {radix}"
            raise GolaykitError(cause) from None
        _shared.refuse_above(max_bits, known[word].bit_length(), "the width of a word in bits")
    return [known[word] for word in words]
