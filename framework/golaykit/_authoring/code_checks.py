"""The conformance checks of constructions and of `offers`. A function's name is the check's."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from golaykit._authoring.subject import Subject, require
from golaykit._base.errors import GolaykitError
from golaykit._codes.claim import Claim
from golaykit._design.outside import makes_offers
from golaykit._design.search import Search
from golaykit._host.interfaces import Request
from golaykit._host.plugin import Plugin
from golaykit._host.registry import registry_or_default

_SIZES = (2, 3, 4, 6, 8, 12)
_LENGTHS = (1, 2, 3, 4, 5, 9, 12, 20)
_ARRAYS: tuple[tuple[int, ...], ...] = ((2, 2), (3, 3), (6, 4), (1, 5), (2, 3, 2))
_MAX_LENGTH = 2**12
# As many as `design` takes for one size and length.
_STEPS_OF_A_REQUEST = 15_000


def claim_is_true(subject: Subject) -> None:
    subject.configured(subject.options).proved_code()


def blocks_agree(subject: Subject) -> None:
    """A block equals the same part of a larger one, for rows and members in any order."""
    code = subject.configured(subject.options).code()
    length = min(code.length, _MAX_LENGTH)
    whole = code.block(range(code.grid[0]), range(code.grid[1]), 0, length)
    rng = np.random.default_rng(0)
    for _ in range(12):
        rows, members = (rng.integers(size, size=3).tolist() for size in code.grid[:2])
        start, last = sorted(rng.integers(length, size=2).tolist())
        expected = whole[np.ix_(rows, members)][..., start : last + 1]
        require(
            np.array_equal(code.block(rows, members, start, last + 1), expected),
            f"read({rows}, {members}, {start}, {last + 1}) differs from the whole code",
        )


def stages_give_the_code(subject: Subject) -> None:
    """Both are polynomials in z, so they are compared at one point of the unit circle."""
    code = subject.configured(subject.options).code()
    if code.stages is None or code.length > _MAX_LENGTH:
        return
    product = np.eye(code.grid[0], dtype=complex)
    for stage in code.stages:
        matrix = np.zeros(stage.shape, complex)
        np.add.at(matrix, (stage.rows, stage.columns), stage.weights * np.exp(1j * stage.delays))
        product = product @ matrix
    expected = code.symbols().reshape(code.grid) @ np.exp(1j * np.arange(code.length))
    require(np.allclose(product, expected, atol=1e-6), "the product of its stages is not the code")


def offers_are_right(subject: Subject) -> None:
    """`offers` is quick, ends and does not fail. What it offers has the shape and a true claim."""
    if not makes_offers(subject.cls):
        return
    plugin = Plugin(subject.cls.__name__, subject.kind, "Python", "", subject.cls)
    search = Search(registry_or_default(subject.registry))
    outside = search.outside
    for request in _requests(subject):
        found = None
        # A search stops at the first offer that works, so it would not see that they never end.
        if list(outside.offers(plugin, request)) and plugin.label not in outside.faults:
            with search.within(_STEPS_OF_A_REQUEST):
                found = search.first_of(plugin, request)
        fault = outside.faults.get(plugin.label) or outside.misfits.get(plugin.label)
        require(not fault, fault or "")
        if found and subject.kind != "matrix":
            found.configured.proved_code()


def _requests(subject: Subject) -> Iterator[Request]:
    """Small ones, and those at and beside the plugin's example, which may be all that it offers."""
    is_matrix = subject.kind == "matrix"
    shapes = list(itertools.product(_SIZES, (1,) if is_matrix else _LENGTHS))
    arrays = list(itertools.product(_SIZES[:3], _ARRAYS))
    with suppress(GolaykitError):
        example = subject.configured(subject.options)
        size, length = (example.matrix().size, 1) if is_matrix else example.code().grid[1:]
        shapes += [(size, length), (2 * size, 1) if is_matrix else (size, 2 * length)]
        if not is_matrix and (sides := (example.code().claim or Claim()).array):
            arrays.append((size, sides))
    for q in (None, 2):
        yield from (Request(size, length, q) for size, length in shapes)
        if hasattr(subject.cls, "array_offers"):
            yield from (Request(size, math.prod(sides), q, 1, sides) for size, sides in arrays)
