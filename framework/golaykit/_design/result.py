"""What `design` answers."""

from __future__ import annotations

from typing import Any

import attrs


@attrs.frozen
class Candidate:
    """One code that can be built.

    Attributes
    ----------
    size : int
        The number of sequences in a set.
    length : int
        The number of symbols in a sequence.
    q : int
        The size of the alphabet.
    exact : bool
        Whether it is what was asked for.
    construction : str
        How it is made, in one line.
    config : dict
        A config that `build` and `run` take.
    sets : int
        The number of mutually orthogonal sets.
    zone : int or None
        For a Z-complementary pair, the largest shift at which the autocorrelations still cancel,
        in symbols. None if they cancel at every shift.
    array : tuple of int or None
        The sides, if the members are arrays.
    sidelobe_db : float or None
        The highest summed side lobe, if the code is not exactly complementary.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.design(4, 36, q=2).candidates[0].construction
    'sum of (Golay pair of length 26) and (Golay pair of length 10)'
    """

    size: int
    length: int
    q: int
    exact: bool
    construction: str
    config: dict[str, Any] = attrs.field(repr=False)
    sets: int = 1
    zone: int | None = None
    array: tuple[int, ...] | None = None
    sidelobe_db: float | None = None


@attrs.frozen
class Design:
    """The answer to one request.

    Attributes
    ----------
    status : str
        ``"exact"``; ``"impossible"``, which a theorem says; or ``"no construction here"``.
    reason : str
        Why the request is not met. It is empty for an exact match.
    candidates : list of Candidate
        The best first. Without an exact match they are the nearest lengths of the same size, and
        then the smallest larger size that has the exact length.
    warnings : list of str
        The faults of plugins that were asked.
    z_pair : Candidate or None
        If a pair was asked for and none was found: the Z-complementary pair of the nearest length.
    approximate : Candidate or None
        Without an exact match: a code of this very size and shape with small side lobes, such as a
        pair with free phases. It is never among the `candidates`.

    Examples
    --------
    >>> import golaykit
    >>> answer = golaykit.design(2, 21, q=2)
    >>> answer.status, answer.reason
    ('impossible', 'a binary Golay pair has even length')
    >>> answer.z_pair.length, answer.z_pair.zone
    (21, 10)
    """

    status: str
    reason: str
    candidates: list[Candidate]
    warnings: list[str] = attrs.Factory(list)
    z_pair: Candidate | None = None
    approximate: Candidate | None = None

    @property
    def config(self) -> dict[str, Any] | None:
        """The config of the first candidate, or None if there is none.

        Unless `status` is ``"exact"``, its code has another length or size than was asked for.
        """
        return self.candidates[0].config if self.candidates else None
