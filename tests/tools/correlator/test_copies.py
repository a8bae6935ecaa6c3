"""A copy of a correlator is a stream of its own."""

import copy
import pickle

import numpy as np
import pytest
import scipy.signal

import golaykit

PAIR = golaykit.build({"golay": {"length": 20}, "code": {"kind": "css"}})
CODES = {
    "plugin": PAIR,
    "sequence": golaykit.build({"golay": {"length": 26}, "code": {"kind": "sequence"}}),
    "local function": golaykit.Code.lazy(lambda *part: PAIR.block(*part), PAIR.shape, 2),
    "signs": PAIR.symbols().real,
    "values": np.array([[0.5, 2j, 1], [1, 0, -3]]),
}


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
@pytest.mark.parametrize("name", CODES)
def test_a_copy_and_its_original_each_go_on_rightly(name, clone):
    code = CODES[name]
    members = np.atleast_2d(code.symbols() if isinstance(code, golaykit.Code) else code)
    start, *endings = np.random.default_rng(0).normal(size=(3, 300))
    original = golaykit.Correlator(code, method="fft" if name == "values" else "compiled")
    original.process(start)
    streams = [clone(clone(original)), original]
    for stream, ending in zip(streams, endings, strict=True):
        whole = np.r_[start, ending]
        expected = [scipy.signal.correlate(whole, x, "valid")[-300:] for x in members]
        found = np.concatenate([stream.process(ending[:7]), stream.process(ending[7:])], axis=-1)
        assert np.atleast_2d(found) == pytest.approx(np.array(expected))
