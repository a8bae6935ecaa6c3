"""Fitting the envelopes of steady tones together with the response, which can imitate them."""

from __future__ import annotations

import attrs
import numpy as np
import scipy.linalg

from golaykit.toolkit import Array, FloatArray
from golaykit_tools.measure import chance
from golaykit_tools.measure.capture import TONE_BLOCK, Tones
from golaykit_tools.measure.chance import NEGLIGIBLE
from golaykit_tools.measure.fit import Fit
from golaykit_tools.signals import phasors, power

DEGREE = 6
"""The envelope of a tone is a polynomial of at most this degree over the train."""
# The polynomials above that degree show the noise near the tone.
_PROBED = 2 * (DEGREE + 1)
_MOST_STEPS = 12
# The peak of a tone in the residual is off by at most so many cycles over the train.
_REACH = 2
# A step with less than this share of the power of its noise is not taken.
_SMALL_STEP = 0.2
# What the response imitates is worked out on so many pieces of one repeat, and no more on a slot.
_PIECES, _MOST_PIECES = 512, 64
# That is only this accurate, so at least this share of each envelope counts as seen.
_LEAST_SEEN = 0.03


def fitted_tones(model: Fit, tones: Tones) -> Fit:
    """The fit without these tones. `model` lacks their envelopes so far, and is kept if they do."""
    probe = tones._replace(envelopes=np.zeros((0, 0, _PROBED)))
    imitated = np.array([_imitated(model, probe, frequency) for frequency in tones.frequencies])
    for _ in range(_MOST_STEPS):
        step = _step(model, probe, imitated)
        if not step.any():
            break
        tones = tones._replace(envelopes=tones.envelopes + step)
        trial = model.with_capture(attrs.evolve(model.slots.capture, tones=tones))
        if _left(trial) >= _left(model):
            break
        model = trial
    return model


def best_frequencies(model: Fit, guesses: Tones) -> tuple[FloatArray, FloatArray]:
    """The steady tone near each guess that explains most of the residual, and how much."""
    if not len(guesses.frequencies):
        return np.zeros(0), np.zeros(0)
    probe = guesses._replace(envelopes=np.zeros((0, 0, _PROBED)))
    imitated = np.array([_imitated(model, probe, frequency) for frequency in probe.frequencies])
    parts, inverse = _parts(model, probe, imitated)
    length = probe.span[1] - probe.span[0]
    moves = np.linspace(-_REACH, _REACH, 401) / length
    positions = np.linspace(*probe.span, 4 * _PROBED)
    waves = np.linalg.lstsq(probe.basis(positions), phasors(np.outer(positions, moves)), None)[0]
    shapes = np.linalg.inv(inverse).conj().swapaxes(1, 2) @ waves
    overlaps = power(np.einsum("kim,rki->rkm", shapes.conj(), parts)).sum(axis=0)
    energies = overlaps / power(shapes).sum(axis=1)
    return probe.frequencies + moves[energies.argmax(axis=1)], energies.max(axis=1)


def _left(model: Fit) -> float:
    return float(sum(power(left).sum() for _, left in model.residuals()))


