"""The checks behind `golaykit.testing`. A function's name is the check's name."""

from __future__ import annotations

import contextlib
import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from golaykit._base.errors import GolaykitError, PluginError, brief
from golaykit._config.examples import examples_folder
from golaykit._config.reference import example_path
from golaykit._host.configured import ConfiguredPlugin, as_permutation
from golaykit._host.interfaces import Domain
from golaykit._host.options import examples_of, options_of, shape_of, summary_of
from golaykit._host.registry import Registry, registry_or_default
from golaykit._host.structure import ConfigReader
from golaykit._run.run import run

_ORDERS = (2, 3, 4, 5, 6, 7, 8, 9, 11, 12, 16)
_AWKWARD: dict[str, list[Any]] = {
    "integer": [-1, 0, 1, 4, "1"],
    "number": [-1.0, 0.0, "1"],
    "string": ["", "?", 1],
    "path": ["no such file", 1],
    "list": [[], 1],
    "tuple": [[], 1],
}
_CACHES = re.compile(r"(?i)cache|fontlist")
_opened: ContextVar[list[str] | None] = ContextVar("opened_for_writing", default=None)


@attrs.define(eq=False, slots=False)
class Subject:
    """A plugin class under test."""

    cls: type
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

    def bound(self, options: dict[str, Any]) -> ConfiguredPlugin:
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
                return next(_written_kinds(self, options, Path(folder)))
        bound = self.bound(options)
        if self.kind == "permutation":
            return _permutations(bound, seed)
        table = bound.matrix().phases if self.kind == "matrix" else bound.sequence().values
        return table.tolist()

    def write(self, options: dict[str, Any], folder: Path, kind: str) -> dict[str, bytes]:
        sink = {"path": example_path(self.cls)} | options | {"plugin": self.cls}
        code = {"kind": kind, "m": 3, "seed": 0}
        config = {"code": code, "matrix": {"plugin": np.array([[0, 0], [0, 1]])}, "sink": [sink]}
        return {p.name: p.read_bytes() for p in run(config, folder, registry=self.registry).files}


def is_butson(subject: Subject) -> None:
    subject.bound(subject.options).matrix()


def is_two_level(subject: Subject) -> None:
    subject.result(subject.options)


def is_bijective(subject: Subject) -> None:
    subject.result(subject.options)


def writes_or_refuses_each_kind(subject: Subject) -> None:
    with tempfile.TemporaryDirectory() as folder:
        written = list(_written_kinds(subject, subject.options, Path(folder)))
    _require(all(all(files.values()) for files in written), "it wrote an empty file")


def writes_only_where_told(subject: Subject) -> None:
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        with _watching_writes() as opened:
            next(_written_kinds(subject, subject.options, Path("out")))
        left = [Path(path).resolve() for path in opened if os.path.isfile(path)]
        # Libraries may fill their caches.
        strays = [
            str(path)
            for path in left
            if not path.is_relative_to(Path("out").resolve()) and not _CACHES.search(str(path))
        ]
        strays += [name for name in os.listdir() if name != "out"]
    _require(not strays, f"it wrote {', '.join(strays[:1])} itself; write through target.open()")


def is_deterministic(subject: Subject) -> None:
    first, *others = (subject.result(subject.options, seed=7) for _ in range(3))
    source = "domain.rng" if subject.kind == "permutation" else "an option"
    _require(
        all(other == first for other in others),
        f"the same options and seed gave different results; take randomness from {source}",
    )


def is_documented(subject: Subject) -> None:
    _require(bool(summary_of(subject.cls)), "the class has no docstring to be its summary")


def options_are_documented(subject: Subject) -> None:
    bare = [name for name, option in options_of(subject.cls).items() if not option.help]
    _require(not bare, f'no help for {", ".join(bare)}; declare it with golaykit.option("...")')


def bad_options_are_refused(subject: Subject) -> None:
    """An awkward value either works or gets a `GolaykitError`; it never gets a crash."""
    for name, option in options_of(subject.cls).items():
        for value in _AWKWARD.get(shape_of(option.type)[0], []):
            try:
                subject.result(subject.options | {name: value})
            except GolaykitError as error:
                advice = (
                    f"for {name} = {brief(value)}, raise golaykit.GolaykitError or set a minimum"
                )
                _require(not _is_crash(error), f"{error}; {advice}")


_SHARED = [is_deterministic, is_documented, options_are_documented, bad_options_are_refused]
CHECKS: dict[str, list[Callable[[Subject], None]]] = {
    "matrix": [is_butson, *_SHARED],
    "sequence": [is_two_level, is_butson, *_SHARED],
    "permutation": [is_bijective, *_SHARED],
    "sink": [writes_only_where_told, writes_or_refuses_each_kind, *_SHARED],
}


def _written_kinds(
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


def _permutations(bound: ConfiguredPlugin, seed: int) -> dict[int, list[int]]:
    """The images at each small order that the plugin does not refuse."""
    found, refusals = {}, []
    for size in _ORDERS:
        try:
            with bound.blamed():
                images = bound.instance.permutation(Domain(size, seed=seed))
        except GolaykitError as error:
            _raise_if_crash(error)
            refusals.append(error)
        else:
            found[size] = as_permutation(images, size, f"at order {size}").tolist()
    if not found:
        raise refusals[0]
    return found


def _is_crash(error: GolaykitError) -> bool:
    return isinstance(error, PluginError) and not isinstance(error.__cause__, GolaykitError)


def _raise_if_crash(error: GolaykitError) -> None:
    if _is_crash(error):
        raise error


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise AssertionError(message)


@contextlib.contextmanager
def _watching_writes() -> Iterator[list[str]]:
    _install_audit_hook()
    opened: list[str] = []
    token = _opened.set(opened)
    try:
        yield opened
    finally:
        _opened.reset(token)


@cache
def _install_audit_hook() -> None:
    """Python cannot remove an audit hook, so this one does nothing outside a check."""

    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "os.rename") or (opened := _opened.get()) is None:
            return
        if event == "os.rename":
            opened.append(os.fsdecode(arguments[1]))
        elif not isinstance(arguments[0], int) and arguments[2] & (os.O_WRONLY | os.O_RDWR):
            opened.append(os.fsdecode(arguments[0]))

    sys.addaudithook(note)
