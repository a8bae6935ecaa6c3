"""The `miyamoto` matrix."""

from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import ButsonMatrix, Field, GolaykitError, MatrixSource, Request, option
from golaykit_plugins._field import prime_power
from golaykit_plugins._limits import require_order
from golaykit_plugins.matrices._offers import Options, accepts
from golaykit_plugins.matrices._parts import jacobsthal, real_signs
from golaykit_plugins.seeds.tables import Signs, as_signs


@attrs.frozen
class Miyamoto:
    """Miyamoto's Hadamard matrix of order 4r, from one of order r - 1.

    Here r is a prime power that is 1 modulo 4.
    """

    base: MatrixSource = option(
        "A real Hadamard matrix of order r - 1.", example={"plugin": "paley", "size": 28}
    )

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        if request.size % 16 == 4 and prime_power(request.size // 4) and accepts(request, 2):
            yield {"base": Request(request.size // 4 - 1, q=2)}

    def matrix(self) -> ButsonMatrix:
        base = self.base.matrix()
        k, r = real_signs(base.phases, base.q, "base"), base.size + 1
        power = prime_power(r)
        if power is None or r % 4 != 1:
            cause = f"has order {r - 1}, and {r} is not a prime power that is 1 modulo 4"
            raise GolaykitError(cause, key="base")
        require_order(4 * r, 1, "base")
        return ButsonMatrix(_signs(Field(*power), k) < 0, q=2)


def _signs(field: Field, k: Signs) -> Signs:
    m = len(k) // 2
    squares_first = np.concatenate([field.powers[0::2], field.powers[1::2]])
    z = jacobsthal(field)[np.ix_(squares_first, squares_first)]
    z[:m, :m] *= -1
    k[m:, :m] *= -1
    identity = np.eye(2 * m, dtype=np.int8)
    u = np.kron(np.eye(2, dtype=np.int8), z).reshape(4, m, 4, m)
    v = np.block([[identity, k], [k.T, identity]]).reshape(4, m, 4, m)
    blocks = np.ones((4, field.order, 4, field.order), np.int8)
    first, second = slice(1, m + 1), slice(m + 1, None)
    blocks[:, first, :, first] = blocks[:, second, :, second] = u + v
    blocks[:, first, :, second] = blocks[:, second, :, first] = u - v
    for i in range(4):
        blocks[i, 0, i, 1:] = blocks[i, 1:, i, 0] = -1
    outer = np.array(as_signs(["++++", "-++-", "--++", "-+-+"]))
    return (blocks * outer[:, None, :, None]).reshape(4 * field.order, -1)
