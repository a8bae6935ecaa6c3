"""Options: the attrs fields of a plugin or of a config section, with their types and help."""

from __future__ import annotations

import enum
import inspect
import math
import sys
import types
import typing
from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

import attrs
import numpy as np

KIND_OF_PROTOCOL: dict[type, str] = {}
"""An option whose type is one of these protocols is itself a plugin of that kind."""


def option(
    help: str,
    *,
    default: Any = attrs.NOTHING,
    example: Any = attrs.NOTHING,
    minimum: float | None = None,
    maximum: float | None = None,
) -> Any:
    """Declare one option of a plugin, as an attrs field with its help text.

    Parameters
    ----------
    help : str
        One sentence for `golaykit plugins NAME`, the reference and the JSON Schema.
    default : optional
        The value if the config has none. Without a default, the option is required.
    example : optional
        A value for the TOML snippet and for `golaykit check-plugin`. The examples of one class
        must work together.
    minimum, maximum : float, optional
        The range of a number, with both ends included.

    Returns
    -------
    An attrs field.

    Examples
    --------
    >>> import attrs, golaykit
    >>> @attrs.frozen
    ... class Rotate:
    ...     steps: int = golaykit.option("How far to rotate.", default=1, minimum=0)
    >>> Rotate()
    Rotate(steps=1)
    """
    metadata = {"help": help, "example": example, "minimum": minimum, "maximum": maximum}
    return attrs.field(default=default, metadata=metadata)


class Option(NamedTuple):
    """One key of a TOML table. `default` and `example` are `attrs.NOTHING` if there is none."""

    name: str
    attribute: str
    type: Any
    help: str
    default: Any
    example: Any
    minimum: float | None
    maximum: float | None
    has_converter: bool

    @property
    def required(self) -> bool:
        return self.default is attrs.NOTHING


@lru_cache(maxsize=256)
def options_of(cls: type) -> dict[str, Option]:
    """The options of a class by name: the required first, and inherited ones last."""
    if not attrs.has(cls):
        return {}
    options = []
    for field in sorted(attrs.fields(cls), key=lambda field: field.inherited):
        if not field.init:
            continue
        default = field.default
        if type(default).__name__ == "Factory":
            default = None if default.takes_self else default.factory()
        meta = field.metadata
        options.append(
            Option(
                field.alias,
                field.name,
                _resolved(field.type, cls, field.name),
                meta.get("help", ""),
                default,
                meta.get("example", attrs.NOTHING),
                meta.get("minimum"),
                meta.get("maximum"),
                field.converter is not None,
            )
        )
    return {o.name: o for o in sorted(options, key=lambda o: not o.required)}


def examples_of(cls: type) -> dict[str, Any]:
    """The options that have an example, with it."""
    return {o.name: o.example for o in options_of(cls).values() if o.example is not attrs.NOTHING}


def summary_of(cls: type) -> str:
    """The first paragraph of a class's own docstring."""
    return " ".join(inspect.cleandoc(cls.__doc__ or "").split("\n\n")[0].split())


def is_toml(value: Any) -> bool:
    """Whether a config or a record can hold the value."""
    if isinstance(value, list | tuple | dict):
        return all(map(is_toml, value.values() if isinstance(value, dict) else value))
    return isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))


def member_in_toml(member: enum.Enum) -> Any:
    """How a config writes the member of an Enum: as its value, or else as its name."""
    return member.value if isinstance(member.value, str | int | float) else member.name


def shape_of(annotation: Any) -> tuple[str, tuple[Any, ...]]:
    """What an annotation means in TOML, and its arguments."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    base = origin or annotation
    if origin is typing.Annotated:
        return shape_of(arguments[0])
    if origin in (typing.Union, types.UnionType):
        others = tuple(a for a in arguments if a is not type(None))
        return shape_of(others[0]) if len(others) == 1 else ("union", others)
    if origin is Literal:
        return "choice", arguments
    if base is tuple and arguments and Ellipsis not in arguments:
        return "fixed", arguments
    if base in (list, tuple, Sequence):
        uniform = len(set(arguments) - {Ellipsis}) == 1
        return "tuple" if base is tuple else "list", (arguments[0] if uniform else Any,)
    if base in (dict, Mapping):
        return "table", (arguments[1] if arguments else Any,)
    if not isinstance(base, type):
        return "any", ()
    if base in KIND_OF_PROTOCOL:
        return "source", (KIND_OF_PROTOCOL[base],)
    if issubclass(base, enum.Enum):
        return "enum", (base,)
    if attrs.has(base):
        return "section", (base,)
    return _SCALARS.get(base, "any"), ()


def describe_type(annotation: Any, *, plural: bool = False, in_python: bool = False) -> str:
    """`an integer`, `a list of integers`, `"css" or "ccc"`."""
    shape, arguments = shape_of(annotation)
    if shape == "union":
        return " or ".join(describe_type(a, plural=plural) for a in arguments)
    if shape == "fixed":
        items = ", ".join(map(describe_type, arguments))
        if len(set(arguments)) == 1:
            items = describe_type(arguments[0], plural=True)
        return f"{'lists' if plural else 'a list'} of {len(arguments)} values ({items})"
    if shape == "enum":
        shape, arguments = "choice", tuple(map(member_in_toml, arguments[0]))
    if in_python and shape == "boolean":
        return "True or False"
    if shape == "choice":
        return " or ".join(f'"{a}"' if isinstance(a, str) else str(a) for a in arguments)
    if shape in ("list", "tuple"):
        return f"{'lists' if plural else 'a list'} of {describe_type(arguments[0], plural=True)}"
    if shape == "source":
        return f"{arguments[0]} plugins" if plural else f"a {arguments[0]} plugin"
    return _WORDS[shape][plural]


_SCALARS = {
    bool: "boolean",
    int: "integer",
    float: "number",
    str: "string",
    Path: "path",
    np.ndarray: "array",
}
_WORDS = {
    "boolean": ("true or false", "booleans"),
    "integer": ("an integer", "integers"),
    "number": ("a number", "numbers"),
    "string": ("text in quotes", "texts"),
    "path": ("a file's path", "paths"),
    "array": ("an array", "arrays"),
    "table": ("a table", "tables"),
    "section": ("a table", "tables"),
    "any": ("any value", "values"),
}


def _resolved(annotation: Any, cls: type, name: str) -> Any:
    """An annotation as a type. One that names something out of reach goes unchecked."""
    if not isinstance(annotation, str):
        return Any if annotation is None else annotation
    owner = next((c for c in cls.__mro__ if name in inspect.get_annotations(c)), cls)
    annotation = inspect.get_annotations(owner).get(name, annotation)
    scope = vars(sys.modules[owner.__module__]) if owner.__module__ in sys.modules else {}
    holder = types.SimpleNamespace(__annotations__={name: annotation})
    try:
        return typing.get_type_hints(holder, scope)[name]
    except (NameError, AttributeError, TypeError, SyntaxError):
        return Any
