"""The `t-sequences` matrix."""

from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import ButsonMatrix, Field, GolaykitError, Request, option
from golaykit_plugins._field import prime_power
from golaykit_plugins._limits import require_order
from golaykit_plugins.matrices._offers import Options, accepts
from golaykit_plugins.matrices.goethals_seidel import goethals_seidel_array
from golaykit_plugins.seeds.base_sequences import base_sequences, has_base_sequences
from golaykit_plugins.seeds.tables import Signs


@attrs.frozen
class TSequences:
    """A Hadamard matrix of order 4tw from T-sequences of length t and an array of rows of length w.

    T-sequences are four complementary rows of 0, 1 and -1, of which exactly one is nonzero at each
    position. They come from base sequences. The array comes from the quadratic character of a
    field: it is Turyn's Williamson array if 2w - 1 is a prime power, and otherwise one from the
    prime power 4w - 1. Their product goes into the Goethals-Seidel array.
    """

    t: int = option("The total length m + n of base sequences BS(m, n).", minimum=2, example=3)
    w: int = option(
        "1, or an odd number for which 2w - 1 or 4w - 1 is a prime power.",
        default=1,
        minimum=1,
        example=13,
    )

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        quarter, rest = divmod(request.size, 4)
        if rest == 0 and accepts(request, 2):
            for t in range(2, quarter + 1):
                if quarter % t == 0 and _has_array(quarter // t) and has_base_sequences(t):
                    yield {"t": t, "w": quarter // t}

    def matrix(self) -> ButsonMatrix:
        require_order(4 * self.t * self.w, 1, "t" if self.t > self.w else "w")
        if not _has_array(self.w):
            cause = f"must be odd, and 2w - 1 or 4w - 1 must be a prime power; {self.w} is not so"
            raise GolaykitError(cause, key="w")
        if not has_base_sequences(self.t):
            cause = f"no base sequences of total length {self.t} are built in"
            raise GolaykitError(cause, key="t")
        rows = np.einsum("kx,kjv->jxv", _t_sequences(self.t), _array(self.w))
        return ButsonMatrix(goethals_seidel_array(rows) < 0, q=2)


def _t_sequences(t: int) -> Signs:
    a, b, c, d = base_sequences(t)
    rows = np.zeros((4, t), np.int8)
    rows[:2, : len(a)] = (a + b) // 2, (a - b) // 2
    rows[2:, len(a) :] = (c + d) // 2, (c - d) // 2
    return rows


def _has_array(w: int) -> bool:
    # For w = 1 the second number is 3.
    return w % 2 == 1 and bool(prime_power(2 * w - 1) or prime_power(4 * w - 1))


def _array(w: int) -> Signs:
    """The 4 x 4 array of rows of length w."""
    if power := prime_power(2 * w - 1):
        u, j = _characters(*power), np.arange(w)
        a, b = ((-1) ** j * u.take(2 * j + start, mode="wrap") for start in (0, w))
        a, b, c = (j == 0) + a, (j == 0) - a, b
        return np.array([[a, b, c, c], [-b, a, -c, c], [-c, c, a, -b], [-c, -c, b, a]], np.int8)
    power = prime_power(4 * w - 1)
    assert power is not None
    k, j, v = np.indices((4, 4, w))
    array = (-1) ** j * _characters(*power).take(8 * v + j - k, mode="wrap")
    return (array + ((k == j) & (v == 0))).astype(np.int8)


def _characters(p: int, n: int) -> Signs:
    """One period of chi(Tr g^(k + (r+1)/2)), with r = p^n and g primitive in GF(r^2)."""
    r, field = p**n, Field(p, 2 * n)
    x = field.powers.take(np.arange(2 * r + 2) + (r + 1) // 2, mode="wrap")
    traces = field.add(x, field.power(x, r))
    # The nonzero elements of GF(r) are the powers of g^(r+1).
    return np.where(traces == 0, 0, (-1) ** (field.log(traces) // (r + 1))).astype(np.int8)
