"""`golaykit new-plugin`."""

from pathlib import Path

import click

from golaykit._authoring.scaffold import example_command, new_plugin
from golaykit._cli.common import PATH, Outcome, command
from golaykit._host.kinds import LISTED_KINDS


@command
@click.argument("folder", type=PATH, metavar="NAME")
@click.option("--kind", type=click.Choice(LISTED_KINDS), required=True, help="What it provides.")
def main(folder: Path, kind: str) -> Outcome:
    """Writes the folder NAME."""
    files = new_plugin(folder, kind)
    steps = (
        f"cd {folder}",
        'pip install -e ".[test]"',
        f"golaykit {example_command(folder.name, kind)}",
        f"golaykit check-plugin {folder.name}",
    )
    lines = [*(f"Wrote {file}" for file in files), "", "Next:", *(f"  {step}" for step in steps)]
    return Outcome({"files": files}, "\n".join(lines))
