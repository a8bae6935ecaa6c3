"""Running a sweep to its files."""

from __future__ import annotations

import itertools
import json
import shutil
from contextlib import closing
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from golaykit._analysis.check import check
from golaykit._base.errors import CheckFailedError, GolaykitError, at
from golaykit._base.progress import track
from golaykit._base.version import __version__
from golaykit._codebook.codebook import codebook_of
from golaykit._config.build import assemble, build
from golaykit._config.load import Config
from golaykit._config.save import toml_text, toml_value
from golaykit._files.csv_text import RESULTS_VERSION, csv_text
from golaykit._files.staging import locked, staged, writing_in
from golaykit._host.registry import Registry
from golaykit._jobs.sweep.engines import results
from golaykit._jobs.sweep.journal import Journal
from golaykit._jobs.sweep.plan import Plan, identity, make_plan
from golaykit._jobs.sweep.work import Task


@attrs.frozen
class SweepResult:
    """What a sweep made."""

    rows: int
    invalid: int
    resumed_rows: int
    rank_by: str
    best: list[dict[str, Any]]
    files: list[Path]


def sweep(
    config: Config, folder: Path, registry: Registry, workers: int, scheduler: str | None
) -> SweepResult:
    """Run or resume the `[sweep]` of a config."""
    stem = config.stem or "sweep"
    state = folder / f".{stem}-{identity(config)}.sweep"
    with at(file=config.file), writing_in(folder):
        plan = make_plan(config, registry, config.seed)
        next(plan.tasks())  # What is refused outright should leave no folder behind.
        state.mkdir(parents=True, exist_ok=True)
        with locked(state) as ours:
            if ours is False:
                raise GolaykitError(f"this sweep is already running into {folder}")
            journal = Journal(state / "journal")
            plan, resumed = _fill(journal, plan, workers, scheduler)
            result = _write(journal, plan, folder / stem, resumed)
        shutil.rmtree(state)
    return result


def _fill(journal: Journal, plan: Plan, workers: int, scheduler: str | None) -> tuple[Plan, int]:
    """Run the tasks that the journal lacks. Its first entry keeps the seed, which may be drawn."""
    done = resumed = 0
    for done, entry in enumerate(journal.entries(), 1):
        plan = attrs.evolve(plan, seed=entry["seed"]) if done == 1 else plan
        resumed += entry.get("rows", 0)
    if not done:
        journal.append({"seed": plan.seed})
    tasks = (
        Task(
            [(piece, [*map(_cell, plan.values(piece.point))]) for piece in pieces],
            plan.scores,
            plan.rank_by,
            plan.best,
            plan.samples is not None,
        )
        for pieces in itertools.islice(plan.tasks(), max(0, done - 1), None)
    )
    total = None if isinstance(plan.samples, str) else plan.points * (plan.samples or 1)
    with track("Sweeping", total) as advance, closing(results(tasks, workers, scheduler)) as found:
        advance(resumed)
        for entry in found:
            journal.append(entry)
            advance(entry["rows"])
    return plan, resumed


def _cell(value: Any) -> object:
    return value if type(value) in (int, str) else toml_value(value)


def _write(journal: Journal, plan: Plan, prefix: Path, resumed: int) -> SweepResult:
    def named(ending: str) -> Path:
        return prefix.with_name(prefix.name + ending)

    header = ["point", *plan.grid, *["word"][: bool(plan.samples)], "length", "q", *plan.scores]
    rows = invalid = 0
    leaders: list[tuple[float, int, int]] = []
    with staged(prefix.parent) as staging:
        table = staging.open(named("-sweep.csv"))
        table.write(csv_text([[*header, "error"]]).encode())
        for entry in itertools.islice(journal.entries(), 1, None):
            table.write(entry["csv"].encode())
            rows, invalid = rows + entry["rows"], invalid + entry["invalid"]
            found = {(cost, point, int(word, 16)) for cost, point, word in entry["best"]}
            leaders = sorted(found.union(leaders))[: plan.best]
        best = []
        for rank, (cost, point, word) in enumerate(leaders, 1):
            path = named(f"-best-{rank}.toml")
            config = (
                _word_config(plan, point, word) if plan.samples else assemble(plan.load(point))[1]
            )
            config.setdefault("sink", [{"plugin": "npy", "path": f"{path.stem}.npy"}])
            comment = f"Number {rank} of a sweep, with {plan.rank_by} = {abs(cost):.7g}."
            staging.open(path).write(toml_text(config, comment).encode())
            score = abs(cost) if np.isfinite(cost) else None
            best.append({"config": path.name, "point": point, "score": score})
        about = {"format": "golaykit-sweep", "format_version": RESULTS_VERSION}
        about |= {"golaykit": __version__, "seed": plan.seed, "config": plan.config.table}
        about |= {"rows": rows, "invalid": invalid, "best": best}
        staging.open(named("-sweep.json")).write(json.dumps(about, indent=1, default=str).encode())
        files = list(staging.finish())
    return SweepResult(rows, invalid, resumed, plan.rank_by, best, files)


def _word_config(plan: Plan, point: int, index: int) -> dict[str, Any]:
    """One word of a codebook as a chain of tables."""
    book = codebook_of(plan.load(point))
    numbering = book._numbering
    coset, linear = (np.array([n], numbering.dtype) for n in divmod(index, numbering.coset_size))
    (path,), (links,) = numbering.cosets(coset)

    def matrix(table: Any) -> dict[str, Any]:
        return {"plugin": "table", "q": book.q, "phases": table.tolist()}

    code = {"kind": "sequence", "m": numbering.m, "q": book.q, "variable_order": path.tolist()}
    config = {
        "code": code | {"linear": numbering.linear_tables(linear)[0][path].tolist()},
        "matrix": matrix(book._family.terms[0]),
        "link": [{"index": k, "matrix": matrix(link)} for k, link in enumerate(links, 1)],
    }
    if not np.array_equal(check(build(config)).code.phases, book.word(index)):
        raise CheckFailedError("nothing was written: a word's config does not give the word")
    return config
