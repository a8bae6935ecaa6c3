"""`golaykit plugins`."""

import json
from typing import Any

import attrs
import click

from golaykit._authoring.listing import config_schema, list_plugins
from golaykit._cli.common import Outcome, command
from golaykit._cli.text import columns
from golaykit._config import reference
from golaykit._host.kinds import LISTED_KINDS
from golaykit._host.registry import plugins_in, registry_or_default


@command
@click.argument("name", required=False)
@click.option("--schema", is_flag=True, help="Print a JSON Schema of configs, for editors.")
@click.option("--markdown", is_flag=True, help="Print the reference of every key and plugin.")
def main(name: str | None, schema: bool, markdown: bool) -> Outcome:
    """NAME may be PROVIDER:NAME. Broken plugins are listed with the reason."""
    registry = registry_or_default(None)
    known = plugins_in(registry).load_classes()
    if schema:
        document = config_schema(registry=registry)
        return Outcome(document, json.dumps(document, indent=1))
    if markdown:
        page = reference.markdown(registry)
        return Outcome({"markdown": page}, page)
    if name is not None:
        entries = [attrs.asdict(found) for found in list_plugins(name, registry=registry)]
        return Outcome({"plugins": entries}, "\n".join(map(_page, entries)))
    entries = [
        reference.brief_entry(plugin) for plugin in reference.in_order(known.of_kind(*LISTED_KINDS))
    ]
    broken = [{"name": b.name, "provider": b.provider, "reason": b.reason} for b in known.broken]
    keys = ("name", "kind", "provider", "summary")
    rows = [[entry[key] for key in keys] for entry in entries]
    rows += [[b["name"], "broken", b["provider"], b["reason"]] for b in broken]
    return Outcome({"plugins": entries, "broken": broken}, columns([keys, *rows]))


def _page(entry: dict[str, Any]) -> str:
    heading = (
        f"{entry['name']}: a {entry['kind']} plugin from {entry['provider']} {entry['version']}"
    )
    rows = [
        (o["name"], reference.default_text(o), f"{o['help']} ({o['type']})".strip())
        for o in entry["options"]
    ]
    options = columns([("option", "default", "meaning"), *rows]) if rows else "It has no options."
    options = "" if entry["kind"] == "command" else options
    return "\n\n".join(filter(None, [heading, entry["description"], options, entry["toml"]]))
