"""What a code says about its own correlations. The core proves it before anything is written."""

from __future__ import annotations

import attrs
import numpy as np

from golaykit._base.arrays import as_integer
from golaykit._base.errors import GolaykitError, brief

TITLE_OF_KIND = {
    "sequence": "sequence",
    "css": "complementary sequence set",
    "orthogonal-sets": "code of mutually orthogonal sets",
    "ccc": "complete complementary code",
    "zcs": "Z-complementary set",
    "zcz": "zero-correlation-zone set",
    "selection": "selection of sequences",
}


def _as_zone(zone: int | None) -> int | None:
    return None if zone is None else as_integer(zone, "zone", minimum=0)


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

    Examples
    --------
    >>> import golaykit
    >>> code = golaykit.Code.from_phases([[0, 0, 0], [0, 1, 0]], 2, claim=golaykit.Claim(zone=1))
    >>> print(golaykit.verify(code))
    proved exactly: the aperiodic correlations cancel for |shift| <= 1
    """

    zone: int | None = attrs.field(default=None, converter=_as_zone)
    periodic: bool = False

    def __attrs_post_init__(self) -> None:
        if not isinstance(self.periodic, bool | np.bool_):
            raise GolaykitError(
                f"must be True or False, not {brief(self.periodic)}", key="periodic"
            )
        if self.periodic and self.zone is None:
            raise GolaykitError("a periodic claim needs a zone", key="zone")


def kind_of(claim: Claim, shape: tuple[int, ...]) -> str:
    """The kind of a code that makes this claim, if a code of this shape can make it."""
    if not isinstance(claim, Claim):
        raise GolaykitError(f"must be a golaykit.Claim, not {brief(claim)}", key="claim")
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
