"""Running the tasks that a sweep's journal lacks.

A task holds every table that it needs, and its entry is found by a digest of it. So finished rows
stand exactly if their task is still the same, whichever file or plugin has changed since. The
digests are part of a stored format: `tests/stored/` has journals that they must go on matching.
"""

from __future__ import annotations

import hashlib
import itertools
import warnings
from array import array
from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import Any, NamedTuple

import attrs
import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import brief, toml_value, track
from golaykit_tools.sweep.engines import results
from golaykit_tools.sweep.journal import Journal
from golaykit_tools.sweep.plan import Piece, Plan
from golaykit_tools.sweep.scoring import RULES_VERSION
from golaykit_tools.sweep.work import Task

_JOURNAL_VERSION = 1


class Progress(NamedTuple):
    """A sweep whose tasks are all in the journal."""

    plan: Plan
    """With the seed that the sweep began with."""
    places: Sequence[int]
    """Of the entries, in the order of the tasks."""
    resumed_rows: int


def digest(description: str) -> str:
    """A short name for a config or a task."""
    return hashlib.sha256(f"({RULES_VERSION!r}, {description})".encode()).hexdigest()[:16]


def complete(journal: Journal, plan: Plan, workers: int, scheduler: str | None) -> Progress:
    """Run what is missing. The journal's first entry keeps the seed, which may have been drawn."""
    entries = journal.entries()
    _, head = next(entries, (0, None))
    _refuse_later_version((head or {}).get("format_version", 1))
    done = {entry["task"]: (place, entry["rows"]) for place, entry in entries}
    if head is None:
        journal.append({"seed": plan.seed, "format_version": _JOURNAL_VERSION})
    else:
        plan = attrs.evolve(plan, seed=head["seed"])
    places, resumed = array("q"), 0
    total = None if isinstance(plan.samples, str) else plan.points * (plan.samples or 1)

    def missing() -> Iterator[tuple[int, Task]]:
        nonlocal resumed
        for number, task in enumerate(_tasks(plan)):
            found = [done.pop(name) for name in _names(task) if name in done] if done else []
            place, rows = found[0] if found else (-1, 0)
            places.append(place)
            resumed += rows
            advance(rows)
            if not found:
                yield number, task

    with track("Sweeping", total) as advance:
        to_run, to_store = itertools.tee(missing())
        with closing(results((task for _, task in to_run), workers, scheduler)) as finished:
            for entry, (number, task) in zip(finished, to_store, strict=True):
                places[number] = journal.append(entry | {"task": next(_names(task))})
                advance(entry["rows"])
    if outdated := sum(rows for _, rows in done.values()):
        cause = "their input file, plugin or message has changed"
        # The levels in between are `sweep` and its guard on inputs.
        warnings.warn(f"{outdated:,} finished rows were computed again: {cause}", stacklevel=4)
    return Progress(plan, places, resumed)


def _refuse_later_version(version: object) -> None:
    if version != _JOURNAL_VERSION:
        raise GolaykitError(
            f"its unfinished sweep has the format version {brief(version)}, and this golaykit "
            f"reads up to {_JOURNAL_VERSION}; finish it with the release that began it"
        )


def _names(task: Task) -> Iterator[str]:
    """The digest of a task, and then the one that it had before scores were plugins."""
    yield digest(repr(task))
    scoring = task.scoring
    if scoring.tables == [{"plugin": f"golaykit:{name}"} for name in scoring.names]:
        pieces = [(_with_default_kind(piece), cells) for piece, cells in task.pieces]
        yield digest(
            f"Task(pieces={pieces!r}, scores={scoring.names!r}, "
            f"rank_by={scoring.rank_by!r}, best={task.best}, with_words={task.with_words})"
        )


def _with_default_kind(piece: Piece) -> Piece:
    """The first release wrote the default kind into the config of samples."""
    if piece.config is None or piece.samples is None:
        return piece
    code = {"kind": "ccc"} | piece.config["code"]
    return attrs.evolve(piece, config=piece.config | {"code": code})


def _tasks(plan: Plan) -> Iterator[Task]:
    for pieces in plan.tasks():
        labelled = [(piece, [*map(_cell, plan.values(piece.point))]) for piece in pieces]
        yield Task(labelled, plan.scoring, plan.best, plan.samples is not None)


def _cell(value: Any) -> object:
    value = value.item() if isinstance(value, np.generic) else value
    if type(value) in (int, str):
        return value
    try:
        return toml_value(value)
    except TypeError:
        return brief(value)
