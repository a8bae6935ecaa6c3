"""Offering a file to the reader plugins until one takes it."""

from __future__ import annotations

import warnings
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeAlias

import attrs

from golaykit._base.errors import GolaykitError, PluginError, brief, located_at
from golaykit._files.contents import InputFile, Skipped, Table
from golaykit._host.blame import running
from golaykit._host.plugin import BUILT_IN, Plugin, crash_of
from golaykit._host.registry import Registry, active_registry, plugins_in, registry_or_default

Part: TypeAlias = Table | Skipped


def ask_readers(
    file: InputFile, registry: Registry | None = None, reader: str | None = None
) -> list[Part]:
    """Everything in a file, from the first reader plugin that takes it, or from the one named.

    An outside reader that crashes gets a warning, and the next one is asked.
    """
    plugins = plugins_in(registry_or_default(registry or active_registry()))
    with located_at("reader"):
        readers = [plugins.find(reader, "reader")] if reader else plugins.of_kind("reader")
    with located_at(file=str(file.path)):
        for plugin in sorted(readers, key=_turn):
            try:
                parts = ask(plugin, file)
            except PluginError as error:
                # If ours crashes on its own format, a later one would only misread the file.
                if reader or plugin.provider == BUILT_IN:
                    raise
                warnings.warn(f"{file.path}: {error.cause}; it is passed over", stacklevel=2)
                continue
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
        if plugin.provider != BUILT_IN and not isinstance(error, PluginError):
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


def _turn(plugin: Plugin) -> tuple[float, str]:
    order = 0
    # A class that cannot be loaded is reported when it is asked.
    with suppress(PluginError):
        order = getattr(plugin.cls, "order", 0)
    return order if isinstance(order, int | float) else 0, plugin.full_name
