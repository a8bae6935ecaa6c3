"""The least-squares response to the bursts as they were written.

For plain chips of a complementary code this is just the summed correlation. Shaped pulses and
a real carrier leave a small system of equations, which conjugate gradients solve.
"""

from __future__ import annotations

import attrs
import numpy as np
import scipy.fft

from golaykit import Recording
from golaykit.toolkit import Array, FloatArray
from golaykit_tools.measure.slots import averages, with_constant
from golaykit_tools.measure.transmission import Clock, Transmission
from golaykit_tools.signals import power

_MAX_ITERATIONS = 60


class Estimator:
    """Works on the averaged slots, (receivers, members, samples), in the frequency domain."""

    def __init__(self, sent: Transmission, is_complex: bool, width: int) -> None:
        self._is_complex, self._width = is_complex, width
        self._size = scipy.fft.next_fast_len(width, real=not is_complex)
        self._is_plain = sent.chip == 1 and sent.waveform.carrier is None
        self.weights = sent.counts / len(sent.members)
        self.burst_energy = float(power(sent.bursts).sum(axis=-1).mean())
        self._bursts = self._spectrum(sent.bursts)
        self._filters = self._bursts.conj() / self.burst_energy
        self._gain = np.einsum("v,uvf->uf", self.weights, power(self._bursts)) / self.burst_energy

    @property
    def blur(self) -> float:
        """Over how many taps the matched filter spreads an echo; 1 for plain chips."""
        return float(np.mean(self._gain**2))

    def matched(self, averaged: Array, taps: int) -> Array:
        """The summed correlations, (receivers, transmitters, taps). An echo keeps its height."""
        weighted = self._spectrum(averaged) * self.weights[:, None]
        return self._samples(np.einsum("uvf,rvf->ruf", self._filters, weighted))[..., :taps]

    def correlations(self, values: Array, member: int) -> Array:
        """(..., samples) against one member of each transmitter: (..., transmitters, lags)."""
        return self._samples(self._spectrum(values)[..., None, :] * self._filters[:, member])

    def predicted(self, response: Array) -> Array:
        """The averaged slots that this response would give."""
        spectra = np.einsum("uvf,ruf->rvf", self._bursts, self._spectrum(response))
        return self._samples(spectra)[..., : self._width]

    def solved(self, matched: Array, cutoff: float) -> Array:
        """The response that has these correlations.

        Frequencies at which the bursts have less than `cutoff` of their highest power are
        damped, because they hold mostly noise. All others are left unbiased.
        """
        if self._is_plain:
            return matched
        taps = matched.shape[-1]
        raised = np.maximum(self._gain, cutoff * self._gain.max())

        def filtered(values: Array, gains: Array) -> Array:
            return self._samples(self._spectrum(values) * gains)[..., :taps]

        def dot(first: Array, second: Array) -> FloatArray:
            return (first.conj() * second).real.sum(axis=(1, 2), keepdims=True) + 1e-300

        response, rest = np.zeros_like(matched), matched
        direction = filtered(rest, 1 / raised)
        size = first_size = dot(rest, direction)
        for _ in range(_MAX_ITERATIONS):
            image = self.matched(self.predicted(direction), taps)
            image = image + filtered(direction, raised - self._gain)
            step = size / dot(direction, image)
            response, rest = response + step * direction, rest - step * image
            guess = filtered(rest, 1 / raised)
            size, earlier = dot(rest, guess), size
            if np.all(size <= 1e-13 * first_size + 1e-290):
                break
            direction = guess + size / earlier * direction
        return response

    def _spectrum(self, values: Array) -> Array:
        return (scipy.fft.fft if self._is_complex else scipy.fft.rfft)(values, self._size)

    def _samples(self, spectra: Array) -> Array:
        return (scipy.fft.ifft if self._is_complex else scipy.fft.irfft)(spectra, self._size)


