"""The `delays-and-weights` construction."""

from collections.abc import Iterator
from typing import Any, Literal

import attrs
import numpy as np

import golaykit
from golaykit import Code, GolaykitError, Request, option
from golaykit_plugins.constructions import _shared

_QUARTER_TURNS = {1: 0, "j": 1, -1: 2, "-j": 3}


@attrs.frozen
class DelaysAndWeights:
    """A Golay pair of length 2^m from the delays and weights that a standard prints.

    A_0 and B_0 are unit impulses. Then A_k(n) = W_k A_(k-1)(n) + B_(k-1)(n - D_k), and
    B_k(n) = W_k A_(k-1)(n) - B_(k-1)(n - D_k). The members are A_m and B_m.
    """

    delays: list[int] = option(
        "D_1 to D_m: the numbers 1, 2, 4, ..., 2^(m-1) in any order.", example=[1, 4, 8, 2, 16]
    )
    weights: list[Literal[1, -1, "j", "-j"]] = option("W_1 to W_m.", example=[-1, 1, -1, 1, -1])
    reverse: bool = option(
        "Reverse both sequences at the end, as IEEE 802.11ad and 802.11ay do.", default=False
    )

    def code(self) -> Code:
        m = len(self.delays)
        if not 1 <= m <= 62:
            raise GolaykitError(f"needs from 1 to 62 delays, not {m}", key="delays")
        if missing := [2**k for k in range(m) if 2**k not in self.delays]:
            cause = f"{m} delays must be the powers of 2 from 1 to {2 ** (m - 1)}, in any order"
            raise GolaykitError(f"{cause}; {missing[0]} is missing", key="delays")
        if len(self.weights) != m:
            cause = f"needs one weight for each of the {m} delays, not {len(self.weights)}"
            raise GolaykitError(cause, key="weights")
        return golaykit.build(self._as_chain())

    def describe(self) -> str:
        delays, weights = (" ".join(map(str, row)) for row in (self.delays, self.weights))
        return (
            f"Golay pair with delays {delays} and weights {weights}" + ", reversed" * self.reverse
        )

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        m = request.length.bit_length() - 1
        fits = (request.size, request.sets) == (2, 1) and _shared.has_alphabet(request, 2)
        if fits and m and request.length == 2**m:
            yield {"delays": [2**k for k in range(m)], "weights": [1] * m}

    def _as_chain(self) -> dict[str, Any]:
        """The same pair as a chain, whose stages run from D_m back to D_1.

        The bit of a position for D_k says whether the symbol entered stage k through B. It has
        the weight W_k if not, and it is negated if it also left the stage through B.
        """
        turns = np.array([_QUARTER_TURNS[weight] for weight in self.weights[::-1]])
        linear, first = np.outer(turns, [1, 0]), np.array([[0, 0], [0, 1]])
        inner = first
        if self.reverse:
            linear, first, inner = linear[:, ::-1], first[:, ::-1], inner[::-1, ::-1]
        q = 4 if (turns % 2).any() else 2
        code = {
            "kind": "css",
            "m": len(turns),
            "q": q,
            "variable_order": [delay.bit_length() - 1 for delay in self.delays[::-1]],
            "linear": (linear * q // 4).tolist(),
        }
        return {
            "code": code,
            "matrix": _table(inner),
            "link": [{"index": 0, "matrix": _table(first)}],
        }


def _table(phases: np.ndarray) -> dict[str, Any]:
    return {"plugin": "golaykit:table", "phases": phases.tolist(), "q": 2}
