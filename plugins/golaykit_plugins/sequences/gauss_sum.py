"""The `gauss-sum` family."""

from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import Field, GolaykitError, option
from golaykit_plugins.sequences._base import FieldSequence

_LARGEST_LISTED_DEGREE = 9


@attrs.frozen(kw_only=True)
class GaussSum(FieldSequence):
    """Ternary, with the spectrum G(j) G(aj) G(bj) / 3^n of Gauss sums G, for odd n.

    `golaykit sequence gauss-sum n=5 --list` gives the valid pairs (a, b). These probably
    include the families of Ludkovski and Gong, but we have no source that confirms it.
    """

    a: int = option("The first multiplier.", minimum=1, example=14)
    b: int = option("The second multiplier.", minimum=1, example=80)

    @property
    def characteristic(self) -> int:
        return 3

    @classmethod
    def valid_options(cls, n: int) -> Iterator[dict[str, int]]:
        """Every valid pair with a <= b, up to factors of 3, which change nothing."""
        if n not in range(3, _LARGEST_LISTED_DEGREE + 1, 2):
            cause = f"pairs are listed for odd n from 3 to {_LARGEST_LISTED_DEGREE}, not {n!r}"
            raise GolaykitError(cause, key="n")
        field, weights = Field(3, n), _digit_sums(n)
        period = len(weights)
        leaders = np.arange(1, period)
        for i in range(1, n):
            leaders = leaders[leaders * 3**i % period >= leaders]
        j = leaders[leaders != period // 2]
        j = j[np.argsort(weights[j], kind="stable")]
        rows = weights[np.outer(leaders, j) % period]
        for i, a in enumerate(leaders.tolist()):
            alive = np.arange(i, len(leaders))
            # The lightest j rule out nearly every pair, so try them first.
            for some in (slice(16), slice(None)):
                sums = weights[j[some]] + rows[i, some] + rows[alive, some]
                alive = alive[(sums > 2 * n).all(axis=1)]
            for b in leaders[alive].tolist():
                if _phases(field, a, b) is not None:
                    yield {"n": n, "a": a, "b": b}

    def check(self) -> None:
        self.require_odd_degree(3)

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        phases = _phases(field, self.a, self.b)
        if phases is None:
            raise GolaykitError(
                f"(a, b) = ({self.a}, {self.b}) is not a valid pair: it needs w(j) + w(aj) + w(bj) "
                "> 2n for all j but 0 and half the period, w being the ternary digit sum, and a "
                f"result of cube roots; see `golaykit sequence gauss-sum n={self.n} --list`",
                key="a",
            )
        return phases


def _digit_sums(n: int) -> np.ndarray:
    j = np.arange(3**n - 1)
    return np.sum([j // 3**i % 3 for i in range(n)], axis=0).astype(np.int8)


def _phases(field: Field, a: int, b: int) -> np.ndarray | None:
    """The sequence of that spectrum, if it is made of cube roots of unity."""
    period = field.order - 1
    roots = np.exp(2j * np.pi * np.arange(3) / 3)
    gauss, j = np.fft.fft(roots[field.trace(field.powers)]), np.arange(period)
    spectrum = gauss * gauss[a % period * j % period] * gauss[b % period * j % period] / field.order
    spectrum[0], spectrum[period // 2] = -1, gauss[period // 2]
    values = np.fft.ifft(spectrum)
    phases = np.rint(np.angle(values) * 3 / (2 * np.pi)).astype(np.int64) % 3
    return phases if np.abs(values - roots[phases]).max() < 1e-6 else None
