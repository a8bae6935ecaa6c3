"""The scores of a sweep, in a form that can be sent to another process."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import attrs

from golaykit import GolaykitError, Registry
from golaykit.toolkit import PluginRecipe, make_plugin, randomness, suggest, toml_value
from golaykit_tools.sweep.section import SweepSection

RULES_VERSION = "0.1.0"
"""Stands for how rows are made and how the built-in scores work. It is not the release's number,
so a later release resumes a sweep. Change it only with a correction to those rules."""
_DEFAULT_SCORES = ("pmepr", "peak_sidelobe", "merit_factor", "doppler_tolerance")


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
    recipes: list[PluginRecipe] = attrs.field(repr=False)
    local: list[Any] | None = attrs.field(repr=False)
    """The scores themselves, if they exist in this process only."""

    @property
    def is_portable(self) -> bool:
        return self.local is None

    def scorers(self) -> list[Any]:
        if self.local is not None:
            return self.local
        return [recipe.make(f"sweep.scores[{i}]") for i, recipe in enumerate(self.recipes)]


def choose_scores(section: SweepSection, taken: Sequence[str]) -> Scoring:
    """The scores of a `[sweep]`. `taken` has the names of the table's other columns."""
    chosen: list[Any] = section.scores or [
        make_plugin("score", f"golaykit:{name}", Registry()) for name in _DEFAULT_SCORES
    ]
    every = [PluginRecipe.of(score) for score in chosen]
    places = {_column(recipe, every, taken): place for place, recipe in enumerate(every)}
    rank_by = section.rank_by or next(iter(places))
    if rank_by not in places:
        cause = f"{rank_by} is not among the scores; {suggest(rank_by, places)}"
        raise GolaykitError(cause, key="sweep.rank_by")
    directions = {name: chosen[place].higher_is_better() for name, place in places.items()}
    recipes = [every[place] for place in places.values()]
    tables = [recipe.table for recipe in recipes if recipe.table]
    portable = len(tables) == len(recipes)
    return Scoring(
        names=list(places),
        rank_by=rank_by,
        sign=-1 if directions[rank_by] else 1,
        tables=tables if portable else [],
        versions=[_version(recipe) for recipe in recipes],
        recipes=recipes,
        local=None if portable else [chosen[place] for place in places.values()],
    )


def _column(score: PluginRecipe, scores: list[PluginRecipe], taken: Sequence[str]) -> str:
    """The plugin's name, with its provider or its options where the name alone is not enough."""
    name = score.name
    twins = [other for other in scores if other.name == name]
    if name in taken or any(other.provider != score.provider for other in twins):
        name = f"{score.provider}:{name}"
    if score.options and any(other.options != score.options for other in twins):
        return f"{name} {toml_value(score.options)}"
    return name


def _version(score: PluginRecipe) -> str:
    if score.version is None:
        # Nothing tells whether it has changed, so rows that were scored with it are never resumed.
        return f"unknown {randomness.fresh_seed()}"
    return RULES_VERSION if score.provider == "golaykit" else score.version
