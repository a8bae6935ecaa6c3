"""Running a plugin file. Like a script, it may import the modules beside it.

Python keeps one module for each name, so two folders that both hold a `tables.py` would share the
first. Here each folder becomes a package of its own, and the `import` statements of its files
look in that package.
"""

from __future__ import annotations

import builtins
import hashlib
import importlib
import os
import sys
import types
from collections.abc import Sequence
from functools import cache
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from typing import Any

from golaykit._files.text import decode_text

_PREFIX = "golaykit_folder_"
_OWN_PACKAGES = ("golaykit", "golaykit_plugins", "golaykit_tools")


def run_file(path: Path, source: bytes) -> types.ModuleType:
    """The module that `source`, the content of the file at `path`, makes."""
    folder = str(path.resolve().parent)
    # attrs and typing look a class's module up by name; no real module can have this one.
    name = f"golaykit_file_{_digest(os.fsencode(folder) + source)}"
    module = sys.modules[name] = types.ModuleType(name)
    vars(module).update(__file__=str(path), __builtins__=_builtins_for(folder))
    # For `importlib.import_module`, which does not go through the import statement.
    earlier = set(sys.modules)
    sys.path.append(folder)
    try:
        exec(compile(decode_text(source), str(path), "exec", dont_inherit=True), vars(module))
    finally:
        del sys.path[len(sys.path) - 1 - sys.path[::-1].index(folder)]
        for loaded in set(sys.modules) - earlier:
            if _is_beside(loaded.partition(".")[0], folder):
                del sys.modules[loaded]
    return module


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _is_beside(name: str, folder: str) -> bool:
    """Whether the folder has this module. The standard library and installed packages win."""
    if name in sys.stdlib_module_names or name in _OWN_PACKAGES:
        return False
    stem = os.path.join(folder, name)
    if not (os.path.isdir(stem) or PathFinder.find_spec(name, [folder])):
        return False
    # A folder without __init__.py gives way to any other module of its name.
    weak = os.path.isdir(stem) and not os.path.isfile(os.path.join(stem, "__init__.py"))
    rivals = [place for place in sys.path if weak or str(place).endswith("-packages")]
    rival = PathFinder.find_spec(name, [place for place in rivals if place != folder])
    return rival is None or rival.origin is None


@cache
def _builtins_for(folder: str) -> dict[str, Any]:
    """Built-in names whose `__import__` looks in the folder's own package first."""
    package = types.ModuleType(_PREFIX + _digest(os.fsencode(folder)))
    package.__path__ = [folder]
    sys.modules[package.__name__] = package
    if _Finder not in map(type, sys.meta_path):
        sys.meta_path.insert(0, _Finder())

    def import_beside(
        name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> types.ModuleType:
        top = name.partition(".")[0]
        if level or not (f"{package.__name__}.{top}" in sys.modules or _is_beside(top, folder)):
            return builtins.__import__(name, globals, locals, fromlist, level)
        module = builtins.__import__(f"{package.__name__}.{name}", globals, locals, fromlist)
        return module if fromlist else importlib.import_module(f"{package.__name__}.{top}")

    return vars(builtins) | {"__import__": import_beside}


class _Finder(MetaPathFinder):
    """Gives the modules of a folder's package the same `__import__` as the plugin file."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: types.ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(fullname, path) if fullname.startswith(_PREFIX) else None
        if spec and spec.origin and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _Loader(fullname, spec.origin)
        return spec


class _Loader(SourceFileLoader):
    def exec_module(self, module: types.ModuleType) -> None:
        (folder,) = sys.modules[self.name.partition(".")[0]].__path__
        vars(module)["__builtins__"] = _builtins_for(folder)
        super().exec_module(module)
