"""The `scarpis` matrix."""

import math
from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import ButsonMatrix, Field, GolaykitError, MatrixSource, Request, option
from golaykit_plugins._field import prime_power
from golaykit_plugins._limits import require_order
from golaykit_plugins.matrices._offers import Options
from golaykit_plugins.matrices._parts import dephased


@attrs.frozen
class Scarpis:
    """Scarpis's matrix of order r(r + 1), from one of order r + 1 over the same alphabet.

    Here r is a prime power. With c_s the rows of the core of the dephased base, there is a row
    c_s | c_t | ... | c_(sj+t) | ... for all s and t in GF(r), with j running through the field.
    The other r rows are those of the base but its first, with each entry repeated r times.
    """

    base: MatrixSource = option(
        "A Butson matrix of order r + 1.", example={"plugin": "dft", "size": 5}
    )

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        r = math.isqrt(request.size)
        if r * (r + 1) == request.size and prime_power(r):
            yield {"base": Request(r + 1, q=request.q)}

    def matrix(self) -> ButsonMatrix:
        base = self.base.matrix()
        r = base.size - 1
        power = prime_power(r)
        if power is None:
            raise GolaykitError(f"has order {r + 1}, and {r} is not a prime power", key="base")
        require_order(r * (r + 1), 1, "base")
        field, table = Field(*power), dephased(base)
        s, t, j = np.indices((r, r, r))
        chosen = np.concatenate([s[..., :1], field.add(field.multiply(s, j), t)], axis=2)
        rows = table[1:, 1:][chosen].reshape(r * r, -1)
        return ButsonMatrix(np.concatenate([np.repeat(table[1:], r, axis=1), rows]), base.q)
