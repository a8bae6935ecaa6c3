"""The `conference` matrix."""

from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import ButsonMatrix, Field, GolaykitError, Request, option
from golaykit_plugins._field import prime_power
from golaykit_plugins._limits import require_order
from golaykit_plugins.matrices._offers import Options, accepts
from golaykit_plugins.matrices._parts import jacobsthal


@attrs.frozen
class Conference:
    """The quaternary matrix C + iI of order r + 1, for a prime power r that is 1 modulo 4.

    C is Paley's symmetric conference matrix: chi(u - v) over GF(r), with a border of ones.
    """

    size: int = option("The order r + 1.", minimum=6, example=6)

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        if request.size % 4 == 2 and prime_power(request.size - 1) and accepts(request, 4):
            yield {"size": request.size}

    def matrix(self) -> ButsonMatrix:
        require_order(self.size, 1, "size")
        power = prime_power(self.size - 1)
        if power is None or self.size % 4 != 2:
            cause = f"size - 1 must be a prime power that is 1 modulo 4, and {self.size - 1} is not"
            raise GolaykitError(cause, key="size")
        phases = np.pad(1 - jacobsthal(Field(*power)), (1, 0))
        np.fill_diagonal(phases, 1)
        return ButsonMatrix(phases, q=4)
