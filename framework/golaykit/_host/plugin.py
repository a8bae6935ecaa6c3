"""One plugin: a named class of some kind, and the rules that the class must follow."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from typing import Any, NamedTuple

import attrs

from golaykit._base.errors import PluginError, brief
from golaykit._host.kinds import KINDS

BUILT_IN = "golaykit"


class Plugin(NamedTuple):
    """One named class, and who provides it."""

    name: str
    kind: str
    provider: str
    version: str
    source: type | Deferred

    @property
    def cls(self) -> type:
        """The class. If it is not loaded yet, this may raise `PluginError`."""
        return self.source.load(self) if isinstance(self.source, Deferred) else self.source

    @property
    def full_name(self) -> str:
        return f"{self.provider}:{self.name}"

    @property
    def label(self) -> str:
        """How a message names it."""
        source = "" if self.provider == BUILT_IN else f" from {self.provider}"
        return f"plugin {self.name!r}{source}"


class Deferred:
    """A class that is taken from a hook's mapping only when it is first needed."""

    def __init__(self, classes: Mapping[str, Any]) -> None:
        self._classes = classes
        self._loaded: type | None = None

    def load(self, plugin: Plugin) -> type:
        if self._loaded is None:
            try:
                cls = self._classes[plugin.name]
            except (Exception, SystemExit) as error:
                cause = str(Broken.by(error, plugin.name, plugin.provider))
                raise PluginError(cause, plugin=plugin.name) from error
            _check_class(plugin.name, plugin.kind, cls)
            self._loaded = cls
        return self._loaded


class Broken(NamedTuple):
    """A module or object that could not be used."""

    name: str
    provider: str
    reason: str
    error: BaseException

    @classmethod
    def by(cls, error: BaseException, name: str, provider: str) -> Broken:
        reason = (
            str(error) if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
        )
        return cls(name, provider, " ".join(reason.split()), error)

    def __str__(self) -> str:
        return f"{self.name} (from {self.provider}) is broken: {self.reason}"


def kind_of(cls: type) -> str:
    """The kind of plugin that a class is, by its method. A sequence may also have `matrix`."""
    for kind in ("sink", "permutation", "sequence", *KINDS):
        if callable(getattr(cls, KINDS[kind].method, None)):
            return kind
    methods = ", ".join(f"{kind.method}()" for kind in KINDS.values())
    raise PluginError(f"{brief(cls)} is not a plugin: it has none of the methods {methods}")


def checked_plugin(name: object, kind: str, provider: str, version: str, cls: Any) -> Plugin:
    """A `Plugin`, if the name and the class can be one."""
    if not isinstance(name, str) or not name or ":" in name or name.split() != [name]:
        raise PluginError(f"the name {brief(name)} must be text without colons or spaces")
    if not isinstance(cls, Deferred):
        _check_class(name, kind, cls)
    return Plugin(name, kind, provider, version, cls)


def _check_class(name: str, kind: str, cls: Any) -> None:
    if not isinstance(cls, type):
        raise PluginError(f"{name!r} must be a class, not {brief(cls)}", plugin=name)
    method = KINDS[kind].method
    if not callable(getattr(cls, method, None)):
        raise PluginError(f"the {kind} {name!r} has no method {method}()", plugin=name)
    if attrs.has(cls):
        names = {field.alias for field in attrs.fields(cls)}
        for reserved in sorted(names & {"plugin", *KINDS[kind].core_keys}):
            cause = f"the {kind} {name!r} has an option {reserved!r}, which the core handles itself"
            raise PluginError(cause, plugin=name)
    elif inspect.signature(cls).parameters:
        raise PluginError(f"{name!r} takes options, so it must be an attrs class", plugin=name)
