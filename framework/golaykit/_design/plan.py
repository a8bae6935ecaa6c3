"""An offer whose parts have all been found."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import attrs

from golaykit._host.configured import ConfiguredPlugin
from golaykit._host.registry import Registry
from golaykit._host.structure import ConfigReader


class MatrixTable(dict[str, Any]):
    """The table of a matrix, with the order that was asked for."""

    def __init__(self, table: dict[str, Any], order: int) -> None:
        super().__init__(table)
        self.order = order


@attrs.frozen(slots=False, eq=False)
class Plan:
    """The table of a construction or a matrix, as a config has it."""

    kind: str
    table: dict[str, Any]
    registry: Registry

    @cached_property
    def configured(self) -> ConfiguredPlugin:
        return ConfigReader(self.registry).source(self.kind, self.table)

    def description(self) -> str:
        """One line that says how it is made. A matrix can take seconds, so none is built for it."""
        reader = ConfigReader(self.registry)
        return str(reader.source(self.kind, _with_unbuilt_matrices(self.table, reader)))

    @cached_property
    def pieces(self) -> int:
        """How many plugins it names. The fewer, the easier it is to follow."""
        return _pieces(self.table)


class _UnbuiltMatrix(ConfiguredPlugin):
    """Stands for a matrix plugin and for its matrix. Only the order is known without building."""

    def __init__(self, real: ConfiguredPlugin, size: int) -> None:
        super().__init__(real.plugin, real.key)
        self.size, self._real = size, real

    def matrix(self) -> Any:
        return self

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real.matrix(), name)


def _with_unbuilt_matrices(value: Any, reader: ConfigReader) -> Any:
    if isinstance(value, MatrixTable):
        return _UnbuiltMatrix(reader.source("matrix", value), value.order)
    if isinstance(value, dict):
        return {key: _with_unbuilt_matrices(item, reader) for key, item in value.items()}
    if isinstance(value, list):
        return [_with_unbuilt_matrices(item, reader) for item in value]
    return value


def _pieces(value: Any) -> int:
    if isinstance(value, dict):
        return ("plugin" in value) + sum(map(_pieces, value.values()))
    return sum(map(_pieces, value)) if isinstance(value, list) else 0
