"""Figures of merit of single sequences, from their aperiodic correlations."""

from __future__ import annotations

import numpy as np

from golaykit._algebra.roots import unit_roots
from golaykit._analysis.spectra import transform_size
from golaykit._base.arrays import ComplexArray, FloatArray, IntArray

_PIECE = 2**16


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


def _pieces(phases: IntArray, q: int) -> map[ComplexArray]:
    step = max(1, _PIECE // transform_size(phases.shape[1]))
    return map(unit_roots(q).take, np.split(phases, range(step, len(phases), step)))
