"""The `concatenate` construction."""

import math
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

import golaykit
from golaykit import Code, Construction, GolaykitError, MatrixSource, Request, Stage, option
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._stages import mixing


@attrs.frozen
class Concatenate:
    """The members of a set, end to end: the same size, and t times the length.

    The set is cut into t groups. New group r is all the groups in a row, with group j multiplied
    by H[r, j] of a Butson matrix of order t. A triad (A, B, C) thus gives A|B|C, A|wB|w^2 C and
    A|w^2 B|wC. Mutually orthogonal sets stay so.
    """

    base: Construction = option("The set.", example={"plugin": "triad", "length": 5})
    matrix: MatrixSource = option(
        "A matrix whose order t divides the size.", example={"plugin": "dft", "size": 3}
    )
    times: int = option("How often to do this.", default=1, minimum=1, maximum=62)

    def code(self) -> Code:
        code, matrix = _shared.complementary(self.base, "base"), self.matrix.matrix()
        if code.grid[1] % matrix.size:
            cause = f"has order {matrix.size}, which does not divide the size {code.grid[1]}"
            raise GolaykitError(cause, key="matrix")
        for _ in range(self.times):
            code = _concatenated(code, matrix)
        return code

    def describe(self) -> str:
        repeats = f", {self.times} times" if self.times > 1 else ""
        return f"({self.base}) concatenated with {self.matrix}{repeats}"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        # `scale` already doubles a length.
        orders = _shared.divisors(math.gcd(request.size, request.length))
        for order in (order for order in orders if order > 2):
            most = 1
            while request.length % order ** (most + 1) == 0:
                most += 1
            for times in range(most, 0, -1):
                base = attrs.evolve(request, length=request.length // order**times)
                options = {"matrix": Request(order, q=request.q), "base": base}
                yield options | ({"times": times} if times > 1 else {})


def _concatenated(base: Code, matrix: "golaykit.ButsonMatrix") -> Code:
    q, group = math.lcm(base.q, matrix.q), base.grid[1] // matrix.size
    turns = _shared.widened(matrix.phases, matrix.q, q)

    def rectangle(
        rows: np.ndarray, members: np.ndarray, blocks: range, within: range
    ) -> np.ndarray:
        groups, places = np.divmod(members, group)
        sources = places[:, None] + group * np.array(blocks)
        phases = _shared.read_over(q, base, rows, sources.ravel(), within)
        shaped = phases.reshape(len(rows), *sources.shape, len(within))
        return _shared.add_phases(shaped, turns[groups, blocks.start : blocks.stop, None], q)

    def stages() -> list[Stage] | None:
        offsets = range(0, matrix.size * base.length, base.length)
        last = mixing(matrix.phases, matrix.q, offsets, group)
        return None if base.stages is None else [*base.stages, last]

    shape = (*base.shape[:-1], matrix.size * base.length)
    digits = [radix for radix in (*base.digits, matrix.size) if radix > 1]
    read = _shared.read_in_blocks(rectangle, base.length)
    return Code.lazy(read, shape, q, digits=digits, stages=stages)
