"""The `free-phases` construction."""

import math
from typing import Any

import attrs
import numpy as np

from golaykit import Claim, Code, GolaykitError, Request, option, unit_roots
from golaykit.toolkit import Correlations, spread
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._array_pairs import FINEST, exact_kernels, free_kernels

_FEWEST_BITS, _MOST_BITS = 3, 16
# `design` builds an offer to learn its level, which takes a tenth of a second at this size.
_MOST_OFFERED = 2**16
# In tenths of a dB. It is far above the rounding of the check, so that the check passes anywhere.
_MARGIN = 1e-3


@attrs.frozen
class FreePhases:
    """A pair and its mate whose phases may take any value, rounded to those of a phase shifter.

    It is not exactly complementary: it claims the level of its side lobes. It is built like
    `golay-array`, from shipped pairs of every odd length up to 63. Where `golay-array` has an exact
    pair, it gives that one.
    """

    shape: list[int] = option("A length, as in [7], or the sides of an array.", example=[7, 2])
    bits: int = option(
        "The phase shifter's bits: q is 2^bits.",
        default=_MOST_BITS,
        minimum=_FEWEST_BITS,
        maximum=_MOST_BITS,
    )

    def code(self) -> Code:
        _shared.require_sides(self.shape, "shape", fewest=1)
        q, sides = 2**self.bits, self.shape if len(self.shape) > 1 else None
        exact = exact_kernels(self.shape)
        kernels = exact or free_kernels(self.shape)
        if kernels is None:
            raise GolaykitError(
                "there is no such pair here: it may have one odd factor up to 63, and one more for "
                "each factor 2 of its sides",
                key="shape",
            )
        phases = kernels.phases(q)
        level = None if exact else _level(spread(unit_roots(q)[phases], sides))
        claim = Claim(array=sides, sidelobe_db=level)
        return _shared.array_code(lambda: phases, phases.shape, q, claim)

    def describe(self) -> str:
        return f"pair of {' x '.join(map(str, self.shape))} with free phases of {self.bits} bits"

    @classmethod
    def approximate(cls, request: Request) -> dict[str, Any] | None:
        sides, q = request.array or (request.length,), request.q or FINEST
        bits = q.bit_length() - 1
        fits = request.size == 2 and q == 2**bits and bits >= _FEWEST_BITS
        if not fits or request.length > _MOST_OFFERED or exact_kernels(sides):
            return None
        return {"shape": list(sides), "bits": bits} if free_kernels(sides) else None


def _level(sets: np.ndarray) -> float:
    """The highest summed side lobe in dB, rounded up to a tenth."""
    highest = max(np.abs(sums).max() for _, sums in Correlations(sets).side_lobes())
    share = highest / (np.abs(sets[0]) ** 2).sum()
    return math.ceil(200 * math.log10(share) + _MARGIN) / 10
