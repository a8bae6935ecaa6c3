"""The summed correlations of the mean traces, and what else those traces hold.

Three things are 0 for a linear channel: the difference of two halves of the repeats, the lags
before tap 0, and the *null*, y0 * s1 - y1 * s0 for the traces y of two members s. The first shows
the noise. What the others have beyond it does not fit.

Place i of every result stands for the tap i - (B - 1), where a burst has B samples. It is made of
the samples i - (B - 1) to i, so the taps from 0 to n - B are exact however the traces were cut.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
import scipy.fft
import scipy.special

from golaykit.toolkit import Array, FloatArray, core_count, each
from golaykit_tools.measure import chance
from golaykit_tools.measure.fit import ROUNDING
from golaykit_tools.measure.shots.average import Average
from golaykit_tools.measure.transmission import Transmission
from golaykit_tools.signals import power

MARGIN = 1.5
"""Noise is not quite even along a trace, so a part must exceed it by this factor as well."""
# An echo at tap 0 that lies between two samples rings before it for about so many chips.
_RINGING_CHIPS = 8
# So many taps give the median of the noise within a few percent.
_MEDIAN_TAPS = 512
# An echo at the end of the traces is worth a warning if it is so much above the taps before it.
_CUT_ECHO = 4
_CHUNK_SAMPLES = 2**19


class Filters:
    """Convolves traces of `width` samples in full, in their own precision."""

    def __init__(self, sent: Transmission, width: int, dtype: np.dtype[Any]) -> None:
        self.sent, self.width, self.is_complex = sent, width, dtype.kind == "c"
        self.tails = 1.0 if self.is_complex else 2.0
        self.size = scipy.fft.next_fast_len(width + sent.burst_length - 1, not self.is_complex)
        self.energy = float(power(sent.bursts).sum(axis=-1).mean())
        self.bursts = self.spectrum(sent.bursts.astype(dtype))
        """(transmitters, members, frequencies)."""
        self.reversed = self.spectrum((sent.bursts[..., ::-1].conj() / self.energy).astype(dtype))
        self._weights = (sent.counts / len(sent.members)).astype(self.bursts.real.dtype)[:, None]
        self.has_null = len(sent.bursts) == 1 and sent.set_size > 1
        gains = (self._weights * power(self.bursts[0])).sum(axis=0) / self.energy
        self.blur = float(np.mean(gains**2))
        """Over how many taps an echo spreads."""

    def spectrum(self, values: Array) -> Array:
        return (scipy.fft.fft if self.is_complex else scipy.fft.rfft)(values, self.size)

    def samples(self, spectra: Array) -> Array:
        return (scipy.fft.ifft if self.is_complex else scipy.fft.irfft)(spectra, self.size)

    def matched(self, spectra: Array) -> Array:
        """From the spectra (receivers, members), those (receivers, transmitters)."""
        filters = self.reversed * self._weights
        total = spectra[:, None, 0] * filters[:, 0]
        for member in range(1, spectra.shape[1]):
            total += spectra[:, None, member] * filters[:, member]
        return total

    def crossed(self, spectra: Array) -> tuple[Array, Array]:
        """The two terms of the null for each two neighbours in a set, with the noise of a tap."""
        count = self.sent.set_size
        scale = math.sqrt(self.sent.counts[0] / len(self.sent.members) / 2) / self.energy
        bursts = self.bursts[0, :count] * scale
        return spectra[:, : count - 1] * bursts[1:], spectra[:, 1:count] * bursts[:-1]

    def outputs(self, traces: Array) -> tuple[Array, Array]:
        """The summed correlations and the nulls, of which there may be none."""
        spectra = self.spectrum(traces)
        matched = self.samples(self.matched(spectra))
        null = np.subtract(*self.crossed(spectra)) if self.has_null else None
        return matched, matched[:, :0] if null is None else self.samples(null)


class Account(NamedTuple):
    """For each receiver. Shares are of `energy`, and 0 unless they are above the noise."""

    matched: Array
    """(receivers, transmitters, taps)."""
    dc: Array
    floor: FloatArray
    """The noise power in one tap."""
    energy: FloatArray
    """Of the echoes in the taps that are valid; 0 if none stands out."""
    peak: FloatArray
    rest: FloatArray
    """The power in one tap, with one set of shots, of all that is not the response."""
    misfit: FloatArray
    early: FloatArray
    is_busy_at_end: Array
    """Whether echoes run on after the traces end."""
    has_cut_echo: Array
    """Whether one of those is stronger than the echoes before it."""


def account(filters: Filters, found: Average, spoiled: Array | None) -> Account:
    """`spoiled` marks the samples, (receivers, samples), whose taps are not to be judged."""
    count = len(found.mean)
    chunks = -(-found.mean[..., 0].size * filters.size // _CHUNK_SAMPLES)
    step = -(-count // (chunks + -chunks % core_count() * (chunks > 1)))
    constant = filters.outputs(np.ones_like(found.mean[:1]))

    def of_chunk(first: int) -> Account:
        rows = slice(first, first + step)
        noise = None if found.noise is None else found.noise[rows]
        valid = True if spoiled is None else ~spoiled_places(spoiled[rows], filters)[:, None]
        return _of_some(filters, found.mean[rows], noise, valid, constant, count)

    parts = each(of_chunk, range(0, count, step), worthwhile=True)
    return Account(*map(np.concatenate, zip(*parts, strict=True)))


def spoiled_places(spoiled: Array, filters: Filters) -> Array:
    """The places of a result that are made of marked samples."""
    length = filters.sent.burst_length
    counts = np.pad(spoiled, ((0, 0), (length, filters.size - filters.width))).cumsum(axis=1)
    return counts[:, length:] > counts[:, :-length]


def _of_some(
    filters: Filters,
    mean: Array,
    noise: Array | None,
    valid: Array | bool,
    constant: tuple[Array, Array],
    receivers: int,
) -> Account:
    sent, tails, length = filters.sent, filters.tails, filters.sent.burst_length
    lead = length - sent.chips_length + _RINGING_CHIPS * sent.chip
    before, taps = slice(max(length - 1 - lead, 0)), slice(length - 1, filters.width)
    is_valid = np.broadcast_to(valid, (len(mean), 1, filters.size))
    matched, null = filters.outputs(mean)
    # The FFT rounds relative to the largest sample, which may be all DC.
    rounding = ROUNDING * power(mean[:, 0, :: sent.chip]).max(axis=1).astype(float) / filters.energy
    dc = np.zeros(len(mean), mean.dtype)
    if not sent.waveform.unipolar:
        dc = _dc((matched, null), constant, is_valid, before, taps)
    if dc.any():
        matched -= dc[:, None, None] * constant[0]
        null -= dc[:, None, None] * constant[1]

    def powers(values: Array, span: slice) -> Array:
        return (
            power(values[..., span])
            if valid is True
            else power(values[..., span]) * is_valid[..., span]
        )

    echoes, nulls = powers(matched, taps), powers(null, taps)
    peak = echoes.max(axis=(1, 2)).astype(float)
    if noise is None:
        # Most taps of the null, or else of the response, hold only noise.
        quiet = null if filters.has_null else matched
        spectra = filters.spectrum(quiet[:, :1, taps])
    else:
        spectra = filters.matched(filters.spectrum(noise))
        quiet = filters.samples(spectra)
    quiets = powers(quiet, taps)
    count = np.maximum(is_valid[:, 0, taps].sum(axis=1), 1)
    floor = median_level(quiets, tails) + ROUNDING * peak + rounding + np.finfo(float).tiny
    level = floor if noise is None else np.maximum(quiets.mean(axis=1).sum(axis=1) / count, floor)
    freedom = count * _independence(spectra) / tails
    single = float(chance.limit(1 / tails, receivers * echoes[0].size))

    def peaks(values: Array) -> FloatArray:
        is_clear = values > (single * level).astype(values.dtype)[:, None, None]
        return values.sum(axis=(1, 2), where=is_clear, dtype=float)

    def excess(values: Array, places: Array) -> FloatArray:
        total, expected = values.sum(axis=(1, 2), dtype=float), level * places * values.shape[1]
        most = MARGIN * chance.limit(np.maximum(freedom * places / count, 0.5), receivers) ** 2
        return np.maximum(np.where(total > most * expected, total - expected, 0), peaks(values))

    energy = np.maximum(excess(echoes, count), peak * (peak > single * floor))
    # Noise that is not even along the trace has peaks too, and those also show between repeats.
    misfit = np.maximum(excess(nulls, count) - (0 if noise is None else 2 * peaks(quiets)), 0)
    early = excess(powers(matched, before), is_valid[:, 0, before].sum(axis=1))
    last = echoes[..., -length:].max(axis=(1, 2))
    beyond = powers(matched, slice(filters.width, None)).max(axis=(1, 2), initial=0)
    is_busy = beyond > single * level
    return Account(
        matched[..., taps],
        dc,
        floor,
        energy,
        peak,
        level * len(sent.members) / sent.set_size + misfit / count,
        misfit / np.maximum(energy, floor),
        early / np.maximum(energy, floor),
        is_busy,
        is_busy & (beyond > _CUT_ECHO * last) & (beyond > chance.NEGLIGIBLE * peak),
    )


def median_level(powers: Array, tails: float) -> FloatArray:
    """The mean of the noise among the powers of each first index. Zeros are left out."""
    rows = powers.reshape(len(powers), -1)
    ordered = np.sort(rows[:, :: max(1, rows.shape[1] // _MEDIAN_TAPS)], axis=1)
    middle = (ordered.shape[1] + (ordered == 0).sum(axis=1) - 1) // 2
    medians = np.take_along_axis(ordered, middle[:, None], axis=1)[:, 0].astype(float)
    return medians / (tails * scipy.special.gammaincinv(1 / tails, 0.5))


def _independence(spectra: Array) -> FloatArray:
    """The share of the taps whose noise is independent: 1 if it is white."""
    levels = power(spectra[:, 0]).astype(float)
    levels /= levels.mean(axis=1, keepdims=True) + np.finfo(float).tiny
    # The square of one value of a periodogram is twice the square of its mean.
    return 2 / np.maximum(np.einsum("rf,rf->r", levels, levels) / levels.shape[1], 2)


def _dc(
    outputs: tuple[Array, Array],
    constant: tuple[Array, Array],
    valid: Array,
    before: slice,
    taps: slice,
) -> Array:
    """The DC level that best explains the lags before tap 0 and the null, if it is significant."""
    overlap, size, scatter = (
        np.zeros(len(valid), kind) for kind in (outputs[0].dtype, float, float)
    )
    pieces = []
    for which, span in ((0, before), (1, before), (1, taps)):
        values = outputs[which][..., span] * valid[..., span]
        shape = constant[which][..., span] * valid[..., span]
        own_overlap, own_size = (np.einsum("rvn,rvn->r", v, shape.conj()) for v in (values, shape))
        overlap, size = overlap + own_overlap, size + own_size.real
        total = np.einsum("rvn,rvn->r", values, values.conj()).real
        pieces.append((total, own_overlap, own_size.real, max(values[0].size, 1)))
    size += np.finfo(float).tiny
    dc = overlap / size
    for total, own_overlap, own_size, places in pieces:
        left = total - 2 * (dc.conj() * own_overlap).real + power(dc) * own_size
        scatter += np.maximum(left, 0) / places * own_size / size
    # A burst on a carrier may not see DC at all.
    is_real = (power(dc) * size > chance.SIGNIFICANT**2 * scatter) & (size > chance.NEGLIGIBLE)
    return np.where(is_real, dc, 0).astype(outputs[0].dtype)
