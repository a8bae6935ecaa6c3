"""Checking values against their declared options, strictly, with the key in every message.

This is not cattrs because nothing may be coerced (`"3"`, `3.0` and `true` are not integers),
and because importing it would take a fifth of the start-up time of a small run.
"""

from __future__ import annotations

import enum
import math
import os
from collections.abc import Mapping
from numbers import Real
from pathlib import Path
from typing import Any, ClassVar, TypeVar

import numpy as np

from golaykit._algebra.from_galois import as_text
from golaykit._base.errors import GolaykitError, brief, join_key, located_at, suggest
from golaykit._options.declare import (
    Option,
    describe_type,
    is_toml,
    member_in_toml,
    options_of,
    shape_of,
)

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


class KeysError(GolaykitError):
    """A table lacks a key that it needs, or has one that nobody knows."""


class OptionChecker:
    """Checks plain values. The reader of configs extends it with plugins and input files."""

    in_python: ClassVar[bool] = True
    """Whether messages spell True and False as Python does, and not as TOML."""

    def section(self, cls: type[_T], table: Mapping[Any, Any], key: str = "") -> _T:
        """An instance of an attrs class from its TOML table."""
        arguments = self._arguments(cls, table, key)
        with located_at(key):
            return cls(**arguments)

    def _arguments(self, cls: type, table: Mapping[Any, Any], key: str) -> dict[str, Any]:
        options = options_of(cls)
        with located_at(key):
            self.refuse_unknown(table, list(options))
        arguments = {}
        for name, spec in options.items():
            place = join_key(key, name)
            if table.get(name) is None:
                if spec.required:
                    about = spec.help.rstrip(".") or describe_type(spec.type)
                    raise KeysError(f"is missing ({about})", key=place)
                continue
            value = arguments[name] = self.option_value(spec, table[name], place)
            if isinstance(value, enum.Enum) and spec.has_converter:
                arguments[name] = table[name]
        return arguments

    def option_value(self, spec: Option, given: Any, key: str) -> Any:
        """The value of one option, if it has the right type and lies in its range."""
        value = self.value(spec.type, given, key)
        if isinstance(value, int | float):
            if spec.minimum is not None and value < spec.minimum:
                raise GolaykitError(f"must be at least {spec.minimum}, not {brief(value)}", key=key)
            if spec.maximum is not None and value > spec.maximum:
                raise GolaykitError(f"must be at most {spec.maximum}, not {brief(value)}", key=key)
        return value

    def refuse_unknown(self, table: Mapping[Any, Any], known: list[str]) -> None:
        for name in table:
            if name not in known:
                shown = name if isinstance(name, str) and name.isidentifier() else brief(name)
                raise KeysError(f"unknown key; {suggest(str(name), known)}", key=shown[:60])

    def value(self, annotation: Any, value: Any, key: str) -> Any:
        """The value as the annotation describes it, or a refusal that names `key`."""
        shape, arguments = shape_of(annotation)
        is_scalar_array = isinstance(value, np.ndarray) and value.ndim == 0 and shape != "any"
        if isinstance(value, np.generic) or is_scalar_array:
            value = value.item()
        elif shape == "number" and isinstance(value, Real) and not isinstance(value, int):
            value = float(value)
        elif shape in ("string", "union"):
            value = as_text(value, is_modulus=key.endswith("modulus"))
        if shape == "section" and isinstance(value, arguments[0]):
            self._note_object()
            return value
        if not _fits(annotation, value):
            wanted = describe_type(annotation, in_python=self.in_python)
            cause = f"must be {wanted}, not {show(value)}"
            if shape in ("list", "tuple") and isinstance(value, Mapping) and "." not in key:
                cause += f"; write [[{key}]] with two brackets"
            raise GolaykitError(cause, key=key)
        if shape == "union":
            return self.value(next(a for a in arguments if _fits(a, value)), value, key)
        if shape in ("list", "tuple"):
            items = value.tolist() if isinstance(value, np.ndarray) else list(value)
            if arguments[0] is not int or set(map(type, items)) - {int}:
                items = [self.value(arguments[0], x, f"{key}[{i}]") for i, x in enumerate(items)]
            return tuple(items) if shape == "tuple" else items
        if shape == "fixed":
            typed = enumerate(zip(arguments, value, strict=True))
            return tuple(self.value(kind, item, f"{key}[{i}]") for i, (kind, item) in typed)
        if shape == "enum":
            return _member(arguments[0], value)
        if shape == "table":
            return {k: self.value(arguments[0], v, join_key(key, str(k))) for k, v in value.items()}
        if shape == "section":
            return self.section(arguments[0], value, key)
        if shape == "source":
            return self.source(arguments[0], value, key)
        if shape == "path":
            return self._input_file(value)
        if shape == "array":
            try:
                return np.array(value)
            except ValueError:
                raise GolaykitError("the rows differ in length", key=key) from None
        if shape == "any" and not is_toml(value):
            self._note_object()
        return float(value) if shape == "number" else value

    def source(self, kind: str, value: Any, key: str = "") -> Any:
        """The value of an option that is itself a plugin."""
        return value

    def _input_file(self, value: str | os.PathLike[str]) -> Path:
        return Path(value)

    def _note_object(self) -> None:
        """Called for each value that a TOML file could not hold."""


def check_fields(instance: object) -> None:
    """Check the options of an attrs object, and store each as a plain value.

    They are checked as a config's are. Call it in ``__attrs_post_init__``.
    """
    checker = OptionChecker()
    cls: type = type(instance)
    for spec in options_of(cls).values():
        value = getattr(instance, spec.attribute)
        if value is not None or type(None) not in getattr(spec.type, "__args__", ()):
            checked = checker.option_value(spec, value, spec.name)
            object.__setattr__(instance, spec.attribute, checked)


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


def show(value: Any) -> str:
    """A wrong value, for a message."""
    if isinstance(value, Mapping):
        return "a table"
    return f"the text {brief(value)}" if isinstance(value, str) else brief(value)
