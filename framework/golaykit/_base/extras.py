"""Optional dependencies, and the message for a missing one."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from golaykit._base.errors import GolaykitError

_EXTRA_OF = {
    "matplotlib": "plot",
    "igraph": "igraph",
    "openpyxl": "excel",
    "dask": "dask",
    "distributed": "dask",
}


@contextmanager
def needing_extras() -> Iterator[None]:
    """Turn a failed import of an optional package into a message with the install command."""
    try:
        yield
    except ModuleNotFoundError as error:
        package = (error.name or "").partition(".")[0]
        if package not in _EXTRA_OF:
            raise
        raise GolaykitError(
            f"this needs {package}, which is not installed; "
            f'add it with: pip install "golaykit[{_EXTRA_OF[package]}]"'
        ) from None
