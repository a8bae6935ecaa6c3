"""`golaykit examples`."""

from pathlib import Path

import click

from golaykit._cli.common import PATH, Outcome, command
from golaykit._cli.text import columns
from golaykit._config.examples import copy_examples, list_examples


@command
@click.argument("names", nargs=-1, metavar="[NAME]...")
@click.option("--out", type=PATH, metavar="DIR", help="Where to copy; by default here.")
def main(names: tuple[str, ...], out: Path | None) -> Outcome:
    """With NAME, it copies that example. With only --out, it copies all of them."""
    known = list_examples()
    if not names and out is None:
        hint = "Copy one with `golaykit examples NAME`, or all with `golaykit examples --out DIR`."
        listed = [{"name": name, "summary": summary} for name, summary in known.items()]
        return Outcome({"examples": listed}, f"{columns(known.items())}\n\n{hint}")
    files = copy_examples(names or list(known), out or Path())
    return Outcome({"files": files}, "\n".join(f"Wrote {file}" for file in files))
