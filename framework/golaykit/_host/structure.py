"""Turning the values of a config into sections and plugins."""

from __future__ import annotations

import os
from collections.abc import Mapping
from functools import reduce
from pathlib import Path, PureWindowsPath
from typing import Any, ClassVar

import attrs
import numpy as np

from golaykit._base import limits, randomness
from golaykit._base.errors import GolaykitError, join_key, located_at
from golaykit._files.inputs import protect_input
from golaykit._host.configured import ConfiguredPlugin, SinkKeys
from golaykit._host.given import from_python
from golaykit._host.kinds import serving_as
from golaykit._host.plugin import BUILT_IN, Plugin
from golaykit._host.registry import Registry, plugins_in
from golaykit._options.checker import OptionChecker
from golaykit._options.declare import (
    options_of,
)


@attrs.define
class ConfigReader(OptionChecker):
    """Reads the values of one config, and keeps what they used."""

    in_python: ClassVar[bool] = False
    registry: Registry
    folder: Path = attrs.Factory(Path)
    """What input files are relative to."""
    portable: bool = False
    """Whether the resolved config must do without any plugin that is not built in."""
    providers: dict[tuple[str, str], str] | None = None
    """For the config of a run record: whose plugin it used, by kind and name."""
    seed: int = 0
    """The config's seed, from which a construction's own follows."""
    plugins: list[Plugin] = attrs.Factory(list)
    inputs: list[Path] = attrs.Factory(list)
    constructions: list[ConfiguredPlugin] = attrs.Factory(list)
    """Each comes after those that it is made of."""
    _objects: int = 0
    _keys: list[str] = attrs.Factory(list)

    def source(self, kind: str, value: Any, key: str = "") -> ConfiguredPlugin:
        """A plugin from its table, its bare name, or an object or array passed from Python."""
        if isinstance(value, ConfiguredPlugin):
            self._objects += not value.self_contained
            return value
        table = dict(value) if isinstance(value, Mapping) else {"plugin": value}
        if "plugin" not in table:
            hint = next((f"; is {k!r} a misspelling of it?" for k in table if "plug" in str(k)), "")
            raise GolaykitError(f"needs the key 'plugin'{hint}", key=key)
        outside = len(self.inputs) + self._objects
        self._keys.append(key)
        with located_at(key):
            limits.refuse_above(limits.NESTING, len(self._keys), "the nesting of plugins")
            configured = self._chosen(kind, table.pop("plugin"), key)
            configured.registry, configured.place = self.registry, reduce(join_key, self._keys)
            if kind == "sink":
                configured.sink_keys = self._sink_keys(configured.plugin.cls, table)
            if configured.instance is None:
                self._instantiate(configured, table)
            else:
                self.refuse_unknown(table, [])
        self._keys.pop()
        configured.self_contained = outside == len(self.inputs) + self._objects
        if kind == "construction":
            self.constructions.append(configured)
        return configured

    def _input_file(self, value: str | os.PathLike[str]) -> Path:
        path = self.folder / value
        if not os.path.exists(path) and "\\" in str(value):
            path = self.folder / PureWindowsPath(value).as_posix()
        self.inputs.append(path)
        protect_input(path)
        return path

    def _note_object(self) -> None:
        self._objects += 1

    def _chosen(self, kind: str, named: Any, key: str) -> ConfiguredPlugin:
        if not isinstance(named, str):
            self._objects += 1
            return from_python(kind, named, key)
        recorded = [(self.providers or {}).get((each, named)) for each in serving_as(kind)]
        with located_at("plugin"):
            plugin = plugins_in(self.registry).find(named, kind, next(filter(None, recorded), None))
        self.plugins.append(plugin)
        needs_provider = self.portable and plugin.provider != BUILT_IN
        self._objects += needs_provider
        return ConfiguredPlugin(plugin, key, typed_name=named, needs_provider=needs_provider)

    def _sink_keys(self, cls: type, table: dict[str, Any]) -> SinkKeys:
        """Take the keys that every sink has out of its table."""
        own = {name: table.pop(name) for name in options_of(SinkKeys) if name in table}
        if isinstance(own.get("path"), os.PathLike):
            own["path"] = os.fspath(own["path"])
        self.refuse_unknown(table, [*options_of(cls), *options_of(SinkKeys)])
        return self.section(SinkKeys, own)

    def _instantiate(self, configured: ConfiguredPlugin, table: dict[str, Any]) -> None:
        cls = configured.plugin.cls
        if self.providers is not None:
            table = getattr(cls, "earlier_defaults", {}) | table
        arguments = self._arguments(cls, table, "")
        seed = options_of(cls).get("seed")
        if configured.plugin.kind == "construction" and seed and seed.default is None:
            stream = randomness.stream(self.seed, configured.place)
            arguments.setdefault("seed", int(stream.bit_generator.random_raw()) >> 16)
        # The record must hold what was given, even if the plugin changes its lists.
        configured.given = copied(arguments)
        with configured.blamed(""):
            configured.instance = _instance(cls, arguments)


def _instance(cls: type, arguments: dict[str, Any]) -> object:
    try:
        return cls(**arguments)
    except GolaykitError:
        raise
    except ValueError as error:
        # This is how attrs validators refuse an option.
        raise GolaykitError(str(error.args[0]) if error.args else "refused its options") from error


def copied(value: Any) -> Any:
    """A copy of the lists, tables and arrays in an option. Other objects are shared."""
    if type(value) is dict:
        return {key: copied(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(item if type(item) is int else copied(item) for item in value)
    return value.copy() if isinstance(value, np.ndarray) else value
