"""`Registry`: the installed plugins, and those that a caller adds."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, partial
from typing import TYPE_CHECKING

from golaykit._base.errors import GolaykitError, brief
from golaykit._host.entry_points import installed_entry_points
from golaykit._host.plugin import checked_plugin, kind_of
from golaykit._host.plugin_set import PluginSet

if TYPE_CHECKING:
    from pathlib import Path

_active: ContextVar[Registry | None] = ContextVar("active_registry", default=None)
_default: ContextVar[Registry | None] = ContextVar("default_registry", default=None)


class Registry:
    """A set of plugins, for the `registry` argument of `build`, `run` and similar functions.

    Registries share nothing, so adding to one never changes another.

    Parameters
    ----------
    installed : bool
        Whether to start with the installed plugins, which include the built-in ones.

    Examples
    --------
    >>> import golaykit
    >>> class Reverse:
    ...     def permutation(self, domain):
    ...         return range(domain.size)[::-1]
    >>> golaykit.Registry(installed=False).add_class("reverse", Reverse).names("permutation")
    ['reverse']
    """

    def __init__(self, *, installed: bool = True) -> None:
        self._set: PluginSet = installed_registry()._set.copy() if installed else PluginSet()
        self._files: list[Path] = []

    @property
    def broken(self) -> dict[str, str]:
        """The files, modules and objects that could not be loaded, each with the reason."""
        return {broken.name: broken.reason for broken in self._set.broken}

    def add(self, hooks: object, provider: str = "local") -> Registry:
        """Add the plugins of a module, a class or an object that has `hookimpl` functions.

        If it is broken, you get a warning, and `broken` has the reason.

        Parameters
        ----------
        hooks : object
            The module, class or object.
        provider : str
            The name that tells its plugins from others of the same name, as in "local:name".

        Returns
        -------
        Registry
            This registry.
        """
        self._load(lambda: hooks, provider, provider, "")
        return self

    def add_file(self, path: str | os.PathLike[str]) -> Registry:
        """Run a Python file and add its plugins, as ``--plugin`` does.

        If the file is broken, you get a warning, and `broken` has the reason.

        Parameters
        ----------
        path : str or path
            The file. It may import the modules beside it. Its stem names the provider.

        Returns
        -------
        Registry
            This registry.
        """
        # Few starts need these, and `golaykit --help` should not wait for them.
        from golaykit._base import limits
        from golaykit._base.paths import as_path
        from golaykit._files.text import read_bytes

        file = as_path(path, "path")
        add_source(self, file, read_bytes(file, limits.CONFIG_BYTES))
        return self

    def add_class(self, name: str, cls: type, provider: str = "local") -> Registry:
        """Add one class, without a hook.

        Parameters
        ----------
        name : str
            Its name in configs.
        cls : type
            The class. Its methods show which kind of plugin it is.
        provider : str
            As in `add`.

        Returns
        -------
        Registry
            This registry.
        """
        self._set.add([checked_plugin(name, kind_of(cls), provider, "", cls)], replace=True)
        return self

    def names(self, kind: str) -> list[str]:
        """The sorted names of the plugins of one kind.

        Parameters
        ----------
        kind : str
            "matrix", "sequence", "permutation", "construction", "score", "reader", "sink" or
            "command".

        Returns
        -------
        list of str
        """
        return sorted({plugin.name for plugin in self._set.of_kind(kind)})

    def _load(self, hooks: Callable[[], object], name: str, provider: str, version: str) -> None:
        for broken in self._set.load(hooks, name, provider, version, replace=True):
            warnings.warn(str(broken), stacklevel=3)


def add_source(registry: Registry, file: Path, source: bytes) -> None:
    """Add the plugins of a file whose content is at hand."""
    from golaykit._host.plugin_file import run_file

    real, version = file.resolve(), file_version(source)
    provider = _stem(real if file.stem == "__init__" else file)
    if any(other != real and _stem(other) == provider for other in registry._files):
        provider = str(file)
    if not any((p.provider, p.version) == (provider, version) for p in registry._set.usable):
        registry._files += [real] * (real not in registry._files)
        registry._load(partial(run_file, file, source), str(file), provider, version)


def _stem(file: Path) -> str:
    return file.parent.name if file.stem == "__init__" else file.stem


def file_version(source: bytes) -> str:
    """What stands for the version of a plugin file."""
    import hashlib

    return "sha256:" + hashlib.sha256(source).hexdigest()[:16]


def plugins_in(registry: Registry) -> PluginSet:
    """The plugins of a registry. It is a function so that it is not public."""
    return registry._set


def files_in(registry: Registry) -> list[Path]:
    """The plugin files that a registry has run."""
    return list(registry._files)


def registry_or_default(registry: Registry | None) -> Registry:
    """The caller's registry, or that of the running command, or the installed plugins."""
    if registry is not None and not isinstance(registry, Registry):
        raise GolaykitError(f"must be a golaykit.Registry, not {brief(registry)}", key="registry")
    return registry or _default.get() or installed_registry()


@contextmanager
def as_default(registry: Registry | None) -> Iterator[None]:
    """Let `registry` serve the calls inside that name none. None is the installed plugins."""
    token = _default.set(registry)
    try:
        yield
    finally:
        _default.reset(token)


def active_registry() -> Registry | None:
    """The registry of the config whose plugin is running, if one is."""
    return _active.get()


@contextmanager
def activated(registry: Registry | None) -> Iterator[None]:
    """Make `registry` the active one."""
    token = _active.set(registry or _active.get())
    try:
        yield
    finally:
        _active.reset(token)


@cache
def installed_registry() -> Registry:
    """Entry points, one by one: pluggy's own loader stops at the first that fails to import."""
    registry = Registry(installed=False)
    for entry in installed_entry_points():
        registry._set.load(entry.load, entry.name, entry.provider, entry.version, replace=False)
    return registry
