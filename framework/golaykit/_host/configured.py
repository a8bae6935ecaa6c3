"""Plugins with their options set. Whatever they return is checked, and a fault names them."""

from __future__ import annotations

import errno
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import Any

import attrs
import numpy as np

from golaykit._algebra.butson import ButsonMatrix
from golaykit._algebra.field import Field
from golaykit._algebra.two_level import TwoLevelSequence
from golaykit._base import limits
from golaykit._base.arrays import IntArray, as_integers
from golaykit._base.errors import CheckFailedError, GolaykitError, PluginError, brief, located_at
from golaykit._base.extras import needing_extras
from golaykit._codes.code import Code, Selection
from golaykit._host.interfaces import Domain, Target
from golaykit._host.options import option, options_of
from golaykit._host.registry import BUILT_IN, Plugin

_DISK_FAULTS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO)


@attrs.frozen
class SinkKeys:
    """The keys that every sink has."""

    path: str = option("The file, relative to the output folder.")
    rows: list[int] | None = option("Write only these rows of a complete code.", default=None)
    members: list[int] | None = option("Write only these members of each set.", default=None)


@attrs.define(eq=False)
class ConfiguredPlugin:
    """A plugin, ready to call. It has the method of each kind; the right one is called."""

    plugin: Plugin
    key: str
    """Its place within the config, or within the plugin whose option it is."""
    instance: Any = None
    typed_name: str = ""
    """The name in the config; empty for an object passed from Python."""
    self_contained: bool = False
    """Whether its name and options say everything: it reads no file and holds no object."""
    given: dict[str, Any] = attrs.Factory(dict)
    """The options as they were before the class could convert them."""
    sink_keys: SinkKeys | None = None
    _field: Field | None = None
    _uses_matrix_field: bool = False
    _matrix: ButsonMatrix | None = None

    def matrix(self) -> ButsonMatrix:
        if self._matrix is None:
            if self.plugin.kind == "sequence":
                with self.blamed():
                    order = getattr(self.instance, "matrix_order", 0)
                with located_at(self.key):
                    limits.refuse_above(limits.MATRIX_ORDER, order, "the matrix's order")
                    sequence = self._result("sequence", TwoLevelSequence, key="")
                    self._matrix = sequence.matrix()
            else:
                self._matrix = self._result("matrix", ButsonMatrix, self.key)
        return self._matrix

    def sequence(self) -> TwoLevelSequence:
        return self._result("sequence", TwoLevelSequence, self.key)

    def permutation(self, domain: Domain) -> IntArray:
        with self.blamed():
            images = as_permutation(self.instance.permutation(domain), domain.size)
        self._field = domain._default_field or self._field
        self._uses_matrix_field |= domain.matrix_field is not None
        return images

    def selection(self, code: Code) -> Code:
        """The part of `code` that this sink is to write."""
        keys = self.sink_keys
        if keys is None or (keys.rows is None and keys.members is None):
            return code
        with located_at(self.key):
            return Selection(code, keys.rows, keys.members)

    def bytes_needed(self, code: Code) -> int:
        """The sink's own estimate, if it gives one; it may also refuse the code here."""
        estimate = getattr(self.instance, "bytes_needed", lambda code: 0)
        selection = self.selection(code)
        with self.blamed():
            return int(estimate(selection))

    def write(self, code: Code, target: Target) -> None:
        with self.blamed():
            try:
                self.instance.write(code, target)
            finally:
                opened = target._close()
            if not opened:
                raise GolaykitError("wrote nothing; a sink writes through target.open()")

    def resolved(self) -> dict[str, Any] | None:
        """A table that gives the same result with nothing else at hand, where there is one."""
        if self.self_contained or (self.typed_name and self.plugin.kind == "sink"):
            table = (
                {"plugin": self.typed_name}
                | to_toml(self.sink_keys or {})
                | to_toml(self._options())
            )
            takes_modulus = "modulus" in options_of(self.plugin.cls)
            if takes_modulus and self._field and not self._uses_matrix_field:
                table["modulus"] = self._field.modulus
            return table
        if self.plugin.kind not in ("matrix", "sequence"):
            return None
        matrix = self.matrix()
        table = {"plugin": "table", "phases": matrix.phases.tolist(), "q": matrix.q}
        if matrix.field:
            table |= {"modulus": matrix.field.modulus, "basis": list(matrix.field.basis)}
        return table

    @contextmanager
    def blamed(self, key: str | None = None) -> Iterator[None]:
        """Run the plugin's code: whatever goes wrong becomes one message that names it."""
        name, provider = self.plugin.name, self.plugin.provider
        who = f"plugin {name!r}" + (f" from {provider}" if provider != BUILT_IN else "")
        with located_at(self.key if key is None else key):
            try:
                with needing_extras():
                    yield
            except (PluginError, CheckFailedError, MemoryError):
                raise
            except GolaykitError as error:
                own_option = re.split(r"[.\[]", error.key)[0] in options_of(self.plugin.cls)
                if not own_option:
                    cause = f"{error.file}: {error.cause}" if error.file else error.cause
                    raise PluginError(f"{who}: {cause}", plugin=name) from error
                if provider != BUILT_IN:
                    error.cause += f" ({who})"
                raise
            except (Exception, SystemExit) as error:
                if isinstance(error, OSError) and error.errno in _DISK_FAULTS:
                    raise
                cause = f"{who} raised {type(error).__name__}: {' '.join(str(error).split())}"
                raise PluginError(cause, plugin=name) from error

    def _options(self) -> dict[str, Any]:
        """What was given, and the defaults that can be given back as they are."""
        fields = attrs.fields(self.plugin.cls) if attrs.has(self.plugin.cls) else ()
        defaults = {
            f.alias: getattr(self.instance, f.name) for f in fields if f.init and not f.converter
        }
        return {k: v for k, v in defaults.items() if is_toml(v)} | self.given

    def _result(self, method: str, expected: type, key: str) -> Any:
        with self.blamed(key):
            result = getattr(self.instance, method)()
            if not isinstance(result, expected):
                found = type(result).__name__
                raise GolaykitError(
                    f"{method}() returned {found}, not golaykit.{expected.__name__}"
                )
        self._field = result.field  # type: ignore[attr-defined]
        return result


