"""`golay_pair`: the shortest way to a pair."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from golaykit import GolaykitError, build, design
from golaykit.toolkit import Array, as_alphabet, as_integer, brief


def golay_pair(
    length: int | Sequence[int], q: int | None = None, *, exact: bool = True
) -> tuple[Array, Array]:
    """The two sequences or arrays of a Golay complementary pair, as values.

    It is the first set of the construction `golay`, `golay-array` or `free-phases`, so the same
    arguments always give the same pair.

    Parameters
    ----------
    length : int or tuple of int
        The number of symbols in each sequence: 2^a 10^b 26^c for a binary pair. A quaternary pair
        can also have the factors 3, 5, 11 and 13. A tuple gives the sides of an array.
    q : int, optional
        The alphabet that the values must be in, such as 2 for BPSK. By default the pair is binary
        where that is possible, and otherwise quaternary.
    exact : bool
        If False, and no exact pair is known, give a pair with free phases. Its side lobes are
        below -90 dB, or higher if `q`, a power of 2, rounds the phases.

    Returns
    -------
    a, b : ndarray, shape (length,) or that of the array
        Floats 1 and -1 if the pair is binary, and otherwise complex values of modulus 1.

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
    >>> golaykit.golay_pair((32, 14), exact=False)[0].shape
    (32, 14)
    """
    is_one = isinstance(length, str) or not np.iterable(length)
    given: Any = [length] if is_one else length
    sides = [as_integer(side, "length", minimum=1) for side in given]
    if not sides:
        raise GolaykitError("must be a length, or the sides of an array", key="length")
    if not isinstance(exact, bool | np.bool_):
        raise GolaykitError(f"must be True or False, not {brief(exact)}", key="exact")
    q = None if q is None else as_alphabet(q)
    tables: list[dict[str, Any]] = [{"plugin": "golaykit:golay-array", "shape": sides}]
    if len(sides) == 1:
        tables = [{"plugin": "golaykit:golay", "length": sides[0]}]
    if not exact:
        bits = {} if q is None else {"bits": q.bit_length() - 1}
        tables.append({"plugin": "golaykit:free-phases", "shape": sides} | bits)
    for table in tables:
        with suppress(GolaykitError):
            code = build({"code": {"kind": "css"}, "construction": table})
            if q is None or q % code.q == 0 or code.length == 1:
                break
    else:
        raise _refusal(sides, q, exact)
    values = code.symbols().reshape(2, *sides)
    a, b = values.real.copy() if code.q == 2 else values
    return a, b


def _refusal(sides: list[int], q: int | None, exact: bool) -> GolaykitError:
    answer, shape = design(2, sides, q or 4, top=2), tuple(sides)
    asked = _in_words(shape) + (f" with q = {q}" if q else "")
    asked = f"{'length' if len(sides) == 1 else 'the shape'} {asked}"
    cause = f"no construction here gives a Golay pair of {asked}"
    if answer.status == "impossible":
        cause = f"no Golay pair of {asked} exists: {answer.reason}"
    found = [(each.array or (each.length,), each) for each in answer.candidates]
    if near := sorted(other for other, each in found if each.size == 2 and other != shape):
        what = "lengths" if len(sides) == 1 else "shapes"
        cause += f". The nearest {what} are {' and '.join(map(_in_words, near))}"
    for larger in (each for other, each in found if each.size > 2 and other == shape):
        wanted = shape if larger.array else larger.length
        cause += f". golaykit.design({larger.size}, {wanted}, q={larger.q}) gives a larger set"
    if answer.approximate:
        how = "exact=False" if exact else "exact=False and no q, or a power of 2 from 8,"
        cause += f". With {how} it gives a pair with free phases"
    return GolaykitError(cause, key="length")


def _in_words(sides: Sequence[int]) -> str:
    return " x ".join(f"{side:,}" for side in sides)
