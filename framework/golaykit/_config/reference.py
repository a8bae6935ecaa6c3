"""Help, the reference page and the JSON Schema, all from the attrs fields."""

from __future__ import annotations

import enum
import inspect
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

import attrs

from golaykit._codes.waveform import Waveform
from golaykit._config import sections
from golaykit._config.load import added_sections
from golaykit._config.save import toml_text, toml_value
from golaykit._host.configured import SinkKeys
from golaykit._host.kinds import KINDS, LISTED_KINDS, serving_as
from golaykit._host.plugin import Plugin, summary_of_command
from golaykit._host.registry import Registry, plugins_in
from golaykit._host.resolve import to_toml
from golaykit._options.declare import (
    Option,
    describe_type,
    examples_of,
    is_toml,
    member_in_toml,
    options_of,
    shape_of,
    summary_of,
)

_SECTIONS = {
    "`[code]`": sections.CodeSection,
    "`[[link]]`": sections.LinkSection,
    "`[golay]`": sections.GolaySection,
    "`[zcz]`": sections.ZczSection,
    "`[waveform]`": Waveform,
    "`[[sink]]`": SinkKeys,
}
# An optional key that so many plugins have, word for word, stands once in the reference.
_PLUGINS_THAT_SHARE = 10
_PLACEHOLDERS = {"integer": 2, "number": 1.0, "boolean": False, "list": [], "tuple": []}


def in_order(plugins: Iterable[Plugin]) -> list[Plugin]:
    """By kind, then by name."""
    return sorted(plugins, key=lambda p: (LISTED_KINDS.index(p.kind), p.name, p.provider))


def brief_entry(plugin: Plugin) -> dict[str, Any]:
    """Name, kind, provider, version and summary."""
    about = {key: getattr(plugin, key) for key in ("name", "kind", "provider", "version")}
    is_command = plugin.kind == "command"
    return about | {"summary": summary_of_command(plugin) if is_command else summary_of(plugin.cls)}


def full_entry(plugin: Plugin) -> dict[str, Any]:
    """`brief_entry`, with the whole description, the options and a snippet of TOML."""
    if plugin.kind == "command":
        description = f"{summary_of_command(plugin)} See `golaykit {plugin.name} --help`."
        return brief_entry(plugin) | {"description": description, "options": [], "toml": ""}
    return brief_entry(plugin) | {
        "description": inspect.cleandoc(plugin.cls.__doc__ or ""),
        "options": [_describe(option) for option in _all_options(plugin).values()],
        "toml": _snippet(plugin),
    }


def example_path(cls: type) -> str:
    """A path for a sink, with the `suffix` that its class names."""
    suffix = getattr(cls, "suffix", None)
    return "code" + (suffix if isinstance(suffix, str) else ".out")


def markdown(registry: Registry) -> str:
    """The reference page."""
    parts = [
        "# Reference: config keys and plugins\n\n"
        "`golaykit plugins --markdown` writes this page from the code.\n\n## Config keys\n"
    ]
    plugins = plugins_in(registry).load_classes().plugins
    added = {f"`[{name}]`": plugin.cls for name, plugin in added_sections(registry).items()}
    parts += ["### The top level\n", _table([*map(_row, _top_level(registry).values())])]
    for title, cls in (_SECTIONS | added).items():
        parts += [
            f"### {title}\n\n{summary_of(cls)}\n",
            _table([*map(_row, options_of(cls).values())]),
        ]
    optional = (o for plugin in plugins for o in options_of(plugin.cls).values() if not o.required)
    shared = [row for row, n in Counter(map(_row, optional)).items() if n >= _PLUGINS_THAT_SHARE]
    if shared:
        parts += ["### Keys that many plugins share\n", _table(shared)]
    kind = None
    for plugin in in_order(plugins):
        if plugin.kind != kind:
            kind = plugin.kind
            parts.append(f"## {kind.capitalize()} plugins\n")
        description = _escaped(full_entry(plugin)["description"])
        rows = {name: _row(option) for name, option in options_of(plugin.cls).items()}
        also = ", ".join(f"`{name}`" for name, row in rows.items() if row in shared)
        parts += [
            f"### `{plugin.name}`\n\n{description}\n",
            _table([row for row in rows.values() if row not in shared]),
            also and f"[Shared keys](#keys-that-many-plugins-share): {also}.\n",
        ]
    return "\n".join(part for part in parts if part)


def schema(registry: Registry) -> dict[str, Any]:
    """A JSON Schema of configs, for editors."""
    known = in_order(plugins_in(registry).load_classes().plugins)
    definitions = {}
    for kind in KINDS:
        usable = [p for p in known if p.kind in serving_as(kind)]
        names = [name for plugin in usable for name in (plugin.name, plugin.full_name)]
        cases = []
        for plugin in usable:
            own = _object(_all_options(plugin), summary_of(plugin.cls))
            own["properties"]["plugin"] = True
            chosen = {"plugin": {"enum": [plugin.name, plugin.full_name]}}
            cases.append({"if": {"properties": chosen, "required": ["plugin"]}, "then": own})
        name = {"enum": sorted(set(names))} if names else False
        table = {"type": "object", "required": ["plugin"], "properties": {"plugin": name}}
        complete = [p for p in usable if not any(o.required for o in _all_options(p).values())]
        bare = {
            "type": "string",
            "pattern": f"(^|:)({'|'.join(_literal(p.name) for p in complete)})$",
        }
        definitions[kind] = {"anyOf": [bare, table | ({"allOf": cases} if cases else {})]}
    top = _object(_top_level(registry), summary_of(sections.Sections))
    return {"$schema": "http://json-schema.org/draft-07/schema#", **top, "definitions": definitions}


