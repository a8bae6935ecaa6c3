"""The `field-hadamard` matrix."""

from collections.abc import Iterator

import attrs

from golaykit import ButsonMatrix, Request, TwoLevelSequence, option
from golaykit_plugins._field import FieldOptions, prime_power
from golaykit_plugins._limits import require_order
from golaykit_plugins.matrices._offers import Options, accepts


@attrs.frozen(kw_only=True)
class FieldHadamard(FieldOptions):
    """The matrix Tr(u*v) over GF(p^n), with q = p."""

    p: int = option("The characteristic, a prime.", default=2, minimum=2, example=2)
    n: int = option("The degree; the order is p^n.", default=1, minimum=1, example=2)

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        power = prime_power(request.size)
        if power and accepts(request, power[0]):
            yield {"p": power[0], "n": power[1]}

    def matrix(self) -> ButsonMatrix:
        require_order(self.p, self.n, "n" if self.n > 1 else "p")
        field = self.make_field(self.p, self.n)
        return TwoLevelSequence(field.trace(field.powers), self.p, field).matrix()
