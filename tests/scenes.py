"""Recordings in ordinary trouble, and whether a response is right, with no code of `measure`."""

import functools
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import scipy.optimize
import scipy.signal

import golaykit
from channels import drifted, echoes, pair, played, recorded

RATE = 48000
AUDIO_TROUBLES = ("slam", "woofer", "slow onset", "hum", "long echoes", "44.1 kHz")
FOLDER = tempfile.TemporaryDirectory()


class Scene(NamedTuple):
    record: Path
    samples: np.ndarray
    options: dict
    response: np.ndarray
    """(transmitters, taps)."""
    noise: np.ndarray
    """The steady noise alone, divided by the root of the energy that was sent."""
    ppm: float = 0.0
    top: float = 0.5
    """The highest frequency that the recording can show, in cycles per sample."""
    troubles: tuple = ()


@functools.cache
def signal(length, guard, repeats, order=None, **waveform):
    """A record and its samples: of a pair, or with `order` of a 4 x 4 code."""
    folder = Path(tempfile.mkdtemp(dir=FOLDER.name))
    code = {
        "code": {"m": 4, "variable_order": list(order or ())},
        "matrix": {"plugin": "dft", "size": 4},
    }
    path = "tx{row}.cf32" if waveform.get("sample_rate") == 1e6 else "x.wav"
    return played(
        folder, code if order else pair(length), path, guard=guard, repeats=repeats, **waveform
    )


def band_pass(values, low, high, order=2):
    sections = scipy.signal.butter(order, [low, high], "band", fs=RATE, output="sos")
    return scipy.signal.sosfilt(sections, values)


def hall(rng, seconds, taps, band=(60, 16000)):
    """A direct sound, and a reverberation that falls by 60 dB in so many seconds."""
    response = 0.03 * rng.normal(size=taps) * 10 ** (-3 * np.arange(taps) / RATE / seconds)
    response[0] = 1
    response = band_pass(response, *band, order=2 if band[1] > 2000 else 4)
    return response / np.linalg.norm(response) / 4


def coloured(rng, count, slope):
    """Noise of power 1 whose spectrum falls as frequency^-slope above 20 Hz."""
    spectrum = np.fft.rfft(rng.normal(size=count))
    noise = np.fft.irfft(
        spectrum * np.maximum(np.fft.rfftfreq(count, 1 / RATE), 20) ** (-slope / 2), count
    )
    return noise / noise.std()


def slam(rng, response, length=2400):
    thump = band_pass(rng.normal(size=length), 30, 800) * np.exp(-5 * np.arange(length) / length)
    sound = scipy.signal.fftconvolve(thump, response)
    return sound / np.abs(sound).max()


def hum(rng, count, hertz, wander=0.0):
    """The mains with some harmonics, of power 1. Their frequency drifts by `wander` hertz."""
    times = np.arange(count) / RATE
    phases = 2 * np.pi * (hertz * times + wander * times**2 / (2 * times[-1]))
    tones = sum(0.5**k * np.sin(n * phases + 7 * rng.random()) for k, n in enumerate((1, 3, 5, 2)))
    return tones / tones.std()


