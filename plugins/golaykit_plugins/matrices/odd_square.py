"""The `odd-square` matrix."""

import math
from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import ButsonMatrix, Field, GolaykitError, Request, option
from golaykit_plugins._field import prime_power
from golaykit_plugins._limits import require_order
from golaykit_plugins.matrices._offers import Options, accepts
from golaykit_plugins.matrices._parts import jacobsthal


@attrs.frozen
class OddSquare:
    """A matrix of order r^2 over q = 6, for an odd prime power r.

    With Q[u, v] = chi(u - v) over GF(r), J all ones and w = exp(2 pi i / 3), it is the sum of the
    Kronecker products Q x Q + J x I + w I x J.
    """

    r: int = option("An odd prime power.", minimum=3, example=5)

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        r = math.isqrt(request.size)
        if r * r == request.size and r % 2 == 1 and prime_power(r) and accepts(request, 6):
            yield {"r": r}

    def matrix(self) -> ButsonMatrix:
        require_order(self.r, 2, "r")
        power = prime_power(self.r)
        if power is None or self.r % 2 == 0:
            raise GolaykitError(f"{self.r} is not an odd prime power", key="r")
        characters = jacobsthal(Field(*power))
        phases = np.where(np.kron(characters, characters) < 0, np.int8(3), np.int8(0))
        block = np.arange(self.r**2) // self.r
        phases[block[:, None] == block] = 2
        # On the diagonal, 1 + w is the first sixth root of unity.
        np.fill_diagonal(phases, 1)
        return ButsonMatrix(phases, q=6)
