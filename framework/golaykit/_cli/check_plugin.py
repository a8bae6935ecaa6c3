"""`golaykit check-plugin`."""

from typing import Any

import click

from golaykit._base.errors import GolaykitError, PluginError
from golaykit._base.progress import track
from golaykit._cli.common import Outcome, command
from golaykit._cli.text import named_options
from golaykit._host.kinds import KINDS, LISTED_KINDS
from golaykit._host.plugin import Broken, Plugin
from golaykit._host.registry import Registry, files_in, plugins_in, registry_or_default
from golaykit._options.declare import options_of
from golaykit.testing import checks


@command
@click.argument("words", nargs=-1, metavar="[WHAT [KEY=VALUE]...]...")
def main(words: tuple[str, ...]) -> Outcome:
    """WHAT is a plugin, a provider or a .py file. Without it, the files of --plugin are checked,
    or else every plugin. KEY=VALUE replaces the example of an option. The exit status is 1 if a
    check fails.
    """
    registry = registry_or_default(None)
    wanted = named_options(words) or [(str(file), {}) for file in files_in(registry)] or [("", {})]
    subjects = [
        (found, options)
        for what, options in wanted
        for found in _taking(options, _find(registry, what))
    ]
    rows: list[dict[str, Any]] = []
    with track("Checking", len(subjects)) as advance:
        for subject, options in subjects:
            rows += _check(subject, options, registry)
            advance(1)
    lines = [
        f"{'ok' if row['ok'] else 'FAILED':8}{row['plugin']}: {row['check']}"
        + (f"\n{'':10}{row['message']}" if row["message"] else "")
        for row in rows
    ]
    failed = sum(not row["ok"] for row in rows)
    lines.append(f"\nChecks: {len(rows) - failed} ok, {failed} failed")
    return Outcome({"ok": not failed, "checks": rows}, "\n".join(lines), not failed)


def _find(registry: Registry, what: str) -> list[Plugin | Broken]:
    if what.endswith(".py"):
        own = plugins_in(Registry(installed=False).add_file(what)).load_classes()
        registry.add_file(what)
        return [*own.of_kind(*LISTED_KINDS), *own.broken]
    known = plugins_in(registry).load_classes()
    everything: list[Plugin | Broken] = [*known.of_kind(*LISTED_KINDS), *known.broken]
    chosen = [item for item in everything if what in ("", item.provider, item.name)]
    return chosen or [*known.matching(what)]


def _taking(options: dict[str, Any], found: list[Plugin | Broken]) -> list[Plugin | Broken]:
    """Plugins of several kinds may share a name. The options show which of them are meant."""

    def takes_them(plugin: Plugin) -> bool:
        if plugin.kind == "command":
            return not options
        return set(options) <= {*options_of(plugin.cls), *KINDS[plugin.kind].core_keys}

    return [item for item in found if isinstance(item, Broken) or takes_them(item)] or found


def _check(
    subject: Plugin | Broken, options: dict[str, Any], registry: Registry
) -> list[dict[str, Any]]:
    if isinstance(subject, Broken):
        return [{"plugin": subject.name, "check": "loads", "ok": False, "message": subject.reason}]
    try:
        plugin = subject.cls
    except PluginError as error:
        return _check(Broken.by(error.__cause__ or error, subject.name, ""), options, registry)
    rows = []
    for check in checks(plugin, options, registry=registry):
        try:
            check()
            message = ""
        except (AssertionError, GolaykitError) as error:
            message = str(error)
        name = f"{subject.kind} {subject.name}"
        rows.append({"plugin": name, "check": check.name, "ok": not message, "message": message})
    return rows
