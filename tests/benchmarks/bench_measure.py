"""The error of `measure` over several seeds, its time, and its memory for a long recording."""

import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import scipy.signal
from timing import Row, duration, measured, slower

import golaykit

sys.path.insert(0, str(Path(__file__).parents[1]))
from channels import echoes, error_db, pair, played, recorded, room

LONG = "import golaykit\ndef job(): golaykit.measure({record!r}, {recording!r}, 64)"


def worst(job, record, cases, taps, target_db, fit_phase=False):
    errors, seconds = [], []
    for recording, response, latency in cases:
        start = time.perf_counter()
        result = golaykit.measure(record, recording, taps)
        seconds.append(time.perf_counter() - start)
        errors.append(error_db(result, response, latency, fit_phase))
    detail = f"{max(errors):.1f} dB at worst of {len(errors)}; {duration(min(seconds))}"
    return Row(
        job,
        "the energy of the true response",
        10 ** (max(errors) / 10),
        10 ** (target_db / 10),
        detail,
    )


def rooms(sent):
    for seed, ppm in enumerate((100, -100, 20, -3)):
        rng = np.random.default_rng(seed)
        response, latency = room(rng, 12000), int(rng.integers(100_000))
        yield recorded(rng, sent, response, latency, ppm, snr_db=40), response, latency


def radio_channels(sent):
    for seed in range(12):
        rng = np.random.default_rng(seed)
        response, latency = echoes(rng, (4, 4), 32), int(rng.integers(10_000))
        yield recorded(rng, sent, response, latency, 0, 1e-3, snr_db=30), response, latency


def rows():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        keys = {"sample_rate": 48000, "guard": 48000, "repeats": 2, "backoff_db": 12}
        record, sent = played(folder / "room", pair(65536), "x.wav", **keys)
        job = "Error energy of a room response (length 65,536, up to 100 ppm, SNR 40 dB)"
        yield worst(job, record, rooms(sent), 12100, -40)

        recording = next(rooms(sent))[0][0]
        job = "`measure` on that recording of 11 s"

        def guide(**options):
            return lambda: golaykit.measure(record, recording, **options)

        def correlation():
            scipy.signal.correlate(recording, sent[0], method="fft")

        yield slower(job, "`scipy.signal.correlate` by FFT", guide(), correlation, None, 5)
        far = recorded(
            np.random.default_rng(0),
            sent,
            room(np.random.default_rng(0), 12000),
            9000,
            9000,
            snr_db=40,
        )
        job = "The same with a drift of 9,000 ppm and `--max-drift-ppm 10000`"
        wide = partial(golaykit.measure, record, far, max_drift_ppm=10000)
        yield slower(job, "100 ppm and the usual range", wide, guide(), None, 2)
        for job, guard in (("Four times the length", 48000), ("And the guard too", 4 * 48000)):
            longer, its = played(folder / job, pair(4 * 65536), "x.wav", **keys | {"guard": guard})
            ours = partial(golaykit.measure, longer, next(rooms(its))[0][0])
            yield slower(job, "length 65,536", ours, guide(), 6, 3)

        code = {
            "code": {"m": 4, "variable_order": [3, 2, 1, 0]},
            "matrix": {"plugin": "dft", "size": 4},
        }
        record, sent = played(folder / "radio", code, sample_rate=1e6, guard=64, repeats=4)
        job = "Error energy of a 4 x 4 channel (length 256, 1 kHz offset at 1 MHz, SNR 30 dB)"
        yield worst(job, record, radio_channels(sent), 48, -35, fit_phase=True)

        rng, peaks = np.random.default_rng(0), []
        signal = recorded(rng, sent, echoes(rng, (1, 4), 32), 0, 0, 1e-3, snr_db=30)
        noise = rng.normal(0, 0.01, 2**21).astype("<f4")
        for blocks in (1, 32):
            with open(folder / "long.cf32", "wb") as stream:
                for _ in range(blocks):
                    stream.write(noise)
                stream.write(signal.astype("<c8"))
            source = LONG.format(record=str(record), recording=str(folder / "long.cf32"))
            seconds, peak = measured(source)
            peaks.append(peak)
        detail = f"{peaks[1] / 1e6:.0f} MB / {peaks[0] / 1e6:.0f} MB; {duration(seconds)}"
        job = "Peak memory of `measure` on 2^25 samples"
        yield Row(job, "2^20 samples", peaks[1] / peaks[0], 1.2, detail)
