"""Ordinary trouble gives the right response, or a message that says what is wrong."""

import re

import numpy as np
import pytest
import scipy.io.wavfile
import scipy.signal

import golaykit
import scenes
from channels import drifted
from golaykit import measure
from scenes import RATE, excess_db, outcome, room_scene
from support import refusal

LONG = pytest.mark.exhaustive


def rng(seed=0):
    return np.random.default_rng(seed)


def in_a_hall(seconds, length, guard, repeats=2, band=(60, 16000), snr_db=50):
    """A record, the response, a recording that starts 3,000 samples early, and its level."""
    record, (sent,) = scenes.signal(length, guard, repeats, sample_rate=RATE, backoff_db=12)
    response = scenes.hall(rng(), seconds, round(1.3 * seconds * RATE), band)
    clean = scipy.signal.fftconvolve(sent, response)
    level, samples = clean[: len(sent)].std(), np.pad(clean, 3000)
    return (
        record,
        response,
        samples + rng(1).normal(0, level / 10 ** (snr_db / 20), len(samples)),
        level,
    )


def reverberation_time(response):
    """T20 of the octave at 1 kHz, from the energy that is still to come."""
    energy = scenes.band_pass(response, 707, 1414, 4) ** 2
    decay = 10 * np.log10(np.cumsum(energy[::-1])[::-1] / energy.sum())
    (places,) = np.nonzero((decay < -5) & (decay > -25))
    return -60 / np.polyfit(places / RATE, decay[places], 1)[0]


@pytest.mark.parametrize("at", [5000, 33000, 52000])
def test_a_slam_in_one_repeat_is_weighted_down_and_timed(at):
    record, response, samples, level = in_a_hall(0.15, 8192, 12000)
    sound = 16 * level * scenes.slam(rng(2), response)
    samples[at : at + len(sound)] += sound
    result = measure(record, samples)
    expected = reverberation_time(response)
    assert reverberation_time(result.response[0, 0]) == pytest.approx(expected, rel=0.03)
    (warning,) = result.warnings
    assert float(re.search(r"disturbance from (\S+) s", warning)[1]) == pytest.approx(
        at / RATE, abs=0.03
    )


@pytest.mark.parametrize(("ppm", "repeats"), [(40, 2), (-190, 1)])
def test_the_drift_of_a_woofer(ppm, repeats):
    record, _, samples, _ = in_a_hall(0.1, 8192, 8000, repeats, band=(30, 150))
    result = measure(record, drifted(samples[None], ppm))
    assert (result.drift_ppm, result.warnings) == (pytest.approx(ppm, abs=1.5), ())


def test_a_slow_onset_is_kept():
    scene = room_scene(rng(3), ["slow onset"], snr_db=70, repeats=2, ppm=0)
    result = measure(scene.record, scene.samples)
    found, true = (abs(np.fft.rfft(h[0], RATE)[30]) for h in (result.response[0], scene.response))
    assert (abs(found - true) < 1e-4, result.warnings) == (True, ())


@pytest.mark.parametrize("sigma", [1e-3, 3e-2])
def test_a_fibre_is_kept_from_its_start(sigma):
    scene = scenes.fibre_scene(rng(), sigma)
    result = measure(scene.record, scene.samples)
    assert 2800 < result.receivers[0].first_tap_sample <= 3000
    assert (excess_db(result, scene) < 0, result.warnings) == (True, ())


@pytest.mark.parametrize(("guard", "repeats"), [(8128, 2), (8128, 1), (8000, 3)])
def test_hum_as_strong_as_the_signal_is_removed_and_reported(guard, repeats):
    """With the guard 8,128, each burst meets the hum at the same phase."""
    record, _, samples, level = in_a_hall(0.1, 8192, guard, repeats)
    result = measure(record, samples + level * scenes.hum(rng(), len(samples), 50))
    without = measure(record, samples).response
    assert np.linalg.norm(result.response - without) < 2e-3 * np.linalg.norm(without)
    assert re.match(r"steady tones.* at 50.0 Hz, 150.0 Hz", *result.warnings)


def test_hum_in_one_of_two_recordings_leaves_both_in_place():
    record, _, samples, level = in_a_hall(0.1, 8192, 8000)
    result = measure(record, [samples, samples + level * scenes.hum(rng(), len(samples), 60)])
    assert all(2900 < receiver.first_tap_sample < 3000 for receiver in result.receivers)
    assert (result.snr_db > 49, len(result.warnings)) == (True, 1)


def test_echoes_that_outlast_the_guard_name_a_guard_that_holds_them():
    record, _, samples, _ = in_a_hall(0.35, 8192, 8000)
    guard = int(
        re.search(r"outlast the guard.*guard = (\d+)", *measure(record, samples).warnings)[1]
    )
    record, response, samples, _ = in_a_hall(0.35, 8192, guard)
    result, expected = measure(record, samples), reverberation_time(response)
    assert reverberation_time(result.response[0, 0]) == pytest.approx(expected, rel=0.02)
    assert (result.warnings, guard < 0.7 * RATE) == ((), True)


