"""Whatever format is read is also written, under the same names."""

import json
import struct
from pathlib import Path

import numpy as np
import pytest

import golaykit
from golaykit.toolkit import SAMPLE_FORMATS
from support import chain, refusal, save

# What the radios' own documents say: the type, the level of +1, and the level of 0.
LEVELS = {
    "cf32": ("<f4", 1, 0),
    "cfile": ("<f4", 1, 0),
    "cf64": ("<f8", 1, 0),
    "fc64": ("<f8", 1, 0),
    "sc16": ("<i2", 32767, 0),
    "sc16q11": ("<i2", 2047, 0),
    "sc8": ("i1", 127, 0),
    "cs8": ("i1", 127, 0),
    "CI8": ("i1", 127, 0),
    "cu8": ("u1", 127, 128),
}
QPSK = chain(2, 3, kind="css", q=4, linear="x0 + 3*x2")


@pytest.mark.parametrize("waveform", [None, golaykit.Waveform(guard=5)])
@pytest.mark.parametrize("suffix", LEVELS)
def test_iq_writes_the_format_of_the_suffix(suffix, waveform, tmp_path):
    sink = {"plugin": "iq", "path": f"x.{suffix}", "guard": 5}
    run = golaykit.run(QPSK, tmp_path, sinks=[sink], waveform=waveform)
    dtype, one, zero = LEVELS[suffix]
    corners = np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
    expected = np.pad(corners[run.code.phases], ((0, 0), (0, 5), (0, 0))) * one + zero
    assert np.array_equal(np.fromfile(run.files[0], dtype), expected.ravel())
    assert golaykit.verify_file(run.files[0]).ok
    assert golaykit.measure(
        run.record, run.files[0], 1, start=0, drift_ppm=0, carrier_offset_hz=0
    ).response.item() == pytest.approx(1, abs=0.01)
    run.record.unlink()
    assert np.array_equal(golaykit.read_sequences(run.files[0])[0].phases, run.code.phases)


@pytest.mark.parametrize(("suffix", "dtype", "one"), [("f32", "<f4", 1), ("s16", "<i2", 32767)])
def test_a_real_format_takes_only_real_samples(suffix, dtype, one, tmp_path):
    sinks = [{"plugin": "iq", "path": f"x.{suffix}"}]
    assert "holds real samples" in refusal(golaykit.run, QPSK, tmp_path, sinks=sinks)
    run = golaykit.run(chain(2, 3, kind="css"), tmp_path, sinks=sinks)
    assert np.array_equal(np.fromfile(run.files[0], dtype), one * run.code.symbols().real.ravel())
    carrier = golaykit.Waveform(sample_rate=8000, samples_per_chip=4, carrier=2000)
    run = golaykit.run(QPSK, tmp_path, sinks=sinks, waveform=carrier)
    expected = golaykit.PulseTrain(run.code, carrier).samples()[0]
    assert np.fromfile(run.files[0], dtype) / one == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    "sink", [{"path": "x.cu16"}, {"path": "x.sc12"}, {"path": "x.cs8", "format": "cf32"}]
)
def test_a_name_that_promises_another_format_gets_a_warning(sink, tmp_path):
    with pytest.warns(UserWarning, match="gets raw cf32 samples, despite its name"):
        run = golaykit.run(QPSK, tmp_path, sinks=[{"plugin": "iq"} | sink])
    assert golaykit.verify_file(run.files[0]).ok


def test_too_few_levels_are_refused(tmp_path, cli):
    config = chain(2, 3, q=4096)
    sinks = [{"plugin": "iq", "path": "x.cs8"}]
    assert "too few levels in sc8" in refusal(golaykit.run, config, tmp_path, sinks=sinks)
    Path("in").write_bytes(b"x")
    assert "too coarse" in cli("encode", save("c.toml", config), "in", "x.cs8", status=2).err


@pytest.mark.parametrize("name", [n for n in SAMPLE_FORMATS if n != "sc16q11"])
def test_the_sigmf_library_reads_each_format(name, tmp_path):
    sigmf = pytest.importorskip("sigmf")
    sinks = [{"plugin": "sigmf", "path": "x", "format": name}]
    run = golaykit.run(chain(2, 3, kind="css"), tmp_path, sinks=sinks)
    recording = sigmf.fromfile(str(tmp_path / "x.sigmf-meta"))
    recording.validate()
    assert recording.read_samples() == pytest.approx(run.code.symbols().ravel(), abs=0.02)


@pytest.mark.parametrize("sync", [[], ["--sync"]])
@pytest.mark.parametrize("name", SAMPLE_FORMATS)
def test_a_file_comes_back_through_each_format(name, sync, cli):
    Path("in").write_bytes(b"complementary")
    is_audio = not SAMPLE_FORMATS[name].is_complex
    words = save("c.toml", chain(5, 3)), "in", f"x.{name}", *sync
    sent = cli("encode", *words, "--json")
    if is_audio and not sync:
        assert "despite its name; for audio, add --sync" in sent.err
    else:
        assert (sent.json["sample_format"], sent.err) == (name, "")
    rate = ["--sample-rate", 48000] if is_audio else []
    assert cli("decode", "c.toml", f"x.{name}", "out", *sync, *rate).err == ""
    assert Path("out").read_bytes() == b"complementary"


@pytest.mark.parametrize(
    ("name", "sync"), [("cs8", []), ("cu8", []), ("cf64", []), ("sc16q11", ["--sync"])]
)
def test_floats_that_a_release_encoded_under_another_name_still_decode(name, sync, cli):
    Path("in").write_bytes(b"complementary")
    cli("encode", save("c.toml", chain(5, 3)), "in", "x.cf32", *sync)
    old = Path("x.cf32").rename(f"x.{name}")
    assert "holds cf32 samples" in cli("decode", "c.toml", old, "out", *sync).err
    assert Path("out").read_bytes() == b"complementary"
    old.write_bytes(np.random.default_rng(0).bytes(80_000))
    assert cli("decode", "c.toml", old, "other", *sync, status=None).status in (1, 2)
    assert not Path("other").exists()


def test_floats_that_a_release_ran_under_another_name_still_verify(tmp_path):
    run = golaykit.run(QPSK, tmp_path, sinks=[{"plugin": "iq", "path": "x.cf32"}])
    record = json.loads(run.record.read_text())
    del record["outputs"][0]["format"]
    record["outputs"][0]["path"] = "x.sc16q11"
    run.record.write_text(json.dumps(record))
    assert golaykit.verify_file(run.files[0].rename(tmp_path / "x.sc16q11")).ok


@pytest.mark.parametrize("magic", [b"RF64", b"BW64"])
def test_verify_opens_every_wav_file_that_measure_opens(magic, tmp_path):
    frames = 1000 * np.array([[1, 1], [1, 1], [1, -1], [-1, 1]], "<i2")
    chunks = b"ds64" + struct.pack("<IQQQI", 28, 88, 16, 4, 0)
    chunks += b"fmt " + struct.pack("<IHHIIHH", 16, 1, 2, 8000, 32000, 4, 16)
    path = tmp_path / "x.wav"
    path.write_bytes(
        magic + b"\xff" * 4 + b"WAVE" + chunks + b"data" + b"\xff" * 4 + frames.tobytes()
    )
    assert golaykit.open_recording(path).length == 4
    assert golaykit.verify_file(path).kind == "pair"
