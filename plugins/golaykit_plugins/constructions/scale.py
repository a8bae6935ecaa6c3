"""The `scale` construction."""

import math
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from golaykit import Code, Construction, GolaykitError, Request, Stage, option
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._stages import between_identities, picking
from golaykit_plugins.constructions.golay import Golay
from golaykit_plugins.constructions.mate import with_mate
from golaykit_plugins.seeds.base_sequences import golay_divisors, is_golay_length

# `golay` scales its own pairs, so only the kernel of another plugin is worth asking for.
_MAX_OFFERED_PAIR = 128


@attrs.frozen
class Scale:
    """Turyn's product with a binary Golay pair: the same size, and `factor` times the length.

    With the pair (a, b), two orthogonal sets x and y become (a+b)/2 x x + (a-b)/2 x y, and the
    same with the mate of (a, b). The sets of the base are taken two by two. A single set is
    taken with its mate, so it needs an even size.
    """

    base: Construction = option(
        "A set of even size, or an even number of mutually orthogonal sets.",
        example={"plugin": "base-sequences", "n": 3},
    )
    factor: int = option(
        "The length of a binary Golay pair, 2^a 10^b 26^c.", minimum=2, maximum=2**62, example=10
    )

    def code(self) -> Code:
        if not is_golay_length(self.factor):
            cause = f"must be a length 2^a 10^b 26^c of a binary Golay pair, not {self.factor}"
            raise GolaykitError(cause, key="factor")
        base = _shared.complementary(self.base, "base")
        return _scaled(with_mate(base) if base.grid[0] == 1 else base, Golay(self.factor).code())

    def describe(self) -> str:
        return f"({self.base}) scaled by {self.factor}"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        if request.length % 2 or not _shared.has_alphabet(request, 2):
            return
        has_mate = request.size % 2 == 0 and request.sets <= 2
        sets = 1 if has_mate else request.sets + request.sets % 2
        for factor in golay_divisors(request.length)[:0:-1]:
            if request.size == 2 and request.length > _MAX_OFFERED_PAIR * factor:
                return
            base = Request(request.size, request.length // factor, request.q, sets)
            yield {"base": base, "factor": factor}


def _scaled(base: Code, pair: Code) -> Code:
    height, size, width = base.grid
    sets, q = height - height % 2, math.lcm(base.q, 2)

    def rectangle(
        rows: np.ndarray, members: np.ndarray, blocks: range, within: range
    ) -> np.ndarray:
        a, b = _shared.read_over(q, pair, rows % 2, [0, 1], blocks).swapaxes(0, 1)
        first_rows = rows - rows % 2
        both = _shared.read_over(q, base, [*first_rows, *first_rows + 1], members, within)
        sources = np.arange(len(rows))[:, None] + len(rows) * (a != b)
        chosen = both[sources[:, None], np.arange(len(members))[:, None]]
        return _shared.add_phases(chosen, a[:, None, :, None], q)

    def stages() -> list[Stage] | None:
        if base.stages is None or pair.stages is None:
            return None
        # The pair's last stage is [[1, 1], [1, -1]]. Without it the product is (a+b)/2, (a-b)/2.
        layers = [between_identities(sets // 2, stage, 1, width) for stage in pair.stages[:-1]]
        unpaired = [picking(range(sets), height)] if sets < height else []
        return [*layers, *unpaired, *base.stages]

    read = _shared.read_in_blocks(rectangle, width)
    return Code.lazy(read, (sets, size, pair.length * width), q, stages=stages)
