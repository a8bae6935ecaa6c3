"""The families from monomial hyperovals: `segre`, `glynn-1` and `glynn-2`."""

from abc import abstractmethod

import attrs
import numpy as np

from golaykit import Field
from golaykit_plugins.sequences._base import FieldSequence, power_sum, zero_on


@attrs.frozen(kw_only=True)
class _Hyperoval(FieldSequence):
    def check(self) -> None:
        self.require_odd_degree(3)

    @abstractmethod
    def exponent(self) -> int: ...

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        return zero_on(power_sum(field, field.elements, (1, self.exponent())), field, y)


@attrs.frozen(kw_only=True)
class Segre(_Hyperoval):
    """Binary, 0 on the image of x + x^6, for odd n."""

    def exponent(self) -> int:
        return 6


@attrs.frozen(kw_only=True)
class Glynn1(_Hyperoval):
    """Binary, 0 on the image of x + x^(S + 2^j), for odd n; S = 2^((n+1)/2) and 4j = 1 mod n."""

    def exponent(self) -> int:
        return 2 ** ((self.n + 1) // 2) + 2 ** pow(4, -1, self.n)


@attrs.frozen(kw_only=True)
class Glynn2(_Hyperoval):
    """Binary, 0 on the image of x + x^(3S + 4), for odd n; S = 2^((n+1)/2)."""

    def exponent(self) -> int:
        return 3 * 2 ** ((self.n + 1) // 2) + 4
