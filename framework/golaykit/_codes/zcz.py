"""Zero-correlation-zone sets from complete complementary codes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from golaykit._algebra.integers import prime_factors
from golaykit._base import limits
from golaykit._base.arrays import IntArray
from golaykit._base.errors import GolaykitError, brief
from golaykit._codes.code import Code


class ZczCode(Code):
    """N sequences of length K N L with no periodic correlation for |shift| <= L.

    Sequence u is row u of an (N, N, L) code, K times over. Block i, which is member i mod N, is
    turned by the sum of floor(i' / N) q / K over i' < i. The turns between neighbouring blocks
    then run through all K-th roots, so what one block leaks into the next cancels.
    """

    def __init__(self, code: Code, repeats: int | None) -> None:
        size, q = code.shape[0], code.q
        usable = [p for p in prime_factors(q) if p > 2 or size % 2 == 0]
        if repeats is None:
            repeats = usable[0]
        if repeats not in usable:
            raise GolaykitError(
                f"{brief(repeats)} does not work: it must be a prime that divides q = {q}, and 2 "
                f"needs an even set size; choose from {', '.join(map(str, usable))}",
                key="repeats",
            )
        length = repeats * size * code.length
        limits.refuse_above(limits.LENGTH, length, "the length of the ZCZ sequences")
        super().__init__("zcz", (size, length), q)
        self.repeats = repeats
        self.promised_zone = code.length
        self._code = code
        steps = np.arange(repeats * size) // size * (q // repeats)
        self._turns = (np.cumsum(steps) - steps) % q

    def _read(self, rows: Sequence[int], members: Sequence[int], start: int, stop: int) -> IntArray:
        size, _, length = self._code.shape
        out = np.empty((1, len(members), stop - start), self.dtype)
        for block in range(start // length, -(-stop // length)):
            first, last = max(start, block * length), min(stop, (block + 1) * length)
            offset = block * length
            piece = self._code._block(members, [block % size], first - offset, last - offset)
            turned = np.roll(np.arange(self.q, dtype=self.dtype), -self._turns[block])
            out[0, :, first - start : last - start] = turned[piece[:, 0]]
        return out
