"""The group of commands. Each is a plugin, and is imported only when it runs."""

from __future__ import annotations

import copy
import inspect
import sys
from contextlib import redirect_stdout
from typing import Any

import click

from golaykit._base.errors import GolaykitError, suggest
from golaykit._base.version import __version__
from golaykit._cli.output import fail, guarding_output, reporting_errors
from golaykit._host.plugin import BUILT_IN, Plugin, crash_of, summary_of_command
from golaykit._host.registry import Registry, as_default, plugins_in

# What ends a command on purpose, or has a message of its own.
_NO_CRASHES = (
    GolaykitError,
    OSError,
    MemoryError,
    click.ClickException,
    click.Abort,
    click.exceptions.Exit,
)


def _shared_options() -> list[click.Parameter]:
    """Every command takes these. The group acts on them, so their values go to no command."""
    plugin = click.Option(
        ["--plugin"],
        multiple=True,
        metavar="FILE.py",
        expose_value=False,
        help="Load plugins from a Python file.",
    )
    debug = click.Option(
        ["--debug"], is_flag=True, expose_value=False, help="Show the traceback of an error."
    )
    return [plugin, debug]


class _Invocation:
    """One use of the command line.

    A plugin file may hold the command itself, so the shared flags are read before click parses.
    """

    def __init__(self, args: list[str]) -> None:
        words = args[: args.index("--")] if "--" in args else list(args)
        self.as_json, self.debug = "--json" in words, "--debug" in words
        self.command: Plugin | None = None
        self._files = [
            word if before == "--plugin" else word.removeprefix("--plugin=")
            for before, word in zip(["", *words], words, strict=False)
            if before == "--plugin" or word.startswith("--plugin=")
        ]
        self._registry: Registry | None = None

    @property
    def registry(self) -> Registry:
        if self._registry is None:
            # Whatever a plugin prints must not get into the result.
            with reporting_errors(self.as_json, self.debug), redirect_stdout(sys.stderr):
                self._registry = Registry()
                for file in self._files:
                    self._registry.add_file(file)
        return self._registry


def _invocation(ctx: click.Context) -> _Invocation:
    # Tools that document a command line make a context without parsing anything.
    return ctx.meta.setdefault(__name__, _Invocation([]))


class _Commands(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta[__name__] = call = _Invocation(args)
        with guarding_output(call.as_json):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        from golaykit._cli.attended import attended

        call = _invocation(ctx)
        with reporting_errors(call.as_json, call.debug), attended(), as_default(call.registry):
            try:
                return super().invoke(ctx)
            except (Exception, KeyboardInterrupt) as error:
                plugin = call.command
                if plugin is None or plugin.provider == BUILT_IN or isinstance(error, _NO_CRASHES):
                    raise
                if isinstance(error, KeyboardInterrupt):
                    fail(f"interrupted while {plugin.label} was running", 130, call.as_json)
                raise crash_of(plugin, error) from error

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_commands(ctx))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        try:
            plugin = _invocation(ctx).command = _named(ctx, cmd_name)
            with redirect_stdout(sys.stderr):
                command: click.Command = copy.copy(plugin.cls)
        except (GolaykitError, click.UsageError):
            if ctx.resilient_parsing:  # The shell is completing a word.
                return None
            raise
        command.name = cmd_name
        if summary := plugin.declared_summary:
            command.help = f"{summary}\n\n{inspect.cleandoc(command.help or '')}"
        own = {flag for parameter in command.params for flag in parameter.opts}
        command.params = command.params + [o for o in _shared_options() if o.opts[0] not in own]
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"), redirect_stdout(sys.stderr):
            rows = [(name, summary_of_command(plugin)) for name, plugin in _commands(ctx).items()]
            formatter.write_dl(rows)


def _commands(ctx: click.Context) -> dict[str, Plugin]:
    """Ours first, each group in the order in which it was registered."""
    found = plugins_in(_invocation(ctx).registry).by_name("command")
    return dict(sorted(found.items(), key=lambda item: item[1].provider != BUILT_IN))


def _named(ctx: click.Context, name: str) -> Plugin:
    known, commands = plugins_in(_invocation(ctx).registry), _commands(ctx)
    if name in commands:
        return commands[name]
    if any(name in (plugin.name, plugin.full_name) for plugin in commands.values()):
        return known.find(name, "command")
    reasons = "".join(f" [{broken}]" for broken in known.broken)
    ctx.fail(f"there is no command {name!r}; {suggest(name, commands)}{reasons}")


@click.group(
    "golaykit",
    cls=_Commands,
    params=_shared_options(),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="golaykit %(version)s")
def cli() -> None:
    """Complementary sequence sets, complete complementary codes and low-PMEPR OFDM codebooks.

    Exit status: 0 if done, 1 if the property that you asked about is false, 2 for bad input or
    output that cannot be written.
    """
