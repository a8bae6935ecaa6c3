"""Stands in for the instruments of three guides: `python simulate_shots.py ultrasound|radar|otdr`.

Run the guide's config first.
"""

import sys

import numpy as np
import scipy.io
import scipy.signal

rng = np.random.default_rng(1)


def save_as_an_oscilloscope(path, volts, rate, before):
    times = (np.arange(len(volts)) - before) / rate
    header = "x-axis,1\nsecond,Volt"
    np.savetxt(path, np.c_[times, volts], "%+.6E", ",", header=header, comments="")


def block_of_steel(bursts, rate, offset):
    """What an element hears `offset` metres beside a flaw: the flaw, the back wall and grains."""
    times = np.arange(round(20e-6 * rate)) / rate
    flaw, wall = (0.022 + np.hypot(0.022, offset)) / 5900, 2 * 0.040 / 5900
    pulse = scipy.signal.gausspulse(times - flaw, 5e6, 0.6) * 0.01
    pulse += scipy.signal.gausspulse(times - wall, 5e6, 0.6) * 0.05
    pulse += rng.normal(0, 1e-4, len(times)) * (times < wall)
    return np.array([np.convolve(burst, pulse * 50e6 / rate)[: len(times)] for burst in bursts])


def ultrasound():
    bursts = np.loadtxt("out/bursts.csv", delimiter=",").T
    np.savetxt("pair.txt", bursts[:, ::10], "%d")
    fast = scipy.signal.resample_poly(bursts, 2, 1, axis=1)
    traces = block_of_steel(fast, 100e6, 0) + rng.normal(0, 0.01, (2, 2000))
    traces[:, : fast.shape[1]] += 3 * fast
    for name, trace in zip("ab", traces, strict=True):
        volts = np.clip(np.r_[rng.normal(0, 0.01, 100), trace], -0.5, 0.5)
        save_as_an_oscilloscope(f"{name}.csv", volts, 100e6, before=100)
    cube = np.array([block_of_steel(bursts, 50e6, x) for x in np.linspace(-0.02, 0.02, 64)])
    cube[40] = 0
    cube = np.tile(cube, (1, 4, 1)) + rng.normal(0, 0.01, (64, 8, 1000))
    scipy.io.savemat("array.mat", {"rf": np.rint(cube.transpose(2, 0, 1) * 2**15).astype("i2")})


def radar():
    sent = np.fromfile("out/pulses.sc16", "<i2")[::2] / 2**15
    times = np.arange(len(sent)) / 10e6
    targets = [(100, 0, 0.2), (310, 0, 0.02), (120, 900, 2e-3), (420, -1500, 0.01)]
    heard = sum(g * np.roll(sent, tap) * np.exp(2j * np.pi * f * times) for tap, f, g in targets)
    heard = heard.reshape(256, 1000)[:, :600] + rng.normal(0, 0.003, (256, 600, 2)) @ [1, 1j]
    np.rint(heard.view(float) * 2**15).astype("<i2").tofile("echoes.sc16")


def otdr():
    kilometres = np.arange(1200) * 299_792.458 / 1.468 / 2e7
    loss_db = 0.35 * kilometres + 0.2 * (kilometres > 2.7) + 0.5 * (kilometres > 5.4)
    fibre = 1e-3 * 10 ** (-loss_db / 5) * (kilometres < 9)
    fibre[528] *= 30
    fibre[881] *= 90
    for number, burst in enumerate(np.loadtxt("out/bursts.csv", delimiter=",").T):
        volts = 0.2 + np.convolve(burst, fibre)[:1200] + rng.normal(0, 2e-5, 1200)
        save_as_an_oscilloscope(f"trace{number}.csv", volts, 1e7, before=0)


{"ultrasound": ultrasound, "radar": radar, "otdr": otdr}[sys.argv[1]]()
