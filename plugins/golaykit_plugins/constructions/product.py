"""The `product` construction."""

import itertools
import math
from collections.abc import Iterator
from functools import reduce
from typing import Any

import attrs
import numpy as np

from golaykit import Code, Construction, GolaykitError, Request, Stage, option
from golaykit_plugins._limits import require_order
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._stages import between_identities

_MAX_FIRST_LENGTH = 31


@attrs.frozen
class Product:
    """The Kronecker product on all three axes: the numbers of sets, sizes and lengths multiply."""

    factors: list[Construction] = option(
        "The codes; the first varies slowest.",
        example=[{"plugin": "golay", "length": 10}, {"plugin": "golay", "length": 3}],
    )

    def code(self) -> Code:
        if not self.factors:
            raise GolaykitError("a product needs at least one factor", key="factors")
        codes = [
            _shared.complementary(part, f"factors[{i}]") for i, part in enumerate(self.factors)
        ]
        size = math.prod(code.grid[1] for code in codes)
        require_order(size, 1, "factors", "the size of the product")
        return reduce(_product, codes)

    def describe(self) -> str:
        return " x ".join(f"({factor})" for factor in self.factors)

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        # `scale` and `concatenate` lengthen a product, so its first factor can be a short one.
        lengths = [n for n in range(1, _MAX_FIRST_LENGTH + 1, 2) if request.length % n == 0]
        # A large matrix as the first factor gives the fewest factors.
        sizes = _shared.divisors(request.size)[-2:0:-1]
        for length, size in itertools.product(lengths, sizes):
            other = request.size // size
            for sets, other_sets in _numbers_of_sets(size, other, request.sets):
                first = Request(size, length, request.q, sets)
                second = Request(other, request.length // length, request.q, other_sets)
                yield {"factors": [first, second]}


def _numbers_of_sets(size: int, other: int, wanted: int) -> Iterator[tuple[int, int]]:
    """The least numbers of sets, for factors of these two sizes, whose product is enough."""
    sets = -(-wanted // other)
    while sets <= size:
        other_sets = -(-wanted // sets)
        yield sets, other_sets
        if other_sets == 1:
            return
        sets = -(-wanted // (other_sets - 1))


def _product(outer: Code, inner: Code) -> Code:
    q = math.lcm(outer.q, inner.q)
    grid = tuple(a * b for a, b in zip(outer.grid, inner.grid, strict=True))

    def rectangle(
        rows: np.ndarray, members: np.ndarray, blocks: range, within: range
    ) -> np.ndarray:
        outer_rows, inner_rows = np.divmod(rows, inner.grid[0])
        outer_members, inner_members = np.divmod(members, inner.grid[1])
        slow = _shared.read_over(q, outer, outer_rows, outer_members, blocks)
        fast = _shared.read_over(q, inner, inner_rows, inner_members, within)
        return _shared.add_phases(slow[..., None], fast[:, :, None], q)

    def stages() -> list[Stage] | None:
        """A(z^L) x B(z) is (A(z^L) x I) (I x B(z))."""
        if outer.stages is None or inner.stages is None:
            return None
        return [
            *(between_identities(1, stage, inner.grid[0], inner.length) for stage in outer.stages),
            *(between_identities(outer.grid[1], stage, 1, 1) for stage in inner.stages),
        ]

    axes = max(len(outer.shape), len(inner.shape))
    digits = [radix for radix in inner.digits + outer.digits if radix > 1]
    read = _shared.read_in_blocks(rectangle, inner.length)
    return Code.lazy(read, grid[3 - axes :], q, digits=digits, stages=stages)
