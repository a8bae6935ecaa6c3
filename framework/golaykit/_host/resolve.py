"""Sections and configured plugins as TOML values that give the same result with nothing else."""

from __future__ import annotations

import enum
import math
from collections.abc import Iterator
from pathlib import Path, PurePath
from typing import Any

import attrs
import numpy as np

from golaykit._algebra.from_galois import TypedPolynomial
from golaykit._base import limits
from golaykit._codes.claim import Claim
from golaykit._codes.code import Code
from golaykit._host.configured import ConfiguredPlugin
from golaykit._host.plugin import BUILT_IN
from golaykit._options.declare import is_toml, member_in_toml, options_of


def to_toml(value: Any) -> Any:
    """A section, a plugin or an option as TOML values. What is unset is left out."""
    if isinstance(value, ConfiguredPlugin):
        return _resolved(value)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, PurePath):
        return str(Path(value).absolute())
    if isinstance(value, enum.Enum):
        return member_in_toml(value)
    if isinstance(value, list | tuple):
        return [item for item in map(to_toml, value) if item is not None]
    if isinstance(value, TypedPolynomial):
        return str(value)
    if isinstance(value, str | int | float) or value is None:
        return value
    if not isinstance(value, dict):
        value = _fields(value)
    return {name: item for name, raw in value.items() if (item := to_toml(raw)) is not None}


def named_table(configured: ConfiguredPlugin) -> dict[str, Any]:
    """The plugin's name with its options, the defaults included."""
    keys = to_toml(configured.sink_keys or {})
    table = {"plugin": configured.typed_name} | keys | to_toml(_options(configured))
    if "modulus" in options_of(configured.plugin.cls) and configured.own_field:
        table["modulus"] = configured.own_field.modulus
    return table


def _resolved(configured: ConfiguredPlugin) -> dict[str, Any] | None:
    kind = configured.plugin.kind
    if configured.self_contained or (configured.typed_name and kind == "sink"):
        return named_table(configured)
    if kind == "construction":
        keeps_name = configured.typed_name and not configured.needs_provider
        if keeps_name and all(map(_can_be_stored, _leaves(configured.given))):
            return named_table(configured)
        return _code_table(configured.proved_code())
    if kind not in ("matrix", "sequence"):
        return None
    matrix = configured.matrix()
    table = {"plugin": "table", "phases": matrix.phases.tolist(), "q": matrix.q}
    if matrix.field:
        table |= {"modulus": matrix.field.modulus, "basis": list(matrix.field.basis)}
    return table


def _code_table(code: Code) -> dict[str, Any]:
    claim = code.claim or Claim()
    table: dict[str, Any] = {"plugin": f"{BUILT_IN}:table", "q": code.q}
    if claim.zone is not None:
        table |= {"zone": claim.zone, "periodic": bool(claim.periodic)}
    table |= claim_keys(claim)
    if math.prod(code.shape) <= limits.SYMBOLS_IN_RECORD:
        table["phases"] = _as_text(code.phases, code.q)
    return table


def claim_keys(claim: Claim | None) -> dict[str, Any]:
    """What a claim says beyond its zone, as a table or a run record holds it."""
    keys = ("array", "sidelobe_db", "subarray")
    return to_toml({key: getattr(claim or Claim(), key) for key in keys})


def _as_text(phases: Any, q: int) -> Any:
    if phases.ndim > 1:
        return [_as_text(inner, q) for inner in phases]
    return (
        (phases + ord("0")).tobytes().decode() if q <= 10 else " ".join(map(str, phases.tolist()))
    )


def _fields(section: Any) -> dict[str, Any]:
    cls: type = type(section)
    return {o.name: getattr(section, o.attribute) for o in options_of(cls).values()}


def _leaves(value: Any) -> Iterator[Any]:
    """The values inside lists, tables and sections."""
    if attrs.has(type(value)) and not isinstance(value, ConfiguredPlugin):
        value = _fields(value)
    if isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _leaves(item)
    else:
        yield value


def _can_be_stored(value: Any) -> bool:
    if isinstance(value, ConfiguredPlugin):
        return value.self_contained or value.plugin.kind in ("matrix", "construction")
    return value is None or isinstance(value, np.ndarray | enum.Enum) or is_toml(value)


def _options(configured: ConfiguredPlugin) -> dict[str, Any]:
    """What was given, and the defaults that can be given back as they are."""
    cls = configured.plugin.cls
    fields = [f for f in attrs.fields(cls) if f.init and not f.converter] if attrs.has(cls) else []
    defaults = {field.alias: getattr(configured.instance, field.name) for field in fields}
    usable = {k: v for k, v in defaults.items() if is_toml(v) or isinstance(v, enum.Enum)}
    return usable | configured.given
