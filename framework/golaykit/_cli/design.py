"""`golaykit design`."""

import shlex
from pathlib import Path

import attrs
import click

from golaykit._base.errors import GolaykitError
from golaykit._cli.common import PATH, Outcome, verb
from golaykit._cli.text import columns
from golaykit._config.save import toml_text
from golaykit._design.design import design
from golaykit._files.staging import atomic_file
from golaykit._host.registry import Registry, files_in


@verb
@click.option("--size", type=click.IntRange(2), required=True, help="Sequences in a set.")
@click.option("--length", type=click.IntRange(1), required=True, help="Symbols in a sequence.")
@click.option("--q", type=int, help="The alphabet: 2 for BPSK, 4 for QPSK; by default the least.")
@click.option(
    "--kind",
    type=click.Choice(["css", "ccc"]),
    default="css",
    show_default=True,
    help="One set, or as many mutually orthogonal sets as each has sequences.",
)
@click.option("--top", type=click.IntRange(1, 100), default=6, help="How many to list.")
@click.option("--write", type=PATH, metavar="CONFIG", help="Save the best as a config.")
@click.option("--force", is_flag=True, help="Let --write replace a file.")
def command(
    registry: Registry,
    size: int,
    length: int,
    q: int | None,
    kind: str,
    top: int,
    write: Path | None,
    force: bool,
) -> Outcome:
    """Exits with 1 if no set of that size can be built at any length."""
    found = design(size, length, q, kind, top, registry)
    asked = f"Size {size}, length {length:,}" + (f", q = {q}" if q else "")
    lines = [
        f"{asked}: {found.status}: {found.reason}." if found.reason else f"{asked}: exact match."
    ]
    if found.candidates:
        rows = [(c.size, c.length, c.q, c.construction) for c in found.candidates]
        lines += ["", columns([("size", "length", "q", "construction"), *rows])]
    usable = bool(found.candidates) and found.candidates[0].size == size
    if write and not usable:
        lines += ["", f"{write} was not written, for none of these has size {size}."]
    if write and usable:
        best = found.candidates[0]
        config = best.config | {"sink": [{"plugin": "npy", "path": f"{write.stem}.npy"}]}
        comment = f"Size {size}, length {best.length}, q = {best.q}: {best.construction}."
        content = toml_text(config, comment).encode()
        if write.is_file() and not force and write.read_bytes() not in (content, b""):
            raise GolaykitError(f"{write} exists; add --force to replace it", key="--write")
        with atomic_file(write) as stream:
            stream.write(content)
        flags = [word for file in files_in(registry) for word in ("--plugin", str(file))]
        run = shlex.join(["golaykit", "run", str(write), *flags])
        lines += ["", f"Saved the first as {write}; build it with: {run}"]
    lines += [f"warning: {warning}" for warning in found.warnings]
    return Outcome(
        attrs.asdict(found) | {"written": write if usable else None}, "\n".join(lines), usable
    )
