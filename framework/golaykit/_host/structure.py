"""Turning TOML values into sections and plugins, strictly, with the key in every message.

This is not cattrs because nothing may be coerced (`"3"`, `3.0` and `true` are not integers),
and because importing it would take a fifth of the start-up time of a small run.
"""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath
from typing import Any, TypeVar

import attrs
import numpy as np

from golaykit._algebra.butson import ButsonMatrix
from golaykit._algebra.inference import infer_matrix
from golaykit._algebra.two_level import TwoLevelSequence
from golaykit._base import limits
from golaykit._base.errors import GolaykitError, brief, join_key, located_at, suggest
from golaykit._host.configured import ConfiguredPlugin, SinkKeys, is_toml
from golaykit._host.interfaces import METHOD_OF, Domain
from golaykit._host.options import describe_type, options_of, shape_of
from golaykit._host.registry import BUILT_IN, Plugin, Registry, checked_plugin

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
    providers: dict[str, str] = attrs.Factory(dict)
    """Whose plugin to take where a name has several."""
    plugins: list[Plugin] = attrs.Factory(list)
    inputs: list[Path] = attrs.Factory(list)
    _objects: int = 0
    _depth: int = 0

    def section(self, cls: type[_T], table: Mapping[Any, Any], key: str = "") -> _T:
        """An instance of an attrs class from its TOML table."""
        return cls(**self._arguments(cls, table, key))

    def source(self, kind: str, value: Any, key: str = "") -> ConfiguredPlugin:
        """A plugin from its table, its bare name, or an object or array passed from Python."""
        table = dict(value) if isinstance(value, Mapping) else {"plugin": value}
        if "plugin" not in table:
            hint = next((f"; is {k!r} meant to be it?" for k in table if "plug" in str(k)), "")
            raise GolaykitError(f"needs the key 'plugin'{hint}", key=key)
        named = table.pop("plugin")
        outside = len(self.inputs) + self._objects
        self._depth += 1
        with located_at(key):
            limits.refuse_above(limits.NESTING, self._depth, "the nesting of plugins")
            if isinstance(named, str):
                with located_at("plugin"):
                    bound = ConfiguredPlugin(
                        self.registry._find(named, kind, self.providers.get(named)),
                        key,
                        typed_name=named,
                    )
                self.plugins.append(bound.plugin)
                self._objects += self.portable and bound.plugin.provider != BUILT_IN
            else:
                self._objects += 1
                bound = _from_python(kind, named, key)
            if kind == "sink":
                own = {name: table.pop(name) for name in options_of(SinkKeys) if name in table}
                if isinstance(own.get("path"), os.PathLike):
                    own["path"] = os.fspath(own["path"])
                self._refuse_unknown(table, [*options_of(bound.plugin.cls), *options_of(SinkKeys)])
                bound.sink_keys = self.section(SinkKeys, own)
            if bound.instance is None:
                bound.given = self._arguments(bound.plugin.cls, table, "")
                with bound.blamed(""):
                    bound.instance = _instance(bound.plugin.cls, bound.given)
            else:
                self._refuse_unknown(table, [])
        self._depth -= 1
        bound.self_contained = outside == len(self.inputs) + self._objects
        return bound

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
            value = arguments[name] = self._value(spec.type, table[name], place)
            if isinstance(value, int | float):
                if spec.minimum is not None and value < spec.minimum:
                    cause = f"must be at least {spec.minimum}, not {brief(value)}"
                    raise GolaykitError(cause, key=place)
                if spec.maximum is not None and value > spec.maximum:
                    cause = f"must be at most {spec.maximum}, not {brief(value)}"
                    raise GolaykitError(cause, key=place)
        return arguments

    def _refuse_unknown(self, table: Mapping[Any, Any], known: list[str]) -> None:
        for name in table:
            if name not in known:
                shown = name if isinstance(name, str) and name.isidentifier() else brief(name)
                raise GolaykitError(f"unknown key; {suggest(str(name), known)}", key=shown[:60])

    def _value(self, annotation: Any, value: Any, key: str) -> Any:
        if isinstance(value, np.generic):
            value = value.item()
        shape, arguments = shape_of(annotation)
        if shape == "section" and isinstance(value, arguments[0]):
            self._objects += 1
            return value
        if not _fits(annotation, value):
            cause = f"must be {describe_type(annotation)}, not {_show(value)}"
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
    if shape == "source":
        return not isinstance(value, int | float)
    if isinstance(value, bool) and shape in ("integer", "number"):
        return False
    if shape == "number" and isinstance(value, int | float):
        return abs(value) < 1e300 and math.isfinite(value)
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return shape == "any"
    return isinstance(value, _ACCEPTS.get(shape, object))


def _show(value: Any) -> str:
    if isinstance(value, Mapping):
        return "a table"
    return f"the text {brief(value)}" if isinstance(value, str) else brief(value)


@attrs.frozen
class _Given:
    """A finished table, standing in for a plugin."""

    _value: Any

    def matrix(self) -> Any:
        given = self._value
        return given if isinstance(given, ButsonMatrix) else infer_matrix(given, None)[0]

    def sequence(self) -> Any:
        return self._value

    def permutation(self, domain: Domain) -> Any:
        return self._value


def _from_python(kind: str, value: Any, key: str) -> ConfiguredPlugin:
    """A class, an object with the kind's method, or the table itself."""
    cls = value if isinstance(value, type) else type(value)
    if kind == "matrix" and not hasattr(cls, "matrix") and hasattr(cls, "sequence"):
        kind = "sequence"
    if isinstance(value, type):
        return ConfiguredPlugin(checked_plugin(cls.__name__, kind, "Python", "", cls), key)
    if callable(getattr(value, METHOD_OF[kind], None)):
        return ConfiguredPlugin(Plugin(cls.__name__, kind, "Python", "", cls), key, value)
    tables: dict[str, Any] = {
        "matrix": ButsonMatrix | _ACCEPTS["array"],
        "sequence": TwoLevelSequence,
        "permutation": _ACCEPTS["array"],
    }
    if not isinstance(value, tables.get(kind, ())):
        raise GolaykitError(f"must name a {kind} plugin, not {_show(value)}", key="plugin")
    return ConfiguredPlugin(Plugin("array", kind, BUILT_IN, "", _Given), key, _Given(value))
