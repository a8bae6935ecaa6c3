"""The `chain` construction."""

from collections.abc import Iterator
from typing import Any, Literal

import attrs

import golaykit
from golaykit import Code, GolaykitError, MatrixSource, PermutationSource, Request, option


@attrs.frozen
class Link:
    """Overrides for one link."""

    index: int = option("Which link, from 0 to m.", minimum=0)
    matrix: MatrixSource | None = option("Its matrix.", default=None)
    left: PermutationSource | None = option("The permutation of its rows.", default=None)
    right: PermutationSource | None = option("The permutation of its columns.", default=None)


@attrs.frozen
class Chain:
    """Wang and Gong's complete code of length N^m, from Butson matrices of order N.

    The options are those of a chain at the top of a config. Use this form to pass a chain to
    another construction.
    """

    m: int = option("The number of stages.", minimum=1, example=3)
    matrix: MatrixSource = option("The matrix of the links.", example={"plugin": "dft", "size": 2})
    permutation: PermutationSource | None = option("As in `[permutation]`.", default=None)
    link: list[Link] | None = option("As in `[[link]]`.", default=None)
    q: int | None = option("As in `[code]`.", default=None, minimum=2)
    variable_order: list[int] | Literal["random", "random-digits"] | None = option(
        "As in `[code]`.", default=None
    )
    linear: str | list[list[int]] | None = option("As in `[code]`.", default=None)
    seed: int | None = option(
        "Decides everything random; by default it follows from the config's seed.",
        default=None,
        minimum=0,
    )

    def code(self) -> Code:
        keys = ("m", "q", "variable_order", "linear", "seed")
        config = {
            "code": {key: getattr(self, key) for key in keys},
            "matrix": self.matrix,
            "permutation": self.permutation,
            "link": [attrs.asdict(link, recurse=False) for link in self.link or []],
        }
        try:
            return golaykit.build(config)
        except GolaykitError as error:
            error.key = error.key.removeprefix("code.")
            raise

    def describe(self) -> str:
        return f"chain of length {self.matrix.matrix().size ** self.m} from {self.matrix}"

    @classmethod
    def offers(cls, request: Request) -> Iterator[dict[str, Any]]:
        m = 1
        while request.size**m < request.length and request.size > 1:
            m += 1
        if request.size**m == request.length:
            yield {"m": m, "matrix": Request(request.size, q=request.q)}
