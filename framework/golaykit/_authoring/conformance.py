"""The checks behind `golaykit.testing`. A function's name is the check's name."""

from __future__ import annotations

import contextlib
import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from golaykit._authoring import code_checks, reader_checks
from golaykit._authoring.subject import SOME_SYMBOLS, Subject, require, written_kinds
from golaykit._base.errors import GolaykitError, brief
from golaykit._host.blame import is_crash
from golaykit._options.declare import options_of, shape_of, summary_of

_AWKWARD: dict[str, list[Any]] = {
    "integer": [-1, 0, 1, 4, "1"],
    "number": [-1.0, 0.0, "1"],
    "string": ["", "?", 1],
    "path": ["no such file", 1],
    "list": [[], 1],
    "tuple": [[], 1],
}
_CACHES = re.compile(r"(?i)cache|fontlist|\.pyc")
_opened: ContextVar[list[str] | None] = ContextVar("opened_for_writing", default=None)


def is_butson(subject: Subject) -> None:
    subject.configured(subject.options).matrix()


def is_two_level(subject: Subject) -> None:
    subject.result(subject.options)


def is_bijective(subject: Subject) -> None:
    subject.result(subject.options)


def states_its_direction(subject: Subject) -> None:
    subject.configured(subject.options).higher_is_better()


def scores_each_sequence_alone(subject: Subject) -> None:
    """A sweep cuts its rows into batches of any size."""
    score = subject.configured(subject.options).score
    alone = np.concatenate([score(symbols[None]) for symbols in SOME_SYMBOLS])
    require(
        np.allclose(score(SOME_SYMBOLS), alone, rtol=1e-6, atol=1e-12),
        "the score of a sequence depends on the others in its batch",
    )


def writes_or_refuses_each_kind(subject: Subject) -> None:
    with tempfile.TemporaryDirectory() as folder:
        written = list(written_kinds(subject, subject.options, Path(folder)))
    require(all(all(files.values()) for files in written), "it wrote an empty file")


def writes_only_where_told(subject: Subject) -> None:
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        with _watching_writes() as opened:
            next(written_kinds(subject, subject.options, Path("out")))
        left = [Path(path).resolve() for path in opened if os.path.isfile(path)]
        # Libraries may fill their caches.
        strays = [
            str(path)
            for path in left
            if not path.is_relative_to(Path("out").resolve()) and not _CACHES.search(str(path))
        ]
        strays += [name for name in os.listdir() if name != "out"]
    require(not strays, f"it wrote {', '.join(strays[:1])} itself; write through target.open()")


def is_deterministic(subject: Subject) -> None:
    first, *others = (subject.result(subject.options, seed=7) for _ in range(3))
    source = "domain.rng" if subject.kind == "permutation" else "an option"
    require(
        all(other == first for other in others),
        f"the same options and seed gave different results; take randomness from {source}",
    )


def is_documented(subject: Subject) -> None:
    require(bool(summary_of(subject.cls)), "the class has no docstring to be its summary")


def options_are_documented(subject: Subject) -> None:
    bare = [name for name, option in options_of(subject.cls).items() if not option.help]
    require(not bare, f'no help for {", ".join(bare)}; declare it with golaykit.option("...")')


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
                require(not is_crash(error), f"{error}; {advice}")


def shows_its_help(subject: Subject) -> None:
    """The first line of the help is the command's summary, and each option has a text."""
    require(bool(subject.cls.help), "the function has no docstring to be its help")
    options = [p for p in subject.cls.params if p.param_type_name == "option" and not p.hidden]
    bare = [option.opts[0] for option in options if not option.help]
    require(not bare, f'no help for {", ".join(bare)}; add help="..." to click.option')


_SHARED = [is_deterministic, is_documented, options_are_documented, bad_options_are_refused]
CHECKS: dict[str, list[Callable[[Subject], None]]] = {
    "matrix": [is_butson, *_SHARED],
    "sequence": [is_two_level, is_butson, *_SHARED],
    "permutation": [is_bijective, *_SHARED],
    "construction": [
        code_checks.claim_is_true,
        code_checks.blocks_agree,
        code_checks.stages_give_the_code,
        code_checks.offers_are_right,
        *_SHARED,
    ],
    "score": [states_its_direction, scores_each_sequence_alone, *_SHARED],
    "reader": [*reader_checks.CHECKS, is_documented],
    "command": [shows_its_help],
    "sink": [writes_only_where_told, writes_or_refuses_each_kind, *_SHARED],
}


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
