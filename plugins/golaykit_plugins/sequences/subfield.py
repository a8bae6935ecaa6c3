"""The families built on a subfield: `gmw` and `subfield`."""

import attrs
import numpy as np

from golaykit import Field, GolaykitError, SequenceSource, option
from golaykit_plugins._field import prime_power, require_coprime
from golaykit_plugins.sequences._base import AnyPrimeSequence, without_offset


@attrs.frozen(kw_only=True)
class Gmw(AnyPrimeSequence):
    """Gordon-Mills-Welch: Tr_l(Tr_(n/l)(y)^r), for l dividing n and gcd(r, p^l - 1) = 1."""

    n: int = option("The degree; the period is p^n - 1.", minimum=1, maximum=64, example=6)
    subfield: int = option("l, the degree of the subfield.", minimum=1, example=3)
    r: int = option("The exponent.", minimum=1, example=3)

    def check(self) -> None:
        _check(self.p, self.n, self.subfield, self.r, "subfield")

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        inner = field.power(field.trace(y, self.subfield), self.r)
        total = np.zeros_like(y)
        for i in range(self.subfield):
            total = field.add(total, field.power(inner, self.p**i))
        return total


@attrs.frozen(kw_only=True)
class Subfield(AnyPrimeSequence):
    """Any two-level function of degree l, applied to Tr_(n/l)(y)^r.

    Symbol i of the inner sequence is its value at beta^i, where beta is the power of alpha that
    generates the subfield. With Conway polynomials, beta is the inner sequence's own alpha.
    """

    n: int = option("The degree; the period is p^n - 1.", minimum=1, maximum=64, example=6)
    inner: SequenceSource = option(
        "A sequence of period p^l - 1, with l dividing n.",
        example={"plugin": "legendre", "period": 7},
    )
    r: int = option("The exponent, coprime to p^l - 1.", default=1, minimum=1)

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        inner = self.inner.sequence()
        period = len(inner.values)
        p, degree = prime_power(period + 1) or (0, 0)
        if not p == inner.p == self.p:
            cause = f"has period {period} over GF({inner.p}), not {self.p}^l - 1 over GF({self.p})"
            raise GolaykitError(cause, key="inner")
        _check(self.p, self.n, degree, self.r, "inner")
        # The function is 0 at 0, so 0 must be the symbol that a period is short of.
        values = without_offset(inner)
        z = field.power(field.trace(y, degree), self.r)
        return np.where(z == 0, 0, values[field.log(z) // ((field.order - 1) // period)])


def _check(p: int, n: int, degree: int, r: int, key: str) -> None:
    if n % degree:
        raise GolaykitError(
            f"needs a degree l that divides n, but {degree} does not divide {n}", key=key
        )
    require_coprime(r, p**degree - 1, "gcd(r, p^l - 1) = 1", "r")
