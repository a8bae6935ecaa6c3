"""The `mate` construction."""

import math
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from golaykit import Code, Construction, GolaykitError, Request, Stage, option
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._stages import in_parallel, starred


@attrs.frozen
class Mate:
    """A set of even size and a second set that is orthogonal to it.

    The mate of (A, B, C, D, ...) is (B*, -A*, D*, -C*, ...), where * reverses and conjugates.
    """

    base: Construction = option(
        "A set of even size. Of several sets, the first is used.",
        example={"plugin": "base-sequences", "n": 3},
    )

    def code(self) -> Code:
        return with_mate(_shared.complementary(self.base, "base"))

    def describe(self) -> str:
        return f"({self.base}) and its mate"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        if request.sets == 2 and request.size % 2 == 0 and _shared.has_alphabet(request, 2):
            yield {"base": Request(request.size, request.length, request.q)}


def with_mate(base: Code) -> Code:
    """The first set of a code, and its mate."""
    height, size, length = base.grid
    if size % 2:
        raise GolaykitError(f"must have an even size, not {size}", key="base")
    q = math.lcm(base.q, 2)

    def read_set(row: int, members: np.ndarray, start: int, stop: int) -> np.ndarray:
        if row == 0:
            return _shared.read_over(q, base, [0], members, range(start, stop))[0]
        partners = _shared.read_over(
            q, base, [0], members ^ 1, range(length - stop, length - start)
        )
        # The sum of a conjugate and a sign; q itself stands for 0 here.
        signs = (members % 2 * (q // 2)).astype(partners.dtype)
        return _shared.add_phases(q - partners[0, :, ::-1], signs[:, None], q)

    def read(rows: list[int], members: list[int], start: int, stop: int) -> np.ndarray:
        sets = {row: read_set(row, np.array(members), start, stop) for row in set(rows)}
        return np.stack([sets[row] for row in rows])

    def stages() -> list[Stage] | None:
        if base.stages is None or (reversed_stages := starred(base.stages, length)) is None:
            return None
        first_sets = Stage((2, 2 * height), [0, 1], [0, height], [0, 0], [1, 1])
        swap = np.kron(np.eye(size // 2), [[0, -1], [1, 0]])
        members = Stage.from_matrix(np.vstack([np.eye(size), swap]))
        return [first_sets, *in_parallel([base.stages, reversed_stages]), members]

    return Code.lazy(read, (2, size, length), q, stages=stages)
