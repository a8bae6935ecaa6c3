"""A plugin class under test, and what it gives for some options."""

from __future__ import annotations

import contextlib
import os
import tempfile
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from golaykit._algebra.roots import unit_roots
from golaykit._base.arrays import frozen
from golaykit._base.errors import GolaykitError
from golaykit._base.randomness import draw_phases, stream
from golaykit._config.examples import examples_folder
from golaykit._config.reference import example_path
from golaykit._host.blame import is_crash
from golaykit._host.configured import ConfiguredPlugin, as_permutation
from golaykit._host.domain import Domain
from golaykit._host.registry import Registry, registry_or_default
from golaykit._host.structure import ConfigReader
from golaykit._options.declare import examples_of, options_of, shape_of
from golaykit._run.run import run

_ORDERS = (2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 16)
SOME_SYMBOLS = frozen(unit_roots(4)[draw_phases(stream(0, "scores"), (5, 16), 4)])


@attrs.define(eq=False, slots=False)
class Subject:
    """A plugin class under test."""

    cls: Any
    """The class, or the click command."""
    kind: str
    given: dict[str, Any]
    registry: Registry | None

    @cached_property
    def options(self) -> dict[str, Any]:
        """The given options and the examples; small integers stand in for missing ones."""
        options = examples_of(self.cls) | self.given
        missing = [o for o in options_of(self.cls).values() if o.required and o.name not in options]
        if not missing:
            return options
        for guess in (3, 2, 4, 5, 7, 8):
            trial = options | {option.name: guess for option in missing}
            with contextlib.suppress(GolaykitError):
                self.result(trial)
                return trial
        # Let the last failure speak: it may be the plugin's fault and not the guess's.
        integers = all(shape_of(option.type)[0] == "integer" for option in missing)
        return options | {option.name: 3 for option in missing if integers}

    def configured(self, options: dict[str, Any]) -> ConfiguredPlugin:
        files = [v for v in options.values() if isinstance(v, str) and not os.path.exists(v)]
        shipped = any(os.path.isfile(examples_folder() / name) for name in files)
        reader = ConfigReader(
            registry_or_default(self.registry), examples_folder() if shipped else Path()
        )
        return reader.source(self.kind, options | {"plugin": self.cls})

    def result(self, options: dict[str, Any], seed: int = 0) -> Any:
        """What the plugin gives, as plain values; the core checks it on the way."""
        if self.kind == "sink":
            with tempfile.TemporaryDirectory() as folder:
                return next(written_kinds(self, options, Path(folder)))
        configured = self.configured(options)
        if self.kind == "permutation":
            return _permutations(configured, seed)
        if self.kind == "construction":
            return configured.code()[..., :4096].tolist()
        if self.kind == "score":
            return configured.score(SOME_SYMBOLS).tolist()
        table = (
            configured.matrix().phases if self.kind == "matrix" else configured.sequence().values
        )
        return table.tolist()

    def write(self, options: dict[str, Any], folder: Path, kind: str) -> dict[str, bytes]:
        sink = {"path": example_path(self.cls)} | options | {"plugin": self.cls}
        code = {"kind": kind, "m": 3, "seed": 0}
        config = {"code": code, "matrix": {"plugin": np.array([[0, 0], [0, 1]])}, "sink": [sink]}
        return {p.name: p.read_bytes() for p in run(config, folder, registry=self.registry).files}


def written_kinds(
    subject: Subject, options: dict[str, Any], folder: Path
) -> Iterator[dict[str, bytes]]:
    """The files for each kind of code that the sink does not refuse."""
    kinds, refusals = ("css", "ccc", "sequence"), []
    for kind in kinds:
        try:
            yield subject.write(options, folder, kind)
        except GolaykitError as error:
            _raise_if_crash(error)
            refusals.append(error)
    if len(refusals) == len(kinds):
        raise refusals[0]


def _permutations(configured: ConfiguredPlugin, seed: int) -> dict[int, list[int]]:
    """The images at each small order that the plugin does not refuse."""
    found, refusals = {}, []
    for size in _ORDERS:
        try:
            with configured.blamed():
                images = configured.instance.permutation(Domain(size, seed=seed))
        except GolaykitError as error:
            _raise_if_crash(error)
            refusals.append(error)
        else:
            found[size] = as_permutation(images, size, f"at order {size}").tolist()
    if not found:
        raise refusals[0]
    return found


def _raise_if_crash(error: GolaykitError) -> None:
    if is_crash(error):
        raise error


def require(condition: bool, message: str) -> None:
    if not condition:
        raise AssertionError(message)
