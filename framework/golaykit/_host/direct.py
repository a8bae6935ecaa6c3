"""One plugin by name, with no config."""

from __future__ import annotations

import inspect
from typing import Any

import numpy as np

from golaykit._algebra.butson import ButsonMatrix
from golaykit._base.errors import GolaykitError
from golaykit._host.configured import ConfiguredPlugin
from golaykit._host.registry import Registry, plugins_in, registry_or_default
from golaykit._host.structure import ConfigReader


def matrix(name: str, /, *, registry: Registry | None = None, **options: Any) -> ButsonMatrix:
    """The matrix of a matrix plugin or a sequence plugin, proved to be Butson.

    Parameters
    ----------
    name : str
        The plugin, such as "dft" or "hadamard".
    registry : Registry, optional
        The plugins to use; by default the installed ones.
    **options
        The plugin's options.

    Returns
    -------
    ButsonMatrix

    Examples
    --------
    >>> import golaykit
    >>> golaykit.matrix("dft", size=3).phases.tolist()
    [[0, 0, 0], [0, 1, 2], [0, 2, 1]]
    """
    return make_plugin("matrix", {**options, "plugin": name}, registry).matrix()


def make_plugin(kind: str, table: object, registry: Registry | None = None, key: str = "") -> Any:
    """A plugin with its options, from a name or a table as a config would hold it at `key`.

    It has the method of its kind, and what that returns is checked.
    """
    return ConfigReader(registry_or_default(registry)).source(kind, table, key)


def valid_options(
    name: str, /, *, registry: Registry | None = None, **options: Any
) -> list[dict[str, Any]]:
    """The options with which a sequence plugin works, if the plugin can list them.

    Parameters
    ----------
    name : str
        The plugin, such as "gauss-sum".
    registry : Registry, optional
        The plugins to use; by default the installed ones.
    **options
        The options that are fixed.

    Returns
    -------
    list of dict

    Examples
    --------
    >>> import golaykit
    >>> {"n": 5, "a": 14, "b": 80} in golaykit.valid_options("gauss-sum", n=5)
    True
    """
    plugin = plugins_in(registry_or_default(registry)).find(str(name), "sequence")
    options = {k: v.item() if isinstance(v, np.generic) else v for k, v in options.items()}
    lister = getattr(plugin.cls, "valid_options", None)
    if lister is None:
        raise GolaykitError(f"{name} cannot list its options; see `golaykit plugins {name}`")
    wanted = list(inspect.signature(lister).parameters)
    if sorted(options) != sorted(wanted):
        raise GolaykitError(f"the list of {name} takes exactly {', '.join(wanted)}, as KEY=VALUE")
    with ConfiguredPlugin(plugin, "").blamed():
        return [dict(item) for item in lister(**options)]
