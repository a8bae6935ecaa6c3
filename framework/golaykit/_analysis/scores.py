"""Figures of merit of single sequences, from their aperiodic correlations."""

from __future__ import annotations

import numpy as np

from golaykit._algebra.roots import unit_roots
from golaykit._analysis.spectra import transform_size
from golaykit._base.arrays import ComplexArray, FloatArray, IntArray

_PIECE = 2**16
_DOPPLER_STEPS = 16
_DOPPLER_MARGIN = 2


def side_lobes(phases: IntArray, q: int) -> tuple[FloatArray, FloatArray, FloatArray]:
    """For sequences (count, L): each one's peak side lobe and merit factor, and |their sum|.

    The merit factor is L^2 over the energy of the side lobes on both sides. The sum of the
    autocorrelations is given at the shifts 1..L-1.
    """
    length = phases.shape[1]
    peaks, energies, total = [], [], np.zeros(length - 1, complex)
    for symbols in _pieces(phases, q):
        spectra = np.fft.fft(symbols, transform_size(length))
        lobes = np.fft.ifft(spectra * spectra.conj())[:, 1:length]
        power = lobes.real**2 + lobes.imag**2
        peaks.append(np.sqrt(power.max(axis=1, initial=0)))
        energies.append(2 * power.sum(axis=1))
        total += lobes.sum(axis=0)
    with np.errstate(divide="ignore"):
        return np.concatenate(peaks), length**2 / np.concatenate(energies), np.abs(total)


def doppler_tolerance(phases: IntArray, q: int) -> FloatArray:
    """The Doppler shift up to which the matched filter's peak stays 6 dB above every side lobe.

    It is in cycles over the length of the sequence, interpolated between steps of 1/16. The peak
    vanishes at 1. A shift the other way mirrors the output, so one sign is enough.
    """
    length = phases.shape[1]
    size = transform_size(length)
    results = []
    for symbols in _pieces(phases, q):
        tolerance = np.ones(len(symbols))
        alive, before = np.arange(len(symbols)), np.zeros(len(symbols))
        filters = np.fft.fft(symbols, size).conj()
        for step in range(_DOPPLER_STEPS + 1):
            turn = np.exp(2j * np.pi * step / _DOPPLER_STEPS * np.arange(length) / length)
            output = np.abs(np.fft.ifft(np.fft.fft(symbols[alive] * turn, size) * filters[alive]))
            margin = output[:, 0] - _DOPPLER_MARGIN * output[:, 1:].max(axis=1)
            lost = margin < -1e-9
            fraction = before[lost] / (before[lost] - margin[lost])
            tolerance[alive[lost]] = np.maximum(0, step - 1 + fraction) / _DOPPLER_STEPS
            alive, before = alive[~lost], margin[~lost]
            if not len(alive):
                break
        results.append(tolerance)
    return np.concatenate(results)


def _pieces(phases: IntArray, q: int) -> map[ComplexArray]:
    step = max(1, _PIECE // transform_size(phases.shape[1]))
    return map(unit_roots(q).take, np.split(phases, range(step, len(phases), step)))
