"""Sets whose members are a Golay pair's two sequences and one more symbol, end to end."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate

import numpy as np

from golaykit import Claim, Code, Stage
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._stages import side_by_side

A, B, ONE = range(3)


def strung(pair: Code, signs: Mapping[int, Sequence[int]], claim: Claim) -> Code:
    """The pieces A, B and ONE in the order of `signs`, which gives their sign in each member."""
    q, one = math.lcm(pair.q, 2), _shared.short_code([[0]], 2)
    sources = {A: (pair, 0), B: (pair, 1), ONE: (one, 0)}
    *starts, length = accumulate((sources[piece][0].length for piece in signs), initial=0)
    offsets = dict(zip(signs, starts, strict=True))
    table = np.array([signs[piece] for piece in sources])
    turns = _shared.widened(table < 0, 2, q)

    def read(rows: list[int], members: list[int], start: int, stop: int) -> np.ndarray:
        found = []
        for piece, offset in offsets.items():
            code, member = sources[piece]
            if span := range(max(start - offset, 0), min(stop - offset, code.length)):
                phases = _shared.read_over(q, code, rows, [member], span)
                found.append(_shared.add_phases(phases, turns[piece, members, None], q))
        return np.concatenate(found, axis=-1)

    def stages() -> list[Stage] | None:
        pieces = side_by_side([pair, one], 1)
        last = Stage.from_matrix(table, [[offsets[piece]] for piece in sources])
        return pieces and [*pieces, last]

    return Code.lazy(read, (table.shape[1], length), q, claim=claim, stages=stages)
