"""The `sector` construction."""

import math
from typing import Any

import attrs
import numpy as np

from golaykit import Code, Construction, GolaykitError, option
from golaykit.toolkit import as_alphabet, as_phases
from golaykit_plugins.constructions import _shared


@attrs.frozen
class Sector:
    """A beam for a sector: each element of complementary arrays becomes one small subarray.

    The members' power patterns add up to the pattern of the subarray alone. So the whole panel
    sends at full power, in a beam as wide as that of a few elements. The result is not
    complementary.
    """

    base: Construction = option(
        "Complementary arrays.", example={"plugin": "golay-array", "shape": [2, 4]}
    )
    phases: list[Any] = option(
        "The subarray, as rows of phases. [[0], [0], [0]] narrows the beam in elevation.",
        example=[[0], [0], [0]],
    )
    q: int = option("The alphabet of `phases`.", default=2, minimum=2)

    def code(self) -> Code:
        base, own = self.base.code(), as_phases(self.phases, as_alphabet(self.q), "phases")
        if base.claim is None or base.claim.array is None or base.claim.subarray:
            raise GolaykitError(f"must be complementary arrays, not a {base.title}", key="base")
        sides, q = base.claim.array, as_alphabet(math.lcm(base.q, self.q))
        if own.ndim != len(sides):
            raise GolaykitError(f"must have {len(sides)} axes, as the base has", key="phases")
        digits = [(size, place % own.ndim) for place, size in enumerate(sides + own.shape)]

        def phases() -> np.ndarray:
            outer, inner = _shared.widened(base[...], base.q, q), _shared.widened(own, self.q, q)
            product = _shared.add_phases(outer[..., None], inner.ravel(), q)
            return _shared.along_axes(product.reshape(*base.shape[:-1], -1), digits)

        claim = attrs.evolve(
            base.claim, array=np.multiply(sides, own.shape).tolist(), subarray=own.shape
        )
        return _shared.array_code(phases, (*base.shape[:-1], base.length * own.size), q, claim)

    def describe(self) -> str:
        return f"sector beam from ({self.base})"
