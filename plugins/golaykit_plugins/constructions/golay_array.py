"""The `golay-array` construction."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

import attrs

from golaykit import Claim, Code, GolaykitError, Request
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._array_pairs import exact_kernels


@attrs.frozen
class GolayArray:
    """A Golay pair of arrays and its mate: binary where that is possible, else quaternary.

    Each side is a product of the binary kernels 2, 10 and 26, and of the quaternary kernels 3, 5,
    11 and 13. Over all sides, there may be one quaternary kernel more than there are binary ones.
    """

    shape: list[int] = _shared.sides_option([12, 8])

    def code(self) -> Code:
        _shared.require_sides(self.shape, "shape")
        kernels = exact_kernels(self.shape)
        if kernels is None:
            flag = f"`golaykit design --size 2 --array {'x'.join(map(str, self.shape))}`"
            cause = (
                f"no construction here gives a Golay pair of this shape; {flag} lists the ways out"
            )
            raise GolaykitError(cause, key="shape")
        q, grid = 4 if kernels.others else 2, (2, 2, math.prod(self.shape))
        return _shared.array_code(partial(kernels.phases, q), grid, q, Claim(array=self.shape))

    def describe(self) -> str:
        return f"Golay pair of {' x '.join(map(str, self.shape))} arrays"

    @classmethod
    def array_offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        kernels = exact_kernels(request.array or ()) if request.size == 2 else None
        if kernels and _shared.has_alphabet(request, 4 if kernels.others else 2):
            yield {"shape": list(request.array or ())}
