"""The `pmepr` score."""

import numpy as np

import golaykit


class Pmepr:
    """The peak power of the OFDM envelope over its mean power. Lower is better."""

    higher_is_better = False

    def score(self, symbols: np.ndarray) -> np.ndarray:
        return golaykit.pmepr(symbols)
