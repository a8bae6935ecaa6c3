"""The `gbf` permutation."""

import attrs
import numpy as np

from golaykit import Domain, GolaykitError, option, truth_table
from golaykit_plugins.permutations._shared import require_bijection


@attrs.frozen
class Gbf:
    """A bijective generalized Boolean function from the n bits of a label to Z_N, N = 2^n."""

    anf: str = option(
        "The polynomial in x0 (the lowest bit), x1, ...", example="2*x0*x1 + x0 + 3*x1"
    )

    def permutation(self, domain: Domain) -> np.ndarray:
        bits = domain.size.bit_length() - 1
        if domain.size != 2**bits:
            raise GolaykitError(
                f"needs an order that is a power of 2, not {domain.size}", key="anf"
            )
        try:
            images = truth_table(self.anf, bits, q=domain.size)
        except GolaykitError as error:
            raise GolaykitError(error.cause, key="anf") from None
        return require_bijection(images, self.anf, f"Z_{domain.size}", "anf")
