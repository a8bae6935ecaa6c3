"""What the scores share: transforms of a few sequences at a time."""

import numpy as np

_PIECE = 2**16


def transform_size(length: int) -> int:
    """The least power of 2 that keeps the shifts -L < s < L apart."""
    return max(2, 1 << (2 * length - 2).bit_length())


def pieces(symbols: np.ndarray) -> list[np.ndarray]:
    """The sequences in groups whose transforms fit in the cache."""
    step = max(1, _PIECE // transform_size(symbols.shape[1]))
    return np.split(symbols, range(step, len(symbols), step))
