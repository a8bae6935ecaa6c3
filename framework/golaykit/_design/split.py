"""`Split`, with which an offer asks for parts whose lengths add up."""

from __future__ import annotations

import attrs

from golaykit._host.interfaces import Request


@attrs.frozen
class Split:
    """In an offer, a list of constructions whose lengths add up to a total.

    `design` chooses the lengths, among all plugins, and puts the longest part first.

    Parameters
    ----------
    request : Request
        The size, alphabet and number of sets of each part. Its `length` is the total, in symbols.
    parts : int
        The number of parts.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.Split(golaykit.Request(2, 36, q=2), parts=2)
    Split(request=Request(size=2, length=36, q=2, sets=1), parts=2)
    """

    request: Request
    parts: int
