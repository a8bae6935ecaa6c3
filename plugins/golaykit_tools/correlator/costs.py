"""Estimated seconds on one core for each method. Only their ratios matter.

The constants are fitted to timings on an Intel Xeon at 2 GHz. `bench_correlator.py` checks that
the choices made from them are no slower than the FFT.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from golaykit_tools.correlator.network import AdderNetwork, tile_samples
from golaykit_tools.correlator.spectral import transform_plan

_NANO, _MICRO = 1e-9, 1e-6

THREADS_ABOVE_SECONDS = 3e-3
THREADS_ABOVE_BYTES = 2**21
"""A smaller job gains little from threads, and on a busy machine it loses by waiting for them."""


class Job(NamedTuple):
    """For each of `rows`, `count_each` outputs of each of `filters`, summed over `inputs`."""

    filters: int
    inputs: int
    length: int
    rows: int
    count_each: int
    dtype: np.dtype[Any]

    @property
    def _width(self) -> float:
        """The size of a sample, with complex64 as 1."""
        return self.dtype.itemsize / 8

    @property
    def _samples(self) -> int:
        """Those that go through the adders. Each further row must fill the delay lines anew."""
        return self.rows * self.count_each + (self.rows - 1) * self.length

    @property
    def _writing(self) -> float:
        return self.rows * self.filters * self.count_each * self._width * 2 * _NANO

    def direct(self) -> float:
        product = 1.5 if self.dtype.kind == "i" else 0.4 * self._width
        each = 10 * _MICRO + self.length * _NANO
        each += self.count_each * (35 + self.length * product) * _NANO
        return 25 * _MICRO + self.rows * self.filters * self.inputs * each

    def fft(self) -> float:
        transforms = self.rows * (self.filters + self.inputs)
        work = transform_plan(self.length, self.count_each)[0] * transforms
        return 140 * _MICRO + work * self._width * 1.5 * _NANO + self._writing

    def stages(self, network: AdderNetwork) -> float:
        tiles = -(-self._samples // tile_samples(network, self.dtype))
        samples = self._samples + tiles * self.length / 4
        calls = len(network.adders) + network.products + self.filters
        each = tiles * 8 * _MICRO + samples * self._width * 1.2 * _NANO
        return 50 * _MICRO + calls * each + self._writing

    def compiled(self, cycles: float) -> float:
        """`cycles` is the cost of one vector, which holds 8 samples of width 1."""
        vectors = self._samples * self._width / 8
        return 55 * _MICRO + vectors * cycles * 1.1 * _NANO + self._writing / 2


def factoring(grid: tuple[int, ...], terms: int) -> float:
    """Finding and checking the network of a code whose stages have this many terms."""
    rows, members, length = grid
    checking = rows * members * length * math.log2(2 * length) * 10 * _NANO
    seconds = 2000 * _MICRO + terms * (6 + 2 * max(rows, members)) * _MICRO + checking
    # Doubled, because the network may turn out to be no faster than the FFT.
    return 2 * seconds


def compiling(network: AdderNetwork, loaded: bool) -> float:
    """Compiling a network, and importing the compiler unless it is `loaded`."""
    steps = len(network.adders) + network.products + len(network.outputs)
    return (0.04 if loaded else 0.1) + steps * 700 * _MICRO
