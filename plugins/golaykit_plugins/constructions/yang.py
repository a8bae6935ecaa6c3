"""The `yang` construction."""

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np

from golaykit import Code, Construction, GolaykitError, Request, option
from golaykit_plugins.constructions import _shared
from golaykit_plugins.seeds.base_sequences import yang_factors

# Spread BS(n+1, n) over 2n + 1 places, with the long rows on the even ones. The first factor is
# then a, b (even places) and c, d (odd places), and the second f, g and h, e. With * for reversal,
# the members are these sums of Kronecker products, in which no two terms overlap.
_MEMBERS = (
    ("+f*a", "+gc", "-eb*", "+hd"),
    ("+f*b", "+g*d", "+ea*", "-h*c"),
    ("+g*a", "-fc", "-hb", "-ed*"),
    ("+gb", "-fd", "+h*a", "+ec*"),
)
_CHECKED_SYMBOLS = 2**16


@attrs.frozen
class Yang:
    """Yang's product of BS(m+1, m) and BS(n+1, n): a binary set of size 4, length (2m+1)(2n+1)."""

    first: Construction = option(
        "Binary base sequences BS(m+1, m), from `base-sequences` or `file`.",
        example={"plugin": "base-sequences", "n": 6},
    )
    second: Construction = option(
        "BS(n+1, n), likewise.", example={"plugin": "base-sequences", "n": 3}
    )

    def code(self) -> Code:
        inner, outer = _factor(self.first, "first"), _factor(self.second, "second")

        def rectangle(
            rows: np.ndarray, members: np.ndarray, blocks: range, within: range
        ) -> np.ndarray:
            slow, fast = _rows(outer, "fghe", blocks), _rows(inner, "abcd", within)
            out = np.empty((len(members), len(blocks), len(within)), np.uint8)
            for plane, member in zip(out, members, strict=True):
                for term in _MEMBERS[member]:
                    cut = 3 if term[2] == "*" else 2
                    (down, left), (across, right) = slow[term[1:cut]], fast[term[cut:]]
                    plane[down, across] = left[:, None] ^ right ^ np.uint8(term[0] == "-")
            return out[None][rows]

        read = _shared.read_in_blocks(rectangle, inner.length)
        return Code.lazy(read, (4, inner.length * outer.length), 2)

    def describe(self) -> str:
        return f"Yang's product of ({self.first}) and ({self.second})"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        fits = (request.size, request.sets) == (4, 1) and _shared.has_alphabet(request, 2)
        if fits and (lengths := yang_factors(request.length)):
            first, second = ({"plugin": "golaykit:base-sequences", "n": n // 2} for n in lengths)
            yield {"first": first, "second": second}


def _factor(part: Construction, key: str) -> Code:
    """The code of an input, which must have the form A|C, A|-C, B|D, B|-D."""
    code = _shared.complementary(part, key)
    n, odd = divmod(code.length, 2)
    if (code.grid[1], code.q, odd) == (4, 2, 1):
        # Of a very long one only the middle is checked here. The proof of the product is exact.
        start, stop = max(0, n - _CHECKED_SYMBOLS), min(code.length, n + _CHECKED_SYMBOLS)
        phases = code.block([0], range(4), start, stop)[0]
        if np.all(phases[::2] ^ phases[1::2] == (np.arange(start, stop) > n)):
            return code
    cause = "must be binary base sequences BS(n+1, n), as `base-sequences` and `file` give them"
    raise GolaykitError(f"{cause}: A|C, A|-C, B|D, B|-D", key=key)


def _rows(code: Code, names: str, span: range) -> dict[str, tuple[slice, np.ndarray]]:
    """For each row, and each reversed row, its places within the span and its phases there."""
    n, rows = code.length // 2, {}
    for parity, offset in enumerate((0, n + 1)):
        start, stop = ((end + 1 - parity) // 2 for end in (span.start, span.stop))
        places, count = slice((span.start + parity) % 2, None, 2), n + 1 - parity
        forward = code.block([0], [0, 2], offset + start, offset + stop)[0]
        backward = code.block([0], [0, 2], offset + count - stop, offset + count - start)[0]
        for i, name in enumerate(names[2 * parity : 2 * parity + 2]):
            rows[name], rows[f"{name}*"] = (places, forward[i]), (places, backward[i, ::-1])
    return rows
