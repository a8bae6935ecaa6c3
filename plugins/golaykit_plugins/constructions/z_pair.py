"""The `z-pair` construction."""

import attrs

from golaykit import Claim, Code, Construction, Request, option
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._strung import ONE, A, B, strung


@attrs.frozen
class ZPair:
    """A Z-complementary pair of length 2g + 1, whose autocorrelations cancel at the shifts 1 to g.

    From a Golay pair (a, b) of length g it is +|a|b and -|a|-b.
    """

    base: Construction = option("A Golay pair.", example={"plugin": "golay", "length": 10})

    def code(self) -> Code:
        pair = _shared.pair(self.base, "base")
        signs = {ONE: (1, -1), A: (1, 1), B: (1, -1)}
        return strung(pair, signs, Claim(zone=pair.length))

    def describe(self) -> str:
        return f"Z-complementary pair from ({self.base})"

    @classmethod
    def zone_base(cls, request: Request) -> Request | None:
        is_possible = request.size == 2 and _shared.has_alphabet(request, 2)
        return Request(2, request.length // 2, request.q) if is_possible else None
