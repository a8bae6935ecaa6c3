"""A recording, with what is known to be foreign to the signal."""

from __future__ import annotations

import math
from typing import NamedTuple

import attrs
import numpy as np

from golaykit import Recording
from golaykit.toolkit import Array, FloatArray
from golaykit_tools.signals import phasors

# The envelope of a tone changes so slowly that it counts as constant over so many samples.
TONE_BLOCK = 64


class Weights(NamedTuple):
    """How far each part of a recording counts, from 0 to 1."""

    positions: FloatArray
    values: FloatArray

    def at(self, positions: Array) -> FloatArray:
        return np.interp(positions, self.positions, self.values)

    def spans(self) -> list[tuple[float, float]]:
        """The first and the last position of each part that does not count in full."""
        edges = np.flatnonzero(np.diff(self.values < 1, prepend=False, append=False))
        return list(zip(self.positions[edges[::2]], self.positions[edges[1::2] - 1], strict=True))


class Tones(NamedTuple):
    """Steady tones. The envelope of each may wander a little, as the mains do."""

    frequencies: FloatArray
    """In cycles per recorded sample."""
    envelopes: Array
    """(channels, tones, degrees): the coefficients of Legendre polynomials."""
    span: tuple[float, float]
    """The positions between which the polynomials run. Outside, the envelopes stay constant."""

    def basis(self, positions: Array) -> FloatArray:
        """The polynomials at some positions, along one more axis."""
        places = np.interp(positions, self.span, (-1, 1))
        return np.polynomial.legendre.legvander(places, self.envelopes.shape[-1] - 1)

    def samples(self, start: int, stop: int) -> Array:
        """Their sum, (channels, n), as complex values."""
        firsts = TONE_BLOCK * np.arange(start // TONE_BLOCK, math.ceil(stop / TONE_BLOCK))
        heights = (self.envelopes @ self.basis(firsts + TONE_BLOCK / 2).T).swapaxes(1, 2)
        turned = heights * phasors(np.outer(firsts, self.frequencies))
        blocks = turned @ phasors(np.outer(self.frequencies, np.arange(TONE_BLOCK)))
        return blocks.reshape(len(blocks), -1)[:, start % TONE_BLOCK :][:, : stop - start]


@attrs.frozen(eq=False)
class Capture:
    """A recording as the fit sees it: without its tones, and with its disturbances weighted."""

    recording: Recording
    tones: Tones | None = None
    weights: Weights | None = None

    @property
    def channels(self) -> int:
        return self.recording.channels

    @property
    def length(self) -> int:
        return self.recording.length

    @property
    def is_complex(self) -> bool:
        return self.recording.is_complex

    def read(self, start: int, stop: int) -> Array:
        """As `Recording.read`."""
        samples = self.recording.read(start, stop)
        first, last = max(start, 0), min(stop, self.length)
        if self.tones is not None and first < last:
            hum = self.tones.samples(first, last)
            samples = samples.astype(np.result_type(samples, float))
            samples[:, first - start : last - start] -= hum if self.is_complex else hum.real
        return samples
