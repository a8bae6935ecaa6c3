"""One period of a sequence plugin, decimated and shifted."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from golaykit import GolaykitError, Registry
from golaykit.toolkit import IntArray, as_integer, brief, make_plugin


def sequence(
    name: str,
    /,
    *,
    decimation: int = 1,
    shift: int = 0,
    registry: Registry | None = None,
    **options: Any,
) -> IntArray:
    """One period of a sequence plugin, proved to have two-level autocorrelation.

    Parameters
    ----------
    name : str
        The plugin, such as "m-sequence" or "legendre".
    decimation, shift : int
        Symbol i of the result is ``s[decimation * i + shift]``. The decimation must have no
        common factor with the period.
    registry : Registry, optional
        The plugins to use; by default the installed ones.
    **options
        The plugin's options.

    Returns
    -------
    ndarray of int, shape (period,)
        The phases, from 0 to p - 1.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.sequence("legendre", period=7).tolist()
    [1, 0, 0, 1, 0, 1, 1]
    """
    return resample(
        make_plugin("sequence", {**options, "plugin": name}, registry).sequence().values,
        decimation,
        shift,
    )


def resample(values: IntArray, decimation: int, shift: int) -> IntArray:
    """s[decimation * i + shift], signed so that `1 - 2 * s` cannot wrap round."""
    period = len(values)
    decimation, shift = as_integer(decimation, "decimation"), as_integer(shift, "shift")
    common = math.gcd(decimation, period)
    if common != 1:
        cause = f"must be prime to the period, but gcd({brief(decimation)}, {period}) = {common}"
        raise GolaykitError(cause, key="decimation")
    values = np.roll(values, -(shift % period))
    if decimation != 1:
        values = values[np.arange(period) * (decimation % period) % period]
    return values.astype(np.int64)
