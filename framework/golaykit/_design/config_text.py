"""A candidate's config as TOML text. A part that does not fit on a line gets its own section."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Mapping
from typing import Any

from golaykit._codes.claim import in_words
from golaykit._config.save import toml_text, toml_value
from golaykit._design.result import Candidate

_WIDTH = 100


def config_text(candidate: Candidate, sink: Mapping[str, Any]) -> str:
    """The config with this sink, under a comment that says what it builds."""
    sets = f"{candidate.sets} sets of size" if candidate.sets > 1 else "Size"
    shape = (
        f"array {in_words(candidate.array)}" if candidate.array else f"length {candidate.length}"
    )
    comment = f"{sets} {candidate.size}, {shape}, q = {candidate.q}: {candidate.construction}."
    if candidate.sidelobe_db is not None:
        comment += f" It is not exact: its side lobes reach {candidate.sidelobe_db:g} dB."
    sections = dict(candidate.config)
    construction = sections.pop("construction", None)
    pieces = [toml_text(sections, textwrap.fill(comment, _WIDTH - 2, break_on_hyphens=False))]
    if construction:
        pieces += _sections("[construction]", "construction", construction)
    return "\n".join([*pieces, toml_text({"sink": [sink]})])


def _sections(header: str, path: str, table: Mapping[str, Any]) -> Iterator[str]:
    lines, inner = [header], list[str]()
    for key, value in table.items():
        line = toml_value({key: value}).removeprefix("{ ").removesuffix(" }")
        is_parts = isinstance(value, list) and all(isinstance(item, Mapping) for item in value)
        if len(line) <= _WIDTH or not (is_parts or isinstance(value, Mapping)):
            lines.append(line)
        elif not is_parts:
            inner += _sections(f"[{path}.{key}]", f"{path}.{key}", value)
        elif all(len(toml_value(part)) < _WIDTH - 4 for part in value):
            lines += [f"{key} = [", *(f"    {toml_value(part)}," for part in value), "]"]
        else:
            for part in value:
                inner += _sections(f"[[{path}.{key}]]", f"{path}.{key}", part)
    yield "\n".join(lines) + "\n"
    yield from inner
