"""The `paley` matrix."""

from collections.abc import Iterator
from typing import Literal

import attrs
import numpy as np

from golaykit import ButsonMatrix, Field, GolaykitError, Request, option
from golaykit_plugins._field import prime_power
from golaykit_plugins._limits import require_order
from golaykit_plugins.matrices._offers import Options, accepts
from golaykit_plugins.matrices._parts import jacobsthal

_RULES = {1: "size - 1 a prime power = 3 mod 4", 2: "size/2 - 1 a prime power = 1 mod 4"}


@attrs.frozen
class Paley:
    """Paley's binary matrices from the squares of GF(r): order r + 1 (type I) or 2r + 2 (II).

    C is the matrix chi(u - v) with a border of ones and a zero diagonal. Type I is C + I, with
    the first column of C negated. Type II is C x [[1, 1], [1, -1]] + I x [[1, -1], [-1, -1]].
    """

    size: int = option("The order.", minimum=4, example=12)
    type: Literal[1, 2] | None = option("Which type; by default I if it fits.", default=None)
    modulus: str | None = option(
        "The irreducible polynomial of GF(r); by default the Conway polynomial.", default=None
    )

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        if accepts(request, 2) and any(_field_of(request.size, kind) for kind in (1, 2)):
            yield {"size": request.size}

    def matrix(self) -> ButsonMatrix:
        require_order(self.size, 1, "size")
        kinds = (self.type,) if self.type else (1, 2)
        for kind in kinds:
            if power := _field_of(self.size, kind):
                return ButsonMatrix(_signs(Field(*power, self.modulus), kind) < 0, q=2)
        rules = ", or ".join(f"{_RULES[kind]} (type {'I' * kind})" for kind in kinds)
        raise GolaykitError(f"{self.size} is not a Paley order: it needs {rules}", key="size")


def _field_of(size: int, kind: int) -> tuple[int, int] | None:
    """(p, n) of the field that gives this order in this type, if there is one."""
    r = size // kind - 1
    fits = size % 4 == 0 and r % 4 == (3 if kind == 1 else 1)
    return prime_power(r) if fits else None


def _signs(field: Field, kind: int) -> np.ndarray:
    core = np.ones((field.order + 1, field.order + 1), np.int8)
    core[0, 0] = 0
    core[1:, 1:] = jacobsthal(field)
    identity = np.eye(len(core), dtype=np.int8)
    if kind == 2:
        off_diagonal, diagonal = np.array([[[1, 1], [1, -1]], [[1, -1], [-1, -1]]], np.int8)
        return np.kron(core, off_diagonal) + np.kron(identity, diagonal)
    core[:, 0] *= -1
    return core + identity
