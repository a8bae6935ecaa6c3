"""Recordings as recorders write them: other containers, wrong sizes, and SigMF's archives."""

import gc
import json
import struct
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import pytest

from golaykit import open_recording
from support import refusal, tool

SAMPLES = np.random.default_rng(0).integers(-(2**22), 2**22, (2, 3000))


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def wav(width, bits, size, content=b""):
    about = struct.pack("<HHIIHH", 1, 2, 48000, 96000 * width, 2 * width, bits)
    head = b"RIFF" + struct.pack("<I", (size + 36) % 2**32) + b"WAVEfmt \x10\0\0\0" + about
    Path("x.wav").write_bytes(head + b"data" + struct.pack("<I", size) + content)


@pytest.mark.parametrize(
    "words", [SAMPLES, SAMPLES & 0xFFFFFF, SAMPLES << 8], ids=["arecord", "zeros", "high"]
)
def test_24_bits_in_32(words):
    content = words.T.astype("<i4").tobytes()
    wav(4, 24, len(content), content)
    assert np.array_equal(open_recording("x.wav").read(), SAMPLES / 2**23)


@pytest.mark.parametrize(
    ("width", "stated", "real"),
    [
        (2, 5_210_000_000 % 2**32, 5_210_000_000),
        (3, 0x7FFFEFFC, 3_000_000_000),
        (3, 0x7FFFEFFC, 600),
        (2, 400, 80_000),
    ],
)
def test_a_wrong_size_in_the_header_loses_no_frame(width, stated, real):
    wav(width, 8 * width, stated)
    with open("x.wav", "r+b") as stream:
        stream.truncate(44 + real)
    recording = open_recording("x.wav")
    assert (recording.length, recording.cut_off) == (real // (2 * width), False)


@pytest.mark.parametrize(
    "after", [b"LIST" + struct.pack("<I", 9000) + bytes(9000), b"TAG" + bytes(125)]
)
def test_what_follows_the_samples_is_not_read_as_samples(after):
    wav(2, 16, 400, bytes(400) + after)
    assert open_recording("x.wav").length == 100


@pytest.mark.parametrize("suffix", ["flac", "aiff", "w64", "caf"])
def test_the_lossless_files_of_sox(suffix, monkeypatch):
    pytest.importorskip("soundfile")
    (SAMPLES.T << 8).astype("<i4").tofile("x.s32")
    tool("sox", "-D", "-r", "44100", "-c", "2", "x.s32", "-b", "24", f"x.{suffix}", cwd=".")
    recording = open_recording(f"x.{suffix}")
    assert (recording.sample_rate, recording.resolution) == (44100, 2**-23)
    assert np.array_equal(recording.read(1000, 3002)[:, :-2], SAMPLES[:, 1000:] / 2**23)
    monkeypatch.setitem(sys.modules, "soundfile", None)
    message = refusal(open_recording, f"x.{suffix}")
    assert all(word in message for word in (suffix.upper(), "golaykit[audio]", "ffmpeg"))


def test_a_lossy_file_is_named():
    Path("x.m4a").write_bytes(b"\0\0\0\x1cftypM4A " + bytes(100))
    assert "it is MPEG-4 (m4a) sound, which is not read; convert it" in refusal(
        open_recording, "x.m4a"
    )


def recording_pair(name, values, about=None):
    values.astype("<f4").tofile(f"{name}.sigmf-data")
    about = {"core:datatype": "rf32_le", "core:version": "1.2.0"} | (about or {})
    Path(f"{name}.sigmf-meta").write_text(
        json.dumps({"global": about, "captures": [], "annotations": []})
    )


@pytest.mark.parametrize("kind", ["gz", "xz", "zip"])
def test_the_compressed_archives_of_the_sigmf_package(kind, tmp_path, monkeypatch):
    sigmf = pytest.importorskip("sigmf", "1.14")
    sigmf.fromarray(SAMPLES[0].astype("f4")).tofile(f"x.sigmf.{kind}")
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    assert np.array_equal(open_recording(f"x.sigmf.{kind}").read(), SAMPLES[:1])
    Path(f"y.sigmf.{kind}").write_bytes(Path(f"x.sigmf.{kind}").read_bytes()[:2000])
    assert "is it cut off?" in refusal(open_recording, f"y.sigmf.{kind}")
    gc.collect()
    assert not list(scratch.iterdir())


def test_a_collection_gives_a_channel_for_each_recording():
    sigmf = pytest.importorskip("sigmf")
    for name, values in zip("ab", SAMPLES, strict=True):
        recording_pair(name, values)
    sigmf.SigMFCollection(["a.sigmf-meta", "b.sigmf-meta"]).tofile("x.sigmf-collection")
    with tarfile.open("x.sigmf", "w") as archive:
        for path in Path().glob("*.sigmf-*"):
            archive.add(path, f"x/{path}")
    for name in ("x.sigmf-collection", "x.sigmf"):
        assert np.array_equal(open_recording(name).read(), SAMPLES)
    recording_pair("b", SAMPLES[1], {"core:sample_rate": 5})
    assert "b.sigmf-meta has changed" in refusal(open_recording, "x.sigmf-collection")


def test_an_archive_cannot_write_outside_its_folder():
    recording_pair("a", SAMPLES[0])
    with zipfile.ZipFile("x.sigmf.zip", "w") as archive:
        for suffix in ("meta", "data"):
            archive.write(f"a.sigmf-{suffix}", f"../../b.sigmf-{suffix}")
    assert open_recording("x.sigmf.zip").length == 3000
    assert not Path(tempfile.gettempdir(), "../b.sigmf-meta").exists()


@pytest.mark.parametrize("optional", [True, False])
def test_an_unknown_extension_must_be_optional(optional):
    extension = {"name": "packing", "version": "1.0.0", "optional": optional}
    recording_pair("a", SAMPLES[0], {"core:extensions": [extension]})
    if optional:
        assert open_recording("a.sigmf-meta").length == 3000
    else:
        assert "it needs the SigMF extension 'packing'" in refusal(open_recording, "a.sigmf-meta")
