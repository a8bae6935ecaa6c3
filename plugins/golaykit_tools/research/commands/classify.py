"""`golaykit classify`."""

import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import attrs
import click

from golaykit import GolaykitError
from golaykit.toolkit import (
    PATH,
    Outcome,
    atomic_file,
    columns,
    command,
    facts,
    located_at,
    make_plugin,
    named_options,
)
from golaykit_tools.research.classify import MatrixClass, classify
from golaykit_tools.research.commands.numbers import every_digit, large
from golaykit_tools.research.explore import exploration_of, text_path
from golaykit_tools.research.sources import Named, file_matrices
from golaykit_tools.research.switching import can_switch, why_stuck

_WITNESS = "B[a, b] = A[rows[a], columns[b]] + row_phases[a] + column_phases[b] modulo q"
_MAX_LISTED = 100


@command
@click.argument("words", nargs=-1, required=True, metavar="SOURCE...")
@click.option("--explore", is_flag=True, help="Find new classes by switching, and save them.")
@click.option(
    "--classes",
    type=click.IntRange(min=1),
    metavar="N",
    help="With --explore: stop after N classes; by default 100.",
)
@click.option(
    "--seed",
    type=click.IntRange(min=0),
    metavar="N",
    help="With --explore: decides the order of the search; by default 0.",
)
@click.option(
    "--out",
    type=PATH,
    metavar="FILE",
    help="With --explore: where to save them; by default out/classes-ORDER.txt.",
)
def main(
    words: tuple[str, ...],
    explore: bool,
    classes: int | None,
    seed: int | None,
    out: Path | None,
) -> Outcome:
    """A source is a file of matrices, a config, or a plugin with its options:

    \b
    golaykit classify mine.txt three-term n=5 legendre period=31
    golaykit classify --explore hadamard size=32 --classes 1000
    """
    for flag, value in {"--classes": classes, "--seed": seed, "--out": out}.items():
        if value is not None and not explore:
            raise GolaykitError("works only together with --explore", key=flag)
    named = [item for name, options in named_options(words) for item in _load(name, options)]
    if not explore:
        return _classified(named)
    path = text_path(out or Path("out", f"classes-{named[0][1].size}.txt"))
    return _explored(named, classes or 100, seed or 0, path)


def _load(name: str, options: dict[str, Any]) -> Named:
    path = Path(name)
    if path.is_file() or path.suffix or len(path.parts) > 1:
        if path.suffix == ".toml" and options:
            warnings.warn(f"{name}: a config takes no options here; they are ignored", stacklevel=1)
        elif set(options) - {"q"}:
            cause = "a file takes only the option q; all its matrices are read"
            raise GolaykitError(cause, file=name)
        return file_matrices(name, options.get("q"), None)
    if name.isdecimal():
        raise GolaykitError(
            f"{name} is not a source; write `hadamard size={name}` for a matrix of that order, "
            f"or `--classes {name}` for a number of classes"
        )
    label = " ".join([name, *(f"{key}={value}" for key, value in options.items())])
    with located_at(file=label):
        return [(label, make_plugin("matrix", options | {"plugin": name}).matrix())]


def _data(found: MatrixClass) -> dict[str, Any]:
    return {
        "automorphisms": every_digit(found.automorphisms),
        "quadratic_terms": every_digit(found.quadratic_terms),
        "equivalent_to_transpose": found.equivalent_to_transpose,
        "size": found.matrix.size,
        "q": found.matrix.q,
    }


def _transpose(found: MatrixClass) -> str:
    return "equivalent" if found.equivalent_to_transpose else "not equivalent"


def _classified(named: Named) -> Outcome:
    data, blocks = [], []
    for number, found in enumerate(classify(matrix for _, matrix in named), 1):
        names = [named[i][0] for i in found.members]
        witnesses = [attrs.asdict(witness) for witness in found.witnesses]
        text: dict[str, object] = {
            f"Class {number}": names,
            "Order": f"{found.matrix.size}, q = {found.matrix.q}",
            "|Aut|": large(found.automorphisms),
            "Terms": large(found.quadratic_terms),
            "Transpose": _transpose(found),
            "Witness": [
                line
                for name, witness in zip(names[1:], witnesses[1:], strict=True)
                for line in (
                    f"A = {names[0]}, B = {name}",
                    *(f"  {k} = {v}" for k, v in witness.items()),
                )
            ],
        }
        blocks.append(facts(text))
        data.append({"members": names, "witnesses": witnesses} | _data(found))
    if len(blocks) < len(named):
        blocks.append(f"A witness means: {_WITNESS}.")
    return Outcome({"classes": data}, "\n\n".join(blocks))


def _explored(named: Named, classes: int, seed: int, path: Path) -> Outcome:
    # Opened first, so that a file that cannot be written does not cost the whole search.
    with atomic_file(path) as file:
        found = exploration_of(named, classes, seed)
        found.save(file)
    count, size = len(found.classes), named[0][1].size
    if count <= _MAX_LISTED:
        header: tuple[str, ...] = ("index", "|Aut|", "terms", "transpose")
        rows: list[tuple[object, ...]] = [
            (i, large(c.automorphisms), large(c.quadratic_terms), _transpose(c))
            for i, c in enumerate(found.classes)
        ]
    else:
        header, tally = ("|Aut|", "classes"), Counter(c.automorphisms for c in found.classes)
        rows = [(large(order), large(tally[order])) for order in sorted(tally)]
    ending = "stopped at that number; --classes asks for more"
    if found.complete:
        ending = "switching leads to no others"
    summary = {"Classes": f"{count:,} of order {size}; {ending}", "Wrote": path}
    if found.complete and count == 1 and not can_switch(found.matrices[0]):
        summary["Note"] = f"This matrix cannot be switched: {why_stuck(size)}."
    data = {
        "classes": [{"index": i} | _data(c) for i, c in enumerate(found.classes)],
        "complete": found.complete,
        "seed": seed,
        "file": str(path),
    }
    return Outcome(data, f"{columns([header, *rows])}\n\n{facts(summary)}")
