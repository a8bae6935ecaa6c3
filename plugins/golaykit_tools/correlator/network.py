"""A correlator as a network of two-input adders, and its evaluation with NumPy.

A network that sums over the members of a set has an input for each: the signals 0, -1, -2 and so
on. Only `matched_filter` uses those, so the public classes speak of one input.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

import attrs
import numpy as np

from golaykit.toolkit import Array

# With shorter calls, two threads wait for each other and are slower than one.
_TILE_BYTES = 2**19


class Tap(NamedTuple):
    """The value `weight * signal[t - delay]` in an `AdderNetwork`, where t counts samples.

    Attributes
    ----------
    signal : int
        0 for the input, or k + 1 for the sum of the two taps in `adders[k]`.
    delay : int
        In samples, from 0.
    weight : complex
        Exactly 1, -1, i or -i wherever no multiplication is needed.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.adder_network(golaykit.build({"golay": {"length": 2}})).outputs[0]
    Tap(signal=1, delay=0, weight=(1+0j))
    """

    signal: int
    delay: int
    weight: complex


@attrs.frozen(eq=False, repr=False, slots=False)
class AdderNetwork:
    """The correlator of a code as adders and delay lines. `adder_network` makes it.

    Attributes
    ----------
    adders : tuple of pairs of Tap
        Each is the sum of its two taps, which read only earlier signals.
        The first tap of a pair has the weight 1.
    outputs : tuple of Tap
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


def last_readers(network: AdderNetwork) -> dict[int, int]:
    """For each signal that is not an output, the last signal that is computed from it."""
    last_reader = {tap.signal: k for k, adder in enumerate(network.adders, 1) for tap in adder}
    for tap in network.outputs:
        last_reader.pop(tap.signal, None)
    return last_reader


def tile_samples(network: AdderNetwork, dtype: np.dtype[Any]) -> int:
    """How many outputs to compute at once: what fits the cache, but more than the overlap."""
    return max(_TILE_BYTES // dtype.itemsize, 2 * network.length)


def evaluate(network: AdderNetwork, samples: Array, out: Array) -> None:
    """Fill `out` (rows, outputs, count) from (rows, inputs, n), with one call for each adder."""
    tile, last_reader = tile_samples(network, out.dtype), last_readers(network)
    batch = max(1, tile // samples.shape[-1])
    for first in range(0, len(out), batch):
        # NumPy starts a call on one axis sooner than on two.
        rows = first if batch == 1 else slice(first, first + batch)
        spare: list[Array] = []
        for start in range(0, out.shape[-1], tile):
            piece = samples[rows, :, start : start + tile + network.length - 1]
            piece, part = piece.astype(out.dtype, copy=False), out[rows, :, start : start + tile]
            with np.errstate(invalid="ignore", over="ignore"):
                _evaluate_tile(network, piece, part, last_reader, spare)


def _evaluate_tile(
    network: AdderNetwork, piece: Array, out: Array, last_reader: dict[int, int], spare: list[Array]
) -> None:
    """All signals end at the time of the last sample. `spare` holds buffers to use again."""
    signals, buffers = {-number: piece[..., number, :] for number in range(piece.shape[-2])}, {}

    def delayed(tap: Tap, size: int) -> Array:
        end = signals[tap.signal].shape[-1] - tap.delay
        return signals[tap.signal][..., end - size : end]

    for number, (first, second) in enumerate(network.adders, 1):
        size = min(signals[tap.signal].shape[-1] - tap.delay for tap in (first, second))
        buffers[number] = spare.pop() if spare else np.empty(signals[0].shape, out.dtype)
        a, b, total = delayed(first, size), delayed(second, size), buffers[number][..., :size]
        if second.weight == -1:
            np.subtract(a, b, out=total)
        elif second.weight == 1:
            np.add(a, b, out=total)
        else:
            np.add(a, np.multiply(b, scalar(second.weight, out.dtype), out=total), out=total)
        signals[number] = total
        for signal in {first.signal, second.signal}:
            if signal > 0 and last_reader.get(signal) == number:
                spare.append(buffers.pop(signal))
    for row, tap in zip(out.swapaxes(0, -2), network.outputs, strict=True):
        if tap.weight == 1:
            row[:] = delayed(tap, row.shape[-1])
        else:
            np.multiply(delayed(tap, row.shape[-1]), scalar(tap.weight, out.dtype), out=row)
    spare += buffers.values()
