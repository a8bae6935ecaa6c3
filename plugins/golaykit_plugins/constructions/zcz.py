"""The `zcz` construction."""

import attrs
import numpy as np

from golaykit import Claim, Code, Construction, GolaykitError, option
from golaykit_plugins.constructions._shared import divisors


@attrs.frozen
class Zcz:
    """N sequences of length K N L with no periodic correlation for |shift| <= L.

    Sequence u is row u of a complete code (N, N, L), repeated K times. Block i, which is member
    i mod N, is rotated by the sum of floor(i' / N) q / K over i' < i. The rotations between
    neighbouring blocks then run through all K-th roots of unity, so the leaks between them cancel.
    """

    base: Construction = option("A complete code.", example={"plugin": "golay", "length": 10})
    repeats: int | None = option(
        "K, a prime that divides q (2 needs an even N); by default the least.", default=None
    )

    def code(self) -> Code:
        base = self.base.code()
        if base.kind != "ccc" or base.grid[0] < 2:
            raise GolaykitError(f"must be a complete code, not a {base.title}", key="base")
        size, length, q = base.grid[0], base.length, base.q
        repeats = self._repeats(size, q)
        steps = np.arange(repeats * size) // size * (q // repeats)
        turns = (np.cumsum(steps) - steps) % q

        def read(rows: list[int], members: list[int], start: int, stop: int) -> np.ndarray:
            out = np.empty((len(rows), len(members), stop - start), base.dtype)
            for block in range(start // length, -(-stop // length)):
                offset = block * length
                first, last = max(start, offset), min(stop, offset + length)
                piece = base.block(members, [block % size], first - offset, last - offset)
                turned = np.roll(np.arange(q, dtype=base.dtype), -turns[block])
                out[:, :, first - start : last - start] = turned[piece[:, 0]]
            return out

        shape = (size, repeats * size * length)
        return Code.lazy(read, shape, q, claim=Claim(zone=length, periodic=True))

    def describe(self) -> str:
        return f"ZCZ set from ({self.base})"

    def _repeats(self, size: int, q: int) -> int:
        primes = [p for p in divisors(q) if len(divisors(p)) == 2]
        usable = [p for p in primes if p > 2 or size % 2 == 0]
        if self.repeats is None:
            return usable[0]
        if self.repeats not in usable:
            raise GolaykitError(
                f"{self.repeats} does not work: it must be a prime that divides q = {q}, and 2 "
                f"needs an even set size; choose from {', '.join(map(str, usable))}",
                key="repeats",
            )
        return self.repeats
