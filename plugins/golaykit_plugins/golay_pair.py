"""`golay_pair`: the shortest way to a pair."""

from __future__ import annotations

from golaykit import GolaykitError, build, design
from golaykit.toolkit import Array, as_alphabet, as_integer


def golay_pair(length: int, q: int | None = None) -> tuple[Array, Array]:
    """The two sequences of a Golay complementary pair, as values.

    It is the first set of the construction `golay`, so a length always gives the same pair.

    Parameters
    ----------
    length : int
        The number of symbols in each sequence: 2^a 10^b 26^c for a binary pair. A quaternary pair
        can also have the factors 3, 5, 11 and 13.
    q : int, optional
        The alphabet that the values must be in, such as 2 for BPSK. By default the pair is binary
        where that is possible, and otherwise quaternary.

    Returns
    -------
    a, b : ndarray, shape (length,)
        Floats 1 and -1 if the pair is binary, and otherwise the complex values 1, 1j, -1 and -1j.

    Raises
    ------
    GolaykitError
        If there is no such pair here. The message names the nearest lengths.

    Examples
    --------
    >>> import golaykit
    >>> a, b = golaykit.golay_pair(4)
    >>> a.tolist(), b.tolist()
    ([1.0, 1.0, -1.0, 1.0], [1.0, -1.0, -1.0, -1.0])
    """
    length = as_integer(length, "length", minimum=1)
    q = None if q is None else as_alphabet(q)
    config = {
        "code": {"kind": "css"},
        "construction": {"plugin": "golaykit:golay", "length": length},
    }
    try:
        code = build(config)
    except GolaykitError:
        raise _refusal(length, q) from None
    if q is not None and q % code.q and length > 1:
        raise _refusal(length, q)
    values = code.symbols()
    a, b = values.real.copy() if code.q == 2 else values
    return a, b


def _refusal(length: int, q: int | None) -> GolaykitError:
    answer = design(2, length, q or 4, top=2)
    asked = f"length {length:,}" + (f" with q = {q}" if q else "")
    cause = f"no construction here gives a Golay pair of {asked}"
    if answer.status == "impossible":
        cause = f"no Golay pair of {asked} exists: {answer.reason}"
    if lengths := sorted(each.length for each in answer.candidates if each.size == 2):
        cause += f". The nearest lengths are {' and '.join(f'{each:,}' for each in lengths)}"
    for larger in (each for each in answer.candidates if each.size > 2 and each.length == length):
        cause += f". golaykit.design({larger.size}, {length}, q={larger.q}) gives a larger set"
    return GolaykitError(cause, key="length")
