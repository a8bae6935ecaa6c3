"""The least-squares response to the bursts as they were written.

For plain chips of a complementary code this is just the summed correlation. Shaped pulses and
a real carrier leave a small system of equations, which conjugate gradients solve.
"""

from __future__ import annotations

import numpy as np
import scipy.fft

from golaykit.toolkit import Array, FloatArray
from golaykit_tools.measure.transmission import Transmission
from golaykit_tools.signals import power

_MAX_ITERATIONS = 60
# Echoes that run on after a trace ends are hardly known, which slows the solution down.
MAX_CUT_ITERATIONS = 250
# While fitting, only what the bursts hardly hold is damped: the residual must be all noise.
FIT_CUTOFF = 1e-5


def cutoff_for(noise: float, sent: Transmission) -> float:
    """For a result whose noise has this share of its energy.

    Between the noise and the signal, on a dB scale, damping and noise do about equal harm.
    """
    return float(np.clip(2 * noise**0.5, 1e-4 if sent.waveform.pulse == "rrc" else 1e-8, 0.3))


class Estimator:
    """Works on the averaged slots, (receivers, members, samples), in the frequency domain."""

    def __init__(self, sent: Transmission, is_complex: bool, width: int) -> None:
        self._is_complex, self._width = is_complex, width
        self.size = scipy.fft.next_fast_len(width, real=not is_complex)
        self._is_plain = sent.is_plain
        self.weights = sent.counts / len(sent.members)
        self.burst_energy = float(power(sent.bursts).sum(axis=-1).mean())
        self._bursts = self.spectrum(sent.bursts)
        self.filters = self._bursts.conj() / self.burst_energy
        self._gain = np.einsum("v,uvf->uf", self.weights, power(self._bursts)) / self.burst_energy

    @property
    def blur(self) -> float:
        """Over how many taps the matched filter spreads an echo; 1 for plain chips."""
        return float(np.mean(self._gain**2))

    def matched(self, averaged: Array, taps: int) -> Array:
        """The summed correlations, (receivers, transmitters, taps). An echo keeps its height."""
        weighted = self.spectrum(averaged) * self.weights[:, None]
        return self.samples(np.einsum("uvf,rvf->ruf", self.filters, weighted))[..., :taps]

    def correlations(self, values: Array, member: int) -> Array:
        """(..., samples) against one member of each transmitter: (..., transmitters, lags)."""
        return self.samples(self.spectrum(values)[..., None, :] * self.filters[:, member])

    def predicted(self, response: Array) -> Array:
        """The averaged slots that this response would give."""
        spectra = np.einsum("uvf,ruf->rvf", self._bursts, self.spectrum(response))
        return self.samples(spectra)[..., : self._width]

    @property
    def frequencies(self) -> FloatArray:
        """Of each value of a spectrum, in cycles per sample."""
        return (scipy.fft.fftfreq if self._is_complex else scipy.fft.rfftfreq)(self.size)

    def projected(self, averaged: Array, taps: int) -> Array:
        """The part of some averaged slots that a response of so many taps can give."""
        return self.predicted(self.solved(self.matched(averaged, taps), FIT_CUTOFF))

    def solved(
        self,
        matched: Array,
        cutoff: float,
        trust: FloatArray | None = None,
        iterations: int = _MAX_ITERATIONS,
    ) -> Array:
        """The response that has these correlations, with the samples weighted by `trust`.

        Frequencies at which the bursts have less than `cutoff` of their highest power are
        damped, because they hold mostly noise. All others are left unbiased.
        """
        if self._is_plain and trust is None:
            return matched
        taps = matched.shape[-1]
        raised = np.maximum(self._gain, cutoff * self._gain.max())

        def filtered(values: Array, gains: Array) -> Array:
            return self.samples(self.spectrum(values) * gains)[..., :taps]

        def dot(first: Array, second: Array) -> FloatArray:
            return (first.conj() * second).real.sum(axis=(1, 2), keepdims=True) + 1e-300

        response, rest = np.zeros_like(matched), matched
        direction = filtered(rest, 1 / raised)
        size = first_size = dot(rest, direction)
        for _ in range(iterations):
            slots = self.predicted(direction)
            image = self.matched(slots if trust is None else slots * trust, taps)
            image = image + filtered(direction, raised - self._gain)
            step = size / dot(direction, image)
            response, rest = response + step * direction, rest - step * image
            guess = filtered(rest, 1 / raised)
            size, earlier = dot(rest, guess), size
            if np.all(size <= 1e-13 * first_size + 1e-290):
                break
            direction = guess + size / earlier * direction
        return response

    def spectrum(self, values: Array) -> Array:
        return (scipy.fft.fft if self._is_complex else scipy.fft.rfft)(values, self.size)

    def samples(self, spectra: Array) -> Array:
        return (scipy.fft.ifft if self._is_complex else scipy.fft.irfft)(spectra, self.size)
