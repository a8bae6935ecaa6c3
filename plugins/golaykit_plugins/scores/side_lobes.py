"""The scores that measure the side lobes of the aperiodic autocorrelation."""

from collections.abc import Iterator

import numpy as np

from golaykit.toolkit import Correlations
from golaykit_plugins.scores._shared import pieces


class PeakSidelobe:
    """The largest aperiodic autocorrelation away from shift 0. Lower is better."""

    higher_is_better = False

    def score(self, symbols: np.ndarray) -> np.ndarray:
        return np.sqrt(np.concatenate([p.max(axis=1, initial=0) for p in _powers(symbols)]))


class MeritFactor:
    """L^2 over the energy of the side lobes on both sides. Higher is better."""

    higher_is_better = True

    def score(self, symbols: np.ndarray) -> np.ndarray:
        energies = np.concatenate([2 * power.sum(axis=1) for power in _powers(symbols)])
        with np.errstate(divide="ignore"):
            return symbols.shape[1] ** 2 / energies


def _powers(symbols: np.ndarray) -> Iterator[np.ndarray]:
    """The squared autocorrelations at the shifts 1..L-1, for a few sequences at a time."""
    for piece in pieces(symbols):
        lobes = Correlations(piece[:, None]).of_each_set()[:, 1:]
        yield lobes.real**2 + lobes.imag**2
