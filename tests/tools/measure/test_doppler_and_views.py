"""The map of delay and Doppler, responses over time, and what is saved of them."""

import json
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.signal

import golaykit
from support import ROOT, chain, refusal

PAIR = {"code": {"kind": "css"}, "golay": {"length": 64}}
RADAR = {"sample_rate": 1e6, "guard": 936, "repeats": 128}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def send(config, **waveform):
    sink = {"plugin": "npy", "path": "tx.npy", "samples": "train"}
    run = golaykit.run(config | {"waveform": waveform, "sink": [sink]}, "out")
    return run.record, np.atleast_2d(np.load("out/tx.npy"))


def echoes(samples, targets, rate=1e6):
    time = np.arange(len(samples)) / rate
    return sum(g * np.roll(samples, tap) * np.exp(2j * np.pi * f * time) for tap, f, g in targets)


def db(values):
    return 20 * np.log10(np.abs(values).max())


@pytest.mark.parametrize("window", ["blackman-harris", "hann", "hamming", "rect"])
def test_each_target_peaks_at_its_gain_delay_and_shift(window):
    record, (sent,) = send(PAIR, **RADAR)
    targets = [(200, 0, 0.3), (400, 125, 0.1), (700, -62.5, 0.02)]
    shots = echoes(sent, targets).reshape(256, -1)
    found = golaykit.delay_doppler(record, shots, window=window)
    assert found.values.shape == (1, 1, 256, 937)
    assert found.warnings == ()
    assert np.allclose(found.delay_s, np.arange(937) / 1e6)
    for tap, shift, gain in targets:
        column = np.abs(found.values[0, 0, :, tap])
        assert found.doppler_hz[column.argmax()] == shift
        assert column.max() == pytest.approx(gain, rel=1e-3)
    pair = golaykit.build(PAIR).symbols()
    lags = [np.correlate(shot, pair[n % 2], "valid") / 64 for n, shot in enumerate(shots)]
    name = {"blackman-harris": "blackmanharris", "rect": "boxcar"}.get(window, window)
    weights = scipy.signal.get_window(name, 513, fftbins=False)[1::2]
    expected = np.fft.fftshift(np.fft.fft(lags * (weights / weights.sum())[:, None], axis=0), 0)
    assert np.abs(found.values[0, 0] - expected).max() < 1e-9


def test_the_side_lobes_near_a_slow_target_and_the_ghost():
    levels = {}
    for order in ("natural", "thue-morse"):
        record, (sent,) = send(PAIR, **RADAR, order=order)
        found = golaykit.delay_doppler(record, echoes(sent, [(300, 20, 1)]))
        others = np.delete(np.abs(found.values[0, 0]), 300, axis=1)
        levels[order] = db(others[np.abs(found.doppler_hz - 20) < 100])
        assert found.ghost_db == pytest.approx(db(others), abs=1)
        assert ("Thue-Morse" in " ".join(found.warnings)) == (order == "thue-morse")
        if order == "natural":
            assert found.ghost_hz == 500
            assert found.doppler_hz[others.max(axis=1).argmax()] == pytest.approx(-480, abs=2)
    assert levels["natural"] < -65
    assert levels["thue-morse"] > -40


def test_a_real_carrier_gives_the_sign_and_an_odd_count_the_middle():
    waveform = {"sample_rate": 1e6, "samples_per_chip": 8, "carrier": 2.5e5, "guard": 184}
    record, (sent,) = send(chain(3, 3, kind="css"), **waveform, repeats=11)
    shift = -3 * 2500 / 33
    samples = echoes(scipy.signal.hilbert(sent), [(90, shift, 0.4)]).real
    found = golaykit.delay_doppler(record, samples.reshape(33, 400)[:, :350])
    doppler, tap = np.unravel_index(np.abs(found.values).argmax(), (33, 135))
    assert (found.doppler_hz[doppler], tap) == (pytest.approx(shift), 90)
    assert np.abs(found.values).max() == pytest.approx(0.4, rel=0.03)
    assert found.doppler_hz[16] == 0
    assert found.ghost_hz == pytest.approx(2500 / 3)


def test_transmitters_and_receivers_keep_their_own_targets():
    record, sent = send(chain(2, 6), **RADAR | {"repeats": 16})
    heard = [echoes(sent[0], [(100, 62.5, 0.2)]) + echoes(sent[1], [(500, -125, 0.1)]), 0 * sent[0]]
    found = golaykit.delay_doppler(
        record, np.reshape(heard, (2, 32, -1)), axes="channel,shot,sample"
    )
    assert abs(found.values[0, 0, 18, 100]) == pytest.approx(0.2, rel=1e-3)
    assert abs(found.values[0, 1, 12, 500]) == pytest.approx(0.1, rel=1e-3)
    assert np.abs(found.values[0, 1, 14:23, 30:170]).max() < 1e-3
    assert found.warnings == ("no signal was found in channel 1; the result there is noise",)