def test_fast_targets_are_refused_or_named():
    record, (sent,) = scenes.played_radar("natural")
    turns = np.exp(2j * np.pi * 125e-6 * np.arange(len(sent)))
    wall = 0.3 * np.roll(sent, 200) + rng().normal(0, 1e-4, (len(sent), 2)) @ [1, 1j]
    known = {"start": 0, "drift_ppm": 0, "carrier_offset_hz": 0}
    strong, faint = (wall + gain * np.roll(sent, 600) * turns for gain in (0.15, 0.003))
    assert "--moving gives the average" in refusal(measure, record, strong, **known)
    for samples, moving in ((strong, True), (faint, False)):
        warning = measure(record, samples, moving=moving, **known).warnings[-1]
        assert re.search("the average lacks them.* tap 600", warning)


@pytest.mark.parametrize(
    "hertz", [36e3, pytest.param(48e3, marks=LONG), pytest.param(60e3, marks=LONG)]
)
def test_an_offset_outside_the_search_never_gives_other_channels_in_silence(hertz):
    assert outcome(scenes.sounder_scene(rng(), (3, 2, 1, 0), hertz))[0] in ("right", "refused")
    scene = scenes.sounder_scene(rng(), (0, 1, 2, 3), hertz)
    assert "other channels give the same recording" in outcome(scene)[1].warnings[0]
    result = measure(scene.record, scene.samples, max_carrier_offset_hz=hertz + 1000)
    assert (excess_db(result, scene) < 0, result.warnings) == (True, ())


@pytest.mark.parametrize("seed", range(8))
def test_clean_recordings_at_any_snr_have_no_warning(seed):
    scene = room_scene(rng(seed), snr_db=(-10, 0, 10, 30, 50, 70, 90, 140)[seed])
    kind, result = outcome(scene)
    assert (kind, result.warnings) == ("right", ())


@pytest.mark.parametrize(
    "seed", [pytest.param(n, marks=[] if 5 < n < 10 else LONG) for n in range(60)]
)
def test_mixed_troubles_are_never_wrong_in_silence(seed):
    assert outcome(scenes.mixed_scene(seed))[0] != "wrong in silence"


def test_another_sample_rate_is_resampled_and_its_band_is_reported(tmp_path):
    scene = room_scene(rng(), ["44.1 kHz"], snr_db=50, repeats=1)
    scipy.io.wavfile.write(tmp_path / "y.wav", 44100, scene.samples)
    result = measure(scene.record, tmp_path / "y.wav")
    assert (excess_db(result, scene) < 0, result.sample_rate) == (True, RATE)
    assert result.drift_ppm == pytest.approx(scene.ppm, abs=0.05)
    assert re.search("44,100 Hz.* up to 19,845 Hz", *result.warnings)


@pytest.mark.parametrize(
    ("length", "ppm", "most"), [(16384, -8000, 10000), (16384, 30, 10000), (131072, 180, 200)]
)
def test_a_drift_that_smears_the_bursts(length, ppm, most):
    record, _, samples, _ = in_a_hall(0.03, length, 2400, 1, snr_db=30)
    result = measure(record, drifted(samples[None], ppm), max_drift_ppm=most)
    assert (result.drift_ppm, result.warnings) == (pytest.approx(ppm, abs=0.05), ())


def test_the_message_names_the_flag_for_a_file_that_is_something_else(tmp_path):
    scene = scenes.sounder_scene(rng(), (3, 2, 1, 0), 1000)
    pairs = np.c_[scene.samples.real, scene.samples.imag] / 2 / np.abs(scene.samples).max()
    for name, dtype, scale, zero in (("sc16", "i2", 32767, 0), ("cu8", "u1", 127, 128)):
        (pairs * scale + zero).astype(dtype)[: len(pairs) // 4 * 4].tofile(tmp_path / "y.iq")
        assert "--format" in refusal(measure, scene.record, tmp_path / "y.iq")
        assert measure(scene.record, tmp_path / "y.iq", sample_format=name).snr_db > 10
    record, _, samples, _ = in_a_hall(0.01, 1024, 1000)
    turned = samples * np.exp(2j * np.pi * 1e-3 * np.arange(len(samples)))
    scipy.io.wavfile.write(tmp_path / "y.wav", RATE, np.c_[turned.real, turned.imag])
    assert "give --stereo-iq" in refusal(measure, record, tmp_path / "y.wav")
    assert measure(record, tmp_path / "y.wav", stereo_iq=True).carrier_offset_hz == pytest.approx(
        48, abs=0.1
    )


@pytest.mark.parametrize(
    ("config", "name", "error"), [("sig", "linphase", 1e-3), ("sigh", "hum", 2e-3)]
)
def test_the_reported_recordings(config, name, error, shared, tmp_path):
    folder = shared.parent / "faults/measure"
    record = golaykit.run(folder / f"{config}.toml", tmp_path).record
    found, true = (
        measure(record, folder / f"{name}.wav").response[0, 0],
        np.load(folder / f"{name}_truth.npy"),
    )
    found = found[np.abs(found).argmax() - np.abs(true).argmax() :][: len(true)]
    assert np.linalg.norm(found - true) < error * np.linalg.norm(true)
