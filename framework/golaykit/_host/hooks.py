"""Calling the hooks of a module or an object, through pluggy."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from operator import getitem
from typing import Any, NamedTuple, cast

import pluggy

from golaykit._base.errors import PluginError, brief, suggest
from golaykit._host.entry_points import imported
from golaykit._host.kinds import HOOK_OF_KIND
from golaykit._host.plugin import BUILT_IN, Deferred, Plugin, checked_plugin, kind_of

hookimpl = pluggy.HookimplMarker("golaykit")
"""Marks a function as one of the hooks."""

_KIND_OF_HOOK = {hook: kind for kind, hook in HOOK_OF_KIND.items()}


@pluggy.HookspecMarker("golaykit")
def _specification() -> Any:
    """Every hook takes no argument and returns a dict from names to plugins."""


class Wrapper(NamedTuple):
    """A hook wrapper. It sees the plugins of all providers, and may change them."""

    kind: str
    provider: str
    version: str
    function: Callable[[], Any]


def contributions(
    hooks: object, name: str, provider: str, version: str
) -> tuple[list[Plugin], list[Wrapper]]:
    """What a module, a class or an object provides. `name` names a class that is a plugin."""
    manager = _manager([hook for hook in _KIND_OF_HOOK if hasattr(hooks, hook)])
    if isinstance(hooks, type):
        if not any(manager.parse_hookimpl_opts(hooks, each) is not None for each in dir(hooks)):
            if not any(hasattr(hooks, hook) for hook in _KIND_OF_HOOK):
                return [checked_plugin(name, kind_of(hooks), provider, version, hooks)], []
        elif _needs_an_instance(hooks, manager):
            hooks = hooks()
    manager.register(hooks, provider)
    callers = {caller.name: caller for caller in manager.get_hookcallers(hooks) or ()}
    for hook in _KIND_OF_HOOK:
        if hook not in callers and hasattr(hooks, hook):
            raise PluginError(f"{hook} lacks the decorator @golaykit.hookimpl")
    plugins: list[Plugin] = []
    wrappers, optional = [], False
    for hook, caller in callers.items():
        for impl in caller.get_hookimpls():
            if hook not in _KIND_OF_HOOK:
                if not impl.optionalhook:
                    raise PluginError(f"{hook} is not a hook; {suggest(hook, _KIND_OF_HOOK)}")
                optional = True
            elif impl.hookwrapper or impl.opts.get("wrapper"):
                wrappers.append(Wrapper(_KIND_OF_HOOK[hook], provider, version, impl.function))
            elif (classes := impl.function()) is not None:
                plugins += _plugins(classes, _KIND_OF_HOOK[hook], provider, version)
    if not (plugins or wrappers or optional):
        names = ", ".join(_KIND_OF_HOOK)
        raise PluginError(f"it contributes nothing; return a plugin from one of {names}")
    # Our own modules list the names that an outside plugin cannot take. Any other built-in gives
    # way to an outside plugin of its name, which may be older than it.
    reserved = getattr(hooks, "_RESERVED_NAMES", "").split() if provider == BUILT_IN else ()
    return [plugin._replace(is_reserved=plugin.name in reserved) for plugin in plugins], wrappers


def wrapped(plugins: list[Plugin], wrapper: Wrapper) -> list[Plugin]:
    """The plugins as the wrapper leaves them. What it adds or replaces counts as its own."""
    hook = HOOK_OF_KIND[wrapper.kind]
    known = {(p.name, p.cls): p for p in plugins if p.kind == wrapper.kind}
    by_provider: dict[str, dict[str, type]] = {}
    for plugin in known.values():
        by_provider.setdefault(plugin.provider, {})[plugin.name] = plugin.cls
    manager = _manager([hook])
    for provider, classes in by_provider.items():
        manager.register(_Hooks(hook, hookimpl(lambda given=classes: given)), f"from {provider}")
    manager.register(_Hooks(hook, wrapper.function), "wrapper")
    kept = [plugin for plugin in plugins if plugin.kind != wrapper.kind]
    for classes in getattr(manager.hook, hook)():
        found = _plugins(classes, wrapper.kind, wrapper.provider, wrapper.version)
        kept += [known.get((plugin.name, plugin.cls), plugin) for plugin in found]
    return kept


class _Hooks:
    """An object with one hook."""

    def __init__(self, hook: str, function: Callable[..., Any]) -> None:
        setattr(self, hook, function)


class _Specifications:
    """Those of some hooks. pluggy inspects every name in `dir`, which would slow each start."""

    def __init__(self, hooks: Iterable[str]) -> None:
        vars(self).update(dict.fromkeys(hooks, _specification))

    def __dir__(self) -> list[str]:
        return list(vars(self))


def _manager(hooks: list[str]) -> pluggy.PluginManager:
    """A manager that knows these hooks, and so refuses an implementation with arguments."""
    manager = pluggy.PluginManager("golaykit")
    if hooks:
        manager.add_hookspecs(cast(Any, _Specifications(hooks)))
    return manager


def _needs_an_instance(cls: type, manager: pluggy.PluginManager) -> bool:
    """Whether a hook of the class is an ordinary method, which takes `self`."""
    marked = [name for name in dir(cls) if manager.parse_hookimpl_opts(cls, name) is not None]
    methods = [inspect.getattr_static(cls, name) for name in marked]
    return any(inspect.isfunction(m) and inspect.signature(m).parameters for m in methods)


def _plugins(classes: object, kind: str, provider: str, version: str) -> Iterable[Plugin]:
    if not isinstance(classes, Mapping):
        what = "click commands" if kind == "command" else "classes"
        raise PluginError(
            f"{HOOK_OF_KIND[kind]} must return a dict of {what}, not {brief(classes)}"
        )
    if not isinstance(classes, dict):
        classes = {name: Deferred(partial(getitem, classes, name)) for name in classes}
    return [
        checked_plugin(name, kind, provider, version, _deferred_if_named(value, kind))
        for name, value in classes.items()
    ]


def _deferred_if_named(value: object, kind: str) -> object:
    """Text names what to import on first use. A command may have its summary beside that."""
    match value:
        case str(place):
            return Deferred(partial(imported, place))
        case (str(place), str(summary)) if kind == "command":
            return Deferred(partial(imported, place), summary)
    return value
