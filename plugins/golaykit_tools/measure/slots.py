"""Cutting the slots out of a recording, with the drift and the carrier offset removed."""

from __future__ import annotations

import math
from collections.abc import Iterator

import attrs
import numpy as np

from golaykit import Recording
from golaykit.toolkit import Array
from golaykit_tools.measure.transmission import Clock, Transmission
from golaykit_tools.signals import Resampler, mix

_BATCH_SAMPLES = 2**18
# The resampler sees a slot's neighbours fade out, so that the cut does not ring into the slot.
_MARGIN = 64
_FADE = np.sin(np.linspace(0, np.pi / 2, _MARGIN // 2)) ** 2


def slots(
    recording: Recording, sent: Transmission, clock: Clock, width: int
) -> Iterator[tuple[slice, Array]]:
    """Which slots, and `width` samples of each from its tap 0: (slots, channels, width)."""
    dtype = np.dtype(complex if recording.is_complex else float)
    length = math.ceil(width * (1 + clock.drift)) + 2 * _MARGIN
    resampler = None
    if clock.drift or clock.origin % 1:
        resampler = Resampler(length, 1 + clock.drift, width, dtype)

    def cut(times: Array) -> Array:
        positions = clock.position(times)
        firsts = np.floor(positions).astype(np.int64) - _MARGIN
        samples = recording.read(firsts[0], firsts[-1] + length).astype(dtype, copy=False)
        windows = np.lib.stride_tricks.sliding_window_view(samples, length, axis=1)
        blocks = windows.swapaxes(0, 1)[firsts - firsts[0]]
        if clock.offset:
            blocks = mix(blocks, -clock.offset, firsts[:, None])
        if resampler is None:
            return blocks[..., _MARGIN : _MARGIN + width]
        blocks[..., : len(_FADE)] *= _FADE
        blocks[..., -len(_FADE) :] *= _FADE[::-1]
        # This gain keeps the energy, so that the search for the drift is not biased.
        return resampler(blocks, (positions - firsts)[:, None]) * math.sqrt(1 + clock.drift)

    starts = sent.starts
    step = max(1, _BATCH_SAMPLES // (recording.channels * max(length, sent.period)))
    for first in range(0, len(starts), step):
        which = slice(first, first + step)
        values = cut(starts[which])
        if sent.waveform.unipolar:
            values = values - cut(starts[which] + sent.burst_period)
        yield which, values


def averages(recording: Recording, sent: Transmission, clock: Clock, width: int) -> Array:
    """The mean of the slots of each member: (channels, members, width)."""
    counts = sent.counts
    shape = (recording.channels, len(counts), width)
    sums = np.zeros(shape, complex if recording.is_complex else float)
    for which, values in slots(recording, sent, clock, width):
        members = sent.members[which]
        for member in np.unique(members):
            sums[:, member] += values[members == member].sum(axis=0)
    return sums / counts[:, None]


def with_constant(recording: Recording) -> Recording:
    """With one more channel that is always 1. What becomes of it shows what DC does to a fit."""

    def load(start: int, stop: int) -> Array:
        samples = recording.read(start, stop)
        return np.vstack([samples, np.ones_like(samples[:1])])

    return attrs.evolve(recording, load=load, channels=recording.channels + 1)


def without(recording: Recording, levels: Array) -> Recording:
    """With a constant taken off each channel."""
    return attrs.evolve(recording, load=lambda *span: recording.read(*span) - levels[:, None])
