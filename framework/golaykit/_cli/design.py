"""`golaykit design`."""

import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import attrs
import click

from golaykit._base.errors import GolaykitError
from golaykit._cli.common import PATH, Outcome, command
from golaykit._cli.text import columns
from golaykit._config.save import toml_value
from golaykit._design.config_text import config_text
from golaykit._design.design import NEAREST_LISTED, design
from golaykit._design.result import Candidate, Design
from golaykit._files.staging import atomic_file
from golaykit._host.registry import files_in, registry_or_default


@command
@click.option(
    "--size",
    type=click.IntRange(2),
    help="Sequences in a set; by default the fewest that have exactly this length.",
)
@click.option("--length", type=click.IntRange(1), required=True, help="Symbols in a sequence.")
@click.option("--q", type=int, help="The alphabet: 2 for BPSK, 4 for QPSK; by default the least.")
@click.option(
    "--sets",
    type=click.IntRange(1),
    help="Mutually orthogonal sets, such as one for each transmitter; by default 1.",
)
@click.option(
    "--kind",
    type=click.Choice(["css", "ccc"]),
    help="css is one set; ccc is as many mutually orthogonal sets as each has sequences.",
)
@click.option(
    "--top", type=click.IntRange(1, 100), default=NEAREST_LISTED, help="How many lengths to list."
)
@click.option("--write", type=PATH, metavar="CONFIG", help="Save the best as a config.")
@click.option("--force", is_flag=True, help="Let --write replace a file.")
def main(
    size: int | None,
    length: int,
    q: int | None,
    sets: int | None,
    kind: str | None,
    top: int,
    write: Path | None,
    force: bool,
) -> Outcome:
    """Exits with 1 if no set of that size can be built at any length.

    With --sets N --size N --length 1 it asks for a Butson-Hadamard matrix of order N.
    """
    registry = registry_or_default(None)
    wanted = _number_of_sets(sets, kind, size)
    try:
        found = design(size, length, q, wanted, top=top, registry=registry)
    except GolaykitError as error:
        if error.key in ("size", "length", "q", "sets"):
            error.key = f"--{error.key}"
        raise
    lines = [_verdict(found, size, length, q, wanted), *_tables(found, size, length)]
    lines += [f"warning: {warning}" for warning in found.warnings]
    usable = bool(found.candidates) and size in (None, found.candidates[0].size)
    if write and usable:
        lines += ["", _save(found.candidates[0], write, force, files_in(registry))]
    elif write:
        what = f"size {size}" if size else f"length {length:,}"
        lines += ["", f"{write} was not written, because nothing of {what} was found."]
    data = attrs.asdict(found) | {"written": write if usable else None}
    return Outcome(data, "\n".join(lines), usable)


def _number_of_sets(sets: int | None, kind: str | None, size: int | None) -> int | Literal["all"]:
    if sets is None:
        return "all" if kind == "ccc" else 1
    if kind is not None and sets != (1 if kind == "css" else size):
        meaning = "one set" if kind == "css" else "as many sets as --size"
        raise GolaykitError(f"is {sets}, but --kind {kind} means {meaning}", key="--sets")
    return sets


def _verdict(found: Design, size: int | None, length: int, q: int | None, sets: int | str) -> str:
    asked = [f"size {size}" if size else "", f"length {length:,}", f"q = {q}" if q else ""]
    if sets not in (1, "all"):
        asked.insert(0, f"{sets} sets")
    words = ", ".join(filter(None, asked)).capitalize()
    if found.reason:
        return f"{words}: {found.status}: {found.reason}."
    smallest = "" if size else f"; the smallest size found is {found.candidates[0].size}"
    return f"{words}: exact match{smallest}."


def _tables(found: Design, size: int | None, length: int) -> list[str]:
    if found.status == "exact":
        return ["", _table(found.candidates)]
    groups: dict[str, list[Candidate]] = {}
    for candidate in found.candidates:
        if candidate.size == size:
            heading = "The nearest lengths:"
        elif candidate.length == length:
            heading = f"The smallest larger size found for length {length:,}:"
        else:
            heading = "The nearest lengths of a larger size:"
        groups.setdefault(heading, []).append(candidate)
    if pair := found.z_pair:
        heading = f"A Z-complementary pair, which cancels in the zone |shift| <= {pair.zone:,}:"
        groups[heading] = [pair]
    lines = [line for heading, group in groups.items() for line in ("", heading, _table(group))]
    if pair:
        lines.append(f"In a config: construction = {toml_value(pair.config['construction'])}")
    return lines


def _table(candidates: Sequence[Candidate]) -> str:
    rows = [(each.size, each.length, each.q, each.construction) for each in candidates]
    return columns([("size", "length", "q", "construction"), *rows])


def _save(candidate: Candidate, path: Path, force: bool, plugin_files: Sequence[Path]) -> str:
    content = config_text(candidate, {"plugin": "npy", "path": f"{path.stem}.npy"}).encode()
    if path.is_file() and not force and path.read_bytes() not in (content, b""):
        raise GolaykitError(f"{path} exists; add --force to replace it", key="--write")
    with atomic_file(path) as stream:
        stream.write(content)
    here = Path.cwd()
    files = [file.relative_to(here) if file.is_relative_to(here) else file for file in plugin_files]
    flags = [word for file in files for word in ("--plugin", str(file))]
    which = "the first" if candidate.exact else f"the first, of length {candidate.length:,},"
    run = shlex.join(["golaykit", "run", str(path), *flags])
    return f"Saved {which} as {path}; build it with: {run}"