def _top_level(registry: Registry) -> dict[str, Option]:
    """The core's keys, and the sections that plugins add."""
    options = dict(options_of(sections.Sections))
    for name, plugin in added_sections(registry).items():
        about = {"type": plugin.cls, "help": summary_of(plugin.cls)}
        options[name] = options["waveform"]._replace(name=name, attribute=name, **about)
    return options


def _literal(text: str) -> str:
    """Text in a pattern. `re.escape` also escapes `-`, which JavaScript's patterns refuse."""
    return re.sub(r"[\\^$.*+?()\[\]{}|/]", r"\\\g<0>", text)


def _all_options(plugin: Plugin) -> dict[str, Option]:
    return (options_of(SinkKeys) if plugin.kind == "sink" else {}) | options_of(plugin.cls)


def _default(option: Option) -> Any:
    """The default as a TOML value, or None if it has none that can be written."""
    default = option.default
    if isinstance(default, enum.Enum) and not option.required:
        return member_in_toml(default)
    return to_toml(default) if is_toml(default) and not isinstance(default, dict) else None


def _describe(option: Option) -> dict[str, Any]:
    kind = describe_type(option.type)
    if option.minimum is not None:
        upper = " or more" if option.maximum is None else f" to {option.maximum:,.0f}"
        kind += f", {option.minimum:,g}{upper}"
    about = {"name": option.name, "type": kind, "required": option.required}
    return about | {"default": _default(option), "help": option.help}


def default_text(described: dict[str, Any]) -> str:
    """`required`, `optional`, or the default in TOML."""
    if described["default"] is None:
        return "required" if described["required"] else "optional"
    return toml_value(described["default"])


def _snippet(plugin: Plugin) -> str:
    table: dict[str, Any] = {"plugin": plugin.name}
    if plugin.kind == "sink":
        table["path"] = example_path(plugin.cls)
    for option in options_of(plugin.cls).values():
        if option.required and option.example is attrs.NOTHING:
            table[option.name] = _PLACEHOLDERS.get(shape_of(option.type)[0], "...")
    table |= to_toml(examples_of(plugin.cls))
    if plugin.kind == "sink":
        return toml_text({"sink": [table]})
    if plugin.kind == "score":
        return toml_text({"sweep": {"scores": [table if len(table) > 1 else plugin.name]}})
    if plugin.kind == "reader":
        return ""  # The content of a file chooses its reader.
    return toml_text({"matrix" if plugin.kind == "sequence" else plugin.kind: table})


def _escaped(text: str) -> str:
    pieces = text.split("`")
    pieces[::2] = [piece.replace("*", r"\*").replace("|", r"\|") for piece in pieces[::2]]
    return "`".join(pieces)


def _row(option: Option) -> str:
    o = _describe(option)
    return f"| `{o['name']}` | {o['type']} | {default_text(o)} | {_escaped(o['help'])} |\n"


def _table(rows: list[str]) -> str:
    return (
        "".join(["| Key | Type | Default | Meaning |\n|---|---|---|---|\n", *rows]) if rows else ""
    )


def _object(
    options: dict[str, Option], summary: str, within: tuple[type, ...] = ()
) -> dict[str, Any]:
    properties = {}
    for name, option in options.items():
        described = _type(option.type, within)
        bounds = {"minimum": option.minimum, "maximum": option.maximum}
        for choice in described.get("anyOf", [described]):
            if choice.get("type") in ("integer", "number"):
                choice |= {k: v for k, v in bounds.items() if v is not None}
        facts = {"default": _default(option), "description": option.help or None}
        properties[name] = described | {k: v for k, v in facts.items() if v is not None}
    return {
        "type": "object",
        "description": summary,
        "properties": properties,
        "required": [name for name, option in options.items() if option.required],
        "additionalProperties": False,
    }


def _type(annotation: Any, within: tuple[type, ...]) -> dict[str, Any]:
    shape, arguments = shape_of(annotation)
    if shape == "union":
        return {"anyOf": [_type(argument, within) for argument in arguments]}
    if shape == "enum":
        return {"enum": [member_in_toml(member) for member in arguments[0]]}
    if shape == "fixed":
        count = {"minItems": len(arguments), "maxItems": len(arguments)}
        return {"type": "array", "items": [_type(item, within) for item in arguments], **count}
    if shape == "choice":
        return {"enum": list(arguments)}
    if shape in ("list", "tuple"):
        return {"type": "array", "items": _type(arguments[0], within)}
    if shape == "source":
        return {"allOf": [{"$ref": f"#/definitions/{arguments[0]}"}]}
    if shape == "section":
        (cls,) = arguments
        # A class that contains itself is described once.
        return {} if cls in within else _object(options_of(cls), summary_of(cls), (*within, cls))
    return (
        {} if shape == "any" else {"type": {"path": "string", "table": "object"}.get(shape, shape)}
    )