def as_permutation(values: object, size: int, key: str = "") -> IntArray:
    """`values` as an array that holds each of 0..size-1 once."""
    images = as_integers(values, key)
    if images.shape != (size,):
        found = len(images) if images.ndim == 1 else f"the shape {images.shape}"
        raise GolaykitError(f"a permutation here has {size} entries, not {found}", key=key)
    source_of: dict[int, int] = {}
    for source, image in enumerate(images.tolist()):
        if not 0 <= image < size:
            cause = f"{source} maps to {brief(image)}, outside 0 to {size - 1}"
            raise GolaykitError(f"not a permutation: {cause}", key=key)
        if source_of.setdefault(image, source) != source:
            cause = f"{source_of[image]} and {source} both map to {image}"
            raise GolaykitError(f"not a permutation: {cause}", key=key)
    return images.astype(np.intp)


def is_toml(value: Any) -> bool:
    """Whether a config or a record can hold the value."""
    if isinstance(value, list | tuple | dict):
        return all(map(is_toml, value.values() if isinstance(value, dict) else value))
    return isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))


def to_toml(value: Any) -> Any:
    """A section, a plugin or an option as TOML values. What is unset is left out."""
    if isinstance(value, ConfiguredPlugin):
        return value.resolved()
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, PurePath):
        return str(Path(value).absolute())
    if isinstance(value, list | tuple):
        return [item for item in map(to_toml, value) if item is not None]
    if isinstance(value, str | int | float) or value is None:
        return value
    if not isinstance(value, dict):
        cls: type = type(value)
        value = {o.name: getattr(value, o.attribute) for o in options_of(cls).values()}
    return {name: item for name, raw in value.items() if (item := to_toml(raw)) is not None}
