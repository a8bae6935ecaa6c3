"""The permutations with no algebra: `identity`, `table` and `random`."""

import attrs
import numpy as np

from golaykit import Domain, GolaykitError, option
from golaykit_plugins.permutations._shared import require_bijection


@attrs.frozen
class Identity:
    """Leaves every label where it is."""

    def permutation(self, domain: Domain) -> np.ndarray:
        return np.arange(domain.size)


@attrs.frozen
class Table:
    """A permutation typed as its images."""

    values: list[int] = option("The images of 0, 1, ..., N-1.", example=[0, 2, 4, 1, 3])

    def permutation(self, domain: Domain) -> np.ndarray:
        labels = f"0 to {domain.size - 1}"
        if len(self.values) != domain.size:
            cause = f"has {len(self.values)} entries, and the matrix has order {domain.size}"
            raise GolaykitError(cause, key="values")
        if not all(0 <= value < domain.size for value in self.values):
            outside = next(value for value in self.values if not 0 <= value < domain.size)
            raise GolaykitError(f"{outside} is outside the labels {labels}", key="values")
        return require_bijection(np.array(self.values), str(self.values), labels, "values")


@attrs.frozen
class Random:
    """A uniformly random permutation, drawn anew for each side of each link from the seed."""

    def permutation(self, domain: Domain) -> np.ndarray:
        # NumPy keeps the raw stream the same in every release, but not `rng.permutation`.
        return np.argsort(domain.rng.bit_generator.random_raw(domain.size), kind="stable")