def room_scene(rng, troubles=(), snr_db=None, repeats=None, ppm=None):
    """A loudspeaker in a room, with a pair of length 8,192 and a guard of 12,000."""
    repeats = repeats or int(rng.integers(1, 4))
    record, (sent,) = signal(8192, 12000, repeats, sample_rate=RATE, backoff_db=12)
    band = (60, 16000)
    if "woofer" in troubles:
        band = (rng.uniform(30, 60), rng.choice([150, 300, 1000]))
    seconds = rng.uniform(0.35, 0.7) if "long echoes" in troubles else rng.uniform(0.05, 0.1)
    response = hall(rng, seconds, 40000 if "long echoes" in troubles else 9000, band)
    if "slow onset" in troubles:
        taps = scipy.signal.firwin(
            2 * int(rng.integers(300, 1200)) + 1, 80, pass_zero=False, fs=RATE
        )
        response = scipy.signal.fftconvolve(response, taps)
    clean = scipy.signal.fftconvolve(sent, response)
    level, ppm = clean[: len(sent)].std(), rng.uniform(-100, 100) if ppm is None else ppm
    samples = drifted(np.pad(clean, (int(rng.integers(500, 20000)), 3000))[None], ppm)[0]
    snr_db = rng.uniform(20, 60) if snr_db is None else snr_db
    noise = level * 10 ** (-snr_db / 20) * coloured(rng, len(samples), rng.choice([0, 0, 1]))
    samples = samples + noise
    if "hum" in troubles:
        hertz, wander = rng.choice([50, 60]) + rng.choice([0, 0.03]), rng.choice([0, 0.02])
        samples += level * 10 ** rng.uniform(-1.5, 0.3) * hum(rng, len(samples), hertz, wander)
    if "slam" in troubles:
        sound = level * 10 ** rng.uniform(0, 1.2) * slam(rng, hall(rng, 0.08, 4000))
        samples[(at := int(rng.integers(len(samples) - len(sound)))) : at + len(sound)] += sound
    options, top = {}, 0.5
    if "44.1 kHz" in troubles:
        samples = scipy.signal.resample_poly(samples, 147, 160, window=LOW_PASS)
        options, top = {"sample_rate": 44100}, 0.41
    noise = noise / np.linalg.norm(sent)
    return Scene(record, samples, options, response[None], noise, ppm, top, tuple(troubles))


LOW_PASS = scipy.signal.firwin(160 * 120 + 1, 0.95 / 160, window=("kaiser", 10))


def radar_scene(rng, moves=True):
    """A wall, and two targets. The true response is that of the first pulse."""
    order = str(rng.choice(["natural", "thue-morse"]))
    record, (sent,) = played_radar(order)
    response, samples = np.zeros((1, 700), complex), np.zeros(len(sent), complex)
    for tap, hertz, gain in zip(
        rng.choice(700, 3, replace=False),
        (0, *rng.uniform(5, 400, 2) * rng.choice([-1, 1], 2) * moves),
        (0.3, *10 ** rng.uniform(-2.3, -0.7, 2)),
        strict=True,
    ):
        response[0, tap] = gain
        samples += (
            gain * np.roll(sent, tap) * np.exp(2j * np.pi * hertz / 1e6 * np.arange(len(sent)))
        )
    noise = rng.normal(0, 10 ** rng.uniform(-4, -2.5), (len(sent), 2)) @ [1, 1j]
    options = {"start": 0, "drift_ppm": 0, "carrier_offset_hz": 0, "moving": rng.random() < 0.5}
    troubles = ("moving targets",) * moves
    return Scene(
        record, samples + noise, options, response, noise / np.linalg.norm(sent), troubles=troubles
    )


@functools.cache
def played_radar(order):
    folder = Path(tempfile.mkdtemp(dir=FOLDER.name))
    return played(folder, pair(64), sample_rate=1e6, guard=936, repeats=32, order=order)


def sounder_scene(rng, order, hertz):
    """Four transmitters, and a receiver whose oscillator is off by `hertz`."""
    record, sent = signal(0, 64, 4, order, sample_rate=1e6, backoff_db=6)
    response, snr_db = echoes(rng, (1, 4), 24, 3), rng.uniform(15, 40)
    clean = recorded(rng, sent, response, int(rng.integers(3000)), 0, hertz / 1e6)[0]
    noise = rng.normal(0, np.abs(clean).max() / 3 * 10 ** (-snr_db / 20), (len(clean), 2)) @ [1, 1j]
    troubles = ("a far offset",) * bool(abs(hertz) > 15000)
    return Scene(
        record, clean + noise, {}, response[0], noise / np.linalg.norm(sent[0]), troubles=troubles
    )


