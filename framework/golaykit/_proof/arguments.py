"""The argument of `verify` and `pmepr`: a `Code`, phases with their q, or values."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from golaykit._base.arrays import IntArray, as_alphabet, as_phases
from golaykit._base.errors import GolaykitError
from golaykit._codes.code import Code


def require_one_argument(phases: object, q: int | None, values: object) -> None:
    """Refuse a call that has neither phases nor values, or has something beside its values."""
    if phases is None and values is None:
        raise GolaykitError("is missing; give a Code, phases with their q, or values", key="phases")
    if values is not None and (phases is not None or q is not None):
        cause = "has no meaning beside values; leave one of them out"
        raise GolaykitError(cause, key="q" if phases is None else "phases")
    if isinstance(values, Code):
        raise GolaykitError("must be an array; pass a Code as the first argument", key="values")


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


def refuse_bare_phases(values: object) -> None:
    """Refuse values that are real whole numbers from 0: they are likely phases without their q."""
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
