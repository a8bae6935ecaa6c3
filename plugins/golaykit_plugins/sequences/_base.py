"""What the sequences s_i = h(alpha^i) over a field share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable

import attrs
import numpy as np

from golaykit import Field, GolaykitError, TwoLevelSequence, option
from golaykit_plugins._field import FieldOptions


@attrs.frozen(kw_only=True)
class FieldSequence(FieldOptions, ABC):
    """A family defined by a function h from GF(p^n) to GF(p)."""

    n: int = option("The degree; the period is p^n - 1.", minimum=1, maximum=64, example=5)

    @property
    def characteristic(self) -> int:
        return 2

    @property
    def matrix_order(self) -> int:
        """Lets the core refuse a matrix that is too large before the sequence is made."""
        return self.characteristic**self.n

    def check(self) -> None:
        """Refuse parameters that break the family's rule."""

    @abstractmethod
    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        """h at y = alpha^0, alpha^1, ..."""

    def sequence(self) -> TwoLevelSequence:
        self.check()
        field = self.make_field(self.characteristic, self.n)
        return TwoLevelSequence(self.h(field, field.powers), field.p, field)

    def require_odd_degree(self, least: int) -> None:
        if self.n % 2 == 0 or self.n < least:
            raise GolaykitError(f"needs an odd n of at least {least}, not {self.n}", key="n")


@attrs.frozen(kw_only=True)
class AnyPrimeSequence(FieldSequence):
    """A family in any characteristic."""

    p: int = option("The characteristic, a prime.", default=2, minimum=2)

    @property
    def characteristic(self) -> int:
        return self.p


def power_sum(field: Field, y: np.ndarray, exponents: Iterable[int]) -> np.ndarray:
    """The sum of y^e over the exponents."""
    total = np.zeros_like(y)
    for exponent in exponents:
        total = field.add(total, field.power(y, exponent))
    return total


def without_offset(sequence: TwoLevelSequence) -> np.ndarray:
    """The values, with the constant removed that makes 0 the symbol a period is short of."""
    offset = np.bincount(sequence.values, minlength=sequence.p).argmin()
    return (sequence.values.astype(np.int32) - offset) % sequence.p


def zero_on(image: np.ndarray, field: Field, y: np.ndarray) -> np.ndarray:
    """0 where y is in `image`, else 1."""
    outside = np.ones(field.order, np.uint8)
    outside[image] = 0
    return outside[y]