def test_a_target_below_the_noise_of_one_pulse_and_what_is_refused():
    record, (sent,) = send(PAIR, **RADAR)
    noise = np.random.default_rng(0).normal(0, 1, (256, 1000, 2)) @ [1, 1j]
    shots = echoes(sent, [(300, 250, 0.15)]).reshape(256, -1) + noise
    found = golaykit.delay_doppler(record, shots, pulse_rate_hz=500)
    assert np.unravel_index(np.abs(found.values).argmax(), (256, 937)) == (192, 300)
    assert (found.doppler_hz[192], found.warnings) == (125, ())
    for data, options, message in [
        (noise, {}, "the signal was not found"),
        (shots[1:-1], {}, "shot 0 holds member 1"),
        (shots[:4], {}, "window: blackman-harris needs at least 8 pulses"),
        (shots, {"window": "han"}, "did you mean 'hann'"),
        (shots, {"pulse_rate_hz": 2000}, "pulse_rate_hz: must be at most 1,000"),
        (np.pad(shots, ((0, 0), (0, 9))), {}, "give --pulse-rate-hz"),
    ]:
        assert message in refusal(golaykit.delay_doppler, record, data, **options)


@pytest.mark.parametrize("shaping", [{}, {"samples_per_chip": 2, "pulse": "rrc"}])
def test_each_repeat_of_a_continuous_recording(shaping):
    config = chain(4, 4, variable_order=[3, 2, 1, 0])
    record, sent = send(config, sample_rate=1e6, guard=64, repeats=12, backoff_db=6, **shaping)
    paths = [(0, 0, 0.3), (7, 20, 0.1), (19, -15, 0.05)]
    heard = sum(
        echoes(row, [(tap, f, g * 1j**n) for tap, f, g in paths]) for n, row in enumerate(sent)
    )
    heard = np.pad(heard, 500) + np.random.default_rng(0).normal(
        0, 1e-4, (len(heard) + 1000, 2)
    ) @ [1, 1j]
    options = {"start": 500, "drift_ppm": 0, "carrier_offset_hz": 0, "keep_pulse": True}
    result = golaykit.measure(record, heard, 32, each_repeat=True, **options)
    assert result.response.shape == (12, 1, 4, 32)
    assert result.repeat_s == sent.shape[1] / 12e6
    middles = (np.arange(12) + 0.5) * result.repeat_s
    for tap, shift, gain in paths:
        expected = gain * np.exp(2j * np.pi * shift * middles)[:, None] * 1j ** np.arange(4)
        assert np.abs(result.response[:, 0, :, tap] - expected).max() < 0.02
    options["keep_pulse"] = False
    mean = golaykit.measure(record, heard, 32, moving=True, **options).response
    each = golaykit.measure(record, heard, 32, each_repeat=True, **options).response
    assert np.abs(np.fft.fft(each.mean(axis=0) - mean)[..., :6]).max() < 0.01


def test_rows_that_follow_each_other_are_repeats_too():
    config = {"golay": {"length": 64}, "waveform": {"guard": 99, "repeats": 2, "backoff_db": 6}}
    run = golaykit.run(config | {"sink": [{"plugin": "iq", "path": "tx.cf32"}]}, "out")
    heard = np.convolve(np.fromfile(run.files[0], np.complex64), [0, 0.5, 0.2j])
    for options in ({"start": 0}, {"axes": "shot,sample"}):
        result = golaykit.measure(run.record, heard, 3, each_repeat=True, **options)
        assert np.abs(result.response - [0, 0.5, 0.2j]).max() < 1e-5
        assert result.response.shape == (4, 1, 1, 3)


def test_tables_hold_the_view_and_the_distance(cli):
    record, (sent,) = send(PAIR, sample_rate=1e7, unipolar=True, guard=300)
    fibre = 1e-3 * 10 ** (-0.35 * np.arange(250) * 0.010211 / 5)
    np.save("shots.npy", np.convolve(sent, fibre)[: len(sent)].reshape(4, -1))
    words = ["measure", record, "shots.npy", "--axes", "shot,sample", "--taps", 250]
    cli(*words, "--view", "otdr", "--out", "a.csv", "--out", "a.npy")
    table = np.genfromtxt("a.csv", delimiter=",", names=True)
    assert table.dtype.names == ("delay_s", "distance_km", "rx0_tx0_db")
    assert np.polyfit(table["distance_km"], table["rx0_tx0_db"], 1) == pytest.approx(
        [-0.35, -15], abs=1e-3
    )
    assert np.allclose(np.load("a.npy")[0, 0], fibre)
    assert "speed: must be" in cli(*words, "--speed", 0, status=2).err
    cli(*words, "--each-repeat", "--out", "b.csv", "--out", "b.mat")
    assert Path("b.csv").read_text().startswith("repeat,delay_s,rx0_tx0\n0,0,0.001\n0,1e-07,")
    assert scipy.io.loadmat("b.mat")["format_version"] == 2
    assert "cannot hold each repeat" in cli(*words, "--each-repeat", "--out", "c.wav", status=2).err


