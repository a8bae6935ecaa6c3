import io
import json
import tarfile

import numpy as np
import pytest
import scipy.io.wavfile

from golaykit._files.recording import open_recording
from golaykit._files.wav import write_wav
from support import refusal, tool

SAMPLES = np.random.default_rng(0).integers(-128, 128, (3, 41)) / 128


@pytest.mark.parametrize(
    "flags",
    ["-b 8", "-b 16", "-b 24", "-b 32", "-e float -b 32", "-e float -b 64", "-b 16 -B", "-b 24 -B"],
)
def test_wav_files_from_sox_are_read(flags, tmp_path):
    SAMPLES.T.astype("<f4").tofile(tmp_path / "x.f32")
    tool("sox", "-D", "-r", "44100", "-c", "3", "x.f32", *flags.split(), "x.wav", cwd=tmp_path)
    recording = open_recording(tmp_path / "x.wav")
    assert (recording.sample_rate, recording.cut_off) == (44100, False)
    assert np.array_equal(recording.read(), SAMPLES)
    assert np.array_equal(recording.read(-2, 50), np.pad(SAMPLES, ((0, 0), (2, 9))))
    assert not recording.read(-9, -2).any()
    assert not recording.read(45, 50).any()


@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize("sample_format", ["pcm16", "pcm24", "float32"])
def test_sox_and_scipy_read_what_we_write(sample_format, channels, tmp_path):
    samples = SAMPLES[:channels]
    with open(tmp_path / "x.wav", "wb") as stream:
        blocks = np.split(samples, [7], axis=1)
        write_wav(stream, blocks, samples.shape, 8000, sample_format, comment="note")
    rate, frames = scipy.io.wavfile.read(tmp_path / "x.wav")
    assert (rate, frames.size) == (8000, samples.size)
    tool("sox", "x.wav", "x.f32", cwd=tmp_path)
    assert np.allclose(np.fromfile(tmp_path / "x.f32", "<f4"), samples.T.ravel(), atol=5e-5)


def test_the_wav_writer_refuses_what_it_cannot_hold():
    def written(blocks, shape=(1, 1), rate=8000):
        return refusal(write_wav, io.BytesIO(), blocks, shape, rate)

    assert "a sample of 1.01 would clip" in written([[1.01]])
    assert "must be real" in written([[1j]])
    assert "hold 2 samples, but shape says 1" in written([[0.0, 0.0]])
    assert "whole sample rate" in written([[0.0]], rate=0.5)
    assert "at most 4 GiB" in written([], (2, 2**30))


def test_a_damaged_wav_file_opens_with_what_is_there_or_gets_a_message():
    stream = io.BytesIO()
    write_wav(stream, [SAMPLES], SAMPLES.shape, 8000, "float32")
    whole = stream.getvalue()
    cut = open_recording(io.BytesIO(whole[:-13]))
    assert (cut.cut_off, cut.length) == (True, 39)
    size = whole.index(b"data") + 4
    unfinished = whole[:size] + bytes(4) + whole[size + 4 :]
    assert np.array_equal(open_recording(io.BytesIO(unfinished)).read(), SAMPLES)
    assert "ends before its samples" in refusal(open_recording, io.BytesIO(whole[:30]))
    assert "compressed" in refusal(open_recording, io.BytesIO(whole[:20] + b"U" + whole[21:]))
    assert "0 channels" in refusal(open_recording, io.BytesIO(whole[:22] + b"\0" + whole[23:]))


def test_sigmf_with_headers_channels_and_an_offset(tmp_path):
    frames = (SAMPLES[:2, :40].reshape(20, 2, 2) * 32768).astype(">i2")
    content = b"head" + frames[:5].tobytes() + b"hd" + frames[5:].tobytes() + b"end"
    about = {"datatype": "ci16_be", "num_channels": 2, "offset": 100, "trailing_bytes": 3}
    document = {
        "global": {f"core:{key}": value for key, value in about.items()},
        "captures": [
            {"core:sample_start": 100, "core:header_bytes": 4},
            {"core:sample_start": 105, "core:header_bytes": 2},
        ],
        "annotations": [
            {"core:sample_start": 103, "core:sample_count": 8},
            {"core:sample_start": 104},
            {"core:sample_start": 106},
        ],
    }
    (tmp_path / "x.sigmf-data").write_bytes(content)
    (tmp_path / "x.sigmf-meta").write_text(json.dumps(document))
    with tarfile.open(tmp_path / "y.sigmf", "w") as archive:
        for name in ("x.sigmf-meta", "x.sigmf-data"):
            archive.add(tmp_path / name, name)
    for name in ("x.sigmf-meta", "x.sigmf-data", "y.sigmf"):
        recording = open_recording(tmp_path / name)
        assert (recording.annotations, recording.cut_off) == (((3, 8), (4, 1), (6, 14)), False)
        assert np.array_equal(recording.read(), (frames @ [1, 1j]).T / 32768)
    document["global"]["core:dataset"] = "../x"
    (tmp_path / "x.sigmf-meta").write_text(json.dumps(document))
    assert "must name a file beside it" in refusal(open_recording, tmp_path / "x.sigmf-meta")


def test_raw_samples_need_a_format_and_finite_values(tmp_path):
    np.array([1, 2j, np.nan], "<c8").tofile(tmp_path / "x.bin")
    assert "give one of the formats cf32" in refusal(open_recording, tmp_path / "x.bin")
    recording = open_recording(tmp_path / "x.bin", "cf32")
    assert recording.read(0, 2).tolist() == [[1, 2j]]
    assert "x.bin: sample 2 is NaN" in refusal(recording.read)
    assert "no such file" in refusal(open_recording, tmp_path / "absent.wav")
    assert "not a regular file" in refusal(open_recording, tmp_path)
