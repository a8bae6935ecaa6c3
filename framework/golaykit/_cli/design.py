"""`golaykit design`."""

import math
import re
import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import attrs
import click

from golaykit._base.errors import GolaykitError, brief
from golaykit._cli.common import PATH, Outcome, command
from golaykit._cli.text import columns
from golaykit._codes.claim import in_words
from golaykit._config.save import toml_value
from golaykit._design.config_text import config_text
from golaykit._design.design import NEAREST_LISTED, design
from golaykit._design.result import Candidate, Design
from golaykit._design.shape_map import KINDS, shape_map
from golaykit._files.staging import atomic_file
from golaykit._host.registry import Registry, files_in, registry_or_default


@command
@click.option(
    "--size",
    type=click.IntRange(2),
    help="Sequences in a set; by default the fewest that have exactly this length.",
)
@click.option("--length", type=click.IntRange(1), help="Symbols in a sequence.")
@click.option("--array", metavar="12x8", help="In place of --length: the sides of an array.")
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
@click.option(
    "--free-phases",
    "bits",
    type=click.IntRange(3, 16),
    metavar="BITS",
    help="Without an exact match, take free phases for a phase shifter of so many bits.",
)
@click.option("--map", "as_map", is_flag=True, help="Show what reaches each shape up to --array.")
@click.option("--force", is_flag=True, help="Let --write replace a file.")
def main(
    size: int | None,
    length: int | None,
    array: str | None,
    bits: int | None,
    as_map: bool,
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
    sides = _sides(length, array)
    if as_map:
        return _map(sides, registry)
    wanted = _number_of_sets(sets, kind, size)
    size = size or (2 if bits else None)
    if bits and q:
        raise GolaykitError("sets the alphabet itself, so leave out --q", key="--free-phases")
    try:
        found = design(size, sides, 2**bits if bits else q, wanted, top=top, registry=registry)
    except GolaykitError as error:
        if error.key in ("size", "length", "q", "sets"):
            error.key = "--array" if array and error.key == "length" else f"--{error.key}"
        raise
    lines = [_verdict(found, size, sides, q, wanted), *_tables(found, size, sides)]
    lines += [f"warning: {warning}" for warning in found.warnings]
    usable = bool(found.candidates) and size in (None, found.candidates[0].size)
    best = found.candidates[0] if usable else None
    if bits and found.status != "exact":
        best = found.approximate
    if write and best:
        lines += ["", _save(best, write, force, files_in(registry))]
    elif write:
        what = f"size {size}" if size and not bits else _shape(sides)
        lines += ["", f"{write} was not written, because nothing of {what} was found."]
    data = attrs.asdict(found) | {"written": write if best else None}
    return Outcome(data, "\n".join(lines), best is not None)


def _sides(length: int | None, array: str | None) -> tuple[int, ...]:
    if (length is None) == (array is None):
        raise click.UsageError("Give either --length or --array.")
    if length is not None:
        return (length,)
    words = re.split("[xX,\u00d7]", array or "")
    if not all(re.fullmatch(r"\s*[1-9][0-9]{0,17}\s*", word) for word in words):
        raise GolaykitError(f"must be sides such as 12x8, not {brief(array)}", key="--array")
    return tuple(map(int, words))


def _shape(sides: Sequence[int]) -> str:
    return f"array {in_words(sides)}" if len(sides) > 1 else f"length {sides[0]:,}"


def _map(sides: tuple[int, ...], registry: Registry) -> Outcome:
    if len(sides) != 2:
        raise GolaykitError("needs --array with two sides, such as 32x32", key="--map")
    found = shape_map(sides[0], sides[1], registry)
    counts = {k: sum(k in letters for row in found for letters in row) for k in KINDS}
    numbers = [f"{number:3}" for number in range(1, sides[1] + 1)]
    heads = [" ".join(number[place] for number in numbers) for place in range(3)]
    lines = [f"     {head}".rstrip() for head in heads if head.strip()]
    lines += [
        f"{number:3}  {' '.join(letters[:1] or '.' for letters in row)}"
        for number, row in enumerate(found, 1)
    ]
    lines += [
        "",
        f"Each shape shows the first that reaches it. Of all {math.prod(sides):,} shapes:",
    ]
    lines.append(columns([(k, words, f"{counts[k]:,}") for k, words in KINDS.items()]))
    return Outcome({"kinds": KINDS, "counts": counts, "map": found}, "\n".join(lines))


def _number_of_sets(sets: int | None, kind: str | None, size: int | None) -> int | Literal["all"]:
    if sets is None:
        return "all" if kind == "ccc" else 1
    if kind is not None and sets != (1 if kind == "css" else size):
        meaning = "one set" if kind == "css" else "as many sets as --size"
        raise GolaykitError(f"is {sets}, but --kind {kind} means {meaning}", key="--sets")
    return sets


def _verdict(
    found: Design, size: int | None, sides: Sequence[int], q: int | None, sets: int | str
) -> str:
    asked = [f"size {size}" if size else "", _shape(sides), f"q = {q}" if q else ""]
    if sets not in (1, "all"):
        asked.insert(0, f"{sets} sets")
    words = ", ".join(filter(None, asked)).capitalize()
    if found.reason:
        return f"{words}: {found.status}: {found.reason}."
    smallest = "" if size else f"; the smallest size found is {found.candidates[0].size}"
    return f"{words}: exact match{smallest}."


def _tables(found: Design, size: int | None, sides: tuple[int, ...]) -> list[str]:
    others = "shapes" if len(sides) > 1 else "lengths"
    if found.status == "exact":
        return ["", _table(found.candidates)]
    groups: dict[str, list[Candidate]] = {}
    for candidate in found.candidates:
        is_as_asked = (candidate.array or (candidate.length,)) == sides
        if candidate.size == size:
            heading = "With another alphabet:" if is_as_asked else f"The nearest {others}:"
        elif is_as_asked:
            heading = f"The smallest larger size found for {_shape(sides)}:"
        else:
            heading = f"The nearest {others} of a larger size:"
        groups.setdefault(heading, []).append(candidate)
    if pair := found.z_pair:
        heading = f"A Z-complementary pair, which cancels in the zone |shift| <= {pair.zone:,}:"
        groups[heading] = [pair]
    lines = [line for heading, group in groups.items() for line in ("", heading, _table(group))]
    if pair:
        lines.append(f"In a config: construction = {toml_value(pair.config['construction'])}")
    if near := found.approximate:
        heading = f"Not exact, with side lobes up to {near.sidelobe_db:g} dB (--free-phases):"
        lines += ["", heading, _table([near])]
    return lines


def _table(candidates: Sequence[Candidate]) -> str:
    rows = [
        (each.size, in_words(each.array or [each.length]), each.q, each.construction)
        for each in candidates
    ]
    return columns(
        [("size", "array" if candidates[0].array else "length", "q", "construction"), *rows]
    )


def _save(candidate: Candidate, path: Path, force: bool, plugin_files: Sequence[Path]) -> str:
    content = config_text(candidate, {"plugin": "npy", "path": f"{path.stem}.npy"}).encode()
    if path.is_file() and not force and path.read_bytes() not in (content, b""):
        raise GolaykitError(f"{path} exists; add --force to replace it", key="--write")
    with atomic_file(path) as stream:
        stream.write(content)
    here = Path.cwd()
    files = [file.relative_to(here) if file.is_relative_to(here) else file for file in plugin_files]
    flags = [word for file in files for word in ("--plugin", str(file))]
    which = (
        "the first"
        if candidate.exact
        else f"the first, of {_shape(candidate.array or [candidate.length])},"
    )
    which = "the pair that is not exact" if candidate.sidelobe_db else which
    run = shlex.join(["golaykit", "run", str(path), *flags])
    return f"Saved {which} as {path}; build it with: {run}"