def _parts(model: Fit, probe: Tones, imitated: Array) -> tuple[Array, Array]:
    """The residual near each tone in an orthonormal basis, and the matrix that gave it."""
    sent, slots, clock = model.sent, model.slots, model.clock
    firsts, shifted = np.arange(0, sent.width, TONE_BLOCK), probe.frequencies - clock.offset
    sizes = np.minimum(sent.width - firsts, TONE_BLOCK)
    within = phasors(-np.outer((1 + clock.drift) * np.arange(TONE_BLOCK), shifted))
    sums, gram = np.zeros((len(model.dc), len(shifted), _PROBED), complex), np.zeros((_PROBED,) * 2)
    for which, left in model.residuals():
        positions, weights = slots.positions(which, firsts), slots.capture.weights
        basis = probe.basis(positions + sizes / 2)
        basis *= np.sqrt(weights.at(positions))[..., None] if weights else 1
        # Before the recording starts and after it ends, there is no tone.
        basis *= ((positions > -sizes / 2) & (positions < slots.capture.length))[..., None]
        padded = np.pad(left, ((0, 0), (0, 0), (0, -sent.width % TONE_BLOCK)))
        blocks = padded.reshape(*left.shape[:2], -1, TONE_BLOCK) @ within
        blocks *= phasors(-positions[..., None] * shifted)[:, None]
        sums += np.einsum("srbk,sbj->rkj", blocks, basis, optimize=True)
        gram += np.einsum("sbi,sbj,b->ij", basis, basis, sizes, optimize=True)
    # In a basis that is orthonormal in the residual, each degree can be judged by itself.
    plain = np.linalg.inv(np.linalg.cholesky(gram + 1e-9 * (gram[0, 0] + 1) * np.eye(_PROBED)))
    shares, vectors = np.linalg.eigh(np.eye(_PROBED) - plain @ imitated @ plain.T)
    seen = (vectors * shares.clip(_LEAST_SEEN)[:, None]) @ vectors.conj().swapaxes(1, 2)
    inverse = np.linalg.inv(np.linalg.cholesky(seen)) @ plain
    return np.einsum("kij,rkj->rki", inverse, sums), inverse


def _step(model: Fit, probe: Tones, imitated: Array) -> Array:
    """The changes of the envelopes that the residual asks for, as far as they beat its noise."""
    (parts, inverse), slots = _parts(model, probe, imitated), model.slots
    noise = power(parts[..., DEGREE + 1 :]).mean(axis=-1, keepdims=True)
    least = NEGLIGIBLE**1.5 * model.signal[:, None, None] * len(model.sent.members)
    # The height and the frequency are tuned as long as they move; wander must prove itself.
    limits = np.where(np.arange(DEGREE + 1) < 2, _SMALL_STEP, chance.limit(1) / 2)
    parts = parts[..., : DEGREE + 1]
    parts = parts * (power(parts) > np.maximum(limits * noise, least))
    step = np.einsum("kij,rki->rkj", inverse[:, : DEGREE + 1, : DEGREE + 1].conj(), parts)
    return step / slots.gain_of(probe.frequencies)[:, None] * (1 if slots.capture.is_complex else 2)


def _imitated(model: Fit, probe: Tones, frequency: float) -> Array:
    """The products of the parts of the envelope's polynomials that some response would give too."""
    sent, clock = model.sent, model.clock
    members, shifted = len(sent.counts), frequency - clock.offset
    size = -(-sent.width // min(max(_PIECES // members, 1), _MOST_PIECES))
    firsts = np.arange(0, sent.width, size)
    starts = phasors(shifted * clock.position(sent.starts))[:, None, None]
    envelopes = probe.basis(model.slots.positions(slice(None), firsts + size / 2)) * starts
    means = np.zeros((members, len(firsts), _PROBED), complex)
    np.add.at(means, sent.members, envelopes / sent.counts[sent.members, None, None])
    # The bursts as a filter of that narrow band sees them.
    turned = sent.bursts * phasors(-shifted * (1 + clock.drift) * np.arange(sent.burst_length))
    pieces = np.add.reduceat(turned, np.arange(0, sent.burst_length, size), axis=-1)
    lags = max(round(sent.window / size), 1)
    shifts = [
        [
            scipy.linalg.convolution_matrix(np.pad(piece, (0, 1)), lags + 1)[: len(firsts), :lags]
            for piece in row
        ]
        for row in pieces.swapaxes(0, 1)
    ]
    roots = np.sqrt(np.outer(sent.counts, np.minimum(sent.width - firsts, size))).reshape(-1, 1)
    basis = scipy.linalg.orth(np.block(shifts) * roots)
    parts = basis.conj().T @ (means.reshape(len(roots), -1) * roots)
    return parts.conj().T @ parts
