"""The tables of seeds. Each is read when it is first used."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Signs = NDArray[np.int8]


@cache
def read_table(name: str) -> dict[int, tuple[str, ...]]:
    """The file `name`.txt of this folder, where a line is a number and then its sequences."""
    text = Path(__file__).with_name(f"{name}.txt").read_text(encoding="utf-8")
    lines = (line.split() for line in text.splitlines() if not line.startswith("#"))
    return {int(number): tuple(rows) for number, *rows in lines}


def as_signs(rows: Iterable[str]) -> list[Signs]:
    """Strings of + and - as arrays of 1 and -1."""
    return [np.array([1 if sign == "+" else -1 for sign in row], np.int8) for row in rows]
