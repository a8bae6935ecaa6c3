"""What the sinks share: the values of phases, and streaming them as bytes."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, BinaryIO, Literal

import numpy as np

from golaykit import Claim, Code, GolaykitError, Target, option, unit_roots
from golaykit.toolkit import origin

FORMAT_VERSION = 1
Values = Literal["phases", "signs", "complex"]

_PIECE = 2**20


def values_option() -> Any:
    return option("Integer phases, +1 and -1 (for q = 2), or complex values.", default="phases")


def value_table(code: Code, values: Values) -> np.ndarray:
    """What to write for each phase."""
    if values == "phases":
        return np.arange(code.q, dtype=code.dtype)
    if values == "complex":
        return unit_roots(code.q)
    if code.q != 2:
        raise GolaykitError(f'signs need q = 2, not {code.q}; use "complex"', key="values")
    return np.array([1, -1], np.int8)


def symbol_count(code: Code) -> int:
    return math.prod(code.shape)


def require_at_most(limit: int, code: Code, what: str) -> None:
    """Refuse a code that the format cannot hold."""
    if symbol_count(code) > limit:
        raise GolaykitError(
            f"{what} takes at most {limit:,} symbols, not {symbol_count(code):,}; "
            "choose some with rows and members, or use npy"
        )


def whole_claim(code: Code) -> Claim:
    """That of the code from which a sink's part was selected."""
    return origin(code, 0, 0)[0].claim or Claim()


def array_shape(code: Code) -> tuple[int, ...]:
    """The code's shape, with the sides of its arrays in place of the length."""
    return code.shape[:-1] + (whole_claim(code).array or code.shape[-1:])


def array_facts(code: Code) -> dict[str, float]:
    """What a file with named entries adds for arrays, and for a code that is not exact."""
    claim = whole_claim(code)
    facts = {"ndim": claim.array and len(claim.array), "sidelobe_db": claim.sidelobe_db}
    return {key: value for key, value in facts.items() if value}


def caveat(code: Code, before: str = "", after: str = "") -> str:
    """The mark of a code that is not exactly complementary, or nothing."""
    level = whole_claim(code).sidelobe_db
    words = "" if level is None else f"not exactly complementary: side lobes up to {level:g} dB"
    return words and before + words + after


def stamp(code: Code) -> str:
    """The comment that heads a text format; `golaykit verify` reads it back."""
    shape = "x".join(map(str, code.shape))
    return f"golaykit format={FORMAT_VERSION} q={code.q} shape={shape}{caveat(code, '; ')}"


def label(target: Target, index: Sequence[int]) -> str:
    """`row 0, member 3`, numbered as in the whole code."""
    place = target.origin(index)
    names = ("row", "member")[2 - len(place) :]
    return ", ".join(f"{name} {i}" for name, i in zip(names, place, strict=True)) or "sequence"


def pieces(code: Code) -> Iterator[tuple[tuple[int, ...], np.ndarray, bool, bool]]:
    """(member, phases, is its first piece, is its last), small enough to convert in the cache."""
    for index, start, phases in code.blocks():
        for offset in range(0, len(phases), _PIECE):
            piece = phases[offset : offset + _PIECE]
            yield index, piece, start + offset == 0, start + offset + len(piece) == code.length


class TextWriter:
    """Writes phases as words of text, with no loop over the symbols."""

    def __init__(self, stream: BinaryIO, words: Sequence[str], separator: str) -> None:
        self._stream, self._separator = stream, separator
        self._words = np.array([(word + separator).encode() for word in words])
        self._padded = len(set(map(len, words))) > 1

    def write(self, phases: np.ndarray, end: str | None = None) -> None:
        """Each phase and a separator; `end` takes the place of the last separator."""
        text = self._words.take(phases).tobytes()
        if self._padded:
            text = text.replace(b"\0", b"")
        self._stream.write(text if end is None else text[: -len(self._separator)] + end.encode())


def text_bytes(code: Code, words: Sequence[str]) -> int:
    """About how large the code is as these words, each with one separator."""
    return symbol_count(code) * (sum(map(len, words)) + len(words)) // len(words)
