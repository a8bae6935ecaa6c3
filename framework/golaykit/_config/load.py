"""Reading a config from a TOML file, a run record or a dict."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

import attrs
import tomli

from golaykit._base import limits, randomness
from golaykit._base.errors import GolaykitError, brief, located_at
from golaykit._config.sections import Sections
from golaykit._files.text import decode_text, read_bytes
from golaykit._host.registry import Plugin, Registry, registry_or_default
from golaykit._host.structure import ConfigReader

ConfigLike: TypeAlias = "str | os.PathLike[str] | Mapping[str, Any]"

RECORD_FORMAT = "golaykit-run-record"
RECORD_VERSION = 1
RECORD_SUFFIX = ".record.json"


@attrs.frozen(eq=False)
class Config:
    """A config whose keys, types and plugin names are right."""

    sections: Sections
    table: Mapping[str, Any]
    """As the user gave it."""
    seed: int
    path: Path | None
    plugins: list[Plugin]
    inputs: list[Path]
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


def load(config: ConfigLike | Config, registry: Registry | None = None) -> Config:
    """Read and check a config."""
    if isinstance(config, Config):
        return config
    if isinstance(config, Mapping):
        return from_table(config, None, registry)
    if not isinstance(config, str | os.PathLike):
        raise GolaykitError(f"a config is a path or a dict, not {brief(config)}")
    path = Path(config)
    with located_at(file=str(path)):
        return from_table(read_table(path), path, registry)


def read_table(path: Path) -> dict[str, Any]:
    """The content of a TOML file or a run record, not yet checked."""
    text = decode_text(read_bytes(path, limits.CONFIG_BYTES))
    if text.lstrip().startswith("{"):
        from golaykit._files.containers import parse_json

        return parse_json(text)
    return parse_toml(text)


def from_table(
    table: Mapping[str, Any], path: Path | None, registry: Registry | None, portable: bool = False
) -> Config:
    """A config from its TOML table or its run record; `path` says where input files are."""
    reader = ConfigReader(registry_or_default(registry), path.parent if path else Path(), portable)
    record = None
    if "format" in table:
        record, table = table, _recorded_config(table)
        # The record says whose plugin it used, in case a rival has been installed since.
        reader.providers = {p["name"]: p["provider"] for p in record["plugins"]}
    sections = reader.section(Sections, table)
    seed = randomness.fresh_seed() if sections.code.seed is None else sections.code.seed
    return Config(sections, table, seed, path, reader.plugins, reader.inputs, record)


def parse_toml(text: str) -> dict[str, Any]:
    """A TOML document, or a message with the line and the likely cause."""
    try:
        table = tomli.loads(text)
    except tomli.TOMLDecodeError as error:
        line = text.split("\n")[error.lineno - 1].strip()
        cause = f"line {error.lineno} is not valid TOML ({error.msg.lower()}): {brief(line)}"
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
        raise GolaykitError("it is nested too deeply, or has an overlong number") from None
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
