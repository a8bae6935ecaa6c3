"""The `hadamard` matrix.

Configs store only the size, so the matrix of an order must never change. A new family or seed
must not come before the present way to any order, nor to a multiple of it. The tests hold them all.
"""

from collections.abc import Iterator
from functools import cache
from math import isqrt

import attrs

from golaykit import ButsonMatrix, GolaykitError, MatrixSource, Request, option
from golaykit_plugins._limits import require_order
from golaykit_plugins.matrices._offers import Options, accepts
from golaykit_plugins.matrices.dft import Dft
from golaykit_plugins.matrices.goethals_seidel import GoethalsSeidel, goethals_seidel_array
from golaykit_plugins.matrices.kronecker import Kronecker
from golaykit_plugins.matrices.miyamoto import Miyamoto
from golaykit_plugins.matrices.paley import Paley
from golaykit_plugins.matrices.scarpis import Scarpis
from golaykit_plugins.matrices.t_sequences import TSequences
from golaykit_plugins.seeds.base_sequences import has_quad, quad
from golaykit_plugins.seeds.tables import read_table


@attrs.frozen
class Hadamard:
    """A real Hadamard matrix of the given order, by the first construction that reaches it.

    A power of 2 gives Sylvester's matrix. Other orders try the Kronecker product with the matrix
    of order 2, Paley's matrices, other Kronecker products, T-sequences, Miyamoto's and Scarpis's
    constructions, and last the Goethals-Seidel array on stored rows.
    """

    size: int = option("The order: 2, or a multiple of 4.", minimum=2, example=92)

    @classmethod
    def offers(cls, request: Request) -> Iterator[Options]:
        if accepts(request, 2) and recipe(request.size):
            yield {"size": request.size}

    def matrix(self) -> ButsonMatrix:
        require_order(self.size, 1, "size")
        source = recipe(self.size)
        if source is None:
            raise GolaykitError(_why_missing(self.size), key="size")
        return source.matrix()


@attrs.frozen
class _FromQuad:
    """The Goethals-Seidel array on a complementary set of four."""

    length: int

    def matrix(self) -> ButsonMatrix:
        return ButsonMatrix(goethals_seidel_array(quad(self.length)[:, None]) < 0, q=2)


@cache
def recipe(size: int) -> MatrixSource | None:
    """What builds the matrix of this order, if anything does."""
    if size >= 2 and size & (size - 1) == 0:
        return Kronecker([Dft(2)] * (size.bit_length() - 1))
    return next(_ways(size), None) if size % 4 == 0 else None


def _ways(size: int) -> Iterator[MatrixSource]:
    request = Request(size, q=2)
    # Doubling comes first because its result can always be switched.
    if half := recipe(size // 2):
        yield Kronecker([Dft(2), half])
    for options in Paley.offers(request):
        yield Paley(**options)
    for order in range(4, isqrt(size) + 1, 4):
        if size % order == 0 and (first := recipe(order)) and (second := recipe(size // order)):
            yield Kronecker([first, second])
    for options in TSequences.offers(request):
        yield TSequences(**options)
    for family in (Miyamoto, Scarpis):
        for options in family.offers(request):
            if base := recipe(options["base"].size):
                yield family(base)
    if rows := read_table("periodic_rows").get(size // 4):
        yield GoethalsSeidel(list(rows))
    if has_quad(size // 4):
        yield _FromQuad(size // 4)


def _why_missing(size: int) -> str:
    below = next(order for order in range(size, 1, -1) if recipe(order))
    above = next(order for order in range(size, 2 * size) if recipe(order))
    nearest = f"The nearest orders are {below} and {above}"
    if size % 4:
        return (
            f"no real Hadamard matrix of order {size} exists, since an order above 2 must be a "
            f"multiple of 4. {nearest}"
        )
    n = size // 4
    return (
        f"no construction of order {size} is built in. {nearest}. To supply your own rows, write "
        f'plugin = "goethals-seidel" and rows = ["++-...", ...], with four rows of {n} signs '
        f"whose periodic autocorrelations sum to 0, or of {n - 1} signs if they sum to -4. "
        'For a whole matrix, write plugin = "file"'
    )
