"""The `twice-prime` matrix."""

from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import ButsonMatrix, GolaykitError, Request, option
from golaykit_plugins._field import prime_power
from golaykit_plugins.matrices._offers import Options, accepts

# Above it, proving the matrix orthogonal is more work than the core accepts.
_MAX_PRIME = 607


@attrs.frozen
class TwicePrime:
    """Butson's matrix of order 2p over q = p, for an odd prime p.

    With n the least non-square modulo p, its four blocks are xy, xy + (1 - 1/n) x^2/4,
    xy + y^2 and n xy + n y^2 + (n - 1) x^2/4.
    """

    p: int = option("An odd prime.", minimum=3, maximum=_MAX_PRIME, example=3)

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        p, rest = divmod(request.size, 2)
        is_allowed = rest == 0 and 3 <= p <= _MAX_PRIME and prime_power(p) == (p, 1)
        if is_allowed and accepts(request, p):
            yield {"p": p}

    def matrix(self) -> ButsonMatrix:
        p = self.p
        if prime_power(p) != (p, 1):
            raise GolaykitError(f"{p} is not a prime", key="p")
        n = next(n for n in range(2, p) if pow(n, p // 2, p) != 1)
        x, y = np.indices((p, p), np.int64)
        quarter = pow(4, -1, p) * x * x
        blocks = [
            [x * y, x * y + (1 - pow(n, -1, p)) * quarter],
            [x * y + y * y, n * (x * y + y * y) + (n - 1) * quarter],
        ]
        return ButsonMatrix(np.block(blocks) % p, q=p)
