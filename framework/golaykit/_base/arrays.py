"""Array types, and the checks that make a user's value an array of phases."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from golaykit._base import limits
from golaykit._base.errors import GolaykitError, brief

Array: TypeAlias = NDArray[Any]
IntArray: TypeAlias = NDArray[np.integer[Any]]
FloatArray: TypeAlias = NDArray[np.floating[Any]]
ComplexArray: TypeAlias = NDArray[np.complexfloating[Any, Any]]


def phase_dtype(q: int) -> np.dtype[Any]:
    """The smallest unsigned type that holds 0..q-1."""
    return np.min_scalar_type(q - 1)


def frozen(array: Array) -> Array:
    """`array`, made read-only."""
    array.flags.writeable = False
    return array


def as_integer(value: object, key: str, minimum: int | None = None) -> int:
    """`value` as a plain int; booleans and floats are refused."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, int | np.integer):
        raise GolaykitError(f"must be an integer, not {brief(value)}", key=key)
    if minimum is not None and value < minimum:
        raise GolaykitError(f"must be at least {minimum}, not {brief(int(value))}", key=key)
    return int(value)


def as_alphabet(q: object, key: str = "q") -> int:
    """`q` as the size of an alphabet."""
    size = as_integer(q, key, minimum=2)
    limits.refuse_above(limits.ALPHABET, size, "the alphabet size", key=key)
    return size


def as_integers(values: object, key: str) -> IntArray:
    """`values` as a plain integer array. Floats are taken only if they are whole."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise GolaykitError("the rows differ in length", key=key) from None
    if array.dtype.kind in "iu":
        return array
    if array.dtype.kind == "b":
        return array.astype(np.uint8)
    if array.dtype.kind != "f":
        found = "complex values" if array.dtype.kind == "c" else brief(values)
        raise GolaykitError(f"must hold integers of at most 64 bits, not {found}", key=key)
    whole = (array == np.rint(array)) & (np.abs(array.astype(np.float64)) < 2.0**53)
    if not whole.all():
        raise GolaykitError(f"{_first(array, ~whole)} is not an integer", key=key)
    return array.astype(np.int64)


def as_phases(values: object, q: int, key: str = "phases") -> IntArray:
    """`values` as a non-empty array of phases 0..q-1, in `phase_dtype(q)`. It may share memory."""
    array = as_integers(values, key)
    if array.size == 0 or array.ndim == 0:
        raise GolaykitError(f"must be a non-empty array, not of shape {array.shape}", key=key)
    if (array.dtype.kind == "i" and array.min() < 0) or array.max() >= q:
        cause = f"{_first(array, (array < 0) | (array >= q))} is not a phase from 0 to {q - 1}"
        if np.all(np.abs(array) == 1):
            cause += "; write +1 as 0 and -1 as q/2"
        raise GolaykitError(cause, key=key)
    return array.astype(phase_dtype(q), copy=False)


def _first(array: Array, where: Array) -> str:
    index = np.unravel_index(np.argmax(where), array.shape)
    return f"{array[index]} at {[int(i) for i in index]}"


def padded(rows: Sequence[Array]) -> Array:
    """Rows of any lengths as one array, with zeros after the shorter ones."""
    longest = max(map(len, rows))
    limits.refuse_above(limits.PROOF_SYMBOLS, len(rows) * longest, "the padded number of symbols")
    array = np.zeros((len(rows), longest), np.result_type(*{row.dtype for row in rows}))
    for target, row in zip(array, rows, strict=True):
        target[: len(row)] = row
    return array


def as_numbers(values: object) -> Array:
    """`values` as a non-empty array of finite numbers; integers if all of them are whole."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise GolaykitError("the rows differ in length") from None
    if array.dtype.kind not in "biufc" or array.size == 0:
        raise GolaykitError(f"must hold numbers, not {brief(values)}")
    if not np.isfinite(array).all():
        index = [int(i) for i in np.argwhere(~np.isfinite(array))[0]]
        raise GolaykitError(f"the entry at {index} is {array[tuple(index)]}")
    if array.dtype.kind == "c" and not array.imag.any():
        array = array.real
    whole = array.dtype.kind != "c"
    if array.dtype.kind == "f":
        whole = bool((array == array.round()).all() and float(np.abs(array).max()) < 2.0**53)
    return as_integers(array, "") if whole else array
