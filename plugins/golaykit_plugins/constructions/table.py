"""The `table` construction."""

import re
from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from golaykit import Claim, Code, GolaykitError, Request, option


@attrs.frozen
class Table:
    """Sequences written out as phases.

    A sequence is a list of integers, or text: one digit for each phase if q is at most 10, and
    otherwise numbers with spaces between them. A run record stores a code in this form if the code
    came from a file or from a Python object.
    """

    phases: list[Any] = option(
        "A list of sequences, or a list of sets; a record leaves them out above 2^24 symbols.",
        example=["0001", "0010"],
    )
    q: int = option("The alphabet size.", minimum=2, example=2)
    zone: int | None = option("Claim the property only up to this shift.", default=None, minimum=0)
    periodic: bool = option("The zone is that of a ZCZ set.", default=False)
    array: list[int] | None = option("Claim arrays of these sides, row by row.", default=None)
    sidelobe_db: float | None = option("Claim only this level of side lobes.", default=None)
    subarray: list[int] | None = option("The sides of a sector beam's subarray.", default=None)

    def code(self) -> Code:
        claim = Claim(
            self.zone,
            self.periodic,
            array=self.array,
            sidelobe_db=self.sidelobe_db,
            subarray=self.subarray,
        )
        return Code.from_phases(self._parsed(self.phases, 0), self.q, claim=claim)

    def describe(self) -> str:
        _, size, length = self.code().grid
        return f"table of size {size} and length {length}"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        # Any sequences of one symbol are a complementary set.
        if request.length == request.sets == 1:
            yield {"phases": ["0"] * request.size, "q": request.q or 2}

    def _parsed(self, item: Any, depth: int) -> Any:
        if isinstance(item, list) and depth < 2:
            return [self._parsed(inner, depth + 1) for inner in item]
        if not isinstance(item, str):
            return item
        with_spaces = self.q > 10 or " " in item.strip()
        if stray := re.search("[^0-9 ]|[0-9]{6}" if with_spaces else "[^0-9 ]", item):
            cause = f"{stray[0]!r} in {item[:20]!r} is not a phase from 0 to {self.q - 1}"
            raise GolaykitError(cause, key="phases")
        if with_spaces:
            return np.array([int(word) for word in item.split()], np.int32)
        return np.frombuffer(item.strip().encode(), np.uint8) - ord("0")
