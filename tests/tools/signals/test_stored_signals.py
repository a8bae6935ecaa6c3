"""Waveforms and measurements that were stored keep their meaning."""

import json

import numpy as np
import pytest
import scipy.io
import scipy.io.wavfile

import golaykit
from support import ROOT

STORED = ROOT / "tests" / "stored"
MEASURED = STORED / "measurement-v1"


@pytest.mark.parametrize("name", ["carrier", "train"])
def test_a_record_makes_the_same_samples(name, tmp_path):
    for file in golaykit.run(STORED / "waveform-v1" / f"{name}.record.json", tmp_path).files:
        assert file.read_bytes() == (STORED / "waveform-v1" / file.name).read_bytes()


def test_a_stored_record_and_recording_give_the_stored_response(cli):
    inputs = (MEASURED / "play.record.json", MEASURED / "recording.wav")
    outs = [word for name in ("npy", "mat", "wav") for word in ("--out", f"response.{name}")]
    found = cli("measure", *inputs, "--taps", 8, *outs, "--json").json
    stored = json.loads((MEASURED / "response.json").read_text())
    assert set(stored) <= set(found)
    assert set(stored["receivers"][0]) <= set(found["receivers"][0])
    assert (found["format_version"], found["latency_samples"]) == (1, 50)
    for folder in (f"{MEASURED}/", ""):
        for response in (
            np.load(folder + "response.npy"),
            scipy.io.loadmat(folder + "response.mat")["response"],
            scipy.io.wavfile.read(folder + "response.wav")[1][None, None],
        ):
            assert np.allclose(response, [[[0, 0.5, 0, 0, -0.25, 0, 0, 0]]], atol=1e-4)
