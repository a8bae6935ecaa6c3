"""Checking what is given to the correlator, and the type of its result."""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from golaykit import Code, GolaykitError, unit_roots
from golaykit.toolkit import (
    Array,
    as_alphabet,
    as_numbers,
    as_phases,
    brief,
    located_at,
)
from golaykit_tools.correlator.bank import MAX_SYMBOLS_WITHOUT_STAGES, FilterBank

_INT64 = np.dtype(np.int64)


def as_samples(samples: ArrayLike, key: str) -> Array:
    """`samples` as an array of numbers with at least one axis, copied only if it must be."""
    if isinstance(samples, Code):
        cause = "must be the received samples, not a Code; for its values use code.symbols()"
        raise GolaykitError(cause, key=key)
    try:
        array = np.asarray(samples)
    except ValueError:
        raise GolaykitError("must be numbers, in rows of one length", key=key) from None
    if array.dtype.kind not in "biufc":
        raise GolaykitError(f"must hold numbers of at most 64 bits, not {brief(samples)}", key=key)
    if not array.ndim:
        cause = "must have one axis, not the shape (); put one sample in a list"
        raise GolaykitError(cause, key=key)
    return array


def require_one_window(samples: Array, length: int) -> None:
    """Refuse samples that are shorter than the code; SciPy would swap the two in silence."""
    if samples.shape[-1] < length:
        raise GolaykitError(
            f"needs at least {length:,} samples, the length of the code, not "
            f"{samples.shape[-1]:,}; add zeros to correlate with a part of the code",
            key="samples",
        )


def require_alphabet(code: Code, q: int | None) -> None:
    if q is not None and as_alphabet(q) != code.q:
        raise GolaykitError(f"the code has q = {code.q}, not {q}; leave q out", key="q")


def as_values(code: ArrayLike, q: int | None) -> Array:
    """The values of sequences that are given as values, or as phases with their q."""
    if isinstance(code, str | os.PathLike | Mapping):
        cause = f"must be a Code or an array, not {brief(code)}; golaykit.build reads a config"
        raise GolaykitError(cause, key="code")
    if q is not None:
        q = as_alphabet(q)
        values = unit_roots(q)[as_phases(code, q, "code")]
    elif isinstance(code, np.ndarray) and code.dtype.kind == "u":
        # Indexing a Code gives these. Taken as values, they would give a plausible wrong result.
        raise GolaykitError(
            "holds unsigned integers, as the phases of a code do; give q if they are phases, "
            "or convert them to int or float if they are values",
            key="code",
        )
    else:
        with located_at("code"):
            values = as_numbers(code)
    if not 1 <= values.ndim <= 3:
        cause = f"must have the shape (L,), (N, L) or (K, N, L), not {values.shape}"
        raise GolaykitError(cause, key="code")
    return values


def as_code(values: Array) -> Code | None:
    """A few values 1, -1, i and -i as a Code, in which repeated patterns can be found.

    The same values give the same object, so what was prepared for them is kept between calls.
    """
    if values.size > MAX_SYMBOLS_WITHOUT_STAGES:
        return None
    turns = np.full(values.shape, 4, np.uint8)
    for turn, unit in enumerate((1, 1j, -1, -1j)):
        turns[values == unit] = turn
    return (
        _quaternary_code(turns.tobytes(), np.atleast_2d(turns).shape) if turns.max() < 4 else None
    )


@lru_cache(maxsize=16)
def _quaternary_code(turns: bytes, shape: tuple[int, ...]) -> Code:
    return Code.from_phases(np.frombuffer(turns, np.uint8).reshape(shape), 4)


def result_type(samples: Array, bank: FilterBank, so_far: np.dtype[Any] | None) -> np.dtype[Any]:
    """The type in which to compute, in a stream whose results had the type `so_far`."""
    if so_far is not None and not len(samples):
        return so_far
    kind, size = samples.dtype.kind, samples.dtype.itemsize
    if kind in "biu" and bank.signs and (so_far is None or so_far == _INT64):
        _refuse_overflow(samples, bank.length)
        return _INT64
    single = (kind == "f" and size <= 4) or (kind == "c" and size <= 8)
    if kind == "c" or not bank.real:
        dtype = np.dtype(np.complex64 if single else np.complex128)
    else:
        dtype = np.dtype(np.float32 if single else np.float64)
    return dtype if so_far is None else np.promote_types(dtype, so_far)


def _refuse_overflow(samples: Array, length: int) -> None:
    if length << (8 * samples.dtype.itemsize) < 2**63 or not samples.size:
        return
    peak = max(-int(samples.min()), int(samples.max()))
    if peak * length >= 2**63:
        raise GolaykitError(
            f"a sum of {length:,} samples as large as {peak:,} may not fit in 64 bits; "
            "convert the samples to float, or scale them down"
        )
