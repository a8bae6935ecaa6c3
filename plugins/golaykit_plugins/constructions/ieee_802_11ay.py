"""The `ieee-802.11ay` construction."""

from typing import Any, Literal

import attrs

from golaykit import Code, option
from golaykit_plugins.constructions.delays_and_weights import DelaysAndWeights

_DELAYS = (1, 8, 2, 4, 16, 32, 64, 128, 256, 512)
# For the streams 1 and 2, 3 and 4, and so on.
_WEIGHTS = ("----+--+++", "---+--+-++", "---+-++-++", "---+++--++")
# For an odd stream and for an even one.
_STARTS: tuple[Any, ...] = ([[-1, 1, 1], [1, "j", 1]], [[1, "-j", 1], [-1, -1, 1]])


@attrs.frozen
class Ieee80211ay:
    """The Golay pair Ga, Gb of one space-time stream of IEEE 802.11ay.

    Stream 1 of length 128 is the pair of 802.11ad. The lengths 384 and 768 are quaternary.
    """

    length: Literal[128, 256, 384, 512, 768, 1024] = option("The length.", example=128)
    stream: int = option(
        "The stream. 1 and 2 are mates, as are 3 and 4, and so on.", default=1, minimum=1, maximum=8
    )

    def code(self) -> Code:
        pair, is_even = divmod(self.stream - 1, 2)
        weights: list[Any] = [int(sign + "1") for sign in _WEIGHTS[pair]]
        start, unit = (_STARTS[is_even], 3) if self.length % 3 == 0 else (None, 1)
        if start:
            weights[7] = 1
        elif is_even:
            weights[0] = 1
        m = (self.length // unit).bit_length() - 1
        delays = [unit * delay for delay in _DELAYS[:m]]
        return DelaysAndWeights(delays, weights[:m], True, start, conjugate=True).code()

    def describe(self) -> str:
        return f"Ga{self.length} and Gb{self.length} of IEEE 802.11ay, stream {self.stream}"
