"""Giving public functions and classes their public path, for `help()`, tracebacks and pickle."""

import sys
import types
import typing
from collections.abc import Mapping, Sequence
from contextlib import suppress


def publish(names_of: Mapping[str, Sequence[str]]) -> None:
    """Mark each public name that has been defined so far as a member of `golaykit`."""
    for module, names in names_of.items():
        for name in names:
            value = getattr(sys.modules.get(f"golaykit.{module}"), name, None)
            if isinstance(value, type | types.FunctionType) and value.__module__ != "golaykit":
                if isinstance(value, type):
                    _resolve_annotations(value)
                value.__module__ = "golaykit"


def _resolve_annotations(cls: type) -> None:
    """Tools look up the names in a class's annotations in its module, which is about to change."""
    own = vars(cls).get("__annotations__")
    if own:
        with suppress(NameError):
            hints = typing.get_type_hints(cls)
            cls.__annotations__ = {name: hints[name] for name in own}
