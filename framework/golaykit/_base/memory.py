"""The message for work that does not fit in this machine's memory."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from golaykit._base.errors import GolaykitError


@contextmanager
def needing_memory(what: str, estimate: int) -> Iterator[None]:
    """Turn a `MemoryError` into a message. `estimate` is what the work needs, in bytes."""
    try:
        yield
    except MemoryError:
        cause = f"{what} needs about {estimate / 1e9:.2g} GB of memory, and this process has less"
        raise GolaykitError(cause) from None
