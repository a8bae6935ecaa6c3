"""The parts from which several families of matrices are made."""

import numpy as np
from numpy.typing import NDArray

from golaykit import ButsonMatrix, Construction, Field, GolaykitError
from golaykit_plugins.seeds.tables import Signs


def jacobsthal(field: Field) -> Signs:
    """Q[u, v] = chi(u - v), where chi is 1 on the nonzero squares, 0 at 0, and -1 elsewhere."""
    u = field.elements
    character = np.where(u == 0, 0, 1 - 2 * (field.log(u) % 2)).astype(np.int8)
    return character[field.subtract(u[:, None], u)]


def real_signs(phases: NDArray[np.integer], q: int, key: str) -> Signs:
    """Phases as 1 and -1."""
    if (2 * phases.astype(np.int32) % q).any():
        raise GolaykitError(f"must hold only 1 and -1, but has other phases of q = {q}", key=key)
    return np.where(phases == 0, 1, -1).astype(np.int8)


def dephased(matrix: ButsonMatrix) -> NDArray[np.int32]:
    """The phases, with constants added so that the first row and the first column are 0."""
    table = matrix.phases.astype(np.int32)
    return (table - table[:1] - table[:, :1] + table[0, 0]) % matrix.q


def first_set(source: Construction, size: int, longest: int) -> tuple[NDArray[np.integer], int]:
    """The phases and q of the first set of the construction in the option `rows`."""
    code = source.code()
    _, members, length = code.grid
    if members != size:
        raise GolaykitError(f"must give a set of {size} sequences, not {members}", key="rows")
    if length > longest:
        cause = f"the length is {length:,}, above the limit of {longest:,} for this matrix"
        raise GolaykitError(cause, key="rows")
    return code.block([0], range(size), 0, length)[0], code.q
