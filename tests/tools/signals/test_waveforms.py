import json
import re
import subprocess

import numpy as np
import pytest
import scipy.io.wavfile
import scipy.signal

import golaykit
import slow
from golaykit import PulseTrain, Waveform
from golaykit_tools.signals import train as train_module
from support import chain, contents, refusal, scrambled, tool

PAIR = golaykit.Code.from_phases([[0, 0, 0, 1], [0, 0, 1, 0]], q=2)


def written(folder, config, *sinks, **waveform):
    return golaykit.run(config | {"waveform": waveform or None, "sink": list(sinks)}, folder)


def textbook_rrc(t, beta):
    t = t + 1e-7
    top = np.sin(np.pi * t * (1 - beta)) + 4 * beta * t * np.cos(np.pi * t * (1 + beta))
    return top / (np.pi * t * (1 - (4 * beta * t) ** 2))


@pytest.mark.parametrize("seed", range(12))
def test_the_samples_follow_their_definition_across_every_seam(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    monkeypatch.setattr(train_module, "_PIECE_SAMPLES", int(rng.integers(10, 200)))
    monkeypatch.setattr(train_module, "_KEPT_SAMPLES", seed % 2 * 10**6)
    code = golaykit.build(scrambled(3, 2, seed))
    per_chip, guard, rolloff = (
        int(rng.integers(4, 8)),
        int(rng.integers(90)),
        (None, 0.25, 1)[seed % 3],
    )
    carrier = 1000 if seed % 4 < 2 else None
    keys = {"pulse": "rrc", "rolloff": rolloff} if rolloff else {}
    keys |= {"samples_per_chip": per_chip, "guard": guard, "carrier": carrier}
    found = PulseTrain(code, Waveform(sample_rate=4000, repeats=2, backoff_db=6, **keys)).samples()
    pulse = np.ones(per_chip)
    if rolloff:
        pulse = textbook_rrc(np.arange(-8 * per_chip, 8 * per_chip + 1) / per_chip, rolloff)
    bursts = scipy.signal.upfirdn(pulse, slow.symbols(code.phases, 3), per_chip)
    if carrier:
        bursts = (bursts * 1j ** np.arange(bursts.shape[-1])).real
    expected = np.tile(np.pad(bursts, ((0, 0), (0, 0), (0, guard))).reshape(3, -1), 2)
    gain = np.vdot(expected, found).real / np.vdot(expected, expected).real
    assert np.allclose(found, gain * expected, atol=1e-6)
    assert 0.3 < np.abs(found).max() <= 10 ** (-6 / 20) + 1e-12


@pytest.mark.parametrize("members", [2, 3, 4])
def test_the_thue_morse_order_has_equal_sums_of_powers(members):
    order = Waveform(repeats=members**2, order="thue-morse").schedule(members)
    for degree in range(3):
        assert len({sum(np.flatnonzero(order == v) ** degree) for v in range(members)}) == 1


def test_unipolar_bursts_differ_by_the_member():
    bursts = PulseTrain(PAIR, Waveform(unipolar=True, guard=1)).samples().reshape(2, 2, 5)
    assert set(bursts.ravel()) == {0, 1}
    assert np.array_equal((bursts[:, 0] - bursts[:, 1])[:, :4], PAIR.symbols().real)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"pulse": "rrc"}, 'waveform.samples_per_chip: must be at least 2 for "rrc"'),
        ({"rolloff": 0.2}, "waveform.rolloff: has a meaning only with"),
        ({"carrier": 1e3}, "waveform.sample_rate: is missing"),
        ({"carrier": 1e3, "sample_rate": 8e3}, "-3,000 to 5,000 Hz.*raise samples_per_chip"),
        ({"carrier": 1e3, "unipolar": True}, "waveform.unipolar: cannot be used with a carrier"),
        ({"unipolar": True}, "needs a binary code, not q = 3"),
        ({"repeats": 0}, "waveform.repeats: must be at least 1"),
        ({"gaurd": 1}, "did you mean 'guard'"),
        ({"guard": 5}, r"sink\[0\].guard: is 4, but \[waveform\] has 5"),
        ({"repeats": 2**20, "samples_per_chip": 4096, "backoff_db": 1}, "the output needs"),
    ],
)
def test_a_wrong_waveform_is_refused(keys, message, tmp_path):
    sink = {"plugin": "iq", "path": "x", "guard": 4}
    assert re.search(message, refusal(written, tmp_path, chain(3, 4), sink, **keys))
    assert not contents(tmp_path)


def test_python_values_are_checked_like_those_of_a_config(tmp_path):
    assert type(Waveform(guard=np.int16(3)).guard) is int
    assert "guard: must be an integer" in refusal(Waveform, guard=1.5)
    assert "waveform: must be a golaykit.Waveform" in refusal(PulseTrain, PAIR, {})
    sinks = [{"plugin": "iq", "path": "x.cf32"}]
    run = golaykit.run(PAIR, tmp_path, sinks=sinks, waveform=Waveform(repeats=3))
    assert run.files[0].stat().st_size == 3 * 8 * 8


