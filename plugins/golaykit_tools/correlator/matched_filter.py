"""Channel sounding with complementary sets."""

from __future__ import annotations

import math
import warnings
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from golaykit import Code, GolaykitError
from golaykit.toolkit import Array, brief, refuse_bare_phases
from golaykit_tools.correlator.bank import FilterBank, bank_of
from golaykit_tools.correlator.inputs import as_code, as_samples, as_values, require_alphabet
from golaykit_tools.correlator.results import empty_result
from golaykit_tools.correlator.rows import fill_rows

_TYPES = [np.dtype(name) for name in ("float32", "float64", "complex64", "complex128")]


def matched_filter(
    received: ArrayLike,
    code: ArrayLike | Code,
    q: int | None = None,
    *,
    dtype: DTypeLike | None = None,
) -> Array:
    """The impulse response of a channel, from what it made of each member of a set.

    Without noise, the result is exact up to rounding. The samples must be aligned and cut into
    rows; `measure` does that for a recording.

    Parameters
    ----------
    received : array_like, shape (..., N, L + taps - 1)
        For each member, the samples from its start to the end of its echoes.
    code : Code or array_like, shape (N, L) or (K, N, L)
        The set that was sent, or the K sets that K transmitters sent at the same time. Without
        `q`, an array holds signs or complex values. With `q`, it holds phases.
    q : int, optional
        The size of the alphabet, if the array holds phases.
    dtype : {float32, float64, complex64, complex128}, optional
        The type of the result, in whose precision it is computed; by default complex128. The real
        types need real samples and a real code. float32 is the fastest.

    Returns
    -------
    ndarray, shape (..., taps) or (..., K, taps)

    Examples
    --------
    >>> import golaykit
    >>> pair = [[1, 1], [1, -1]]
    >>> golaykit.matched_filter([[2, 3, 1], [2, -1, -1]], pair).real.round(12).tolist()
    [2.0, 1.0]
    """
    bank, found = _bank(code, q)
    outputs, members, length = bank.templates.values.shape
    samples = as_samples(received, "received")
    if samples.ndim < 2 or samples.shape[-2] != members or samples.shape[-1] < length:
        cause = f"needs {members} rows of at least {length} samples, not the shape {samples.shape}"
        raise GolaykitError(cause, key="received")
    taps = samples.shape[-1] - length + 1
    zone = code.claim.zone if isinstance(code, Code) and code.claim else None
    if zone is not None and taps > zone + 1:
        cause = f"the code's side lobes cancel only up to the shift {zone}"
        warnings.warn(f"{cause}, and the response has {taps} taps", stacklevel=2)
    if isinstance(code, Code) and code.claim and zone is None and not code.claim.is_complementary:
        warnings.warn(f"side lobes remain with this code ({code.title})", stacklevel=2)
    wanted, working = _types(dtype, is_real=bank.real and samples.dtype.kind != "c")
    out = empty_result((math.prod(samples.shape[:-2]), outputs, taps), wanted)
    if out.size:
        with np.errstate(invalid="ignore", over="ignore"):
            fill_rows(bank, bank.choose(found, "auto", out, working), samples, out, working)
    _require_finite(samples, out, length)
    is_complete = len(code.shape if isinstance(code, Code) else np.shape(code)) == 3
    return out.reshape(*samples.shape[:-2], *[outputs] * is_complete, taps)


def _bank(code: ArrayLike | Code, q: int | None) -> tuple[FilterBank, Code | None]:
    """The filters of the sets, and the sets as a Code if they can be one."""
    not_a_set = GolaykitError("must be a complementary set or a complete code", key="code")
    if isinstance(code, Code):
        require_alphabet(code, q)
        if len(code.shape) == 1 or (code.claim and code.claim.periodic):
            raise not_a_set
        return bank_of(code, summed=True), code
    if q is None:
        refuse_bare_phases(code)
    values = as_values(code, q)
    if values.ndim == 1:
        raise not_a_set
    if not values.any(axis=(-2, -1)).all():
        raise GolaykitError("has a set whose values are all 0", key="code")
    found = as_code(values)
    if found is None:
        return FilterBank(values.astype(complex), summed=True), None
    return bank_of(found, summed=True), found


def _types(dtype: DTypeLike | None, is_real: bool) -> tuple[np.dtype[Any], np.dtype[Any]]:
    """The type of the result, and that in which to compute it."""
    wanted = None
    with suppress(TypeError, ValueError):
        wanted = np.dtype(complex if dtype is None else dtype)
    if wanted is None or wanted not in _TYPES:
        cause = f"must be float32, float64, complex64 or complex128, not {brief(dtype)}"
        raise GolaykitError(cause, key="dtype")
    if wanted.kind == "f" and not is_real:
        twin = np.result_type(wanted, np.complex64)
        cause = f"{wanted} cannot hold the result of complex samples or symbols; take {twin}"
        raise GolaykitError(cause, key="dtype")
    return wanted, np.empty(0, wanted).real.dtype if is_real else wanted


def _require_finite(samples: Array, out: Array, length: int) -> None:
    """A bad sample spoils L taps in a row, or the last one. So few taps need a look."""
    is_bad = ~np.isfinite(out[:, 0, ::length]).all(axis=1) | ~np.isfinite(out[:, 0, -1])
    if not is_bad.any():
        return
    row = np.unravel_index(is_bad.argmax(), samples.shape[:-2]) if samples.ndim > 2 else ()
    places = np.argwhere(~np.isfinite(samples[row]))
    if not len(places):
        raise GolaykitError(f"its sums are too large for {out.dtype}", key="received")
    index = [int(place) for place in (*row, *places[0])]
    raise GolaykitError(f"the entry at {index} is {samples[tuple(index)]}", key="received")
