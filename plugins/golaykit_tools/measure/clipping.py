"""Telling whether a recording is clipped: at full scale, or flat at some lower level."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from golaykit import Recording
from golaykit.toolkit import Array, IntArray

_BLOCK = 2**18

Spans = list[tuple[int, int]]


def clipped_counts(recording: Recording, spans: Spans, repeats: int) -> IntArray:
    """For each channel, how many samples in some spans look clipped, or 0."""
    # Each row is one limit of one channel: the top or the bottom of I or Q.
    tops = np.max([block.max(axis=-1) for block in _sides(recording, spans)], axis=0)
    swings = tops + np.roll(tops, len(tops) // 2, axis=0)
    # Dither spreads a flat top over three levels.
    thin = 2.5 * recording.resolution
    wide = np.maximum(5 * thin, 1e-3 * swings)
    at_limit, at_top, near_top = np.zeros((3, *tops.shape), np.int64)
    for block in _sides(recording, spans):
        at_limit += (block >= 1 - 1.5 * recording.resolution).sum(axis=-1)
        at_top += (block >= (tops - thin)[..., None]).sum(axis=-1)
        near_top += (block >= (tops - wide)[..., None]).sum(axis=-1)
    # Without noise, every repeat reaches the same highest value.
    is_flat = (at_top > 2 * repeats + 2) & (2 * at_top > near_top)
    is_flat &= (swings > wide) & (np.abs(tops) > 0.05 * swings)
    counts = np.maximum(at_top * is_flat, at_limit * (tops <= 1)).sum(axis=0)
    return np.where(counts >= 3, counts, 0)


def _sides(recording: Recording, spans: Spans) -> Iterator[Array]:
    """Blocks (sides, channels, n): the real parts, and then their negatives."""
    step = max(1, _BLOCK // recording.channels)
    for start, stop in spans:
        for first in range(start, stop, step):
            block = recording.read(first, min(first + step, stop))
            parts = [block.real, block.imag] if recording.is_complex else [block]
            yield np.array(parts + [-part for part in parts])
