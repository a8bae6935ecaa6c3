"""The rows of a sweep, cut into tasks that depend on the config and seed alone."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from golaykit import GolaykitError, Registry, config_schema
from golaykit.toolkit import Config, brief, limits, located_at, suggest
from golaykit_tools.codebook import codebook_of
from golaykit_tools.sweep.scoring import Scoring, choose_scores

MAX_POINTS = 10**7
MAX_ROWS = 10**9
_POINTS_A_TASK = 4
_SYMBOLS_A_TASK = 2**18
_NOT_OF_A_CODEBOOK = ("code.linear", "code.variable_order", "code.kind", "permutation")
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
    """Only its `[sweep]` and `[code]` are checked."""
    seed: int
    grid: dict[str, Sequence[Any]]
    samples: int | str | None
    scoring: Scoring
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
        table = {k: v for k, v in self.config.table.items() if k not in ("sweep", "sink")}
        table["code"] = {"seed": self.seed, **table.get("code", {})}
        for key, value in zip(self.grid, self.values(point), strict=True):
            try:
                table = _assigned(table, _steps(key), value)
            except (AttributeError, IndexError, TypeError):
                raise GolaykitError("the config has no such place", key=key) from None
        return self.config.varied(table)

    def tasks(self) -> Iterator[list[Piece]]:
        pieces = itertools.chain.from_iterable(map(self._pieces, range(self.points)))
        while task := list(itertools.islice(pieces, 1 if self.samples else _POINTS_A_TASK)):
            yield task

    def _pieces(self, point: int) -> Iterator[Piece]:
        try:
            config = self.load(point)
            if self.samples is None:
                # A config that is no file may hold Python objects.
                is_plain = config.is_portable and self.config.file
                yield Piece(point, dict(config.table) if is_plain else config.resolved())
                return
            book = codebook_of(config)
        except GolaykitError as error:
            if not self.grid:
                raise
            yield Piece(point, None, str(error))
            return
        count = min(book.size, self.samples) if isinstance(self.samples, int) else book.size
        what = "the number of words over the whole grid" if self.grid else "the number of words"
        limits.refuse_above(MAX_ROWS, count * self.points, what, key="sweep.samples")
        table = config.resolved("code", "matrix", "link", "codebook")
        step = max(1, _SYMBOLS_A_TASK // max(book.length, 64))
        for start in range(0, count, step):
            yield Piece(
                point, table, "", range(start, min(start + step, count)), count == book.size
            )


def make_plan(config: Config, registry: Registry | None) -> Plan:
    """Check the `[sweep]` of a config. The rest is checked at each point, with its values."""
    section = config.section("sweep")
    if section is None or not (section.grid or section.samples):
        raise GolaykitError("needs a grid, or samples, or both", key="sweep")
    grid: dict[str, Sequence[Any]] = {}
    schema = _schema_of_points(registry) if section.grid else {}
    with located_at("sweep.grid"):
        for key, values in _flattened(section.grid or {}, "", schema):
            if grid.setdefault(key, values) is not values:
                raise GolaykitError("is given twice", key=key)
            if section.samples and key.startswith(_NOT_OF_A_CODEBOOK):
                raise GolaykitError(
                    "does not change a codebook, so it has no effect on samples", key=key
                )
        limits.refuse_above(MAX_POINTS, math.prod(map(len, grid.values())), "the number of points")
    scoring = choose_scores(section, taken=["point", *grid, "word", "length", "q", "error"])
    return Plan(config, config.seed, grid, section.samples, scoring, section.best)


def _flattened(
    grid: Mapping[str, Any], prefix: str, schema: dict[str, Any]
) -> Iterator[tuple[str, Sequence[Any]]]:
    """TOML makes nested tables of an unquoted `code.m`, and one key of a quoted one."""
    for name, value in grid.items():
        key = f"{prefix}.{name}".removeprefix(".").replace(".[", "[")
        if isinstance(value, Mapping) and "from" not in value:
            yield from _flattened(value, key, schema)
            continue
        value = value.tolist() if isinstance(value, np.ndarray) else value
        with located_at(key):
            _check_key(key, schema)
            if not (
                isinstance(value, Mapping) or (isinstance(value, list | tuple | range) and value)
            ):
                rule = "a list of values, or { from = ..., to = ... }"
                raise GolaykitError(f"must be {rule}, not {brief(value)}")
            values = _range(value) if isinstance(value, Mapping) else value
        yield key, values


def _range(span: Mapping[str, Any]) -> range:
    first, last, step = span["from"], span.get("to", ""), span.get("step", 1)
    whole = type(first) is type(last) is type(step) is int and set(span) <= {"from", "to", "step"}
    if not (whole and step > 0 and 0 <= last - first < 2**62):
        raise GolaykitError("a range needs integers with from <= to, and may have a positive step")
    return range(first, last + 1, step)


def _steps(key: str) -> list[str | int]:
    if _STEP.sub("", key) or not key[:1].isalpha():
        raise GolaykitError("is not a config key such as code.m or link[0].left.poly")
    return [name or int(a or b) for name, a, b in _STEP.findall(key) if name or a or b]


def _schema_of_points(registry: Registry | None) -> dict[str, Any]:
    keys = config_schema(registry=registry)["properties"]
    return {"properties": {k: v for k, v in keys.items() if k not in ("sweep", "sink")}}


def _check_key(key: str, schema: dict[str, Any]) -> None:
    """A misspelt key would spoil every row. Only a plugin's options may vary by point."""
    for step in _steps(key):
        if keys := schema.get("properties"):
            if step not in keys:
                raise GolaykitError(f"{step!r} is no key to sweep; {suggest(str(step), keys)}")
            schema = keys[step]
        elif isinstance(schema.get("items"), dict) and isinstance(step, int):
            schema = schema["items"]
        elif schema.keys() & {"allOf", "anyOf", "minItems"}:
            # A plugin, a choice of types, or a list of fixed length.
            return
        else:
            raise GolaykitError(f"the config has no {step!r} there")


def _assigned(holder: Any, steps: list[str | int], value: Any) -> Any:
    """A copy of a table or a list, with `value` at the end of the steps."""
    if not steps:
        return value
    step, *rest = steps
    if isinstance(step, int):
        if not isinstance(holder, list | tuple):
            raise TypeError
        return [*holder[:step], _assigned(holder[step], rest, value), *holder[step + 1 :]]
    table = {"plugin": holder} if isinstance(holder, str) else holder
    return {**table, step: _assigned(table.get(step, {}), rest, value)}
