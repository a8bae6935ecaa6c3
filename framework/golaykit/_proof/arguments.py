"""The argument of `verify` and `pmepr`: a `Code`, phases with their q, or values."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from golaykit._base.arrays import Array, IntArray, as_alphabet, as_phases
from golaykit._base.errors import GolaykitError, brief
from golaykit._codes.code import Code


def phases_and_alphabet(phases: ArrayLike | Code, q: int | None) -> tuple[IntArray, int]:
    """The checked arguments of a function that takes a `Code`, or phases with their q."""
    if isinstance(phases, Code):
        require_alphabet(phases, q)
        return phases.phases, phases.q
    if q is None:
        raise GolaykitError("an array of phases needs its alphabet size", key="q")
    q = as_alphabet(q)
    return as_phases(phases, q), q


def require_alphabet(code: Code, q: int | None) -> None:
    """Refuse a `q` beside a code that has another."""
    if q not in (None, code.q):
        raise GolaykitError(f"is {q}, but the code has q = {code.q}", key="q")


def values_without_alphabet(values: object, key: str = "phases") -> Array:
    """Real or complex symbols. Integers that look like phases are refused: they lack their q."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise GolaykitError("the rows differ in length", key=key) from None
    if array.dtype.kind not in "biufc" or array.size == 0 or array.ndim == 0:
        raise GolaykitError(f"must be a non-empty array of numbers, not {brief(values)}", key=key)
    if not np.isfinite(array).all():
        index = [int(i) for i in np.argwhere(~np.isfinite(array))[0]]
        raise GolaykitError(f"the entry at {index} is {array[tuple(index)]}", key=key)
    refuse_bare_phases(array)
    return array


def refuse_bare_phases(values: object) -> None:
    """Real whole numbers from 0 are far more likely to be phases than amplitudes."""
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.array([])
        with suppress(ValueError, TypeError):
            array = np.concatenate(values)  # type: ignore[call-overload]
    if array.dtype.kind not in "biuf" or array.size == 0:
        return
    low, high = array.min(), array.max()
    is_constant = low == high != 0
    if low >= 0 and not is_constant and (array == np.rint(array)).all():
        raise GolaykitError(
            "an array of phases needs its alphabet size; if these whole numbers are amplitudes, "
            "pass them as complex values",
            key="q",
        )
