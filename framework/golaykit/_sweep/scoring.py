"""The scores of a sweep, in a form that can be sent to another process."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any, cast

import attrs

from golaykit._base import limits
from golaykit._base.errors import GolaykitError, suggest
from golaykit._base.randomness import fresh_seed
from golaykit._config.save import toml_value
from golaykit._config.sections import SweepSection
from golaykit._files.text import read_bytes
from golaykit._host.configured import ConfiguredPlugin
from golaykit._host.plugin import BUILT_IN
from golaykit._host.registry import (
    Registry,
    add_source,
    file_version,
    files_in,
    plugins_in,
)
from golaykit._host.resolve import named_table, to_toml
from golaykit._host.structure import ConfigReader

_DEFAULT_SCORES = ("pmepr", "peak_sidelobe", "merit_factor", "doppler_tolerance")

_Files = tuple[tuple[Path, bytes], ...]


@attrs.frozen
class Scoring:
    """What to compute. Its `repr` changes whenever a score may have changed."""

    names: list[str]
    """The columns of the table."""
    rank_by: str
    sign: int
    """Turns the score `rank_by` into a cost, for which lower is better."""
    tables: list[dict[str, Any]]
    versions: list[str]
    """Of the plugins."""
    files: _Files = attrs.field(repr=False)
    """The plugin files that a worker has to run, with their content."""
    local: list[ConfiguredPlugin] | None = attrs.field(repr=False)
    """The scores themselves, if they exist in this process only."""

    @property
    def is_portable(self) -> bool:
        return self.local is None

    def scorers(self) -> list[ConfiguredPlugin]:
        if self.local is not None:
            return self.local
        reader = ConfigReader(_registry_with(self.files))
        return [reader.source("score", t, f"sweep.scores[{i}]") for i, t in enumerate(self.tables)]


def choose_scores(section: SweepSection, registry: Registry, taken: Sequence[str]) -> Scoring:
    """The scores of a `[sweep]`. `taken` has the names of the table's other columns."""
    chosen = cast("list[ConfiguredPlugin] | None", section.scores) or [
        ConfigReader(Registry()).source("score", f"{BUILT_IN}:{name}") for name in _DEFAULT_SCORES
    ]
    by_name = {_column(score, chosen, taken): score for score in chosen}
    rank_by = section.rank_by or next(iter(by_name))
    if rank_by not in by_name:
        cause = f"{rank_by} is not among the scores; {suggest(rank_by, by_name)}"
        raise GolaykitError(cause, key="sweep.rank_by")
    scores = list(by_name.values())
    directions = {name: score.higher_is_better() for name, score in by_name.items()}
    installed = plugins_in(Registry()).plugins
    outside = {score.plugin.version for score in scores if score.plugin not in installed}
    sources = [(f, read_bytes(f, limits.CONFIG_BYTES)) for f in files_in(registry) if outside]
    files = tuple((file, source) for file, source in sources if file_version(source) in outside)
    in_files = outside <= {file_version(source) for _, source in files}
    portable = in_files and all(score.self_contained for score in scores)
    return Scoring(
        names=list(by_name),
        rank_by=rank_by,
        sign=-1 if directions[rank_by] else 1,
        tables=[named_table(s) | {"plugin": s.plugin.full_name} for s in scores if portable],
        versions=[_version(score) for score in scores],
        files=files,
        local=None if portable else scores,
    )


def _column(score: ConfiguredPlugin, scores: list[ConfiguredPlugin], taken: Sequence[str]) -> str:
    """The plugin's name, with its provider or its options where the name alone is not enough."""
    name = score.plugin.name
    twins = [other for other in scores if other.plugin.name == name]
    if name in taken or any(other.plugin != score.plugin for other in twins):
        name = score.plugin.full_name
    options = to_toml(score.given)
    if options and any(to_toml(other.given) != options for other in twins):
        return f"{name} {toml_value(options)}"
    return name


def _version(score: ConfiguredPlugin) -> str:
    if score.self_contained and score.plugin.version:
        return score.plugin.version
    # Nothing tells whether it has changed, so rows that were scored with it are never resumed.
    return f"unknown {fresh_seed()}"


@lru_cache(maxsize=1)
def _registry_with(files: _Files) -> Registry:
    registry = Registry()
    for file, source in files:
        add_source(registry, file, source)
    return registry
