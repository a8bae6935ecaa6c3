"""Room for results of any size."""

from __future__ import annotations

import math
import os
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array, require_space

# The samples are at least as large as a result, and may be in memory too.
_MOST_OF_MEMORY = 1 / 3


def empty_result(shape: tuple[int, ...], dtype: np.dtype[Any]) -> Array:
    """Room for a result. One that would crowd the memory is mapped from a temporary file."""
    size = math.prod(shape) * dtype.itemsize
    try:
        if size <= _MOST_OF_MEMORY * _memory_bytes():
            return np.empty(shape, dtype)
        import tempfile

        require_space(Path(tempfile.gettempdir()), size)
        with tempfile.TemporaryFile() as file:
            return np.asarray(np.memmap(file, dtype, "w+", shape=shape))
    except (MemoryError, OSError, GolaykitError):
        raise GolaykitError(
            f"the result of {size:,} bytes does not fit in memory, nor in the temporary folder; "
            "give the samples in smaller blocks"
        ) from None


@cache
def _memory_bytes() -> float:
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        return math.inf
