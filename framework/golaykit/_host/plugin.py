"""One plugin: a named class or command, and the rules that it must follow.

`golaykit --help` imports this module and the registry, so they import neither NumPy nor attrs.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

from golaykit._base.errors import PluginError, brief
from golaykit._host.kinds import KINDS

BUILT_IN = "golaykit"


class Plugin(NamedTuple):
    """One named class, and who provides it."""

    name: str
    kind: str
    provider: str
    version: str
    source: Any
    """The class or the click command, or a `Deferred` that gives it."""
    is_reserved: bool = False
    """Whether it is a built-in that keeps its name against an outside plugin."""

    @property
    def cls(self) -> Any:
        """The class or the command. If it is not loaded yet, this may raise `PluginError`."""
        return self.source.load(self) if isinstance(self.source, Deferred) else self.source

    @property
    def declared_summary(self) -> str:
        """The summary that a command's hook gave, so that listing it imports nothing."""
        return self.source.summary if isinstance(self.source, Deferred) else ""

    @property
    def full_name(self) -> str:
        return f"{self.provider}:{self.name}"

    @property
    def label(self) -> str:
        """How a message names it."""
        source = "" if self.provider == BUILT_IN else f" from {self.provider}"
        return f"plugin {self.name!r}{source}"


class Deferred:
    """A class or a command that is loaded only when it is first needed."""

    def __init__(self, loader: Callable[[], object], summary: str = "") -> None:
        self._loader, self.summary = loader, summary
        self._loaded: object = None

    def load(self, plugin: Plugin) -> object:
        if self._loaded is None:
            try:
                cls = self._loader()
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


def summary_of_command(plugin: Plugin) -> str:
    """Its line in a list of commands. One that cannot be loaded does not stop the list."""
    try:
        return plugin.declared_summary or plugin.cls.get_short_help_str(limit=200)
    except Exception as error:
        return str(error if isinstance(error, PluginError) else crash_of(plugin, error))


def crash_of(plugin: Plugin, error: BaseException) -> PluginError:
    """The error that names a plugin for an exception that it raised by accident."""
    cause = f"{plugin.label} raised {type(error).__name__}: {' '.join(str(error).split())}"
    return PluginError(cause, plugin=plugin.name)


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
    if kind == "command":
        import click

        if not isinstance(cls, click.Command):
            cause = f"{name!r} must be a click command, not {brief(cls)}; add @click.command()"
            raise PluginError(cause, plugin=name)
        return
    import attrs

    if not isinstance(cls, type):
        raise PluginError(f"{name!r} must be a class, not {brief(cls)}", plugin=name)
    if kind == "section":
        if not attrs.has(cls):
            raise PluginError(f"the section {name!r} must be an attrs class", plugin=name)
        return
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
