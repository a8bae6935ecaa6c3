import io
import json
import re
import tracemalloc

import numpy as np
import pytest
import scipy.io
import scipy.io.wavfile
import scipy.signal

import golaykit
from channels import drifted, echoes, error_db, pair, played, recorded, room
from golaykit import measure
from support import chain, refusal, scrambled, tool

AUDIO = {"sample_rate": 48000, "backoff_db": 6}
KNOWN = {"drift_ppm": 0, "carrier_offset_hz": 0}


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """A record, what it played, a room, and a recording that starts 500 samples early."""
    folder, rng = tmp_path_factory.mktemp("small"), np.random.default_rng(0)
    record, sent = played(folder, pair(256), "x.wav", guard=600, repeats=2, **AUDIO)
    response = room(rng, 100)
    return record, sent, response, recorded(rng, sent, response, 500, snr_db=40)[0]


@pytest.fixture(scope="module")
def mimo(tmp_path_factory):
    code = chain(4, 4, variable_order=[3, 2, 1, 0])
    return played(tmp_path_factory.mktemp("mimo"), code, sample_rate=1e6, guard=64, repeats=2)


def test_a_room_through_the_resampler_of_sox(tmp_path):
    record, _ = played(tmp_path, pair(16384), "x.wav", guard=8000, sample_rate=48000, backoff_db=12)
    response = room(np.random.default_rng(0), 4000)
    # sox centres a filter, so half of these taps are zeros in front.
    np.savetxt(tmp_path / "room.txt", np.pad(response[0, 0], (3999, 0)))
    effects = ["fir", "room.txt", "pad", "12345s", "speed", "1.0001", "rate", "-v", "48000"]
    tool("sox", "x.wav", "-b", "24", "y.wav", *effects, cwd=tmp_path)
    result = measure(record, tmp_path / "y.wav", 4100)
    assert result.drift_ppm == pytest.approx(-99.99, abs=0.02)
    assert error_db(result, response, 12345) < -60


