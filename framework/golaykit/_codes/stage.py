"""One factor of a code's polynomial matrix. A fast correlator applies the factors in turn."""

from __future__ import annotations

from collections.abc import Sequence, Sized
from itertools import pairwise

import attrs
import numpy as np
from numpy.typing import ArrayLike

from golaykit._base.arrays import ComplexArray, IntArray, as_integer, as_integers, frozen
from golaykit._base.errors import GolaykitError, brief


@attrs.frozen(init=False, eq=False, repr=False)
class Stage:
    """A sparse matrix whose entries are sums of terms ``weight * z**delay``.

    The product of a code's `stages`, from left to right, is the matrix whose entry
    [row, member] is the sum over t of ``symbols[row, member, t] * z**t``. A single set has one row.

    Parameters
    ----------
    shape : (int, int)
        The number of rows and columns of the matrix.
    rows, columns : array_like of int, shape (terms,)
        The entry of each term. Several terms may share an entry.
    delays : array_like of int, shape (terms,)
        The power of z of each term, in symbols, from 0.
    weights : array_like of complex, shape (terms,)
        The coefficient of each term.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.Stage.from_matrix([[1, 1], [1, -1]], delays=[0, 4])
    <Stage: 2 x 2, 4 terms>
    """

    shape: tuple[int, int]
    rows: IntArray
    columns: IntArray
    delays: IntArray
    weights: ComplexArray

    def __init__(
        self,
        shape: tuple[int, int],
        rows: ArrayLike,
        columns: ArrayLike,
        delays: ArrayLike,
        weights: ArrayLike,
    ) -> None:
        if not isinstance(shape, Sized) or len(shape) != 2:
            raise GolaykitError(f"must be (rows, columns), not {brief(shape)}", key="shape")
        height, width = (as_integer(size, "shape", minimum=1) for size in shape)
        values = _weights(weights, axes=1)
        self.__attrs_init__(
            (height, width),
            _indices(rows, len(values), height, "rows"),
            _indices(columns, len(values), width, "columns"),
            _indices(delays, len(values), 2**62, "delays"),
            frozen(values),
        )

    @classmethod
    def from_matrix(cls, weights: ArrayLike, delays: ArrayLike = 0) -> Stage:
        """A stage with one term for each entry of a matrix that is not 0.

        Parameters
        ----------
        weights : array_like of complex, shape (rows, columns)
            The matrix.
        delays : array_like of int
            The delay of each entry. It is broadcast, so a list gives one delay for each column.

        Returns
        -------
        Stage

        Examples
        --------
        >>> Stage.from_matrix([[1, 0], [0, 1j]], delays=[0, 4]).delays.tolist()
        [0, 4]
        """
        matrix, given = _weights(weights, axes=2), as_integers(delays, "delays")
        rows, columns = np.nonzero(matrix)
        try:
            each = np.broadcast_to(given, matrix.shape)[rows, columns]
        except ValueError:
            cause = f"the shape {given.shape} does not fit weights of the shape {matrix.shape}"
            raise GolaykitError(cause, key="delays") from None
        return cls((matrix.shape[0], matrix.shape[1]), rows, columns, each, matrix[rows, columns])

    def __repr__(self) -> str:
        return f"<Stage: {self.shape[0]} x {self.shape[1]}, {len(self.weights)} terms>"


def checked_product(stages: Sequence[Stage], shape: tuple[int, ...]) -> tuple[Stage, ...]:
    """The stages, if they can be multiplied and their product has this shape."""
    found = tuple(stages)
    if not found or not all(isinstance(stage, Stage) for stage in found):
        raise GolaykitError(f"stages() must give golaykit.Stage objects, not {brief(stages)}")
    fitting = all(left.shape[1] == right.shape[0] for left, right in pairwise(found))
    if not fitting or (found[0].shape[0], found[-1].shape[1]) != shape:
        shapes = brief([stage.shape for stage in found])
        raise GolaykitError(f"stages of the shapes {shapes} do not multiply to the shape {shape}")
    return found


def _weights(values: ArrayLike, axes: int) -> ComplexArray:
    try:
        array = np.array(values, complex)
    except (TypeError, ValueError, OverflowError):
        array = np.array(np.nan, complex)
    if array.ndim != axes or not np.isfinite(array).all():
        form = "list" if axes == 1 else "matrix"
        cause = f"must be a {form} of finite numbers, not {brief(values)}"
        raise GolaykitError(cause, key="weights")
    return array


def _indices(values: ArrayLike, count: int, bound: int, key: str) -> IntArray:
    array = as_integers(values, key).astype(np.int64)
    if array.shape != (count,):
        raise GolaykitError(f"needs one value for each of the {count} weights", key=key)
    if count and not 0 <= int(array.min()) <= int(array.max()) < bound:
        raise GolaykitError(f"must be from 0 to {bound - 1}", key=key)
    return frozen(array)