def fibre_scene(rng, sigma):
    """Backscatter that starts at once, far below two reflections that come later."""
    record, (sent,) = signal(128, 1000, 32, sample_rate=1e7, unipolar=True)
    end = int(rng.integers(600, 900))
    response = 1e-3 * 10 ** (-np.arange(end) / rng.uniform(900, 2000))
    response[[int(rng.integers(200, end)), -1]] *= 30, 90
    samples = np.pad(scipy.signal.fftconvolve(sent, response), 3000) + 0.2
    noise = rng.normal(0, sigma, len(samples))
    scale = np.sqrt(2) / np.linalg.norm(sent[:1128] - sent[1128:2256]) / 8
    return Scene(record, samples + noise, {}, response[None], noise * scale, troubles=("a fibre",))


def mixed_scene(seed):
    """Mostly rooms with a few troubles at once; also radars, sounders and fibres."""
    rng, kind = np.random.default_rng(seed), seed % 10
    if kind == 7:
        return radar_scene(rng, moves=rng.random() < 0.8)
    if kind == 8:
        order = [(0, 1, 2, 3), (3, 2, 1, 0)][rng.integers(2)]
        return sounder_scene(rng, order, rng.uniform(-1, 1) * rng.choice([15e3, 70e3, 70e3]))
    if kind == 9:
        return fibre_scene(rng, 10 ** rng.uniform(-3.5, -1.5))
    return room_scene(rng, [trouble for trouble in AUDIO_TROUBLES if rng.random() < 0.3])


def excess_db(result, scene):
    """By how much the error exceeds what is right, in the worst octave. At most 0 is right.

    Right is 10 dB above the error that the steady noise alone gives, or -40 dB of the response in
    that octave, or of a flat one of the same energy. Only a delay and a phase are fitted.
    """
    found, true = result.response[0], scene.response
    size = 4 * max(found.shape[-1], true.shape[-1])
    ours, theirs, turn = np.fft.fft(found, size), np.fft.fft(true, size), np.fft.fftfreq(size)
    cross = (ours * theirs.conj()).sum(axis=0) * (np.abs(turn) <= scene.top)
    lag = np.fft.fftfreq(size, 1 / size)[np.abs(np.fft.ifft(cross)).argmax()]

    def overlap(delay):
        return np.vdot(np.exp(-2j * np.pi * turn * delay), cross)

    best = scipy.optimize.minimize_scalar(
        lambda d: -abs(overlap(d)), bounds=(lag - 1, lag + 1), options={"xatol": 1e-6}
    ).x
    phase = overlap(best) / abs(overlap(best)) if np.iscomplexobj(found) else 1
    errors = (np.abs(ours - theirs * phase * np.exp(-2j * np.pi * turn * best)) ** 2).sum(axis=0)
    energies = (np.abs(theirs) ** 2).sum(axis=0)
    noise = np.abs(np.fft.fft(scene.noise)) ** 2 * found.size / len(scene.noise)
    noise_turn, worst, top = np.abs(np.fft.fftfreq(len(noise))), 0.0, scene.top
    while top > 0:
        # The lowest band goes down to 0, and holds at least four independent values.
        low = top / 2 if top / 2 * found.shape[-1] > 4 else 0
        band = (np.abs(turn) >= low) & (np.abs(turn) < top)
        allowed = 10 * noise[(noise_turn >= low) & (noise_turn < top)].mean()
        allowed += 1e-4 * (energies[band].mean() + energies.mean())
        worst, top = max(worst, errors[band].mean() / allowed), low
    return 10 * np.log10(worst)


def outcome(scene):
    """ "right", "warned", "refused" or "wrong in silence", and the result or the refusal."""
    try:
        result = golaykit.measure(scene.record, scene.samples, **scene.options)
    except golaykit.GolaykitError as error:
        return "refused", error
    if excess_db(result, scene) <= 0:
        return "right", result
    return "warned" if result.warnings else "wrong in silence", result
