"""`PluginRecipe`: a plugin and its options in a form that another process can make again."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from typing import Any

import attrs

from golaykit._base import limits
from golaykit._files.text import read_bytes
from golaykit._host.direct import make_plugin
from golaykit._host.registry import (
    Registry,
    add_source,
    file_version,
    files_in,
    installed_registry,
    plugins_in,
)
from golaykit._host.resolve import named_table, to_toml

_Files = tuple[tuple[Path, bytes], ...]


@attrs.frozen
class PluginRecipe:
    """Which plugin an option of a config holds, and how to make it again. It can be pickled.

    Attributes
    ----------
    name, provider : str
    version : str or None
        It changes whenever the plugin may have. None if nothing shows that.
    options : dict
        Those that the config gave.
    table : dict or None
        The plugin as a config names it, with the defaults. None if it exists in this process only.

    Examples
    --------
    >>> recipe = PluginRecipe.of(make_plugin("matrix", {"plugin": "dft", "size": 3}))
    >>> recipe.table, recipe.make().matrix().size
    ({'plugin': 'golaykit:dft', 'size': 3}, 3)
    """

    name: str
    provider: str
    version: str | None
    options: dict[str, Any]
    table: dict[str, Any] | None
    _kind: str
    _files: _Files = attrs.field(repr=False)
    """The plugin file that has to be run for it, if any, with its content."""

    @staticmethod
    def of(made: Any) -> PluginRecipe:
        """The recipe of a plugin from `make_plugin`, or from an option of a section."""
        plugin, files = made.plugin, _Files()
        is_installed = plugin in plugins_in(installed_registry()).plugins
        if not is_installed:
            sources = ((f, read_bytes(f, limits.CONFIG_BYTES)) for f in files_in(made.registry))
            files = tuple(
                (f, source) for f, source in sources if file_version(source) == plugin.version
            )
        is_portable = made.self_contained and (is_installed or files)
        return PluginRecipe(
            plugin.name,
            plugin.provider,
            (made.self_contained and plugin.version) or None,
            to_toml(made.given),
            named_table(made) | {"plugin": plugin.full_name} if is_portable else None,
            plugin.kind,
            files,
        )

    def make(self, key: str = "") -> Any:
        """The plugin, if the recipe has a `table`. Messages place it at `key`."""
        return make_plugin(self._kind, self.table, _registry_with(self._files), key)


@lru_cache(maxsize=16)
def _registry_with(files: _Files) -> Registry:
    registry = Registry()
    for file, source in files:
        add_source(registry, file, source)
    return registry