def test_pictures_put_an_echo_where_it_is():
    figures = pytest.importorskip("matplotlib.figure")
    record, (sent,) = send(PAIR, **RADAR | {"repeats": 16})
    shots = echoes(sent, [(600, 125, 0.1)]).reshape(32, -1)
    cube = np.stack([0.01 * shots, 0.01 * shots, shots], axis=1)

    def brightest(result, **options):
        drawn = golaykit.plot.image(result, figures.Figure().subplots(), **options).images[0]
        levels, (left, right, bottom, top) = drawn.get_array(), drawn.get_extent()
        y, x = (np.unravel_index(levels.argmax(), levels.shape) + np.array(0.5)) / levels.shape
        return left + x * (right - left), bottom + y * (top - bottom), levels.max()

    found = golaykit.delay_doppler(record, shots)
    assert brightest(found, speed=3e8) == pytest.approx((90e3, 125, -20), rel=3e-3)
    assert brightest(found, x_range=(5e-4, 7e-4), y_range=(0, 300))[:2] == pytest.approx(
        (6e-4, 125)
    )
    one_set = golaykit.measure(record, cube[:2], axes="shot,channel,sample", moving=True)
    assert brightest(one_set)[:2] == pytest.approx((2, 6e-4), rel=3e-3)
    curve = golaykit.plot.response(one_set, figures.Figure().subplots(), speed=1500).lines[2]
    assert curve.get_xdata()[curve.get_ydata().argmax()] == pytest.approx(0.45)
    assert "plot.image draws" in refusal(golaykit.plot.response, found)


@pytest.mark.parametrize("sink", ["csv", "npy", "mat"])
def test_a_generator_gets_the_samples_that_measure_expects(sink, cli):
    def written(config, **keys):
        path = golaykit.run(
            config | {"sink": [{"plugin": sink, "path": f"x.{sink}"} | keys]}, "out"
        ).files[0]
        if sink == "csv":
            return np.loadtxt(path, delimiter=",", ndmin=2).T
        return np.load(path) if sink == "npy" else scipy.io.loadmat(path)["samples"]

    config = PAIR | {"waveform": {"samples_per_chip": 2, "guard": 3, "repeats": 2}}
    bursts = np.pad(golaykit.build(PAIR).symbols().real.repeat(2, axis=1), ((0, 0), (0, 3)))
    assert np.array_equal(written(config, samples="bursts"), bursts)
    assert np.array_equal(written(config, samples="train").ravel(), np.tile(bursts.ravel(), 2))
    assert "samples of a waveform" in cli("verify", f"out/x.{sink}", status=2).err
    found = written(chain(4, 1), samples="train")
    found = found[::2] + 1j * found[1::2] if sink == "csv" else found
    assert np.allclose(found, golaykit.build(chain(4, 1)).symbols().reshape(4, -1))
    sinks = [
        {"plugin": sink, "path": f"{n}.{sink}", "samples": "bursts", "members": [n]} for n in (0, 1)
    ]
    run = golaykit.run(PAIR | {"waveform": {"samples_per_chip": 2}, "sink": sinks}, "out")
    result = golaykit.measure(run.record, 0.5 * bursts, axes="shot,sample", keep_pulse=True)
    assert result.response[0, 0] == pytest.approx([0.5, 0.25, 0, 0], abs=1e-9)


def test_stored_shots_give_the_stored_results(cli):
    folder = ROOT / "tests" / "stored" / "shots-v1"
    words = [folder / "send.record.json", folder / "shots.npy", "--axes", "shot,sample", "--json"]
    for name, command in (("repeats", ["measure", "--each-repeat"]), ("map", ["delay-doppler"])):
        facts = cli(*command, *words, "--out", f"{name}.mat", "--out", f"{name}.csv").json
        stored = json.loads((folder / f"{name}.json").read_text())
        assert stored.keys() <= facts.keys()
        for key in ("format", "format_version", "shape"):
            assert facts[key] == stored[key]
        now, before = scipy.io.loadmat(f"{name}.mat"), scipy.io.loadmat(folder / f"{name}.mat")
        for key in [key for key in before if key[0] != "_" and not key.endswith("_db")]:
            np.testing.assert_allclose(now[key], before[key], atol=1e-6)
        now, before = (
            np.genfromtxt(f / f"{name}.csv", delimiter=",", names=True) for f in (Path(), folder)
        )
        for key in before.dtype.names:
            np.testing.assert_allclose(now[key], before[key], atol=1e-6)
    golaykit.run(folder / "send.record.json", "again")
    for name in ("bursts.csv", "bursts.mat", "bursts.npy"):
        assert Path("again", name).read_bytes() == (folder / name).read_bytes()
