"""What `golaykit plugins` shows, for Python."""

from __future__ import annotations

from typing import Any

import attrs

from golaykit._base.errors import GolaykitError, brief
from golaykit._config import reference
from golaykit._host.kinds import LISTED_KINDS
from golaykit._host.registry import Registry, plugins_in, registry_or_default


@attrs.frozen
class PluginInfo:
    """The description of one plugin.

    Attributes
    ----------
    name, kind, provider, version : str
        Which plugin it is.
    summary, description : str
        The first paragraph of its docstring, and the whole docstring.
    options : list of dict
        Each has the keys `name`, `type`, `required`, `default` and `help`.
    toml : str
        A part of a config that uses it.

    Examples
    --------
    >>> import golaykit
    >>> print(golaykit.list_plugins("golay")[0].toml, end="")
    [construction]
    plugin = "golay"
    length = 10
    """

    name: str
    kind: str
    provider: str
    version: str
    summary: str
    description: str = attrs.field(repr=False)
    options: list[dict[str, Any]] = attrs.field(repr=False)
    toml: str = attrs.field(repr=False)


def list_plugins(name: str | None = None, *, registry: Registry | None = None) -> list[PluginInfo]:
    """Describe the plugins. `Registry.broken` lists those that could not be loaded.

    Parameters
    ----------
    name : str, optional
        Only the plugins of this name, or of this "provider:name".
    registry : Registry, optional
        The plugins to describe; by default the installed ones.

    Returns
    -------
    list of PluginInfo
        Sorted by kind, and then by name.

    Examples
    --------
    >>> import golaykit
    >>> [plugin.kind for plugin in golaykit.list_plugins("golaykit:table")]
    ['matrix', 'permutation', 'construction']
    """
    if not isinstance(name, str | None):
        raise GolaykitError(f"must be text, not {brief(name)}", key="name")
    known = plugins_in(registry_or_default(registry)).load_classes()
    chosen = known.of_kind(*LISTED_KINDS) if name is None else known.matching(name)
    return [PluginInfo(**reference.full_entry(plugin)) for plugin in reference.in_order(chosen)]


def config_schema(*, registry: Registry | None = None) -> dict[str, Any]:
    """A JSON Schema (draft 7) of configs, for editors and validators.

    Parameters
    ----------
    registry : Registry, optional
        The plugins that a config may use; by default the installed ones.

    Returns
    -------
    dict

    Examples
    --------
    >>> import golaykit
    >>> "construction" in golaykit.config_schema()["properties"]
    True
    """
    return reference.schema(registry_or_default(registry))
