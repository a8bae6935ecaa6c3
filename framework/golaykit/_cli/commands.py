"""The core's own commands. They are registered through the hook, like all others."""

from golaykit._host.hooks import hookimpl

_SUMMARIES = {
    "run": "Build a config's code, prove it, and write its files.",
    "design": "Find what can be built at or near a size and length.",
    "examples": "List the example configs, or copy them.",
    "plugins": "List the plugins, or show the options of one.",
    "new-plugin": "Write a new plugin package with an example and tests.",
    "check-plugin": "Run the conformance checks on plugins.",
}
# These keep their names against an outside command. Never add to them.
_RESERVED_NAMES = "run design examples plugins new-plugin check-plugin"


@hookimpl
def golaykit_commands() -> dict[str, tuple[str, str]]:
    return {
        name: (f"golaykit._cli.{name.replace('-', '_')}:main", summary)
        for name, summary in _SUMMARIES.items()
    }
