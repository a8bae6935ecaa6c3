"""Counting, ranking and unranking the orders of points in which parents come before children."""

from __future__ import annotations

import math
from bisect import insort
from collections.abc import Sequence


class Forest:
    """Points 0..n-1, each with a smaller parent or -1. Its orders are listed lexicographically.

    By the hook length formula there are n! / (product of the subtree sizes) orders, and the
    share of them that begin with a given root is its subtree's share of the points.
    """

    def __init__(self, parents: Sequence[int]) -> None:
        self._sizes = [1] * len(parents)
        self._children: dict[int, list[int]] = {point: [] for point in range(-1, len(parents))}
        for point in reversed(range(len(parents))):
            self._children[parents[point]].insert(0, point)
            if parents[point] >= 0:
                self._sizes[parents[point]] += self._sizes[point]
        self.count = math.factorial(len(parents)) // math.prod(self._sizes)

    def unrank(self, rank: int) -> list[int]:
        """The order at `rank`; 0 gives 0, 1, 2, ..."""
        order, ready, total = [], list(self._children[-1]), self.count
        for left in range(len(self._sizes), 0, -1):
            share, before = rank * left // total, 0
            for point in ready:
                if before + self._sizes[point] > share:
                    break
                before += self._sizes[point]
            rank -= total * before // left
            total = total * self._sizes[point] // left
            order.append(point)
            self._take(point, ready)
        return order

    def rank(self, order: Sequence[int]) -> int:
        """The inverse of `unrank`."""
        rank, ready, total = 0, list(self._children[-1]), self.count
        for left, point in zip(range(len(order), 0, -1), order, strict=True):
            rank += total * sum(self._sizes[p] for p in ready[: ready.index(point)]) // left
            total = total * self._sizes[point] // left
            self._take(point, ready)
        return rank

    def _take(self, point: int, ready: list[int]) -> None:
        ready.remove(point)
        for child in self._children[point]:
            insort(ready, child)
