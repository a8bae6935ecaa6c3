"""The one pass over all the data: the mean trace of each member, and the range of each channel."""

from __future__ import annotations

import attrs
import numpy as np

from golaykit import GolaykitError
from golaykit.toolkit import Array, FloatArray, IntArray, core_count, each
from golaykit_tools.measure.responses import by_row
from golaykit_tools.measure.shots.traces import Traces
from golaykit_tools.measure.transmission import Transmission

BLOCK_SAMPLES = 2**20
"""Each block is looked at four times, so it should stay in the last cache."""
# A sum of so many sets in single precision has an error below -120 dB.
_MOST_SINGLE_SETS = 256


@attrs.frozen(eq=False)
class Average:
    """The first axis of each array is the receiver."""

    mean: Array
    """(receivers, members, samples)."""
    noise: Array | None
    """Like `mean`, with as much noise and no signal; None if some member was sent only once."""
    spread: FloatArray
    """The mean energy by which a slot differs from `mean`, to about -60 dB."""
    extremes: FloatArray
    """(receivers, 2): the highest raw value, and the highest of their negatives."""
    ties: IntArray
    """In how many shots each of these occurs."""


def slots_of(shots: Array, sent: Transmission) -> Array:
    """(sets, shots, ...) with the two shots of each unipolar member subtracted."""
    return shots[:, ::2] - shots[:, 1::2] if sent.waveform.unipolar else shots


def as_reals(block: Array) -> Array:
    """With its samples next to each other, and I and Q by turns if it is complex."""
    block = block if block.strides[-1] == block.itemsize else np.ascontiguousarray(block)
    return block.view(block.real.dtype)


def average(traces: Traces, sent: Transmission) -> Average:
    """The even and the odd sets are summed apart, so that their difference shows the noise."""
    receivers, size = len(traces.channels), sent.set_size
    dtype = np.result_type(traces.dtype, *[float] * (traces.sets > _MOST_SINGLE_SETS))
    order = sent.members.reshape(-1, size)
    even, odd = (np.bincount(order[half::2].ravel(), minlength=len(sent.counts)) for half in (0, 1))
    mean = np.empty((receivers, len(even), traces.width), dtype)
    noise = np.empty_like(mean) if even.all() and odd.all() else None
    spread, extremes = np.zeros(receivers), np.full((receivers, 2), -np.inf)
    ties = np.zeros((receivers, 2), np.int64)
    groups = traces.groups(BLOCK_SAMPLES, core_count())

    def weights(values: Array) -> Array:
        return values.astype(mean.real.dtype)[:, None]

    def add_up(group: range) -> None:
        own = slice(group.start, group.stop)
        sums = np.zeros((2, len(group), *mean.shape[1:]), dtype)
        for sets in traces.batches(len(group), BLOCK_SAMPLES):
            block = traces.read(sets, group)
            reals = as_reals(block.raw)
            tops = np.stack([reals.max(axis=-1), -reals.min(axis=-1)], axis=-1)
            _require_finite(tops, block.raw, traces, sets, group)
            highest = np.maximum(extremes[own], tops.max(axis=(0, 1)))
            ties[own] = ties[own] * (highest == extremes[own]) + (tops == highest).sum(axis=(0, 1))
            extremes[own] = highest
            for row, some, slots in by_row(sent, sets, slots_of(block.aligned, sent)):
                spread[own] += _energies(slots).sum(axis=(0, 1), dtype=float)
                for first in range(min(2, len(some))):
                    total = slots[first::2].sum(axis=0, dtype=dtype).swapaxes(0, 1)
                    sums[some[first] % 2, :, row * size : (row + 1) * size] += total
        np.multiply(sums[0] + sums[1], weights(1 / (even + odd)), out=mean[own])
        spread[own] -= _energies(mean[own]) @ (even + odd)
        if noise is not None:
            sums[0] *= weights(np.sqrt(odd / even) / (even + odd))
            sums[1] *= weights(np.sqrt(even / odd) / (even + odd))
            np.subtract(sums[0], sums[1], out=noise[own])

    each(add_up, groups, worthwhile=traces.shots * receivers * traces.width > BLOCK_SAMPLES)
    return Average(mean, noise, np.maximum(spread, 0) / len(sent.members), extremes, ties)


def _energies(values: Array) -> FloatArray:
    reals = as_reals(values)
    return np.einsum("...n,...n->...", reals, reals)


def _require_finite(tops: Array, raw: Array, traces: Traces, sets: range, group: range) -> None:
    # Squares of such samples would overflow in single precision.
    largest = np.finfo(tops.dtype).max ** 0.25
    if not (np.abs(tops) < largest).all():
        where, shot, receiver, sample = np.argwhere(~(np.abs(raw) < largest))[0]
        number = sets[where] * traces.per_set + shot
        raise GolaykitError(
            f"sample {sample:,} of shot {number:,}, channel {traces.channels[group[receiver]]}, is "
            f"{raw[where, shot, receiver, sample]:.3g}",
            file=traces.file_of(number, group[receiver]),
        )
