"""A correlator as a network of two-input adders, and its evaluation with NumPy."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import attrs
import numpy as np

from golaykit._base.arrays import Array
from golaykit._base.threads import share

_TILE_BYTES = 2**17


class Tap(NamedTuple):
    """The value `weight * signal[t - delay]`."""

    signal: int
    delay: int
    weight: complex


@attrs.frozen(eq=False, repr=False, slots=False)
class AdderNetwork:
    """The correlator of a code as adders and delay lines. `adder_network` makes it.

    A tap is a named tuple `(signal, delay, weight)`. At the time t, in samples, its value is
    `weight * signal[t - delay]`. Signal 0 is the input, and signal k + 1 is the sum of the two
    taps in `adders[k]`.

    Attributes
    ----------
    adders : tuple of pairs of taps
        Each reads only earlier signals. The first tap of a pair has the weight 1.
    outputs : tuple of taps
        One for each sequence, row by row. At the time t it is the correlation of that sequence
        with the samples t - L + 1 to t.
    length : int
        L, the length of the sequences.

    Examples
    --------
    >>> import golaykit
    >>> config = {"code": {"kind": "css", "m": 1}, "matrix": {"plugin": "dft", "size": 2}}
    >>> golaykit.adder_network(golaykit.build(config)).adders[0]
    (Tap(signal=0, delay=1, weight=(1+0j)), Tap(signal=0, delay=0, weight=(1+0j)))
    """

    adders: tuple[tuple[Tap, Tap], ...]
    outputs: tuple[Tap, ...]
    length: int

    def __repr__(self) -> str:
        sizes = f"{len(self.adders)} adders, {len(self.outputs)} outputs, length {self.length}"
        return f"<AdderNetwork: {sizes}>"

    @cached_property
    def weights(self) -> frozenset[complex]:
        """Every weight that occurs."""
        taps = (*self.outputs, *(tap for adder in self.adders for tap in adder))
        return frozenset(tap.weight for tap in taps)

    @cached_property
    def products(self) -> int:
        """The number of adders with a weight other than 1 and -1."""
        return sum(second.weight not in (1, -1) for _, second in self.adders)


def scalar(weight: complex, dtype: np.dtype[Any]) -> Any:
    """A weight in the type of the samples, so that no product widens them."""
    return dtype.type(weight if dtype.kind == "c" else weight.real)


def tile_samples(network: AdderNetwork, dtype: np.dtype[Any]) -> int:
    """How many outputs to compute at once: what fits the cache, but more than the overlap."""
    return max(_TILE_BYTES // dtype.itemsize, 2 * network.length)


def evaluate(network: AdderNetwork, samples: Array, out: Array, threads: bool = False) -> None:
    """Fill `out`, of shape (outputs, len(samples) - L + 1), with one NumPy call for each adder."""
    tile = tile_samples(network, out.dtype)
    last_reader = {tap.signal: k for k, adder in enumerate(network.adders, 1) for tap in adder}
    for tap in network.outputs:
        last_reader.pop(tap.signal, None)

    def work(first: int, last: int) -> None:
        spare: list[Array] = []
        for start in range(first, last, tile):
            stop = min(start + tile, last)
            piece = samples[start : stop + network.length - 1].astype(out.dtype, copy=False)
            with np.errstate(invalid="ignore", over="ignore"):
                _evaluate_tile(network, piece, out[:, start:stop], last_reader, spare)

    share(work, out.shape[1], worthwhile=threads)


def _evaluate_tile(
    network: AdderNetwork, piece: Array, out: Array, last_reader: dict[int, int], spare: list[Array]
) -> None:
    """All signals end at the time of the last sample. `spare` holds buffers to use again."""
    signals, buffers = {0: piece}, {}

    def delayed(tap: Tap, size: int) -> Array:
        end = len(signals[tap.signal]) - tap.delay
        return signals[tap.signal][end - size : end]

    for number, (first, second) in enumerate(network.adders, 1):
        size = min(len(signals[tap.signal]) - tap.delay for tap in (first, second))
        buffers[number] = spare.pop() if spare else np.empty_like(piece)
        a, b, total = delayed(first, size), delayed(second, size), buffers[number][:size]
        if second.weight == -1:
            np.subtract(a, b, out=total)
        elif second.weight == 1:
            np.add(a, b, out=total)
        else:
            np.add(a, np.multiply(b, scalar(second.weight, out.dtype), out=total), out=total)
        signals[number] = total
        for signal in {first.signal, second.signal} - {0}:
            if last_reader.get(signal) == number:
                spare.append(buffers.pop(signal))
    for row, tap in zip(out, network.outputs, strict=True):
        if tap.weight == 1:
            row[:] = delayed(tap, len(row))
        else:
            np.multiply(delayed(tap, len(row)), scalar(tap.weight, out.dtype), out=row)
    spare += buffers.values()
