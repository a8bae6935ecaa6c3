"""A hook's result whose classes are imported one by one, so that a small run starts quickly."""

import importlib
from collections.abc import Iterator, Mapping


class LazyClasses(Mapping[str, type]):
    """Plugin names with their classes, which are given as `module.Class` within a package."""

    def __init__(self, package: str, places: Mapping[str, str]) -> None:
        self._package, self._places = package, places

    def __getitem__(self, name: str) -> type:
        module, _, cls = self._places[name].rpartition(".")
        return getattr(importlib.import_module(f"{self._package}.{module}"), cls)

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)
