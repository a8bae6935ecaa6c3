"""`Config`: what a tool may know about a config."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import Any

import attrs

from golaykit._algebra.butson import ButsonMatrix
from golaykit._base.errors import located_at
from golaykit._codes.code import Code
from golaykit._config.build import assemble
from golaykit._config.chain import chain_sizes, link_matrices
from golaykit._config.load import ConfigLike, LoadedConfig, from_table, table_and_path
from golaykit._config.short_forms import replacing_the_chain
from golaykit._host.plugin import BUILT_IN
from golaykit._host.registry import Registry
from golaykit._host.resolve import to_toml
from golaykit._host.structure import copied


@attrs.frozen(eq=False, repr=False)
class Config:
    """A config whose keys, types and plugin names are right. `Config.load` makes one.

    Attributes
    ----------
    table : dict
        The config as the user gave it.

    Examples
    --------
    >>> config = Config.load({"golay": {"length": 10}, "sweep": {"samples": 5}})
    >>> config.code().length, config.section("sweep").samples
    (10, 5)
    """

    _loaded: LoadedConfig
    table: Mapping[str, Any]

    @staticmethod
    def load(
        config: ConfigLike | Config, registry: Registry | None = None, *, only: Collection[str] = ()
    ) -> Config:
        """Read a config or a run record, and check it: all of it, or `only` these sections."""
        if isinstance(config, Config):
            return config
        table, path = table_and_path(config)
        checked = {key: table[key] for key in only if key in table} if only else table
        with located_at(file=str(path or "")):
            loaded = from_table(checked, path, registry)
        return Config(loaded, table if only else loaded.table)

    @property
    def file(self) -> str:
        """The path of its file, for messages. It is empty if there is no file."""
        return self._loaded.file

    @property
    def stem(self) -> str | None:
        """The name for outputs: that of its file, without the suffix."""
        return self._loaded.stem

    @property
    def seed(self) -> int:
        """The config's seed, or one that was drawn for it."""
        return self._loaded.seed

    @property
    def record(self) -> Mapping[str, Any] | None:
        """The run record that it came from, if any."""
        return self._loaded.record

    @property
    def is_portable(self) -> bool:
        """Whether it reads no file and names only built-in plugins."""
        loaded = self._loaded
        return not loaded.inputs and all(plugin.provider == BUILT_IN for plugin in loaded.plugins)

    @property
    def instead_of_chain(self) -> str | None:
        """The section that makes its code something other than a chain, if there is one."""
        return replacing_the_chain(self._loaded.sections)

    def section(self, name: str) -> Any:
        """A section that a plugin defines, as an object of its class; None if it is absent."""
        return self._loaded.added.get(name)

    def code(self) -> Code:
        """The code, as `golaykit.build` gives it."""
        return assemble(self._loaded)[0]

    def resolved(self, *names: str) -> dict[str, Any]:
        """A table that gives the same code with no file at hand; or only these of its sections."""
        if not names:
            return assemble(self._loaded)[1]
        sections = self._loaded.sections
        return to_toml({name: getattr(sections, name, self.section(name)) for name in names})

    def varied(self, table: Mapping[str, Any]) -> Config:
        """Another config with the same folder and plugins, but no file of its own.

        Its `resolved` table names no outside plugin, so any machine can build it.
        """
        loaded = self._loaded
        other = from_table(copied(dict(table)), loaded.path, loaded.registry, portable=True)
        return Config(attrs.evolve(other, path=None), other.table)

    def chain_matrices(self) -> dict[str, ButsonMatrix]:
        """The matrices of the chain's links, by their keys."""
        return link_matrices(self._loaded.sections)

    def chain_sizes(self, matrices: Mapping[str, ButsonMatrix]) -> tuple[int, int, int]:
        """N, m and q of the chain if it had these matrices. A message names one by its key."""
        return chain_sizes(self._loaded.sections.code, matrices)
