"""Rows and columns that count the samples: an index, a time, the numbers of the columns."""

from __future__ import annotations

import re

import numpy as np

from golaykit.toolkit import Array
from golaykit_tools.verify.reading.options import Options, UnsettledError, Way

_SAMPLE = 4096
_UNIT = r"(?:[\s_]*[(\[/].*|_\w{1,3})?"
_SURE_NAME = re.compile(rf"(?i)(?:index|idx|time\w*|unnamed.*|addr\w*|position){_UNIT}")
_LIKELY_NAME = re.compile(rf"(?i)(?:|[#nkit]|id|no\.?|nr\.?|row|pos|chip|sample|bit|step){_UNIT}")


def counts_up(values: Array) -> bool:
    """Whether the values are 0, 1, 2, ... or 1, 2, 3, ..."""
    return (
        len(values) > 1
        and values[0] in (0, 1)
        and bool((np.diff(values.astype(complex)) == 1).all())
    )


def rises_evenly(values: Array) -> bool:
    """Whether the values go up in equal steps, as far as a rounded time does."""
    if len(values) < 2 or values.imag.any():
        return False
    steps = np.diff(values.real.astype(float))
    return bool(steps.min() > 0 and steps.max() < 1.5 * steps.min())


def is_named_count(name: str, values: Array) -> bool:
    """Whether a header calls a column an index or a time, and the column agrees."""
    if rises_evenly(values):
        return bool(_SURE_NAME.fullmatch(name) or _LIKELY_NAME.fullmatch(name))
    mostly_rises = len(values) > 3 and np.mean(np.diff(values.real.astype(float)) > 0) > 0.8
    if _SURE_NAME.fullmatch(name) or (mostly_rises and _LIKELY_NAME.fullmatch(name)):
        raise UnsettledError(
            f"the column {name!r} does not go up in equal steps, so rows may be missing or out of "
            "order",
            Way("to leave that column out all the same, give {}", {"index": True}),
        )
    return False


def names_a_count(name: str) -> bool:
    """Whether a header calls a column an index, a position or a time."""
    return bool(name) and bool(_SURE_NAME.fullmatch(name) or _LIKELY_NAME.fullmatch(name))


def are_foreign(some: Array, rest: Array) -> bool:
    """Whether any of some values is unlike the rest: off their circle, or above their phases."""
    sizes, others = (np.abs(values.ravel()[:_SAMPLE].astype(complex)) for values in (some, rest))
    return bool(others.size) and bool(
        sizes.max() > 1.1 * others.max() or sizes.min() < 0.9 * others.min()
    )


def cannot_be_symbols(count: Array, rest: Array, options: Options, q: int | None) -> bool:
    """Whether values that rise evenly are of another kind than the symbols in `rest`."""
    if not rises_evenly(count) or not rest.size:
        return False
    count, moduli = count.real, np.abs(rest.astype(complex))
    is_long = len(count) >= 8
    if options.unit in ("degrees", "radians"):
        return is_long and counts_up(count)
    if (count != np.rint(count)).any():
        return is_long or (len(count) > 2 and count[0] >= 0 and moduli.min() > 0.9 * moduli.max())
    are_phases = not rest.imag.any() and rest.real.min() >= 0 and (moduli == np.rint(moduli)).all()
    if are_phases:
        if q is not None:
            return bool(count[-1] >= q) and (counts_up(count) or is_long)
        return is_long and bool(count[-1] >= min(2 * moduli.max() + 1, max(16, moduli.max() + 1)))
    has_one_modulus = moduli.min() > 0.9 * moduli.max()
    if not counts_up(count):
        return is_long or (len(count) > 2 and has_one_modulus and count[0] >= 0)
    return is_long or bool(count[-1] > 1.1 * moduli.max()) or (len(count) > 2 and has_one_modulus)
