"""The `doppler_tolerance` score."""

import numpy as np

from golaykit_plugins.scores._shared import pieces, transform_size

_STEPS = 16
_MARGIN = 2


class DopplerTolerance:
    """The Doppler shift up to which the matched filter's peak stays 6 dB above every side lobe.

    The unit is cycles over the length of the sequence, and the value is interpolated between steps
    of 1/16. The peak vanishes at 1. Higher is better.
    """

    higher_is_better = True

    def score(self, symbols: np.ndarray) -> np.ndarray:
        return np.concatenate([_tolerance(piece) for piece in pieces(symbols)])


def _tolerance(symbols: np.ndarray) -> np.ndarray:
    """A shift the other way mirrors the output, so one sign is enough."""
    length = symbols.shape[1]
    size = transform_size(length)
    tolerance = np.ones(len(symbols))
    alive, before = np.arange(len(symbols)), np.zeros(len(symbols))
    filters = np.fft.fft(symbols, size).conj()
    for step in range(_STEPS + 1):
        turn = np.exp(2j * np.pi * step / _STEPS * np.arange(length) / length)
        output = np.abs(np.fft.ifft(np.fft.fft(symbols[alive] * turn, size) * filters[alive]))
        margin = output[:, 0] - _MARGIN * output[:, 1:].max(axis=1)
        lost = margin < -1e-9
        fraction = before[lost] / (before[lost] - margin[lost])
        tolerance[alive[lost]] = np.maximum(0, step - 1 + fraction) / _STEPS
        alive, before = alive[~lost], margin[~lost]
        if not len(alive):
            break
    return tolerance
