"""Lists too long to hold."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, Generic, TypeVar

from golaykit import GolaykitError
from golaykit.toolkit import as_integer, brief

_T = TypeVar("_T")


class OutOfRangeError(GolaykitError, IndexError):
    """A number past the end of a catalogue or a codebook."""


class Catalogue(ABC, Generic[_T]):
    """A list without duplicates whose items are computed only when they are asked for.

    ``catalogue[i]`` gives item i, and `index` finds the number of an item. Iteration and ``in``
    work as for a list.

    Attributes
    ----------
    size : int
        The exact number of items. Unlike ``len``, it works above 2^63.

    Examples
    --------
    >>> import golaykit
    >>> functions = golaykit.bijective_gbfs(2)
    >>> functions.size, functions[2], functions.index("x1 + 2*x0")
    (3, '2*x0 + x1', 2)
    """

    def __init__(self, size: int) -> None:
        self.size = size

    def __len__(self) -> int:
        return self.size

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[_T]:
        return map(self.unrank, range(self.size))

    def __reversed__(self) -> Iterator[_T]:
        return map(self.unrank, reversed(range(self.size)))

    def __contains__(self, item: Any) -> bool:
        try:
            self.index(item)
        except GolaykitError:
            return False
        return True

    def __getitem__(self, rank: int) -> _T:
        rank = as_integer(rank, "index")
        if not -self.size <= rank < self.size:
            raise OutOfRangeError(f"there is no item {brief(rank)} among {brief(self.size)}")
        return self.unrank(rank % self.size)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {brief(self.size)} items>"

    @abstractmethod
    def index(self, item: Any, /) -> int:
        """The number of an item, from 0. Raises `GolaykitError` if it is not in the list."""

    @abstractmethod
    def unrank(self, rank: int) -> _T:
        """The item with this number, which is not checked; ``catalogue[rank]`` checks it."""
