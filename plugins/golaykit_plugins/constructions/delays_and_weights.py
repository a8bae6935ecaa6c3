"""The `delays-and-weights` construction."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

import attrs
import numpy as np

import golaykit
from golaykit import Code, GolaykitError, Request, Stage, option
from golaykit.toolkit import reduce_alphabet
from golaykit_plugins.constructions import _shared
from golaykit_plugins.constructions._stages import taps

_QUARTER_TURNS = {1: 0, "j": 1, -1: 2, "-j": 3}


@attrs.frozen
class DelaysAndWeights:
    """A Golay pair from the delays and weights that a standard prints.

    A_0 and B_0 are unit impulses, or the pair `start`. Then A_k(n) = W_k A_(k-1)(n) +
    B_(k-1)(n - D_k), and B_k(n) = W_k A_(k-1)(n) - B_(k-1)(n - D_k). The members are A_m and B_m.
    """

    delays: list[int] = option(
        "D_1 to D_m: 1, 2, 4, ..., 2^(m-1) times the length of `start`, in any order.",
        example=[1, 4, 8, 2, 16],
    )
    weights: list[Literal[1, -1, "j", "-j"]] = option("W_1 to W_m.", example=[-1, 1, -1, 1, -1])
    reverse: bool = option(
        "Reverse both sequences at the end, as IEEE 802.11ad and 802.11ay do.", default=False
    )
    start: list[list[Literal[1, -1, "j", "-j"]]] | None = option(
        'A_0 and B_0: a Golay pair, such as [[1, 1, -1], [1, "j", 1]].', default=None
    )
    conjugate: bool | None = option(
        "Conjugate both sequences at the end, as IEEE 802.11ay does.", default=None
    )

    def code(self) -> Code:
        m = len(self.delays)
        if not 1 <= m <= 62:
            raise GolaykitError(f"needs from 1 to 62 delays, not {m}", key="delays")
        start = self._start()
        unit = 1 if start is None else start.length
        if missing := [unit << k for k in range(m) if unit << k not in self.delays]:
            powers = f"{unit} times " * (unit > 1) + f"the powers of 2 from 1 to {2 ** (m - 1)}"
            cause = f"{m} delays must be {powers}, in any order"
            raise GolaykitError(f"{cause}; {missing[0]} is missing", key="delays")
        if len(self.weights) != m:
            cause = f"needs one weight for each of the {m} delays, not {len(self.weights)}"
            raise GolaykitError(cause, key="weights")
        chain = golaykit.build(self._as_chain(unit))
        return chain if start is None else self._started(chain, start)

    def _turns(self, symbols: Sequence[int | str]) -> np.ndarray:
        turns = np.array([_QUARTER_TURNS[symbol] for symbol in symbols])
        return -turns % 4 if self.conjugate else turns

    def _start(self) -> Code | None:
        """The first pair, as it stands in the result."""
        if self.start is None:
            return None
        if len(self.start) != 2 or not 0 < len(self.start[0]) == len(self.start[1]):
            raise GolaykitError("must be two lists of one length", key="start")
        turns = np.array([self._turns(row[:: -1 if self.reverse else 1]) for row in self.start])
        if not (verdict := golaykit.verify(turns, q=4)):
            raise GolaykitError(f"must be a Golay pair, but {verdict}", key="start")
        return _shared.short_code(*reduce_alphabet(turns, 4))

    def _started(self, chain: Code, start: Code) -> Code:
        """Each symbol of the chain becomes A_0 or B_0, whichever its path began with."""
        q, width = max(chain.q, start.q), start.length
        bit = (self.delays[0] // width).bit_length() - 1
        pair = _shared.widened(start.phases, start.q, q)

        def rectangle(
            rows: np.ndarray, members: np.ndarray, blocks: range, within: range
        ) -> np.ndarray:
            which = (np.arange(blocks.start, blocks.stop) >> bit & 1) ^ self.reverse
            outer = _shared.read_over(q, chain, rows, members, blocks)
            return _shared.add_phases(outer[..., None], pair[which, within.start : within.stop], q)

        def stages() -> list[Stage]:
            steps = zip(self.delays, golaykit.unit_roots(4)[self._turns(self.weights)], strict=True)
            return [
                *taps(start),
                *(
                    Stage.from_matrix([[w, w], [1, -1]], [[d], [0]] if self.reverse else [[0], [d]])
                    for d, w in steps
                ),
            ]

        read = _shared.read_in_blocks(rectangle, width)
        return Code.lazy(read, (2, chain.length * width), q, stages=stages)

    def describe(self) -> str:
        delays, weights = (" ".join(map(str, row)) for row in (self.delays, self.weights))
        first = f", from a pair of length {len(self.start[0])}" if self.start else ""
        ends = ", reversed" * self.reverse + ", conjugated" * bool(self.conjugate)
        return f"Golay pair with delays {delays} and weights {weights}{first}{ends}"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        m = request.length.bit_length() - 1
        fits = (request.size, request.sets) == (2, 1) and _shared.has_alphabet(request, 2)
        if fits and m and request.length == 2**m:
            yield {"delays": [2**k for k in range(m)], "weights": [1] * m}

    def _as_chain(self, unit: int) -> dict[str, Any]:
        """The same pair as a chain, whose stages run from D_m back to D_1.

        The bit of a position for D_k says whether the symbol entered stage k through B. It has
        the weight W_k if not, and it is negated if it also left the stage through B.
        """
        turns = self._turns(self.weights[::-1])
        linear, first = np.outer(turns, [1, 0]), np.array([[0, 0], [0, 1]])
        inner = first
        if self.reverse:
            linear, first, inner = linear[:, ::-1], first[:, ::-1], inner[::-1, ::-1]
        q = 4 if (turns % 2).any() else 2
        code = {
            "kind": "css",
            "m": len(turns),
            "q": q,
            "variable_order": [(delay // unit).bit_length() - 1 for delay in self.delays[::-1]],
            "linear": (linear * q // 4).tolist(),
        }
        return {
            "code": code,
            "matrix": _table(inner),
            "link": [{"index": 0, "matrix": _table(first)}],
        }


def _table(phases: np.ndarray) -> dict[str, Any]:
    return {"plugin": "golaykit:table", "phases": phases.tolist(), "q": 2}
