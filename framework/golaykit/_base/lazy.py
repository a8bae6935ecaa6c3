"""Modules whose names are imported on first use."""

from __future__ import annotations

import sys
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module


def lazy_names(module: str, names_of: Mapping[str, Sequence[str]]) -> Callable[[str], object]:
    """A ``__getattr__`` for `module`, which takes each name from its own module on first use.

    `names_of` lists the names of each such module. One that begins with a dot is inside `module`.
    """

    def find(name: str) -> object:
        for home, names in names_of.items():
            if name in names:
                value = getattr(import_module(home, module), name)
                setattr(sys.modules[module], name, value)
                return value
        raise AttributeError(f"module {module!r} has no attribute {name!r}")

    return find
