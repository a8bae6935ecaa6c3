"""The `array` construction."""

import math
from collections.abc import Iterator
from typing import Any

import attrs

from golaykit import Claim, Code, Construction, GolaykitError, Request, option
from golaykit.toolkit import digit_system
from golaykit_plugins.constructions import _shared
from golaykit_plugins.seeds.base_sequences import has_adjacent


@attrs.frozen
class Array:
    """The members of a code as arrays, row by row. The proof shows whether they are complementary.

    That is so where each side is one factor of a product. So it holds for a chain with sides that
    are powers of its base, and for `product`, `yang` and `scale` with their factors as the sides.
    """

    base: Construction = option(
        "The code.", example={"plugin": "chain", "m": 3, "matrix": {"plugin": "dft", "size": 2}}
    )
    shape: list[int] = _shared.sides_option([4, 2])
    inner: list[int] | None = option(
        "If the base runs through blocks of these sides, one whole block after another.",
        default=None,
    )

    def code(self) -> Code:
        _shared.require_sides(self.shape, "shape")
        base, inner = _shared.complementary(self.base, "base"), self.inner or self.shape
        if math.prod(self.shape) != base.length:
            cause = f"has {math.prod(self.shape):,} elements, but the base has {base.length:,}"
            raise GolaykitError(cause, key="shape")
        pairs = list(zip(self.shape, inner, strict=False))
        if len(inner) != len(self.shape) or any(part < 1 or side % part for side, part in pairs):
            raise GolaykitError("must have a divisor of each side", key="inner")
        sizes = [*(side // part for side, part in pairs), *inner]
        digits = [(size, place % len(inner)) for place, size in enumerate(sizes)]
        claim = Claim(array=self.shape)
        return _shared.array_code(
            lambda: _shared.along_axes(base[...], digits), base.shape, base.q, claim
        )

    def describe(self) -> str:
        return f"({self.base}) as {' x '.join(map(str, self.shape))} arrays"

    @classmethod
    def array_offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        sides = request.array or ()
        for base in _bases(request, sides):
            yield {"base": base, "shape": list(sides)}
        # Turyn's product doubles any side.
        odd = tuple(side // (side & -side) for side in sides)
        factor = request.length // math.prod(odd)
        if factor > 1 and request.size % 2 == 0 and _shared.has_alphabet(request, 2):
            sets = 1 if request.sets <= 2 else request.sets + request.sets % 2
            core = _part(request, request.size, odd, sets)
            scaled = {"plugin": "golaykit:scale", "base": core, "factor": factor}
            yield {"base": scaled, "shape": list(sides), "inner": list(odd)}
        for base in _larger_bases(request, sides):
            yield {"base": base, "shape": list(sides)}


def _part(request: Request, size: int, sides: tuple[int, ...], sets: int) -> Request:
    """With only one side above 1, any sequences will do."""
    long = tuple(side for side in sides if side > 1)
    return Request(size, math.prod(sides), request.q, sets, long if len(long) > 1 else None)


def _bases(request: Request, sides: tuple[int, ...]) -> Iterator[Any]:
    """Codes that are such arrays as they stand."""
    size, long = request.size, [side for side in sides if side > 1]
    if len(long) < max(len(sides), 2):
        yield _part(request, size, sides, request.sets)
        return
    m = round(math.log(request.length, size))
    radix = digit_system(size)[0]
    if size**m == request.length and all(radix ** round(math.log(n, radix)) == n for n in sides):
        yield {"plugin": "golaykit:chain", "m": m, "matrix": Request(size, q=request.q)}
    fits = (size, request.sets, len(sides)) == (4, 1, 2) and _shared.has_alphabet(request, 2)
    if fits and all(map(has_adjacent, sides)):
        second, first = ({"plugin": "golaykit:base-sequences", "n": side // 2} for side in sides)
        yield {"plugin": "golaykit:yang", "first": first, "second": second}


def _larger_bases(request: Request, sides: tuple[int, ...]) -> Iterator[dict[str, Any]]:
    """Those that are made of smaller sets."""
    size, sets = request.size, request.sets
    if sets == 2 and size % 2 == 0 and _shared.has_alphabet(request, 2):
        yield {"plugin": "golaykit:mate", "base": _part(request, size, sides, 1)}
    for first in _shared.divisors(size)[1:-1]:
        own = min(sets, first)
        factors = [
            _part(request, first, sides[:1], own),
            _part(request, size // first, sides[1:], -(-sets // own)),
        ]
        yield {"plugin": "golaykit:product", "factors": factors}
    for part in (2, 4):
        if size > part >= sets and size % part == 0:
            parts = [_part(request, part, sides, sets)]
            yield {"plugin": "golaykit:union", "parts": parts, "copies": size // part}
