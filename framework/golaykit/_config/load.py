"""Reading a config from a TOML file, a run record or a dict."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO, Any, TypeAlias

import attrs
import tomli

from golaykit._base import limits, randomness
from golaykit._base.errors import GolaykitError, brief, located_at
from golaykit._base.paths import as_path
from golaykit._config.sections import Sections
from golaykit._files.inputs import protect_input
from golaykit._files.text import decode_text, read_bytes
from golaykit._host.configured import ConfiguredPlugin
from golaykit._host.plugin import BUILT_IN, Plugin, crash_of
from golaykit._host.registry import (
    Registry,
    files_in,
    installed_registry,
    plugins_in,
    registry_or_default,
)
from golaykit._host.structure import ConfigReader
from golaykit._options.declare import options_of

ConfigLike: TypeAlias = "str | os.PathLike[str] | IO[Any] | Mapping[str, Any]"

RECORD_FORMAT = "golaykit-run-record"
RECORD_VERSION = 1
RECORD_SUFFIX = ".record.json"


@attrs.frozen(eq=False)
class LoadedConfig:
    """A config whose keys, types and plugin names are right."""

    sections: Sections
    added: dict[str, Any]
    """The sections that plugins define, by name."""
    registry: Registry
    table: Mapping[str, Any]
    """As the user gave it."""
    seed: int
    path: Path | None
    plugins: list[Plugin]
    inputs: list[Path]
    constructions: list[ConfiguredPlugin]
    """Each comes after those that it is made of."""
    record: Mapping[str, Any] | None = None
    """The run record that it came from, if any."""

    @property
    def file(self) -> str:
        """The name for messages."""
        return str(self.path or "")

    @property
    def stem(self) -> str | None:
        """The name for outputs."""
        if self.path is None:
            return None
        name = self.path.name
        return name.removesuffix(RECORD_SUFFIX) if name.endswith(RECORD_SUFFIX) else self.path.stem


def load(config: ConfigLike, registry: Registry | None = None) -> LoadedConfig:
    """Read and check a config."""
    table, path = table_and_path(config)
    with located_at(file=str(path or "")):
        return from_table(table, path, registry)


def table_and_path(config: ConfigLike) -> tuple[Mapping[str, Any], Path | None]:
    """The content of a config, not yet checked, and its file if it has one."""
    if isinstance(config, Mapping):
        return config, None
    if isinstance(config, str | os.PathLike):
        path = as_path(config, "config")
        with located_at(file=str(path)):
            return _parsed(decode_text(read_bytes(path, limits.CONFIG_BYTES))), path
    if not callable(getattr(config, "read", None)):
        raise GolaykitError(f"a config is a path, an open file or a dict, not {brief(config)}")
    name = getattr(config, "name", None)
    source = Path(name) if isinstance(name, str) and os.path.isfile(name) else None
    with located_at(file=str(source or "")):
        return _parsed(decode_text(read_bytes(config, limits.CONFIG_BYTES))), source


def _parsed(text: str) -> dict[str, Any]:
    if text.lstrip().startswith("{"):
        from golaykit._files.json_text import parse_json

        return parse_json(text)
    return parse_toml(text)


def from_table(
    table: Mapping[str, Any],
    path: Path | None,
    registry: Registry | None,
    portable: bool = False,
    more_sinks: Sequence[object] = (),
) -> LoadedConfig:
    """A config from its TOML table or its run record; `path` says where input files are."""
    reader = ConfigReader(registry_or_default(registry), path.parent if path else Path(), portable)
    for file in (*files_in(reader.registry), *filter(None, [path])):
        protect_input(file)
    record = None
    if "format" in table:
        record, table = table, _recorded_config(table)
        # The record says whose plugin it used, in case a rival has been installed since.
        # Of a built-in and an outside plugin with one name, the bare name meant the latter.
        used = sorted(record["plugins"], key=lambda p: p["provider"] != BUILT_IN)
        reader.providers = {(str(p.get("kind")), p["name"]): p["provider"] for p in used}
    if more_sinks and isinstance(own := table.get("sink") or [], list | tuple):
        table = {**table, "sink": [*own, *more_sinks]}
    # A construction may need the seed, so that is read first.
    seed = reader.section(Sections, {"code": table.get("code")}).code.seed
    reader.seed = randomness.fresh_seed() if seed is None else seed
    known = added_sections(reader.registry)
    reader.refuse_unknown(table, [*options_of(Sections), *known])
    sections = reader.section(Sections, {k: v for k, v in table.items() if k not in known})
    added = {
        name: _added_section(reader, plugin, table[name], name)
        for name, plugin in known.items()
        if table.get(name) is not None
    }
    found = reader.plugins, reader.inputs, reader.constructions
    return LoadedConfig(sections, added, reader.registry, table, reader.seed, path, *found, record)


def added_sections(registry: Registry) -> dict[str, Plugin]:
    """The sections that plugins define. An installed task works with any registry."""
    installed, own = (plugins_in(r).by_name("section") for r in (installed_registry(), registry))
    return {k: plugin for k, plugin in (installed | own).items() if k not in options_of(Sections)}


def _added_section(reader: ConfigReader, plugin: Plugin, table: object, name: str) -> object:
    try:
        return reader.value(plugin.cls, table, name)
    except (GolaykitError, MemoryError):
        raise
    except Exception as error:
        raise crash_of(plugin, error) from error


def parse_toml(text: str) -> dict[str, Any]:
    """A TOML document, or a message with the line and the likely cause."""
    try:
        table = tomli.loads(text)
    except tomli.TOMLDecodeError as error:
        # Only newer versions of tomli have the line as an attribute.
        reason, _, where = str(error).rpartition(" (at ")
        lines = text.split("\n")
        number = int(found[1]) if (found := re.match(r"line (\d+)", where)) else len(lines)
        line = lines[number - 1].strip()
        cause = f"line {number} is not valid TOML ({reason.lower()}): {brief(line)}"
        if re.search("[\u2018\u2019\u201c\u201d]", line):
            cause += "; use straight quotes"
        elif re.search("[\u00a0\u2009\u202f\u200b]", line):
            cause += "; it has a non-breaking or invisible space"
        elif re.search('"[^"]*\\\\', line):
            cause += "; write a path with / or in 'single quotes'"
        elif re.search("=\\s*[A-Za-z]", line):
            cause += "; text needs quotes"
        raise GolaykitError(cause) from None
    except (RecursionError, ValueError):
        raise GolaykitError(
            "it is nested too deeply, or has a number with too many digits"
        ) from None
    if "\ufffd" in text and "\ufffd" in repr(table):
        raise GolaykitError("a value has letters of an unknown code page; save the file as UTF-8")
    return table


def _recorded_config(record: Mapping[str, Any]) -> Mapping[str, Any]:
    if record["format"] != RECORD_FORMAT:
        raise GolaykitError(f"this is {brief(record['format'])}, not a config or a run record")
    version = record.get("format_version")
    if version != RECORD_VERSION:
        cause = f"is {brief(version)}, and this golaykit reads run records up to {RECORD_VERSION}"
        raise GolaykitError(cause, key="format_version")
    try:
        texts = [
            record["code"]["sha256"],
            *(p[k] for p in record["plugins"] for k in ("name", "provider")),
        ]
        whole = isinstance(record["config"], Mapping) and isinstance(record["inputs"], list)
    except (KeyError, TypeError):
        whole = False
    if not (whole and all(isinstance(text, str) for text in texts)):
        raise GolaykitError("the run record is damaged: config, code, plugins or inputs is wrong")
    return record["config"]
