"""Offering a file to the reader plugins until one takes it."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import IO, Any, TypeAlias, cast

import attrs

from golaykit._base.errors import GolaykitError, PluginError, brief, located_at
from golaykit._base.paths import as_path
from golaykit._files.contents import MAX_FILE_BYTES, InputFile, Skipped, Table
from golaykit._files.text import read_open_file
from golaykit._host.blame import running
from golaykit._host.plugin import BUILT_IN, Plugin, crash_of
from golaykit._host.registry import Registry, active_registry, plugins_in, registry_or_default

FileLike: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]
Part: TypeAlias = Table | Skipped


def path_and_data(source: FileLike) -> tuple[Path, bytes | None]:
    """The path of a file; for an open file, its name and what is left of its content."""
    if not hasattr(source, "read"):
        return as_path(source, "path"), None
    name = getattr(source, "name", None)
    path = Path(name if isinstance(name, str) else "the open file")
    with located_at(file=str(path)):
        return path, read_open_file(cast(IO[Any], source), MAX_FILE_BYTES)


def read_parts(file: InputFile, registry: Registry | None, reader: str | None = None) -> list[Part]:
    """Everything in a file. Without a `reader`'s name, the content decides which one reads it."""
    plugins = plugins_in(registry_or_default(registry or active_registry()))
    with located_at("reader"):
        readers = [plugins.find(reader, "reader")] if reader else plugins.of_kind("reader")
    with located_at(file=str(file.path)):
        for plugin in sorted(readers, key=_turn):
            parts = ask(plugin, file)
            if parts is not None:
                name = str(file.path)
                return [attrs.evolve(p, file=name) if isinstance(p, Skipped) else p for p in parts]
        if reader:
            raise GolaykitError(f"it is not in the format of the reader {brief(reader)}")
        raise GolaykitError(
            "no reader knows its format; golaykit reads text, NumPy, MATLAB, Excel (.xlsx), WAV "
            "and SigMF files, and raw IQ with a suffix such as .cf32 or .sc16"
        )


def ask(plugin: Plugin, file: InputFile) -> list[Part] | None:
    """What one reader makes of a file. Its refusal is the file's fault, any other error its own."""
    try:
        with running(plugin):
            found: Any = plugin.cls().read(file)
            parts = list(found) if isinstance(found, Iterable) else found
    except GolaykitError as error:
        if plugin.provider != BUILT_IN:
            error.cause += f" ({plugin.label})"
        raise
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        raise crash_of(plugin, error) from error
    is_list = isinstance(parts, list) and all(isinstance(part, Table | Skipped) for part in parts)
    if parts is not None and not is_list:
        wanted = "a list of golaykit.Table and golaykit.Skipped, or None"
        raise PluginError(
            f"{plugin.label} must return {wanted}, not {brief(found)}", plugin=plugin.name
        )
    return parts


def refusal(doubt: Skipped, way_out: str) -> GolaykitError:
    """The error for something skipped that could be data."""
    cause = f"{doubt.place}: {doubt.reason}" if doubt.place else doubt.reason
    return GolaykitError(f"{cause}; {way_out}", file=doubt.file)


def _turn(plugin: Plugin) -> tuple[float, str]:
    order = getattr(plugin.cls, "order", 0)
    return order if isinstance(order, int | float) else 0, plugin.full_name
