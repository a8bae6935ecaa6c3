"""The `two-circulant` matrix."""

import math
from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import ButsonMatrix, Construction, Request, option
from golaykit_plugins.matrices._offers import Options, accepts
from golaykit_plugins.matrices._parts import first_set


@attrs.frozen
class TwoCirculant:
    """The matrix [[A, B], [-B*, A*]] of order 2L, from the circulants of a Golay pair of length L.

    The star is the conjugate transpose. A binary pair gives a real matrix, and a quaternary pair
    gives one over q = 4. Any two rows whose periodic autocorrelations cancel will do.
    """

    rows: Construction = option(
        "A construction that gives a pair.", example={"plugin": "golay", "length": 11}
    )

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        if request.size % 2 == 0 and request.size > 2 and accepts(request, 2):
            yield {"rows": Request(2, request.size // 2, q=request.q)}

    def matrix(self) -> ButsonMatrix:
        pair, own_q = first_set(self.rows, size=2, longest=2048)
        q, places = math.lcm(own_q, 2), np.arange(pair.shape[1])
        a, b = (pair.astype(np.int32) * (q // own_q))[:, places - places[:, None]]
        return ButsonMatrix(np.block([[a, b], [q // 2 - b.T, -a.T]]) % q, q)
