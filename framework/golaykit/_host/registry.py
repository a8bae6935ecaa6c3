"""Finding plugins. One that is broken is noted with its reason and harms no other."""

from __future__ import annotations

import hashlib
import inspect
import os
import sys
import types
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import attrs
import pluggy

from golaykit._base import limits
from golaykit._base.errors import GolaykitError, PluginError, brief, suggest
from golaykit._files.text import decode_text, read_bytes
from golaykit._host.interfaces import HOOK_OF, METHOD_OF, Hooks

BUILT_IN = "golaykit"
# Keys that the core reads itself, before the plugin sees its options.
_RESERVED = {
    "matrix": {"plugin"},
    "sequence": {"plugin", "decimation", "shift"},
    "permutation": {"plugin"},
    "sink": {"plugin", "path", "rows", "members"},
}


class Plugin(NamedTuple):
    """One named class, and who provides it."""

    name: str
    kind: str
    provider: str
    version: str
    cls: type

    @property
    def full_name(self) -> str:
        return f"{self.provider}:{self.name}"


class Broken(NamedTuple):
    """A module or object that could not be used."""

    name: str
    provider: str
    reason: str
    error: BaseException


class Registry:
    """A set of plugins, for the `registry` argument of `build`, `run` and the like.

    It starts with the installed plugins, or empty if `installed` is false. Registries share
    nothing, so there is nothing to clean up.
    """

    def __init__(self, *, installed: bool = True) -> None:
        self._plugins: list[Plugin] = list(_installed()._plugins) if installed else []
        self._broken: list[Broken] = list(_installed()._broken) if installed else []
        self._files: list[Path] = []

    def add(self, hooks: object, provider: str = "local") -> Registry:
        """Add the plugins of a module or an object with `hookimpl` functions. Returns self."""
        self._load(lambda: hooks, provider, provider, "")
        return self

    def add_file(self, path: str | os.PathLike[str]) -> Registry:
        """Run a Python file and add its plugins; their provider is its stem. Returns self."""
        file = Path(path)
        source = read_bytes(file, limits.CONFIG_BYTES)
        real = file.resolve()
        version = "sha256:" + hashlib.sha256(source).hexdigest()[:16]
        provider = real.parent.name if file.stem == "__init__" else file.stem
        if any(other != real and other.stem == provider for other in self._files):
            provider = str(file)
        if not any((p.provider, p.version) == (provider, version) for p in self._plugins):
            self._files += [real] * (real not in self._files)
            self._broken = [broken for broken in self._broken if broken.name != str(file)]
            self._load(partial(_run_file, file, source), str(file), provider, version)
        return self

    def add_class(self, name: str, cls: type, provider: str = "local") -> Registry:
        """Add one class, with no hook; its methods tell its kind. Returns self."""
        self._replace([checked_plugin(name, kind_of(cls), provider, "", cls)])
        return self

    def names(self, kind: str) -> list[str]:
        """The names of the `matrix`, `sequence`, `permutation` or `sink` plugins."""
        return sorted({plugin.name for plugin in self._plugins if plugin.kind == kind})

    def _matching(self, name: str, kinds: Iterable[str]) -> list[Plugin]:
        """The plugins called `name` or `provider:name`, or the error that explains their lack."""
        kinds = list(kinds)
        usable = [plugin for kind in kinds for plugin in self._plugins if plugin.kind == kind]
        found = [
            p
            for p in usable
            if _normalized(name) in (_normalized(p.name), _normalized(p.full_name))
        ]
        if found:
            return found
        what = f"{kinds[0]} plugin" if len(kinds) < len(HOOK_OF) else "plugin"
        cause = f"there is no {what} {brief(name)}"
        other = next((p for p in self._plugins if name in (p.name, p.full_name)), None)
        if other:
            raise GolaykitError(f"{cause}; that is a {other.kind} plugin")
        known = {p.full_name if ":" in name else p.name for p in usable}
        cause += f"; {suggest(name, known)}"
        if not self._broken:
            raise GolaykitError(cause)
        words = set(map(_normalized, name.split(":")))
        named = [b for b in self._broken if words & {_normalized(b.name), _normalized(b.provider)}]
        suspects = named or self._broken
        reasons = "; ".join(f"{b.name} (from {b.provider}) is broken: {b.reason}" for b in suspects)
        error = PluginError(f"{cause} [{reasons}]", plugin=suspects[0].name)
        raise error from suspects[0].error

    def _find(self, name: str, kind: str, preferred: str | None = None) -> Plugin:
        """The one plugin of this name. A sequence also serves as a matrix."""
        found = self._matching(name, (kind, "sequence") if kind == "matrix" else (kind,))
        found = [plugin for plugin in found if plugin.provider == preferred] or found
        rivals = sorted({plugin.full_name for plugin in found})
        if len(rivals) > 1:
            raise GolaykitError(
                f"{name!r} has more than one provider; write {' or '.join(map(repr, rivals))}"
            )
        if len({plugin.cls for plugin in found if plugin.kind == found[0].kind}) > 1:
            cause = f"{found[0].provider} provides two different plugins called {name!r}"
            raise PluginError(cause, plugin=name)
        return found[0]

    def _load(
        self,
        load: Callable[[], object],
        name: str,
        provider: str,
        version: str,
        replace: bool = True,
    ) -> None:
        try:
            found = _contributions(load(), provider, version)
        except (Exception, SystemExit) as error:
            own = isinstance(error, PluginError)
            reason = str(error) if own else f"{type(error).__name__}: {error}"
            self._broken.append(Broken(name, provider, " ".join(reason.split()), error))
            return
        if replace:
            self._replace(found)
        else:
            self._plugins += found

    def _replace(self, plugins: list[Plugin]) -> None:
        """Add plugins in place of those of the same provider and name, such as an older copy."""
        again = {(p.kind, _normalized(p.full_name)) for p in plugins}
        kept = [p for p in self._plugins if (p.kind, _normalized(p.full_name)) not in again]
        self._plugins = kept + plugins


