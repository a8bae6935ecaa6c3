"""The `switched` matrix."""

import attrs

import golaykit
from golaykit import ButsonMatrix, GolaykitError, MatrixSource, option


@attrs.frozen
class Switched:
    """A real Hadamard matrix after random switches, which mostly lead to a new equivalence class.

    A switch takes four rows or columns whose product is constant, and negates them on a quarter of
    their entries. If the order is 4 modulo 8, the product must be constant but for four entries.
    A base without such rows or columns is refused. `golaykit classify` tells the classes apart.
    """

    base: MatrixSource = option(
        "A real Hadamard matrix.", example={"plugin": "hadamard", "size": 32}
    )
    steps: int = option("The number of switches.", default=1, minimum=0, example=20)
    seed: int = option(
        "Decides the switches; the seed of the code has no effect on them.",
        default=0,
        minimum=0,
        example=1,
    )

    def matrix(self) -> ButsonMatrix:
        base = self.base.matrix()
        try:
            return golaykit.switch(base, self.steps, self.seed)
        except GolaykitError as error:
            error.key = "base" if error.key == "matrix" else error.key
            raise
