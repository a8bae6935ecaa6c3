"""Turning TOML values into sections and plugins, strictly, with the key in every message.

This is not cattrs because nothing may be coerced (`"3"`, `3.0` and `true` are not integers),
and because importing it would take a fifth of the start-up time of a small run.
"""

from __future__ import annotations

import enum
import math
import os
from collections.abc import Mapping
from functools import reduce
from pathlib import Path, PureWindowsPath
from typing import Any, TypeVar

import attrs
import numpy as np

from golaykit._algebra.from_galois import as_text
from golaykit._base import limits, randomness
from golaykit._base.errors import GolaykitError, brief, join_key, located_at, suggest
from golaykit._host.configured import ConfiguredPlugin, SinkKeys
from golaykit._host.given import from_python, show
from golaykit._host.kinds import serving_as
from golaykit._host.options import (
    Option,
    describe_type,
    is_toml,
    member_in_toml,
    options_of,
    shape_of,
)
from golaykit._host.plugin import BUILT_IN, Plugin
from golaykit._host.registry import Registry, plugins_in

_T = TypeVar("_T")

_ACCEPTS: dict[str, Any] = {
    "boolean": bool,
    "integer": int,
    "number": int | float,
    "string": str,
    "path": str | os.PathLike,
    "array": list | tuple | range | np.ndarray,
    "list": list | tuple | range | np.ndarray,
    "tuple": list | tuple | range | np.ndarray,
    "fixed": list | tuple | range | np.ndarray,
    "table": Mapping,
    "section": Mapping,
}


@attrs.define
class ConfigReader:
    """Reads the values of one config, and keeps what they used."""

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

    def section(self, cls: type[_T], table: Mapping[Any, Any], key: str = "") -> _T:
        """An instance of an attrs class from its TOML table."""
        arguments = self._arguments(cls, table, key)
        with located_at(key):
            return cls(**arguments)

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
                self._refuse_unknown(table, [])
        self._keys.pop()
        configured.self_contained = outside == len(self.inputs) + self._objects
        if kind == "construction":
            self.constructions.append(configured)
        return configured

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
        self._refuse_unknown(table, [*options_of(cls), *options_of(SinkKeys)])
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

    def _arguments(self, cls: type, table: Mapping[Any, Any], key: str) -> dict[str, Any]:
        options = options_of(cls)
        with located_at(key):
            self._refuse_unknown(table, list(options))
        arguments = {}
        for name, spec in options.items():
            place = join_key(key, name)
            if table.get(name) is None:
                if spec.required:
                    about = spec.help.rstrip(".") or describe_type(spec.type)
                    raise GolaykitError(f"is missing ({about})", key=place)
                continue
            value = arguments[name] = self.option_value(spec, table[name], place)
            if isinstance(value, enum.Enum) and spec.has_converter:
                arguments[name] = table[name]
        return arguments

    def option_value(self, spec: Option, given: Any, key: str) -> Any:
        """The value of one option, if it has the right type and lies in its range."""
        value = self._value(spec.type, given, key)
        if isinstance(value, int | float):
            if spec.minimum is not None and value < spec.minimum:
                raise GolaykitError(f"must be at least {spec.minimum}, not {brief(value)}", key=key)
            if spec.maximum is not None and value > spec.maximum:
                raise GolaykitError(f"must be at most {spec.maximum}, not {brief(value)}", key=key)
        return value

    def _refuse_unknown(self, table: Mapping[Any, Any], known: list[str]) -> None:
        for name in table:
            if name not in known:
                shown = name if isinstance(name, str) and name.isidentifier() else brief(name)
                raise GolaykitError(f"unknown key; {suggest(str(name), known)}", key=shown[:60])

    def _value(self, annotation: Any, value: Any, key: str) -> Any:
        shape, arguments = shape_of(annotation)
        is_scalar_array = isinstance(value, np.ndarray) and value.ndim == 0 and shape != "any"
        if isinstance(value, np.generic) or is_scalar_array:
            value = value.item()
        elif shape in ("string", "union"):
            value = as_text(value, is_modulus=key.endswith("modulus"))
        if shape == "section" and isinstance(value, arguments[0]):
            self._objects += 1
            return value
        if not _fits(annotation, value):
            cause = f"must be {describe_type(annotation)}, not {show(value)}"
            if shape in ("list", "tuple") and isinstance(value, Mapping) and "." not in key:
                cause += f"; write [[{key}]] with two brackets"
            raise GolaykitError(cause, key=key)
        if shape == "union":
            return self._value(next(a for a in arguments if _fits(a, value)), value, key)
        if shape in ("list", "tuple"):
            items = value.tolist() if isinstance(value, np.ndarray) else list(value)
            if arguments[0] is not int or set(map(type, items)) - {int}:
                items = [self._value(arguments[0], x, f"{key}[{i}]") for i, x in enumerate(items)]
            return tuple(items) if shape == "tuple" else items
        if shape == "fixed":
            typed = enumerate(zip(arguments, value, strict=True))
            return tuple(self._value(kind, item, f"{key}[{i}]") for i, (kind, item) in typed)
        if shape == "enum":
            return _member(arguments[0], value)
        if shape == "table":
            return {
                k: self._value(arguments[0], v, join_key(key, str(k))) for k, v in value.items()
            }
        if shape == "section":
            return self.section(arguments[0], value, key)
        if shape == "source":
            return self.source(arguments[0], value, key)
        if shape == "path":
            path = self.folder / value
            if not os.path.exists(path) and "\\" in str(value):
                path = self.folder / PureWindowsPath(value).as_posix()
            self.inputs.append(path)
            return path
        if shape == "array":
            try:
                return np.array(value)
            except ValueError:
                raise GolaykitError("the rows differ in length", key=key) from None
        if shape == "any" and not is_toml(value):
            self._objects += 1
        return float(value) if shape == "number" else value


def _instance(cls: type, arguments: dict[str, Any]) -> object:
    try:
        return cls(**arguments)
    except GolaykitError:
        raise
    except ValueError as error:
        # This is how attrs validators refuse an option.
        raise GolaykitError(str(error.args[0]) if error.args else "refused its options") from error


def _fits(annotation: Any, value: Any) -> bool:
    """Whether the outermost form of `value` suits the annotation."""
    shape, arguments = shape_of(annotation)
    if shape == "union":
        return any(_fits(argument, value) for argument in arguments)
    if shape == "choice":
        return any(type(value) is type(choice) and value == choice for choice in arguments)
    if shape == "enum":
        return _member(arguments[0], value) is not None
    if shape == "source":
        return not isinstance(value, int | float)
    if isinstance(value, bool) and shape in ("integer", "number"):
        return False
    if shape == "number" and isinstance(value, int | float):
        return abs(value) < 1e300 and math.isfinite(value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return shape == "any"
    if not isinstance(value, _ACCEPTS.get(shape, object)):
        return False
    return shape != "fixed" or len(value) == len(arguments)


def _member(choices: type[enum.Enum], value: Any) -> enum.Enum | None:
    """The member that `value` stands for: itself, its value or its name."""
    for member in choices:
        written = member_in_toml(member)
        if value is member or (type(value) is type(written) and value == written):
            return member
    return choices.__members__.get(value) if isinstance(value, str) else None


def copied(value: Any) -> Any:
    """A copy of the lists, tables and arrays in an option. Other objects are shared."""
    if type(value) is dict:
        return {key: copied(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(item if type(item) is int else copied(item) for item in value)
    return value.copy() if isinstance(value, np.ndarray) else value
