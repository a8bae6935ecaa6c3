"""The conformance checks of readers. A function's name is the check's."""

from __future__ import annotations

import io
import random

import numpy as np

from golaykit._authoring.subject import Subject, require
from golaykit._base.errors import GolaykitError, PluginError
from golaykit._files.contents import InputFile, Skipped, Table
from golaykit._host.plugin import Plugin
from golaykit._host.readers import Part, ask

_FIRST_BUILT_IN = 10
_DAMAGED_COPIES = 200


def reads_its_example(subject: Subject) -> None:
    """The class attribute `example` is a small file, as text or bytes."""
    if _is_asked_first(subject):
        require(bool(_example(subject)), "the class needs an attribute `example`: a small file")
    if content := _example(subject):
        found = [_plain(_read(subject, content) or []) for _ in range(2)]
        require(any(kind is Table for kind, _ in found[0]), "it finds no table in its example")
        require(found[0] == found[1], "the same file gave different results")


def leaves_other_formats_alone(subject: Subject) -> None:
    """A reader that is asked before the built-in ones must not take or refuse their files."""
    npy = io.BytesIO()
    np.save(npy, np.array([[1, 1], [1, -1]]))
    others = {
        "pair.csv": b"a,b\n1,1\n1,-1\n",
        "pair.json": b'{"signs": [[1, 1], [1, -1]]}',
        "pair.m": b"a = [1 1];\nb = [1 -1];\n",
        "pair.npy": npy.getvalue(),
        "empty.txt": b"",
        "noise.bin": bytes(range(256)),
    }
    for name, content in others.items():
        try:
            is_taken = _read(subject, content, name) is not None
        except PluginError:
            raise
        except GolaykitError:
            is_taken = True
        cause = f"it takes or refuses {name}; return None for a file in another format"
        require(not (is_taken and _is_asked_first(subject)), cause)


def refuses_damage_with_a_message(subject: Subject) -> None:
    """A damaged file may be read, declined or refused, but it never crashes the reader."""
    example, rng = _example(subject), random.Random(0)
    for _ in range(_DAMAGED_COPIES if example else 0):
        content, place = bytearray(example), rng.randrange(len(example))
        stop = len(content) if rng.random() < 0.2 else place + rng.randrange(3)
        content[place:stop] = rng.choices(b'01-+,[]"\n x\0\xff', k=rng.randrange(3))
        try:
            _read(subject, bytes(content))
        except PluginError as error:
            advice = "raise golaykit.GolaykitError for a damaged file"
            raise AssertionError(f"{error} on {bytes(content)[:200]!r}; {advice}") from error
        except GolaykitError:
            continue


CHECKS = [reads_its_example, leaves_other_formats_alone, refuses_damage_with_a_message]


def _is_asked_first(subject: Subject) -> bool:
    return bool(getattr(subject.cls, "order", 0) < _FIRST_BUILT_IN)


def _example(subject: Subject) -> bytes:
    example = getattr(subject.cls, "example", b"")
    return example.encode() if isinstance(example, str) else bytes(example)


def _read(subject: Subject, content: bytes, name: str = "") -> list[Part] | None:
    plugin = Plugin(subject.cls.__name__, "reader", "Python", "", subject.cls)
    name = name or f"example{getattr(subject.cls, 'suffix', '')}"
    return ask(plugin, InputFile(name, content))


def _plain(parts: list[Part]) -> list[tuple[type, object]]:
    """The parts as values that can be compared."""
    return [
        (Skipped, part) if isinstance(part, Skipped) else (Table, list(map(str, part.values)))
        for part in parts
    ]