@pytest.mark.parametrize("sample_format", ["pcm16", "pcm24", "float32"])
def test_sox_reads_a_channel_for_each_row_and_nothing_clips(sample_format, tmp_path):
    keys = {"sample_rate": 96000, "samples_per_chip": 6, "pulse": "rrc", "carrier": 24000}
    sink = {"plugin": "wav", "path": "x.wav", "format": sample_format}
    code = written(tmp_path, scrambled(4, 3), sink, guard=9, **keys).code
    facts = [tool("soxi", flag, "x.wav", cwd=tmp_path).strip() for flag in ("-c", "-r")]
    assert facts == ["4", "96000"]
    done = subprocess.run(["sox", "x.wav", "x.f32"], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    expected = PulseTrain(code, Waveform(guard=9, **keys)).samples()
    assert np.allclose(np.fromfile(tmp_path / "x.f32", "<f4"), expected.T.ravel(), atol=5e-5)


def test_wav_has_defaults_and_refuses_complex_samples(tmp_path):
    sink = {"plugin": "wav", "path": "x.wav"}
    code = written(tmp_path, chain(2, 3), sink).code
    rate, frames = scipy.io.wavfile.read(tmp_path / "x.wav")
    assert (rate, frames.T.tolist()) == (
        48000,
        (32767 * code.symbols().real.reshape(2, -1)).tolist(),
    )
    assert "set a carrier in [waveform]" in refusal(written, tmp_path, chain(4, 2), sink)


def test_an_iq_sink_with_a_wav_path_warns(tmp_path):
    with pytest.warns(UserWarning, match='no WAV header.*plugin = "wav"'):
        written(tmp_path, chain(2, 3), {"plugin": "iq", "path": "x.WAV"})


@pytest.mark.parametrize("sample_format", ["cf32", "sc16"])
def test_plain_chips_are_the_same_with_and_without_the_section(sample_format, tmp_path):
    sink, keys = {"plugin": "iq", "path": "x", "format": sample_format}, {"guard": 3}
    config = scrambled(3, 3, q=24)
    old = written(tmp_path / "old", config, sink | keys | {"backoff_db": 2})
    new = written(tmp_path / "new", config, sink | {"backoff_db": 2}, **keys)
    kind = "<f4" if sample_format == "cf32" else "<i2"
    assert np.array_equal(np.fromfile(old.files[0], kind), np.fromfile(new.files[0], kind))


def test_sigmf_annotates_each_burst_and_claims_no_shape(tmp_path):
    sigmf = pytest.importorskip("sigmf")
    keys = {"sample_rate": 1e6, "samples_per_chip": 2, "repeats": 2, "order": "thue-morse"}
    code = written(tmp_path, chain(2, 3), {"plugin": "sigmf", "path": "x"}, guard=3, **keys).code
    recording = sigmf.fromfile(tmp_path / "x.sigmf-meta")
    recording.validate()
    assert recording.get_global_field("core:sample_rate") == 1e6
    assert recording.get_global_field("golaykit:shape") is None
    order = [(row, member) for row in range(2) for member in (0, 1, 1, 0)]
    for note, index in zip(recording.get_annotations(), order, strict=True):
        assert note["core:label"] == "row {}, member {}".format(*index)
        samples = recording.read_samples(note["core:sample_start"], note["core:sample_count"])
        assert np.array_equal(samples, np.repeat(code.symbols()[index], 2))


def test_row_in_a_path_gives_a_file_for_each_row_and_other_braces_stay(tmp_path):
    sinks = [
        {"plugin": "npy", "path": "{x}/{row}-{0}{.npy", "rows": [2, 0]},
        {"plugin": "iq", "path": "tx{row}.cf32"},
    ]
    run = written(tmp_path / "a", chain(3, 2), *sinks, guard=1)
    names = ["2-{0}{.npy", "0-{0}{.npy", "tx0.cf32", "tx1.cf32", "tx2.cf32"]
    assert [file.name for file in run.files] == names
    assert np.array_equal(np.load(run.files[0]), run.code.phases[2:])
    assert np.allclose(
        np.fromfile(run.files[3], "<c8").reshape(3, 10)[:, :9], run.code.symbols()[1]
    )
    sent = json.loads(run.record.read_text())["outputs"][3]["sent"]
    assert sent == {"rows": [1], "members": [0, 1, 2], "simultaneous": False}
    again = golaykit.run(run.record, tmp_path / "b")
    assert [file.read_bytes() for file in again.files] == [file.read_bytes() for file in run.files]
    assert written(tmp_path, chain(3, 2, kind="css"), sinks[1]).files[0].name == "tx0.cf32"
