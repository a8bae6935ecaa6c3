"""The `m-sequence` family."""

import attrs
import numpy as np

from golaykit import Field
from golaykit_plugins.sequences._base import AnyPrimeSequence


@attrs.frozen(kw_only=True)
class MSequence(AnyPrimeSequence):
    """The maximal-length sequence Tr(y)."""

    def h(self, field: Field, y: np.ndarray) -> np.ndarray:
        return field.trace(y)
