"""What a code says about its own correlations. The core proves it before anything is written."""

from __future__ import annotations

import math
import numbers
from collections.abc import Sequence

import attrs
import numpy as np

from golaykit._base import limits
from golaykit._base.arrays import as_integer
from golaykit._base.errors import GolaykitError, brief

TITLE_OF_KIND = {
    "sequence": "sequence",
    "css": "complementary sequence set",
    "orthogonal-sets": "code of mutually orthogonal sets",
    "ccc": "complete complementary code",
    "zcs": "Z-complementary set",
    "zcz": "zero-correlation-zone set",
    "approximate": "approximately complementary set",
    "sector": "sector-beam set",
    "selection": "selection of sequences",
}


def _as_zone(zone: int | None) -> int | None:
    return None if zone is None else as_integer(zone, "zone", minimum=0)


def as_sides(sides: Sequence[int] | None, key: str = "array") -> tuple[int, ...] | None:
    """The sides of an array, of which there must be at least two."""
    if sides is None:
        return None
    if isinstance(sides, str) or not np.iterable(sides) or len(sides := tuple(sides)) < 2:
        raise GolaykitError(
            f"must be two or more sides, as in [12, 8], not {brief(sides)}", key=key
        )
    limits.refuse_above(limits.ARRAY_AXES, len(sides), "the number of axes", key=key)
    return tuple(as_integer(side, key, minimum=1) for side in sides)


def _as_subarray(sides: Sequence[int] | None) -> tuple[int, ...] | None:
    return as_sides(sides, "subarray")


def in_words(sides: Sequence[int]) -> str:
    return " x ".join(map(str, sides))


@attrs.frozen
class Claim:
    """The correlation property that a code claims to have.

    ``Claim()`` says that a code of shape (N, L) is a complementary set, or that a code of shape
    (K, N, L) is K mutually orthogonal complementary sets.

    Parameters
    ----------
    zone : int, optional
        Limits the claim to the shifts from -zone to zone, in symbols. The sets are then
        Z-complementary.
    periodic : bool
        With `zone`, for a code of shape (N, L): the periodic autocorrelation of each sequence and
        the periodic cross-correlation of any two are 0 in the zone. This is a ZCZ set.
    array : sequence of int, optional
        Each member is an array with these sides, stored row by row, and the correlations cancel
        at every shift along its axes. Such a set is also a complementary set of sequences.
    sidelobe_db : float, optional
        The correlations do not cancel. No sum of them is above this level, relative to the peak.
    subarray : sequence of int, optional
        With `array`: each member is a Kronecker product with one common array of these sides, and
        the other factors are complementary. The summed power pattern is that of the common one.

    Examples
    --------
    >>> import golaykit
    >>> code = golaykit.Code.from_phases([[0, 0, 0], [0, 1, 0]], 2, claim=golaykit.Claim(zone=1))
    >>> print(golaykit.verify(code))
    proved exactly: the aperiodic correlations cancel for |shift| <= 1
    """

    zone: int | None = attrs.field(default=None, converter=_as_zone)
    periodic: bool = False
    array: tuple[int, ...] | None = attrs.field(default=None, converter=as_sides, kw_only=True)
    sidelobe_db: float | None = attrs.field(default=None, kw_only=True)
    subarray: tuple[int, ...] | None = attrs.field(
        default=None, converter=_as_subarray, kw_only=True
    )

    @property
    def is_complementary(self) -> bool:
        """Whether it says that the correlations cancel exactly, and at every shift."""
        return self.zone is None and self.sidelobe_db is None and self.subarray is None

    def __attrs_post_init__(self) -> None:
        if not isinstance(self.periodic, bool | np.bool_):
            raise GolaykitError(
                f"must be True or False, not {brief(self.periodic)}", key="periodic"
            )
        if self.periodic and self.zone is None:
            raise GolaykitError("a periodic claim needs a zone", key="zone")
        level = self.sidelobe_db
        if level is not None and not (isinstance(level, numbers.Real) and -math.inf < level < 0):
            raise GolaykitError(f"must be a number below 0, not {brief(level)}", key="sidelobe_db")
        if self.zone is not None and (self.array or level is not None):
            raise GolaykitError("cannot be claimed for arrays, or beside a level", key="zone")
        if self.subarray:
            sides = self.array or ()
            if len(sides) != len(self.subarray) or any(np.mod(sides, self.subarray)):
                raise GolaykitError("must divide each side of the array", key="subarray")

    def __repr__(self) -> str:
        extras = {key: getattr(self, key) for key in ("array", "sidelobe_db", "subarray")}
        shown = "".join(f", {key}={value!r}" for key, value in extras.items() if value)
        return f"Claim(zone={self.zone!r}, periodic={self.periodic!r}{shown})"


def kind_of(claim: Claim, shape: tuple[int, ...]) -> str:
    """The kind of a code that makes this claim, if a code of this shape can make it."""
    if not isinstance(claim, Claim):
        raise GolaykitError(f"must be a golaykit.Claim, not {brief(claim)}", key="claim")
    if claim.array and math.prod(claim.array) != shape[-1]:
        cause = f"an array of {in_words(claim.array)} has not the length {shape[-1]:,}"
        raise GolaykitError(cause, key="claim")
    if claim.sidelobe_db is not None:
        return "approximate"
    if claim.subarray:
        return "sector"
    if claim.zone is None:
        if len(shape) == 2:
            return "css"
        return "ccc" if shape[0] == shape[1] else "orthogonal-sets"
    if claim.zone >= shape[-1]:
        cause = f"the zone must be below the length {shape[-1]:,}, not {claim.zone:,}"
        raise GolaykitError(cause, key="claim")
    if claim.periodic and len(shape) != 2:
        raise GolaykitError(f"a periodic zone needs the shape (N, L), not {shape}", key="claim")
    return "zcz" if claim.periodic else "zcs"
