"""What the readers share: named arrays, format versions, and messages for damaged files."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

import golaykit
from golaykit import GolaykitError

if TYPE_CHECKING:
    Parts: TypeAlias = list[golaykit.Table | golaykit.Skipped]

MAX_UNPACKED_BYTES = 2**30
MAX_ENTRIES = 2**27

# Of the arrays that describe one matrix, in order of preference.
_MAIN_NAMES = ("phases", "symbols", "signs", "matrix", "sequences", "data")


def quoted(text: object, width: int = 30) -> str:
    """A piece of a file, short enough for a message."""
    shown = repr(text)
    return shown if len(shown) <= width else shown[: width - 3] + "..."


def check_version(version: object, newest: int = 1) -> None:
    """Refuse one of our own formats from a later release."""
    if not isinstance(version, int | float) or not version <= newest:
        cause = f"it has format version {quoted(version)}, and this golaykit reads up to {newest}"
        raise GolaykitError(cause)


def refuse_above(limit: int, size: int, what: str) -> None:
    if size > limit:
        raise GolaykitError(f"{what} is {size:,}, above the limit of {limit:,}")


def reshaped(values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """The values in the shape that the file states."""
    if not 0 < len(shape) < 4 or min(shape) < 1 or values.size != math.prod(shape):
        cause = f"it holds {values.size} symbols, which do not fill the shape {quoted(shape)}"
        raise GolaykitError(f"{cause}; is it cut off?")
    return values.reshape(shape)


def named_parts(parts: Parts, *, square: bool, newest_version: int = 1) -> Parts:
    """The variables of a container. Among its scalars, `q` is the alphabet of the arrays."""
    import attrs

    tables = [part for part in parts if isinstance(part, golaykit.Table)]
    arrays = {t.name: t.values for t in tables if isinstance(t.values, np.ndarray)}
    scalars = {name: array.item() for name, array in arrays.items() if array.size == 1}
    is_ours = "format_version" in scalars
    if is_ours:
        check_version(scalars["format_version"], newest_version)
    q = scalars.get("q")
    if q is not None and (isinstance(q, complex) or q % 1):
        raise GolaykitError(f"its q must be an integer, not {quoted(q)}")
    main = next((n for n in _MAIN_NAMES if n in arrays and (square or is_ours)), None)
    result: Parts = []
    for part in parts:
        if isinstance(part, golaykit.Skipped):
            result.append(part)
        elif part.name in scalars and part.name != main:
            if part.name not in ("q", "format_version"):
                result.append(golaykit.Skipped(part.line, part.name, "a single number"))
        elif main in (None, part.name):
            layout = "fixed" if is_ours else part.layout
            result.append(attrs.evolve(part, q=None if q is None else int(q), layout=layout))
        elif square:
            result.append(golaykit.Skipped(part.line, part.name, f"an array beside {main!r}"))
        elif not _repeats_phases(part.name, arrays, q):
            reason = f"{part.name!r} is not the same as {main!r}"
            result.append(
                golaykit.Skipped(part.line, part.name, reason, doubtful=True, name=part.name)
            )
    return result


def _repeats_phases(name: str, arrays: Mapping[str, np.ndarray], q: float | None) -> bool:
    """Whether an array holds the values of the phases beside it, as in our MAT-files."""
    if not q or "phases" not in arrays or np.shape(arrays.get(name, 0)) != arrays["phases"].shape:
        return False
    return bool(np.abs(np.exp(2j * np.pi / q * arrays["phases"]) - arrays[name]).max() < 1e-9)


@contextmanager
def reporting_damage(kind: str) -> Iterator[None]:
    """The libraries that parse files raise many types of error for a damaged one."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (GolaykitError, MemoryError, ModuleNotFoundError):
        raise
    except Exception as error:
        reason = quoted(str(error) or type(error).__name__, 100)
        raise GolaykitError(f"it is not a readable {kind} file: {reason}") from None
