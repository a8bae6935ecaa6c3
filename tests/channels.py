"""Channels and receivers for the tests of `measure`. They use none of its code."""

import numpy as np
import scipy.io.wavfile
import scipy.optimize
import scipy.signal

import golaykit


def pair(length):
    return {"code": {"kind": "css"}, "golay": {"length": length}}


def played(folder, config, path="tx{row}.cf32", **waveform):
    """Run a config. Gives its record, and the samples in the files of each transmitter."""
    plugin = "wav" if path.endswith(".wav") else "iq"
    config = config | {"waveform": waveform, "sink": [{"plugin": plugin, "path": path}]}
    run = golaykit.run(config, folder)
    if plugin == "wav":
        return run.record, np.atleast_2d(scipy.io.wavfile.read(run.files[0])[1].T) / 32768
    return run.record, np.array([np.fromfile(file, "<c8") for file in run.files], complex)


def echoes(rng, shape, taps, count=4):
    """Sparse complex responses, with an echo at tap 0."""
    responses = np.zeros((*shape, taps), complex)
    for index in np.ndindex(shape):
        places = [0, *rng.choice(np.arange(1, taps), count - 1, replace=False)]
        responses[index][places] = rng.uniform(0.3, 1, count) * np.exp(7j * rng.random(count))
    return responses / 8


def room(rng, taps, cutoff=0.8):
    """A direct sound and a reverberant tail, through a loudspeaker's low-pass filter."""
    response = 0.05 * rng.normal(size=taps) * np.exp(-7 * np.arange(taps) / taps)
    response[0] = 1
    filtered = scipy.signal.sosfilt(scipy.signal.butter(12, cutoff, output="sos"), response)
    return (filtered / np.linalg.norm(filtered) / 8)[None, None]


def drifted(samples, ppm):
    """As a clock that is faster by `ppm` would record them; a windowed sinc of 48 taps."""
    times = np.arange(int(samples.shape[-1] * (1 + 1e-6 * ppm))) / (1 + 1e-6 * ppm)
    padded, whole = np.pad(samples, ((0, 0), (24, 25))), times.astype(int)
    grid = np.arange(-24, 24.001, 1 / 1024)
    kernel = np.sinc(grid) * np.kaiser(len(grid), 9)
    return sum(
        padded[:, whole + k + 24] * np.interp(times - whole - k, grid, kernel)
        for k in range(-23, 25)
    )


def recorded(rng, sent, responses, latency=0, ppm=0, cycles=0, snr_db=None, tail=200):
    """(receivers, n). `cycles` is the carrier offset per sample."""
    clean = scipy.signal.fftconvolve(sent[None], responses, axes=-1).sum(axis=1)
    level = np.sqrt(np.mean(np.abs(clean) ** 2))
    samples = np.pad(clean, ((0, 0), (latency, tail)))
    if ppm:
        samples = drifted(samples, ppm)
    if cycles:
        samples = samples * np.exp(2j * np.pi * cycles * np.arange(samples.shape[-1]))
    if snr_db is not None:
        noise = rng.normal(size=samples.shape)
        if samples.dtype.kind == "c":
            noise = (noise + 1j * rng.normal(size=samples.shape)) / np.sqrt(2)
        samples = samples + level * 10 ** (-snr_db / 20) * noise
    return samples


def error_db(result, responses, latency, fit_phase=False, drifts=False):
    """The energy of the error over that of the true response, at the delay that was reported.

    No gain is fitted. A fraction of a tap is, because a drift is known only so well, and with
    `fit_phase` the carrier's phase at the first sample.
    """
    receiver, found = result.receivers[0], result.response
    size = 2 * (found.shape[-1] + responses.shape[-1])
    lead = latency - round(receiver.first_tap_sample / (1 + 1e-6 * receiver.drift_ppm))
    true, found = np.fft.fft(responses, size), np.fft.fft(found, size)
    turn = -2j * np.pi * np.fft.fftfreq(size)
    cross = (true.conj() * found).sum(axis=(0, 1))
    energy = np.vdot(true, true).real

    def error(delay):
        overlap = np.vdot(np.exp(turn * delay), cross)
        return (
            energy + np.vdot(found, found).real - 2 * (abs(overlap) if fit_phase else overlap.real)
        )

    if receiver.drift_ppm or drifts:
        bounds = (lead - 0.9, lead + 0.9)
        lead = scipy.optimize.minimize_scalar(error, bounds=bounds, method="bounded").x
    return 10 * np.log10(max(error(lead) / energy, 1e-16))
