"""The entry point. A verb's module is imported only when that verb runs."""

from __future__ import annotations

import atexit
import gc
import importlib
import inspect
import sys
from typing import Any

import click

from golaykit._base.version import __version__
from golaykit._cli.output import guarding_output

_VERBS = {
    "run": "Build a config's code, prove it, and write its files.",
    "design": "Find what can be built at or near a size and length.",
    "verify": "Say what the sequences in a file are, or where they fail.",
    "measure": "Get impulse responses from recordings of the files that a run wrote.",
    "examples": "List the example configs, or copy them.",
    "sequence": "Print a two-level sequence, its trace form and linear complexity.",
    "anf": "Print the formula of a member.",
    "count": "Count a family of sequences exactly, with its rate and distance.",
    "classify": "Sort matrices into equivalence classes, or find new classes.",
    "reproduce": "Recompute the paper's examples, corollaries and table.",
    "encode": "Turn a file into low-PMEPR OFDM samples.",
    "decode": "Recover a file from OFDM samples.",
    "simulate": "Measure a codebook's error rates and PMEPR.",
    "sweep": "Score a grid of configs or a sample of words, and keep the best.",
    "plugins": "List the plugins, or show the options of one.",
    "new-plugin": "Write a new plugin package with an example and tests.",
    "check-plugin": "Run the conformance checks on plugins.",
}


class _Verbs(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta["as_json"] = "--json" in args
        with guarding_output(ctx.meta["as_json"]):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with guarding_output(ctx.meta["as_json"]):
            return super().invoke(ctx)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_VERBS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _VERBS:
            if ctx.resilient_parsing:  # The shell is completing a word.
                return None
            from golaykit._base.errors import suggest

            ctx.fail(f"there is no command {cmd_name!r}; {suggest(cmd_name, _VERBS)}")
        command = importlib.import_module(f"golaykit._cli.{cmd_name.replace('-', '_')}").command
        command.name = cmd_name
        command.help = f"{_VERBS[cmd_name]}\n\n{inspect.getdoc(command.callback) or ''}"
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_VERBS.items()))


@click.group(
    "golaykit",
    cls=_Verbs,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="golaykit %(version)s")
def cli() -> None:
    """Complementary sequence sets, complete complementary codes and low-PMEPR OFDM codebooks.

    Exit status: 0 if done, 1 if the property that you asked about is false, 2 for bad input or
    output that cannot be written.
    """


def main() -> None:
    """Run the command line."""
    # Start-up makes many objects and no garbage, and at exit there is no point in looking for any.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    try:
        cli(prog_name="golaykit")
    except Exception:
        import traceback

        # Python's own status for this is 1, which would read as "not complementary".
        traceback.print_exc()
        sys.exit(70)
