"""Configs as TOML text, laid out as a person would write them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import tomli_w


def toml_text(config: Mapping[str, Any], comment: str = "") -> str:
    """The config under an opening comment. Plugins inside sections stay on one line."""
    heading = "".join(f"# {line}\n" for line in comment.splitlines())
    return "\n".join(([heading] if heading else []) + list(_sections(config)))


def toml_value(value: Any) -> str:
    """One value on one line."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_line(key, item) for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(str(x) if type(x) is int else toml_value(x) for x in value) + "]"
    return tomli_w.dumps({"v": value})[len("v = ") : -1]


def _line(key: str, value: Any) -> str:
    return tomli_w.dumps({key: 0}).removesuffix("0\n") + toml_value(value)


def _sections(config: Mapping[str, Any]) -> Iterator[str]:
    for name, value in config.items():
        many = isinstance(value, list)
        for table in value if many else [value]:
            table = {"plugin": table} if isinstance(table, str) else table
            header = f"[[{name}]]\n" if many else f"[{name}]\n"
            yield header + "".join(_line(key, item) + "\n" for key, item in table.items())
