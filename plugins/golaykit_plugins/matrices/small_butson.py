"""The `small-butson` matrix."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import attrs

from golaykit import ButsonMatrix, GolaykitError, Request, option
from golaykit_plugins.matrices._offers import Options, accepts


@attrs.frozen
class SmallButson:
    """Small matrices that none of the formulas gives, from a search over circulant blocks."""

    size: int = option("The order.", minimum=2, example=10)
    q: int = option("The alphabet size.", minimum=2, example=6)

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        for size, q in _stored():
            if size == request.size and accepts(request, q):
                yield {"size": size, "q": q}

    def matrix(self) -> ButsonMatrix:
        rows = _stored().get((self.size, self.q))
        if rows is None:
            known = ", ".join(f"({size}, {q})" for size, q in _stored())
            cause = (
                f"there is none of order {self.size} with q = {self.q}; (size, q) can be {known}"
            )
            raise GolaykitError(cause, key="size")
        return ButsonMatrix([[int(digit) for digit in row] for row in rows], self.q)


@cache
def _stored() -> dict[tuple[int, int], list[str]]:
    text = (Path(__file__).parents[1] / "seeds" / "small_butson.txt").read_text(encoding="utf-8")
    lines = (line.split() for line in text.splitlines() if not line.startswith("#"))
    return {(int(size), int(q)): rows for size, q, *rows in lines}