@attrs.frozen(eq=False)
class Fit:
    """The best model of a recording for one clock. The first axis is always the receiver."""

    clock: Clock
    estimator: Estimator
    matched: Array
    """(receivers, transmitters, taps)."""
    predicted: Array
    """(receivers, members, samples)."""
    dc: Array
    signal: FloatArray
    """The energy of a slot that the model explains."""
    residual: FloatArray
    """The energy of an averaged slot that it does not."""
    floor: FloatArray
    """The noise power in one tap of `matched`."""
    tails: float
    """2 for real noise and 1 for complex noise: a threshold must be this much higher."""
    stray: FloatArray
    """The energy of the clear peaks that are left when the residual is correlated."""
    stray_peak: FloatArray
    """The power of the highest of them."""

    @property
    def threshold(self) -> FloatArray:
        """The power that noise passes in some tap less than once in 10,000 fits."""
        return self.floor * self.tails * (np.log(self.matched.size) + 9)

    def clear_power(self) -> FloatArray:
        """The power of each tap that stands out from the noise, and 0 for the others."""
        values = power(self.matched)
        return np.where(values > self.threshold[:, None, None], values, 0)


def fit(recording: Recording, sent: Transmission, clock: Clock) -> Fit:
    """Fit all taps that can be measured, and a DC level."""
    width = sent.burst_length + sent.window - 1
    estimator = Estimator(sent, recording.is_complex, width)
    weights = estimator.weights
    averaged = averages(with_constant(recording), sent, clock, width)
    matched = estimator.matched(averaged, sent.window)
    predicted = estimator.predicted(estimator.solved(matched, 1e-5))
    residual = averaged - predicted
    overlaps = np.einsum("v,rvn,vn->r", weights, residual, residual[-1].conj())
    # If the model can imitate a constant, as for unipolar bursts, DC cannot be told apart.
    dc = overlaps[:-1] / overlaps[-1].real if overlaps[-1].real > 1e-6 else 0 * overlaps[:-1]
    matched, predicted, residual = (
        values[:-1] - dc[:, None, None] * values[-1] for values in (matched, predicted, residual)
    )
    signal, left = (power(values).sum(axis=-1) @ weights for values in (predicted, residual))
    noise = _residual_correlations(estimator, residual, sent, power(matched).max())
    return Fit(clock, estimator, matched, predicted, dc, signal, left, *noise)


def spare_share(sent: Transmission, slots: int) -> float:
    """The share of the noise in so many slots that a fit cannot absorb."""
    samples = slots * (sent.burst_length + sent.window - 1)
    return max(samples - len(sent.bursts) * sent.window, 1) / samples


def _residual_correlations(
    estimator: Estimator, residual: Array, sent: Transmission, peak: float
) -> tuple[FloatArray, float, FloatArray, FloatArray]:
    """The last four fields of `Fit`. Correlating shows the noise as the taps see it, in colour."""
    floor, stray, stray_peak = np.zeros((3, len(residual)))
    squares, total = np.zeros(len(residual), complex), np.full(len(residual), 1e-300)
    spare = spare_share(sent, len(estimator.weights))
    for member, weight in enumerate(estimator.weights):
        lags = estimator.correlations(residual[:, member], member)
        values = power(lags)
        level = values.sum(axis=(1, 2)) / (len(sent.bursts) * residual.shape[-1] * spare)
        floor += weight**2 * level
        squares += (lags * lags).sum(axis=(1, 2))
        total += values.sum(axis=(1, 2))
        tails = 1 + np.abs(squares) / total
        threshold = level * tails * (np.log(values.size * len(estimator.weights)) + 7)
        clear = np.where(values > threshold[:, None, None], values, 0)
        stray += weight * clear.sum(axis=(1, 2))
        stray_peak = np.maximum(stray_peak, clear.max(axis=(1, 2)))
    # Without noise, the floor is what rounding to single precision leaves.
    return np.maximum(floor, 1e-14 * peak + 1e-300), float(tails.max()), stray, stray_peak