@pytest.mark.parametrize("seed", range(6))
def test_rooms_with_any_latency_drift_and_noise(seed, tmp_path):
    rng, repeats, snr_db = np.random.default_rng(seed), 1 + seed % 3, (45, 20, 0)[seed // 2]
    record, sent = played(tmp_path, pair(2048), "x.wav", guard=500, repeats=repeats, **AUDIO)
    response, latency, ppm = room(rng, 200), int(rng.integers(9000)), rng.uniform(60, 150)
    ppm *= (-1) ** seed
    result = measure(record, recorded(rng, sent, response, latency, ppm, 0, snr_db) + 0.01, 250)
    limit = 10 * np.log10(250 / sent.size) - snr_db
    assert error_db(result, response, latency) < limit + 2
    assert result.latency_samples == pytest.approx(latency * (1 + 1e-6 * ppm) + 2, abs=2)
    assert result.drift_ppm == pytest.approx(ppm, abs=15 * 10 ** (-snr_db / 20))
    assert (result.snr_db, result.warnings) == (pytest.approx(snr_db, abs=0.6), ())


@pytest.mark.parametrize(("hertz", "snr_db"), [(1000, 30), (-12345, 30), (3125, 5)])
def test_four_transmitters_with_a_carrier_offset(hertz, snr_db, mimo):
    record, sent = mimo
    rng = np.random.default_rng(abs(hertz))
    response = echoes(rng, (2, 4), 30)
    result = measure(record, recorded(rng, sent, response, 777, 0, hertz / 1e6, snr_db), 40)
    assert error_db(result, response, 777, fit_phase=True) < -snr_db - 10
    assert result.carrier_offset_hz == pytest.approx(hertz, abs=20 * 10 ** (-snr_db / 20))
    assert (result.latency_samples, result.drift_ppm, result.warnings) == (777, 0, ())


def test_without_impairments_the_response_is_exact(small, mimo):
    rng = np.random.default_rng(0)
    response = echoes(rng, (1, 4), 65)
    result = measure(mimo[0], recorded(rng, mimo[1], response, 3))
    assert error_db(result, response, 3) < -120
    alone = measure(mimo[0], mimo[1][1], 8)
    assert np.allclose(alone.response, np.arange(32).reshape(4, 8) == 9, atol=1e-6)
    assert "nothing was received from the transmitter of row 0" in alone.warnings
    own = measure(small[0], small[0].with_name("x.wav"), 8)
    assert np.allclose(own.response, np.arange(8) == 1, atol=1e-4)


def test_recordings_share_their_taps_only_if_they_share_a_clock(small):
    record, sent, response, first = small
    rng = np.random.default_rng(1)
    together = measure(record, [first, recorded(rng, sent, response, 520, snr_db=40)], 150)
    assert np.diff(np.abs(together.response).argmax(axis=-1).ravel()) == 20
    assert together.warnings == ()
    apart = measure(record, [first, recorded(rng, sent, response, 5000, snr_db=40)], 150)
    assert np.allclose(apart.response[0], apart.response[1], atol=1e-3)
    assert np.diff([receiver.latency_samples for receiver in apart.receivers]) == 4500
    assert "do not share a start and a clock" in apart.warnings[0]


def test_a_file_that_played_in_a_loop_under_hum(small):
    record, sent, response, _ = small
    looped = recorded(np.random.default_rng(1), np.tile(sent, 3), response)[0, 1000:-2000]
    hum = 0.05 * np.sin(2 * np.pi * 50 / 48000 * np.arange(len(looped)))
    found = measure(record, looped + hum, 120)
    assert (found.latency_samples + 1000) % 1712 in (1, 2, 3)
    assert np.abs(found.response).max() == pytest.approx(np.abs(response).max(), rel=0.05)


@pytest.mark.parametrize("pulse", ["rect", "rrc"])
def test_ultrasound_on_a_carrier_is_the_response_to_the_file(pulse, tmp_path):
    keys = {"sample_rate": 192000, "samples_per_chip": 8, "carrier": 41000, "pulse": pulse}
    record, sent = played(tmp_path, scrambled(4, 2, kind="css"), "x.wav", guard=300, **keys)
    response = np.zeros((1, 1, 101))
    response[..., [0, 100]] = 0.3, -0.1
    samples = recorded(np.random.default_rng(0), sent, response, 900, snr_db=70)[0]
    result = measure(record, samples, 250)
    again = np.convolve(sent[0], result.response[0, 0])
    again = np.pad(again, (round(result.receivers[0].first_tap_sample), 500))[: len(samples)]
    assert np.linalg.norm(again - samples) < 0.01 * np.linalg.norm(samples)
    matched = measure(record, samples, 250, keep_pulse=True, start=900, drift_ppm=0).response
    assert matched[0, 0, [0, 100]] == pytest.approx([0.3, -0.1], abs=0.01)


def test_otdr_subtracts_the_halves_and_the_dark_level(tmp_path):
    record, sent = played(tmp_path, pair(128), "x.wav", unipolar=True, guard=400, repeats=8)
    fibre = 1e-3 * np.exp(-np.arange(300) / 200)[None, None]
    samples = recorded(np.random.default_rng(0), sent, fibre, 250, snr_db=40) + 0.05
    for known in ({}, {"start": 250, "drift_ppm": 0}):
        result = measure(record, samples, 350, **known)
        assert (result.latency_samples, result.drift_ppm) == (250, 0)
        assert error_db(result, fibre, 250) < -32


def test_a_thue_morse_train_clears_the_side_lobes_of_a_moving_target(tmp_path):
    floors = []
    for order in ("natural", "thue-morse"):
        record, sent = played(tmp_path / order, pair(64), guard=1936, repeats=16, order=order)
        samples = recorded(np.random.default_rng(0), sent, np.ones((1, 1, 1)), 100, 0, 2.5e-6, 100)
        result = measure(record, samples, 200, start=0, moving=order == "natural", **KNOWN)
        floors.append(np.delete(np.abs(result.response), 100).max())
    assert floors[1] < floors[0] / 30


def test_rows_in_one_file_and_a_choice_of_files(tmp_path):
    sinks = [{"plugin": "iq", "path": "all.sc16", "guard": 20}, {"plugin": "wav", "path": "x.wav"}]
    run = golaykit.run(chain(2, 6) | {"sink": sinks}, tmp_path)
    assert "name those that you sent with --played" in refusal(measure, run.record, run.files[0])
    result = measure(run.record, run.files[0], 4, played=["out/all.sc16"], **KNOWN)
    assert np.allclose(result.response, [[[0, 1, 0, 0]]], atol=1e-4)


def clipped(samples, share):
    return np.clip(samples, *(share * np.abs(samples).max() * np.array([-1, 1])))


NOISE, TIME = np.random.default_rng(1).normal(0, 0.1, 8000), np.arange(8000)
NOT_FOUND = "the signal was not found"
SPOILED = {
    "noise": (lambda y: NOISE, NOT_FOUND),
    "silence": (lambda y: 0 * y, NOT_FOUND),
    "constant": (lambda y: 0 * y + 0.3, NOT_FOUND),
    "tone": (lambda y: 0.5 * np.sin(TIME / 9), NOT_FOUND),
    "click": (lambda y: 0.5 * (TIME == 3000), "check that the record belongs"),
    "bursts of noise": (lambda y: NOISE * (TIME % 856 < 256), "check that the record belongs"),
    "44.1 kHz": (lambda y: scipy.signal.resample_poly(y, 147, 160), "check that the record"),
    "96 kHz": (lambda y: scipy.signal.resample_poly(y, 2, 1), "check that the record"),
    "2000 ppm": (lambda y: drifted(y[None], 2000), "a drift up to 200 ppm"),
    "half": (lambda y: y[:2000], "too short: it has 2,000 samples"),
    "late": (lambda y: np.r_[y[600:], NOISE[:900] / 99], "too short: it starts 9. samples"),
    "early": (lambda y: np.r_[NOISE[:900] / 99, y[:3200]], "too short: it ends"),
    "one repeat": (lambda y: np.r_[y[:2200], NOISE / 99], "missing in 2 of its 4 parts"),
    "a dropped sample": (lambda y: np.delete(y, 2000), "dropped"),
    "dropped samples": (lambda y: np.r_[y[:2000], y[2030:]], "dropped"),
    "slightly clipped": (lambda y: clipped(y, 0.75), "it is clipped"),
    "badly clipped": (lambda y: clipped(y, 0.02), "it (is|looks) clipped"),
    "at full scale": (
        lambda y: np.clip(y * 2**18, -32768, 32767).astype("i2"),
        "it is clipped: 59 samples",
    ),
    "a silent channel": (lambda y: np.array([NOISE[: len(y)], y]), "in channel 0; .* --channels 1"),
}


@pytest.mark.parametrize("name", SPOILED)
def test_a_bad_recording_is_refused(name, small):
    spoil, message = SPOILED[name]
    assert re.search(message, refusal(measure, small[0], spoil(small[3])))


@pytest.mark.parametrize("seed", range(8))
def test_another_code_is_refused(seed, tmp_path):
    rng, keys = (
        np.random.default_rng(seed),
        {"guard": (40, 1500)[seed % 2], "repeats": 1 + seed % 3},
    )
    record, _ = played(tmp_path / "a", scrambled(2, 7, seed, kind="css"), "x.wav", **keys)
    _, other = played(tmp_path / "b", scrambled(2, 7, seed + 99, kind="css"), "x.wav", **keys)
    samples = recorded(rng, other, room(rng, 30), 300, snr_db=(40, 5)[seed // 4], tail=2000)
    assert "check that the record belongs" in refusal(measure, record, samples)


def test_doubtful_results_carry_a_warning(small):
    record, _, _, samples = small
    assert "after the last tap; --taps" in measure(record, samples, 20).warnings[0]
    assert "fits no response" in measure(record, np.tanh(12 * samples) / 12).warnings[0]
    fading = samples * np.linspace(0.7, 1.3, len(samples))
    assert "differ from burst to burst" in measure(record, fading).warnings[0]


def test_bad_arguments(small, mimo, tmp_path):
    record, _, _, samples = small
    scipy.io.wavfile.write(tmp_path / "y.wav", 44100, samples)
    message = refusal(measure, record, tmp_path / "y.wav", sample_rate=48000)
    assert "has the sample rate 44,100 Hz, but --sample-rate has 48,000 Hz" in message
    assert "taps: must be at most 601, not 700: the guard" in refusal(measure, record, samples, 700)
    assert "taps: must be an integer" in refusal(measure, record, samples, 1.5)
    assert "needs the run record" in refusal(measure, pair(8), samples)
    assert "give --stereo-iq" in refusal(measure, mimo[0], samples)
    assert "numbers from 0 to 0" in refusal(measure, record, samples, channels=[1])
    assert "only to complex" in refusal(measure, record, samples, carrier_offset_hz=5)
    assert "must be samples" in refusal(measure, record, None)
    assert "no file to play" in refusal(measure, golaykit.run(pair(8), tmp_path).record, samples)
    one = {"sink": [{"plugin": "wav", "path": "x.wav", "members": [0]}]}
    lone = golaykit.run(pair(8) | one, tmp_path).record
    assert "not a complementary set" in refusal(measure, lone, samples)


def test_a_code_with_a_zone_is_measured_within_it(tmp_path):
    whole = golaykit.build(pair(64))
    signs = np.array([[[0, 0]], [[0, 1]]])
    phases = (signs[..., None] + whole.phases[None, :, None]).reshape(2, 2, 128) % 2
    code = golaykit.Code.from_phases(phases, 2, claim=golaykit.Claim(zone=63))
    record, sent = played(tmp_path, {"construction": code}, "x.wav", guard=200, **AUDIO)
    response = echoes(np.random.default_rng(0), (1, 2), 20).real
    samples = recorded(None, sent, response, 300)
    assert "cancel only within its zone" in refusal(measure, record, samples, 100)
    assert error_db(measure(record, samples, 30), response, 300) < -80


def test_a_long_recording_takes_bounded_memory(small, tmp_path):
    with open(tmp_path / "y.f32", "wb") as stream:
        stream.seek(2**23)
        stream.write(small[3].astype("<f4").tobytes())
    tracemalloc.start()
    result = measure(small[0], tmp_path / "y.f32")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (result.latency_samples // 10, peak < 2**22) == ((2**21 + 502) // 10, True)


def test_the_command_and_its_files(small, cli, tmp_path):
    record, _, _, samples = small
    scipy.io.wavfile.write("y.wav", 48000, np.array([samples, 30 * samples], "f4").T)
    outs = [word for name in ("npy", "mat", "wav") for word in ("--out", f"h.{name}")]
    found = cli("measure", record, "y.wav", "--taps", 120, *outs, "--json").json
    assert (found["latency_samples"], found["drift_ppm"], found["carrier_offset_hz"]) == (502, 0, 0)
    assert (found["shape"], round(found["snr_db"])) == ([2, 1, 120], 40)
    response = np.load("h.npy")
    assert np.array_equal(scipy.io.loadmat("h.mat")["response"], response)
    assert np.allclose(scipy.io.wavfile.read("h.wav")[1].T * 4, response[:, 0], atol=1e-6)
    assert "scaled by 0.25" in cli("measure", record, "y.wav", "--out", "h.wav").out
    assert (
        "would overwrite this input"
        in cli("measure", record, "y.wav", "--out", "y.wav", status=2).err
    )
    assert "the run record first" in cli("measure", "y.wav", record, status=2).err
    assert "must end in" in cli("measure", record, "y.wav", "--out", "h.txt", status=2).err
    with open("y.wav", "rb") as stream:
        result = measure(json.loads(record.read_text()), stream, np.int16(120), channels=[0])
    result.save(saved := io.BytesIO(), "npy")
    assert np.allclose(np.load(io.BytesIO(saved.getvalue())), response[:1], atol=1e-6)
