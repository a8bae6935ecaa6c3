"""Golay pairs of lengths beyond powers of 2, from kernels and two products."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import attrs

from golaykit import Code, GolaykitError, Request, option
from golaykit_plugins.constructions._layers import KERNELS, LayeredPair, join, turyn


class Recipe(NamedTuple):
    """The kernels of a pair, by their lengths."""

    binary: tuple[int, ...]
    quaternary: tuple[int, ...]
    """Each one after the first costs a further factor of 2."""


def recipe(length: int, q: int) -> Recipe | None:
    """How to make a pair of this length over Z_2, or over Z_4 if 4 divides q; None if we cannot."""
    if q % 2:
        return None
    powers = {}
    for prime in (2, 3, 5, 11, 13):
        powers[prime] = 0
        while length % prime == 0:
            length //= prime
            powers[prime] += 1
    twos = powers.pop(2)
    odd = [prime for prime in (5, 13, 3, 11) for _ in range(powers[prime])]
    # Every odd factor needs a 2, as a binary kernel or in a join, except the first quaternary.
    as_binary = min(twos, powers[5] + powers[13])
    quaternary = odd[as_binary:]
    spare = twos - as_binary - max(0, len(quaternary) - 1)
    if length > 1 or spare < 0 or (quaternary and q % 4):
        return None
    return Recipe((2,) * spare + tuple(2 * prime for prime in odd[:as_binary]), tuple(quaternary))


@attrs.frozen
class Golay:
    """A Golay pair and its mate, (2, 2, L): binary where that is possible, else quaternary."""

    length: int = option(
        "2^a 10^b 26^c for q = 2; with factors 3, 5, 11 and 13 too for q = 4.",
        minimum=1,
        example=10,
    )

    def code(self) -> Code:
        if self.length > 2**62:
            raise GolaykitError("the length is above the limit of 2^62", key="length")
        kernels = recipe(self.length, 4)
        if kernels is None:
            raise GolaykitError(
                f"no construction here gives a Golay pair of length {self.length}; lengths are "
                "2^a 10^b 26^c for q = 2, and also have factors 3, 5, 11 and 13 for q = 4. "
                f"`golaykit design --size 2 --length {self.length}` lists the nearest",
                key="length",
            )
        first, *others = (KERNELS[length] for length in kernels.quaternary or (1,))
        layers = [*(join(other, 4) for other in others), *(turyn(n, 4) for n in kernels.binary)]
        pair = LayeredPair(first, layers, 4)
        q = 4 if kernels.quaternary else 2
        return Code.lazy(partial(pair.read, q), (2, 2, self.length), q, stages=pair.stages)

    def describe(self) -> str:
        return f"Golay pair of length {self.length}"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        if request.size == 2 and recipe(request.length, request.q or 4):
            yield {"length": request.length}
