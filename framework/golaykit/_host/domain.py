"""What a permutation plugin gets."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from golaykit._algebra.field import Field, as_field
from golaykit._algebra.integers import digit_system, is_prime
from golaykit._base import randomness
from golaykit._base.arrays import as_integer
from golaykit._base.errors import GolaykitError


class Domain:
    """The labels 0..size-1 that a permutation plugin must reorder.

    golaykit makes a domain for each side of each link. Make one yourself only to test a plugin.

    Parameters
    ----------
    size : int
        N, the order of the link's matrix.
    field : Field or galois field, optional
        The field of the link's matrix, if it has one. It becomes `matrix_field`.
    seed : int
        The config's seed.
    place : str
        Where in the config the permutation is used. With `seed`, it decides `rng`.

    Examples
    --------
    >>> import golaykit
    >>> print(golaykit.Domain(9).field())
    GF(3^2)
    """

    def __init__(
        self, size: int, *, field: Field | None = None, seed: int = 0, place: str = ""
    ) -> None:
        self.size = as_integer(size, "size", minimum=1)
        self.matrix_field = as_field(field)
        """The field of the link's matrix, if it has one."""
        self._seed, self._place = seed, place
        self._default_field: Field | None = None

    @cached_property
    def rng(self) -> np.random.Generator:
        """The only source of randomness to use: the config's seed and this place decide it."""
        return randomness.stream(self._seed, self._place)

    def field(self, modulus: str | None = None, basis: Sequence[int | str] | None = None) -> Field:
        """GF(size): the field of the link's matrix, unless the arguments ask for another."""
        p, n = digit_system(self.size)
        if not is_prime(p):
            raise GolaykitError(f"needs a field, and the order {self.size} is not a prime power")
        own = self.matrix_field
        if own is None:
            self._default_field = Field(p, n, modulus, basis)
            return self._default_field
        if modulus is not None and Field(p, n, modulus).modulus != own.modulus:
            return Field(p, n, modulus, basis)
        return own if basis is None else Field(p, n, own.modulus, basis)


def field_chosen_in(domain: Domain) -> Field | None:
    """The field that a permutation asked for, where the link's matrix had none."""
    return domain._default_field
