"""Finding new equivalence classes of Hadamard matrices by switching."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import IO, Any

import attrs
import numpy as np

from golaykit import ButsonMatrix, GolaykitError, Registry
from golaykit.toolkit import (
    IntArray,
    as_integer,
    as_path,
    atomic_file,
    brief,
    common_size,
    limits,
    located_at,
    one_blas_thread,
    track,
)
from golaykit_tools.research.classify import MatrixClass, new_class
from golaykit_tools.research.sources import Matrices, Named, named_matrices
from golaykit_tools.research.switching import Switch, seeded, signs_of, switches
from golaykit_tools.research.symmetry import Key, Symmetry, symmetry_of

# The text of this many entries is still within the size that the reader takes.
MAX_ENTRIES = 10**8
_OTHER_FORMATS = (".npy", ".npz", ".mat", ".json", ".csv", ".toml")


@attrs.frozen(repr=False)
class Exploration:
    """The equivalence classes that `explore` found.

    Attributes
    ----------
    classes : list of MatrixClass
        In the order in which they were found, with those of the start first.
    complete : bool
        True if switching leads to no further class. Classes that it cannot reach may still exist.

    Examples
    --------
    >>> import golaykit
    >>> found = golaykit.explore(golaykit.matrix("field-hadamard", n=4), classes=2)
    >>> [c.automorphisms for c in found.classes], found.complete
    ([10321920, 294912], False)
    """

    classes: list[MatrixClass]
    complete: bool

    @property
    def matrices(self) -> list[ButsonMatrix]:
        """One matrix of each class."""
        return [found.matrix for found in self.classes]

    def save(self, file: str | os.PathLike[str] | IO[Any]) -> None:
        """Write the matrices as rows of + and -, with a blank line before each matrix.

        Parameters
        ----------
        file : path or open file
            `read_matrix`, `classify` and the matrix plugin ``file`` read it.

        Examples
        --------
        >>> import io, golaykit
        >>> file = io.StringIO()
        >>> golaykit.explore(golaykit.matrix("dft", size=2)).save(file)
        >>> file.getvalue().split()[-2:]
        ['++', '+-']
        """
        parts = [b"# Inequivalent Hadamard matrices, written by golaykit (layout version 1).\n"]
        for matrix in self.matrices:
            signs = np.frombuffer(b"+-", np.uint8)[matrix.phases]
            parts += [b"\n", b"\n".join(map(bytes, signs)), b"\n"]
        content = b"".join(parts)
        if isinstance(file, str | os.PathLike):
            with atomic_file(text_path(file)) as opened:
                opened.write(content)
        elif isinstance(file, io.IOBase) and not file.closed and file.writable():
            file.write(content.decode() if isinstance(file, io.TextIOBase) else content)
        else:
            cause = f"must be a path or a file that is open for writing, not {brief(file)}"
            raise GolaykitError(cause, key="file")

    def __repr__(self) -> str:
        found = f"{len(self.classes):,} classes of order {self.classes[0].matrix.size}"
        return f"<Exploration: {found}, complete={self.complete}>"


def text_path(file: str | os.PathLike[str]) -> Path:
    """The path for the matrices, unless its name promises another format."""
    path = as_path(file, "file")
    if path.suffix.lower() in _OTHER_FORMATS:
        cause = f"the matrices are saved as text, not as {path.suffix}; end the name with .txt"
        raise GolaykitError(cause, file=str(path))
    return path


def explore(
    start: Matrices, classes: int = 100, seed: int = 0, *, registry: Registry | None = None
) -> Exploration:
    """Find inequivalent Hadamard matrices by switching, as in `switch`.

    Parameters
    ----------
    start : source or iterable of sources
        Real Hadamard matrices of one order, in any form that `classify` takes.
    classes : int
        Stop after this many classes, those of the start included.
    seed : int
        Decides the order of the search. With the same seed, a longer search begins with the
        classes of a shorter one.
    registry : Registry, optional
        The plugins; by default the installed ones.

    Returns
    -------
    Exploration

    Examples
    --------
    >>> import golaykit
    >>> golaykit.explore({"plugin": "hadamard", "size": 16})
    <Exploration: 5 classes of order 16, complete=True>
    """
    return exploration_of(named_matrices(start, registry, "start"), classes, seed)


def exploration_of(start: Named, classes: int, seed: int) -> Exploration:
    """`explore`, for matrices with names."""
    found = [
        new_class(place, ButsonMatrix(signs < 0, q=2), symmetry)
        for place, (signs, symmetry) in enumerate(find_classes(start, classes, seed))
    ]
    return Exploration(found, complete=len(found) < classes)


def find_classes(start: Named, classes: int, seed: int) -> Iterator[tuple[IntArray, Symmetry]]:
    """A matrix of each class as signs, with its symmetries. Shows progress."""
    classes, rng = as_integer(classes, "classes", 1), seeded(seed, "explore")
    size = common_size(dict(start))
    limits.refuse_above(MAX_ENTRIES, classes * size**2, "classes x order^2", key="classes")
    tables = []
    for name, matrix in start:
        with located_at(name):
            tables.append(signs_of(matrix))
    with track("Finding classes", classes) as advance, one_blas_thread():
        for found in islice(_depth_first(tables, rng), classes):
            yield found
            advance(1)


def _depth_first(
    start: list[IntArray], rng: np.random.Generator
) -> Iterator[tuple[IntArray, Symmetry]]:
    """Going deep soon leaves the symmetric matrices, most of whose neighbours are equivalent."""
    known: set[Key] = set()
    stack: list[Iterator[tuple[IntArray, Switch]]] = []

    def visit(signs: IntArray, arrival: Switch | None) -> Iterator[tuple[IntArray, Symmetry]]:
        symmetry = symmetry_of((signs < 0).astype(np.uint8), 2)
        if symmetry.key not in known:
            known.add(symmetry.key)
            stack.append(_neighbours(signs, symmetry, arrival, rng))
            yield signs, symmetry

    for signs in start:
        yield from visit(signs, None)
    while stack:
        if neighbour := next(stack[-1], None):
            yield from visit(*neighbour)
        else:
            stack.pop()


def _neighbours(
    signs: IntArray, symmetry: Symmetry, arrival: Switch | None, rng: np.random.Generator
) -> Iterator[tuple[IntArray, Switch]]:
    """The switched matrices, without those that a symmetry shows to be of a known class."""
    done = {arrival}
    moves = None
    for switch in switches(signs, rng):
        if switch in done:
            continue
        yield switch.applied_to(signs), switch
        if moves is None:
            moves = [
                (move % len(signs)).reshape(2, -1).tolist() for move in symmetry.generators([])
            ]
        done.add(switch)
        orbit = [switch]
        for of_columns, lines in orbit:
            for move in moves:
                image = Switch(of_columns, tuple(sorted(move[of_columns][i] for i in lines)))
                if image not in done:
                    done.add(image)
                    orbit.append(image)
