"""Pairs of arrays: the layers of a Golay pair, each along one of the axes."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._layers import KERNELS, LayeredPair, join, turyn
from golaykit_plugins.seeds.tables import read_table

FINEST = 2**16
"""The alphabet of the shipped pairs with free phases."""
_LONGEST_FREE = 63

Digit = tuple[int, int]
"""The length of a kernel, and its axis."""


class Kernels(NamedTuple):
    """Each of `others` after the first uses up one of `binary`, to be joined."""

    binary: list[Digit]
    others: list[Digit]

    def phases(self, q: int) -> np.ndarray:
        """The pair and its mate, (2, 2, elements), rounded to this alphabet."""
        first, *others = self.others or [(1, 0)]
        layers, digits = [], [first]
        for other, binary in zip(others, self.binary, strict=False):
            layers.append(join(_pair(other[0]), FINEST, binary[0]))
            digits += [other, binary]
        for binary in self.binary[len(others) :]:
            layers.append(turyn(binary[0], FINEST))
            digits.append(binary)
        pair, length = LayeredPair(_pair(first[0]), layers, FINEST), math.prod(n for n, _ in digits)
        return _shared.along_axes(pair.read(q, [0, 1], [0, 1], 0, length), digits[::-1])


def exact_kernels(sides: Sequence[int]) -> Kernels | None:
    """For a binary pair if there are no `others`, and else for a quaternary one."""
    return _kernels(sides, KERNELS.__contains__)


def free_kernels(sides: Sequence[int]) -> Kernels | None:
    return _kernels(sides, lambda length: length <= _LONGEST_FREE)


def _kernels(sides: Sequence[int], has_pair: Callable[[int], bool]) -> Kernels | None:
    found = Kernels([], [])
    for axis, side in enumerate(sides):
        for length in (10, 26, 2):
            while side % length == 0:
                found.binary.append((length, axis))
                side //= length
        while side > 1:
            fitting = (n for n in range(_LONGEST_FREE, 1, -2) if side % n == 0 and has_pair(n))
            if not (length := next(fitting, 0)):
                return None
            found.others.append((length, axis))
            side //= length
    return found if len(found.others) <= len(found.binary) + 1 else None


def _pair(length: int) -> np.ndarray:
    if length in KERNELS:
        return KERNELS[length] * FINEST // 4
    rows = read_table("free_phases")[length]
    return np.array([np.frombuffer(bytes.fromhex(row), ">u2") for row in rows], np.int64)
