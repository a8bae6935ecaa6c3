"""The rows of a sweep, cut into tasks that depend on the config and seed alone."""

from __future__ import annotations

import copy
import hashlib
import itertools
import math
import re
import typing
from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from golaykit._base import limits
from golaykit._base.errors import GolaykitError, at, brief, join_key, suggest
from golaykit._base.version import __version__
from golaykit._codebook.codebook import codebook_of
from golaykit._config.build import assemble
from golaykit._config.load import Config, from_table
from golaykit._config.sections import Score, Sections
from golaykit._host.bound import plain
from golaykit._host.options import options_of, shape_of
from golaykit._host.registry import BUILT_IN, Registry

MOST_POINTS = 10**7
MOST_ROWS = 10**9
_POINTS_A_TASK = 4
_SYMBOLS_A_TASK = 2**18
_STEP = re.compile(r"([A-Za-z_]\w*)|\[(\d{1,4})\]|\.(\d{1,4})\b|\.")


@attrs.frozen
class Piece:
    """Rows of one grid point. It needs no file and no outside plugin, so any worker will do."""

    point: int
    config: dict[str, Any] | None
    reason: str = ""
    """Why there is no config."""
    samples: range | None = None
    exhaustive: bool = False


@attrs.frozen(eq=False)
class Plan:
    """A checked `[sweep]`."""

    config: Config
    registry: Registry
    seed: int
    grid: dict[str, list[Any]]
    samples: int | str | None
    scores: list[str]
    rank_by: str
    best: int

    @property
    def points(self) -> int:
        return math.prod(map(len, self.grid.values()))

    def values(self, point: int) -> list[Any]:
        """The grid's values at a point; the last key varies fastest."""
        values: list[Any] = []
        for choices in reversed(self.grid.values()):
            point, place = divmod(point, len(choices))
            values.insert(0, choices[place])
        return values

    def load(self, point: int) -> Config:
        """The config of a point."""
        table = copy.deepcopy({k: v for k, v in self.config.table.items() if k != "sweep"})
        table["code"] = {"seed": self.seed, **table.get("code", {})}
        for key, value in zip(self.grid, self.values(point), strict=True):
            _assign(table, key, copy.deepcopy(value))
        return attrs.evolve(from_table(table, self.config.path, self.registry, True), path=None)

    def tasks(self) -> Iterator[list[Piece]]:
        pieces = itertools.chain.from_iterable(map(self._pieces, range(self.points)))
        while task := list(itertools.islice(pieces, 1 if self.samples else _POINTS_A_TASK)):
            yield task

    def _pieces(self, point: int) -> Iterator[Piece]:
        try:
            config = self.load(point)
            if self.samples is None:
                stranger = config.inputs or any(p.provider != BUILT_IN for p in config.plugins)
                table = assemble(config)[1] if stranger else config.table
                yield Piece(point, {key: value for key, value in table.items() if key != "sink"})
                return
            book = codebook_of(config)
            count = min(book.size, self.samples) if isinstance(self.samples, int) else book.size
            advice = "ask for a number of samples"
            limits.refuse_above(
                MOST_ROWS, count, "the number of words", key="sweep.samples", advice=advice
            )
        except GolaykitError as error:
            if not self.grid:
                raise
            yield Piece(point, None, str(error))
            return
        keys = ("code", "matrix", "link", "codebook")
        table = plain({key: getattr(config.sections, key) for key in keys})
        step = max(1, _SYMBOLS_A_TASK // max(book.length, 64))
        for start in range(0, count, step):
            yield Piece(
                point, table, "", range(start, min(start + step, count)), count == book.size
            )


def identity(config: Config) -> str:
    """Names the work, so that a changed config, input or plugin never continues an old journal."""
    digest = hashlib.sha256(
        repr((__version__, config.table, [p[:4] for p in config.plugins])).encode()
    )
    for path in filter(lambda path: path.is_file(), config.inputs):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def make_plan(config: Config, registry: Registry, seed: int) -> Plan:
    """Check the `[sweep]` of a config."""
    section = config.sections.sweep
    if section is None or not (section.grid or section.samples):
        raise GolaykitError("needs a grid, or samples, or both", key="sweep")
    with at("sweep.grid"):
        grid: dict[str, list[Any]] = {}
        for key, values in _flattened(section.grid or {}, ""):
            if grid.setdefault(key, values) is not values:
                raise GolaykitError("is given twice", key=key)
        limits.refuse_above(MOST_POINTS, math.prod(map(len, grid.values())), "the number of points")
    scores: list[str] = list(dict.fromkeys(section.scores or typing.get_args(Score)))
    rank_by = section.rank_by or scores[0]
    if rank_by not in scores:
        raise GolaykitError(f"{rank_by} is not among the scores", key="sweep.rank_by")
    plan = Plan(config, registry, seed, grid, section.samples, scores, rank_by, section.best)
    if isinstance(section.samples, int):
        limits.refuse_above(
            MOST_ROWS, plan.points * section.samples, "the number of rows", key="sweep"
        )
    return plan


def _flattened(grid: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, list[Any]]]:
    """TOML makes nested tables of an unquoted `code.m`, and one key of a quoted one."""
    for name, value in grid.items():
        key = join_key(prefix, str(name))
        if isinstance(value, Mapping) and set(value) == {"from", "to"}:
            first, last = value["from"], value["to"]
            if not (type(first) is type(last) is int and 0 <= last - first < MOST_POINTS):
                cause = f"needs integers with from <= to, less than {MOST_POINTS:,} apart"
                raise GolaykitError(cause, key=key)
            value = list(range(first, last + 1))
        if isinstance(value, Mapping):
            yield from _flattened(value, key)
        elif isinstance(value, list) and value:
            with at(key):
                _check_key(key)
            yield key, value
        else:
            cause = f"must be a list of values or {{ from = ..., to = ... }}, not {brief(value)}"
            raise GolaykitError(cause, key=key)


def _steps(key: str) -> list[str | int]:
    if _STEP.sub("", key) or not key[:1].isalpha():
        raise GolaykitError("is not a config key such as code.m or link[0].left.poly")
    return [name or int(a or b) for name, a, b in _STEP.findall(key) if name or a or b]


def _check_key(key: str) -> None:
    """A misspelt key would spoil every row. Only a plugin's options may vary by point."""
    annotation: Any = Sections
    for step in _steps(key):
        shape, arguments = shape_of(annotation)
        if shape == "section":
            options = {
                k: o for k, o in options_of(arguments[0]).items() if k not in ("sweep", "sink")
            }
            if step not in options:
                raise GolaykitError(f"{step!r} is no key to sweep; {suggest(str(step), options)}")
            annotation = options[str(step)].type
        elif shape == "list" and isinstance(step, int):
            annotation = arguments[0]
        elif shape in ("source", "union"):
            return
        else:
            raise GolaykitError(f"the config has no {step!r} there")


def _assign(table: dict[str, Any], key: str, value: Any) -> None:
    *path, last = _steps(key)
    holder: Any = table
    try:
        for step in path:
            if isinstance(step, str) and isinstance(holder.setdefault(step, {}), str):
                holder[step] = {"plugin": holder[step]}
            holder = holder[step]
        holder[last] = value
    except (AttributeError, IndexError, KeyError, TypeError):
        raise GolaykitError("the config has no such place", key=key) from None
