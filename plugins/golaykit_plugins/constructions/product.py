"""The `product` construction."""

import math
from collections.abc import Iterator
from functools import reduce
from typing import Any

import attrs
import numpy as np

from golaykit import Code, Construction, GolaykitError, Request, Stage, option
from golaykit_plugins._limits import require_order
from golaykit_plugins.constructions._shared import (
    add_phases,
    complementary,
    divisors,
    split_into_blocks,
    widened,
)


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
        codes = [complementary(part, f"factors[{i}]") for i, part in enumerate(self.factors)]
        size = math.prod(code.grid[1] for code in codes)
        require_order(size, 1, "factors", "the size of the product")
        return reduce(_product, codes)

    def describe(self) -> str:
        return " x ".join(f"({factor})" for factor in self.factors)

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        for size in divisors(request.size)[1:-1]:
            other = request.size // size
            if size > other:
                break
            # The fewest sets of the first factor that go with each number of the second.
            splits = {-(-request.sets // sets): sets for sets in range(size, 0, -1)}
            for length in divisors(request.length):
                for other_sets, sets in splits.items():
                    if other_sets <= other:
                        first = Request(size, length, request.q, sets)
                        second = Request(other, request.length // length, request.q, other_sets)
                        yield {"factors": [first, second]}


def _product(outer: Code, inner: Code) -> Code:
    q = math.lcm(outer.q, inner.q)
    grid = tuple(a * b for a, b in zip(outer.grid, inner.grid, strict=True))

    def part(code: Code, rows: np.ndarray, members: np.ndarray, span: range) -> np.ndarray:
        (rows, row_of), (members, member_of) = (
            np.unique(indices, return_inverse=True) for indices in (rows, members)
        )
        block = code.block(rows.tolist(), members.tolist(), span.start, span.stop)
        return widened(block, code.q, q)[np.ix_(row_of, member_of)]

    def read(rows: list[int], members: list[int], start: int, stop: int) -> np.ndarray:
        outer_rows, inner_rows = np.divmod(rows, inner.grid[0])
        outer_members, inner_members = np.divmod(members, inner.grid[1])
        pieces = []
        for blocks, within in split_into_blocks(start, stop, inner.length):
            slow = part(outer, outer_rows, outer_members, blocks)
            fast = part(inner, inner_rows, inner_members, within)
            total = add_phases(slow[..., None], fast[:, :, None], q)
            pieces.append(total.reshape(len(rows), len(members), -1))
        return pieces[0] if len(pieces) == 1 else np.concatenate(pieces, axis=-1)

    def stages() -> list[Stage] | None:
        """A(z^L) x B(z) is (A(z^L) x I) (I x B(z))."""
        if outer.stages is None or inner.stages is None:
            return None
        return [
            *(_between_identities(1, stage, inner.grid[0], inner.length) for stage in outer.stages),
            *(_between_identities(outer.grid[1], stage, 1, 1) for stage in inner.stages),
        ]

    axes = max(len(outer.shape), len(inner.shape))
    digits = [radix for radix in inner.digits + outer.digits if radix > 1]
    return Code.lazy(read, grid[3 - axes :], q, digits=digits, stages=stages)


def _between_identities(before: int, stage: Stage, after: int, stretch: int) -> Stage:
    """The Kronecker product I x stage x I, with the delays multiplied by `stretch`."""
    slow, term, fast = np.indices((before, len(stage.weights), after)).reshape(3, -1)
    height, width = stage.shape
    return Stage(
        (before * height * after, before * width * after),
        (slow * height + stage.rows[term]) * after + fast,
        (slow * width + stage.columns[term]) * after + fast,
        stage.delays[term] * stretch,
        stage.weights[term],
    )