def registry_or_default(registry: Registry | None) -> Registry:
    """The caller's registry, or the installed plugins."""
    if registry is not None and not isinstance(registry, Registry):
        raise GolaykitError(f"must be a golaykit.Registry, not {brief(registry)}", key="registry")
    return registry or _installed()


def kind_of(cls: type) -> str:
    """The kind of plugin that a class is, by its method. A sequence may also have `matrix`."""
    for kind in ("sink", "permutation", "sequence", "matrix"):
        if callable(getattr(cls, METHOD_OF[kind], None)):
            return kind
    methods = ", ".join(f"{method}()" for method in METHOD_OF.values())
    raise PluginError(f"{brief(cls)} is no plugin: it has none of {methods}")


def checked_plugin(name: object, kind: str, provider: str, version: str, cls: Any) -> Plugin:
    """A `Plugin`, if the name and the class can be one."""
    if not isinstance(name, str) or not name or ":" in name or name.split() != [name]:
        raise PluginError(f"the name {brief(name)} must be text without colons or spaces")
    if not isinstance(cls, type):
        raise PluginError(f"{name!r} must be a class, not {brief(cls)}", plugin=name)
    if not callable(getattr(cls, METHOD_OF[kind], None)):
        raise PluginError(f"the {kind} {name!r} has no method {METHOD_OF[kind]}()", plugin=name)
    if attrs.has(cls):
        for reserved in sorted(_RESERVED[kind] & {field.alias for field in attrs.fields(cls)}):
            cause = f"the {kind} {name!r} has an option {reserved!r}, which the core handles itself"
            raise PluginError(cause, plugin=name)
    elif inspect.signature(cls).parameters:
        raise PluginError(f"{name!r} takes options, so it must be an attrs class", plugin=name)
    return Plugin(name, kind, provider, version, cls)


def _normalized(name: str) -> str:
    """Package names treat `_` and `-` alike."""
    return name.replace("_", "-")


@cache
def _installed() -> Registry:
    """Entry points, one by one: pluggy's own loader stops at the first that fails to import."""
    from importlib.metadata import entry_points

    registry = Registry(installed=False)
    identities: dict[int, tuple[str, str]] = {}
    found = []
    for entry in entry_points(group="golaykit"):
        if id(entry.dist) not in identities:
            about: Any = entry.dist.metadata if entry.dist else {}
            identities[id(entry.dist)] = about.get("Name", entry.module), about.get("Version", "")
        found.append((*identities[id(entry.dist)], entry.name, entry))
    for provider, version, name, entry in sorted(found, key=lambda item: item[:3]):
        registry._load(entry.load, name, provider, version, replace=False)
    return registry


def _run_file(path: Path, source: bytes) -> types.ModuleType:
    # attrs and typing look a class's module up by name; no real module can have this one.
    name = f"golaykit_file_{hashlib.sha256(source).hexdigest()[:16]}"
    module = sys.modules[name] = types.ModuleType(name)
    module.__file__ = str(path)
    # Like a script, it may import the modules beside it.
    sys.path.append(folder := str(path.resolve().parent))
    try:
        exec(compile(decode_text(source), str(path), "exec", dont_inherit=True), vars(module))
    finally:
        del sys.path[len(sys.path) - 1 - sys.path[::-1].index(folder)]
    return module


def _contributions(hooks: object, provider: str, version: str) -> list[Plugin]:
    manager = pluggy.PluginManager("golaykit")
    manager.add_hookspecs(Hooks)
    manager.register(hooks, provider)
    marked = {caller.name for caller in manager.get_hookcallers(hooks) or ()}
    for name in sorted(marked - set(HOOK_OF.values())):
        raise PluginError(f"{name} is not a hook; {suggest(name, HOOK_OF.values())}")
    plugins = []
    for kind, hook in HOOK_OF.items():
        if hook not in marked and hasattr(hooks, hook):
            raise PluginError(f"{hook} lacks the decorator @golaykit.hookimpl")
        for classes in getattr(manager.hook, hook)():
            if not isinstance(classes, Mapping):
                raise PluginError(f"{hook} must return a dict of classes, not {brief(classes)}")
            plugins += [checked_plugin(n, kind, provider, version, c) for n, c in classes.items()]
    if not plugins:
        hook_names = ", ".join(HOOK_OF.values())
        raise PluginError(f"it contributes nothing; return a plugin from one of {hook_names}")
    return plugins
