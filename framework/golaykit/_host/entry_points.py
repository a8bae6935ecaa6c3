"""The entry points of the group `golaykit`.

Importing `importlib.metadata` and asking it takes an eighth of a small run. So the usual layout,
`.dist-info` and `.egg-info` folders on the path, is read directly. Anything else is left to it.
"""

from __future__ import annotations

import os
import re
import sys
from functools import reduce
from importlib import import_module
from importlib.machinery import PathFinder
from typing import Any, NamedTuple

_GROUP = "golaykit"


class EntryPoint(NamedTuple):
    """One line `name = value` of a package's metadata."""

    provider: str
    version: str
    name: str
    value: str

    def load(self) -> object:
        return imported(self.value)


def imported(place: str) -> object:
    """The module, or the object in it, that `module:attribute [extras]` names."""
    module, _, attribute = re.sub(r"\[.*|\s", "", place).partition(":")
    return reduce(getattr, filter(None, attribute.split(".")), import_module(module))


def installed_entry_points() -> list[EntryPoint]:
    """All of them, sorted."""
    finders = [finder for finder in sys.meta_path if hasattr(finder, "find_distributions")]
    only_the_path = all(finder is PathFinder for finder in finders)
    has_archives = any(os.path.isfile(place) or str(place).endswith(".egg") for place in sys.path)
    return sorted(from_folders() if only_the_path and not has_archives else from_importlib())


def from_importlib() -> list[EntryPoint]:
    """Those that the standard library finds."""
    from importlib.metadata import entry_points

    found = []
    for entry in entry_points(group=_GROUP):
        about: Any = entry.dist.metadata if entry.dist else {}
        provider, version = about.get("Name", entry.module), about.get("Version", "")
        found.append(EntryPoint(provider, version, entry.name, entry.value))
    return found


def from_folders() -> list[EntryPoint]:
    """Those in metadata folders. Of two packages with one name, the first on the path counts."""
    folders: dict[str, str] = {}
    for place in sys.path:
        try:
            names = os.listdir(place or ".")
        except (OSError, ValueError, TypeError):
            continue
        for name in names:
            stem, suffix = os.path.splitext(name.lower())
            if suffix in (".dist-info", ".egg-info"):
                package = re.sub(r"[_.]+", "_", stem.partition("-")[0])
                folders.setdefault(package, os.path.join(place, name))
    return [entry for folder in folders.values() for entry in _in_folder(folder)]


def _in_folder(folder: str) -> list[EntryPoint]:
    section = re.search(
        rf"(?ms)^\s*\[{_GROUP}\](.*?)(?=^\s*\[|\Z)", _text(folder, "entry_points.txt")
    )
    if section is None:
        return []
    headers = (_text(folder, "METADATA") or _text(folder, "PKG-INFO")).partition("\n\n")[0]
    about = dict(re.findall(r"(?m)^(Name|Version): *(.*?) *$", headers))
    lines = re.findall(r"(?m)^ *([^#=\s][^=\n]*?) *= *(\S.*?) *$", section[1])
    return [
        EntryPoint(
            about.get("Name", value.partition(":")[0]), about.get("Version", ""), name, value
        )
        for name, value in lines
    ]


def _text(folder: str, name: str) -> str:
    try:
        with open(os.path.join(folder, name), encoding="utf-8", errors="replace") as file:
            return file.read()
    except OSError:
        return ""
