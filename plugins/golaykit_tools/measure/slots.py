"""Cutting the slots out of a recording, with the drift and the carrier offset removed."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from golaykit.toolkit import Array, FloatArray, IntArray
from golaykit_tools.measure.capture import Capture
from golaykit_tools.measure.transmission import Clock, Transmission
from golaykit_tools.signals import Resampler, mix, phasors

_BATCH_SAMPLES = 2**18
# Up to so many samples are kept once they are cut, since each is looked at several times.
_KEPT_SAMPLES = 2**22
# The resampler sees a slot's neighbours fade out, so that the cut does not ring into the slot.
_MARGIN = 64
_FADE = np.sin(np.linspace(0, np.pi / 2, _MARGIN // 2)) ** 2


class Slots:
    """`width` samples of each slot from its tap 0. Looping gives which slots, and their samples."""

    def __init__(self, capture: Capture, sent: Transmission, clock: Clock, width: int) -> None:
        self.capture, self.sent, self.clock, self.width = capture, sent, clock, width
        is_small = len(sent.members) * capture.channels * width <= _KEPT_SAMPLES
        self._kept = list(self._batches()) if is_small else None

    def __iter__(self) -> Iterator[tuple[slice, Array]]:
        """The samples are (slots, channels, width), and must not be changed."""
        return self._batches() if self._kept is None else iter(self._kept)

    def positions(self, which: slice, offsets: Array) -> FloatArray:
        """Where some samples of some slots lie in the recording: (slots, offsets)."""
        return self.clock.position(self.sent.starts[which, None] + offsets)

    def weights(self, which: slice) -> FloatArray | None:
        """How far each sample counts, (slots, 1, width); None if all count in full."""
        weights = self.capture.weights
        return weights and weights.at(self.positions(which, np.arange(self.width)))[:, None]

    def gain_of(self, frequencies: Array | float) -> Array:
        """What cutting multiplies a steady tone by, apart from moving it by the offset."""
        clock = self.clock
        turn = phasors((frequencies - clock.offset) * self.sent.burst_period * (1 + clock.drift))
        return math.sqrt(1 + clock.drift) * (1 - turn * self.sent.waveform.unipolar)

    def constant(self) -> tuple[Array, Array]:
        """A recording that is always 1 gives the product of these: for each slot, and in a slot."""
        clock, gain = self.clock, self.gain_of(0.0)
        if not clock.offset:
            return np.full(len(self.sent.members), gain.real), np.ones(self.width)
        within = phasors(-clock.offset * (1 + clock.drift) * np.arange(self.width))
        return gain * phasors(-clock.offset * clock.position(self.sent.starts)), within

    def averages(self) -> tuple[Array, FloatArray | None]:
        """The mean of the slots of each member, (channels, members, width), and its weights.

        The weights are None if every part has been received well at least once.
        """
        counts, capture = self.sent.counts, self.capture
        shape = (capture.channels, len(counts), self.width)
        sums = np.zeros(shape, complex if capture.is_complex else float)
        totals = np.zeros(shape[1:]) if capture.weights else counts[:, None].astype(float)
        for which, values in self:
            members, weights = self.sent.members[which], self.weights(which)
            add_by_member(sums, members, values if weights is None else values * weights)
            if weights is not None:
                add_by_member(totals[None], members, weights)
        sums /= totals
        return sums, np.minimum(totals, 1) if totals.min() < 1 else None

    def _batches(self) -> Iterator[tuple[slice, Array]]:
        capture, sent, clock, width = self.capture, self.sent, self.clock, self.width
        dtype: np.dtype[Any] = np.dtype(complex if capture.is_complex else float)
        length = math.ceil(width * (1 + clock.drift)) + 2 * _MARGIN
        resampler = None
        if clock.drift or clock.origin % 1:
            # Single precision is twice as fast, and far finer than the drift is ever known.
            dtype = np.dtype(np.complex64 if capture.is_complex else np.float32)
            resampler = Resampler(length, 1 + clock.drift, width, dtype)

        def cut(times: Array) -> Array:
            positions = clock.position(times)
            firsts = np.floor(positions).astype(np.int64) - _MARGIN
            samples = capture.read(firsts[0], firsts[-1] + length)
            # Floats of any size must fit that precision.
            scale = 1.0 if resampler is None else float(np.abs(samples).max()) or 1.0
            samples = (samples / scale).astype(dtype, copy=False)
            windows = np.lib.stride_tricks.sliding_window_view(samples, length, axis=1)
            blocks = windows.swapaxes(0, 1)[firsts - firsts[0]]
            if clock.offset:
                blocks = mix(blocks, -clock.offset, firsts[:, None])
            if resampler is None:
                return blocks[..., _MARGIN : _MARGIN + width]
            blocks[..., : len(_FADE)] *= _FADE
            blocks[..., -len(_FADE) :] *= _FADE[::-1]
            # This gain keeps the energy, so that the search for the drift is not biased.
            gain = np.array([scale * math.sqrt(1 + clock.drift)])
            return resampler(blocks, (positions - firsts)[:, None]) * gain

        starts = sent.starts
        step = max(1, _BATCH_SAMPLES // (capture.channels * max(length, sent.period)))
        for first in range(0, len(starts), step):
            which = slice(first, first + step)
            values = cut(starts[which])
            if sent.waveform.unipolar:
                values = values - cut(starts[which] + sent.burst_period)
            yield which, values


def add_by_member(sums: Array, members: IntArray, values: Array) -> None:
    """Add slots, (slots, channels, n), to the sums of their members, (channels, members, n)."""
    for member in np.unique(members[members >= 0]):
        sums[:, member] += values[members == member].sum(axis=0)
