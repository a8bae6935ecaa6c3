"""Checking the options of an attrs object that was made in Python, as a config's are checked."""

from __future__ import annotations

from golaykit._host.options import options_of
from golaykit._host.registry import Registry
from golaykit._host.structure import ConfigReader


def check_fields(instance: object) -> None:
    """Check each option, and store it as a plain value: a NumPy integer becomes an int."""
    reader = ConfigReader(Registry(installed=False))
    cls: type = type(instance)
    for spec in options_of(cls).values():
        value = getattr(instance, spec.attribute)
        if value is not None or type(None) not in getattr(spec.type, "__args__", ()):
            checked = reader.option_value(spec, value, spec.name)
            object.__setattr__(instance, spec.attribute, checked)
