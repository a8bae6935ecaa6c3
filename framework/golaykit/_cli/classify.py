"""`golaykit classify`."""

from pathlib import Path
from typing import Any

import attrs
import click

from golaykit._algebra.butson import ButsonMatrix
from golaykit._base.errors import GolaykitError, located_at
from golaykit._cli.common import Outcome, verb
from golaykit._cli.text import every_digit, facts, large, named_options
from golaykit._config.load import load
from golaykit._files.reader import matrix_tables, table_matrix
from golaykit._host.registry import Registry
from golaykit._host.structure import ConfigReader
from golaykit._research.classify import classify
from golaykit._research.family import family_matrices

_WITNESS = "B[a, b] = A[rows[a], columns[b]] + row_phases[a] + column_phases[b] modulo q"


@verb
@click.argument("words", nargs=-1, required=True, metavar="SOURCE...")
def command(registry: Registry, words: tuple[str, ...]) -> Outcome:
    """A source is a file of matrices, a config, or a plugin with its options:

    golaykit classify mine.txt three-term n=5 legendre period=31
    """
    named = [
        item for name, options in named_options(words) for item in _load(name, options, registry)
    ]
    data, blocks = [], []
    for number, found in enumerate(classify(matrix for _, matrix in named), 1):
        names, first = [named[i][0] for i in found.members], named[found.members[0]][1]
        witnesses = [attrs.asdict(witness) for witness in found.witnesses]
        text: dict[str, object] = {
            f"Class {number}": names,
            "Order": f"{first.size}, q = {first.q}",
            "|Aut|": large(found.automorphisms),
            "Terms": large(found.quadratic_terms),
            "Transpose": "equivalent" if found.equivalent_to_transpose else "not equivalent",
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
        exact = {
            key: every_digit(getattr(found, key)) for key in ("automorphisms", "quadratic_terms")
        }
        data.append(
            attrs.asdict(found) | exact | {"members": names, "size": first.size, "q": first.q}
        )
    if len(blocks) < len(named):
        blocks.append(f"A witness means: {_WITNESS}.")
    return Outcome({"classes": data}, "\n\n".join(blocks))


def _load(name: str, options: dict[str, Any], registry: Registry) -> list[tuple[str, ButsonMatrix]]:
    path = Path(name)
    if path.suffix == ".toml":
        with located_at(file=name):
            return [(f"{name}: {k}", m) for k, m in family_matrices(load(path, registry)).items()]
    if not (path.is_file() or path.suffix or len(path.parts) > 1):
        label = " ".join([name, *(f"{key}={value}" for key, value in options.items())])
        with located_at(file=label):
            return [
                (
                    label,
                    ConfigReader(registry).source("matrix", options | {"plugin": name}).matrix(),
                )
            ]
    if set(options) - {"q"}:
        raise GolaykitError("a file takes only the option q; all its matrices are read", file=name)
    tables = matrix_tables(path)
    return [
        (
            f"{name}[{i}]" if len(tables) > 1 else name,
            table_matrix(table, options.get("q"), path)[0],
        )
        for i, table in enumerate(tables)
    ]
