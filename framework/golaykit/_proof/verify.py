"""`verify`, for a code or an array."""

from __future__ import annotations

from numpy.typing import ArrayLike

from golaykit._codes.code import Code
from golaykit._proof.arguments import phases_and_alphabet, refuse_bare_phases, require_alphabet
from golaykit._proof.phases import prove_code, prove_phases
from golaykit._proof.values import verify_values
from golaykit._proof.verification import Verification


def verify(phases: ArrayLike | Code, q: int | None = None) -> Verification:
    """Prove or refute that sequences are a complementary set, or mutually orthogonal sets.

    For phases, signs, roots of unity and Gaussian integers, the answer is exact and has no
    tolerance. Other values get a numerical verdict, and `exact` is then false.

    Parameters
    ----------
    phases : Code or array_like, shape (N, L) or (K, N, L)
        One set of N sequences, or K sets. Without `q`, the array holds signs or complex values.
        With `q`, it holds phases from 0 to q - 1. A `Code` is checked against its own claim, and
        a single sequence of a code is proved together with its set.
    q : int, optional
        The size of the alphabet, if the array holds phases.

    Returns
    -------
    Verification

    Examples
    --------
    >>> import golaykit
    >>> golaykit.verify([[1, 1, 1, -1], [1, 1, -1, 1]]).ok
    True
    >>> print(golaykit.verify([[0, 0, 0, 1], [0, 0, 1, 1]], q=2))
    not complementary: the autocorrelations sum to 2 at shift 1
    """
    if isinstance(phases, Code):
        require_alphabet(phases, q)
        return prove_code(phases)
    if q is None:
        refuse_bare_phases(phases)
        return verify_values(phases)
    return prove_phases(*phases_and_alphabet(phases, q))
