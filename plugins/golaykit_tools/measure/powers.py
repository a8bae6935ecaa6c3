"""How strongly each place in a recording resembles each burst."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
import scipy.fft

from golaykit.toolkit import Array, FloatArray, track
from golaykit_tools.measure.capture import Capture
from golaykit_tools.measure.transmission import Clock, Transmission
from golaykit_tools.signals import MatchedFilters, mix, moving_sum, power, resample

_BANDS = 256


def pooled_powers(
    capture: Capture, sent: Transmission, clock: Clock, first: int, cells: int, cell: int
) -> Iterator[FloatArray]:
    """The highest normalized correlation power in each cell, as pieces (members, cells).

    Dividing by the energy under the burst keeps a loud disturbance from winning.
    """
    width = sent.burst_length
    step = min(math.ceil(max(2 * width, 2**14) / cell), cells)
    length = step * cell + width - 1
    templates = _templates(sent, clock, capture.is_complex)
    filters = [MatchedFilters(t, length, real=not capture.is_complex) for t in templates]
    with track("Searching", cells) as advance:
        for done in range(0, cells, step):
            powers = np.zeros((len(filters), step * cell), np.float32)
            block = _block(capture, sent, clock, first + done * cell, length)
            for channel in block[block.any(axis=1)]:
                energy = moving_sum(power(channel), width)
                scale = (1 / (energy + energy.mean())).astype(np.float32)
                for member, correlate in enumerate(filters):
                    powers[member] += power(correlate(channel)).sum(axis=0) * scale
            yield powers.reshape(len(filters), step, cell).max(axis=-1)[:, : cells - done]
            advance(step)


def _templates(sent: Transmission, clock: Clock, is_complex: bool) -> Array:
    """The bursts as this clock would record them: (members, transmitters, samples)."""
    bursts = sent.bursts.swapaxes(0, 1) / np.abs(sent.bursts).max()
    bursts = bursts.astype(np.complex64 if is_complex else np.float32)
    if clock.drift:
        bursts = resample(bursts, 0.0, 1 / (1 + clock.drift), sent.burst_length)
    return mix(bursts, clock.offset) if clock.offset else bursts


def _block(capture: Capture, sent: Transmission, clock: Clock, start: int, length: int) -> Array:
    """Samples in single precision, without DC, and whitened."""

    def centered(first: int) -> Array:
        samples = capture.read(first, first + length)
        inside = samples[:, max(-first, 0) : max(capture.length - first, 0)]
        if inside.size:
            inside -= inside.mean(axis=1, keepdims=True)
        return samples

    block = centered(start)
    if sent.waveform.unipolar:
        second = centered(start + round(sent.burst_period * (1 + clock.drift)))
        turn = np.exp(-2j * np.pi * clock.offset * sent.burst_period) if clock.offset else 1
        block = block - second * turn
    peaks = np.abs(block).max(axis=1, keepdims=True)
    scaled = block / np.where(peaks > 1e-30, peaks, np.inf)
    return _whitened(scaled.astype(np.complex64 if capture.is_complex else np.float32))


def _whitened(block: Array) -> Array:
    """With a flat spectrum, so that hum, rumble or a low-pass channel cannot blur the peaks."""
    is_real, length = block.dtype.kind != "c", block.shape[1]
    size = scipy.fft.next_fast_len(length, real=is_real)
    spectrum = (scipy.fft.rfft if is_real else scipy.fft.fft)(block, size)
    starts = np.arange(0, spectrum.shape[1], max(spectrum.shape[1] // _BANDS, 32))
    widths = np.diff(starts, append=spectrum.shape[1])
    levels = np.add.reduceat(power(spectrum), starts, axis=1) / widths
    gains = (levels + 1e-4 * levels.mean(axis=1, keepdims=True) + 1e-30) ** -0.5
    spectrum *= np.repeat(gains.astype(np.float32), widths, axis=1)
    return (scipy.fft.irfft if is_real else scipy.fft.ifft)(spectrum, size)[:, :length]
