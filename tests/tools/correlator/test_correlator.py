"""Every method of the correlator against SciPy's, or against sums of Python integers."""

import gc
import subprocess
import sys
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest
import scipy.signal

import golaykit
from golaykit._codes.views import Selection
from golaykit_tools.correlator import bank, kernel, passes
from support import CONFIGS, chain, dft, field, refusal, scrambled

METHODS = ("direct", "fft", "stages", "compiled")
CODES = {
    "pair": scrambled(2, 7, kind="css"),
    "long pair": scrambled(2, 11, kind="css"),
    "sequence": scrambled(2, 5, kind="sequence", q=8),
    "quaternary": scrambled(4, 3, kind="css"),
    "ternary ccc": scrambled(3, 2),
    "sylvester": scrambled(field(2, 3), 2, kind="css"),
    "hadamard 12": {"code": {"kind": "css", "m": 2}, "matrix": {"plugin": "paley", "size": 12}},
    "golay 260": CONFIGS / "golay-260.toml",
    "golay 30": {"construction": {"plugin": "golay", "length": 30}},
    "length 1": {"construction": {"plugin": "golay", "length": 1}},
    "product": {"factor": [{"golay": {"length": 3}}, {"code": {"m": 2}, "matrix": dft(2)}]},
}


@cache
def built(name):
    return golaykit.build(CODES[name])


def noise(count, dtype, seed=0):
    parts = 1000 * np.random.default_rng(seed).standard_normal((2, count))
    return (parts[0] + 1j * parts[1] if np.dtype(dtype).kind == "c" else parts[0]).astype(dtype)


def by_scipy(samples, values):
    rows = np.reshape(values, (-1, np.shape(values)[-1]))
    found = [scipy.signal.correlate(samples.astype(complex), row, "valid") for row in rows]
    return np.reshape(found, (*np.shape(values)[:-1], -1))


def assert_close(found, expected):
    precision = 5e-6 if found.dtype in (np.float32, np.complex64) else 1e-13
    assert found.shape == expected.shape
    assert np.abs(found - expected).max() <= precision * np.abs(expected).max()


def in_blocks(correlator, samples, cuts):
    return np.concatenate([correlator.process(part) for part in np.split(samples, cuts)], axis=-1)


def with_stages(code, stages):
    return golaykit.Code.lazy(code.block, code.shape, code.q, stages=lambda: stages)


@pytest.mark.parametrize("name", CODES)
def test_every_method_equals_scipy_whole_and_in_blocks(name):
    code = built(name)
    samples = noise(2 * code.length + 1501, np.complex64)
    expected = by_scipy(samples, code.symbols())
    cuts = np.random.default_rng(1).integers(0, len(samples), 8)
    cuts = np.sort([0, *cuts, *cuts + 1, code.length - 1, code.length, code.length])
    for method in (*METHODS, "auto"):
        assert_close(golaykit.correlate(samples, code, method=method), expected)
        assert_close(in_blocks(golaykit.Correlator(code, method=method), samples, cuts), expected)


@pytest.mark.parametrize(
    ("given", "binary", "quaternary"),
    [
        ("bool", "int64", "complex128"),
        ("uint8", "int64", "complex128"),
        (">i2", "int64", "complex128"),
        ("float16", "float32", "complex64"),
        ("float32", "float32", "complex64"),
        ("float64", "float64", "complex128"),
        (">c8", "complex64", "complex64"),
        ("complex128", "complex128", "complex128"),
    ],
)
def test_the_type_of_the_result_follows_the_samples(given, binary, quaternary):
    samples = np.random.default_rng(0).integers(0, 3, 900).astype(given)[::-3]
    for code, dtype in ((built("pair"), binary), (built("quaternary"), quaternary)):
        for method in METHODS:
            found = golaykit.correlate(samples, code, method=method)
            assert found.dtype == dtype
            assert_close(found, by_scipy(samples, code.symbols()))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("peak", [2**15, 2**31, 2**56 - 1])
def test_integers_are_exact_up_to_full_scale(method, peak):
    code = built("pair")
    signs = 1 - 2 * code.phases.astype(np.int64)
    random = np.random.default_rng(0).integers(-peak, peak, 200)
    samples = np.concatenate([signs[0] * (peak - 1), random, signs[1] * -(peak - 1), [-peak] * 9])
    samples = samples.astype(np.min_scalar_type(-peak))
    windows = np.lib.stride_tricks.sliding_window_view(samples.astype(object), 128)
    found = golaykit.correlate(samples, code, method=method)
    assert found.tolist() == (signs.astype(object) @ windows.T).tolist()
    assert found.max() == 128 * (peak - 1)


def test_sums_that_may_overflow_are_refused_and_the_stream_goes_on():
    correlator = golaykit.Correlator([1, -1])
    correlator.process([5])
    for block in ([0, 2**62], np.array([2**64 - 1], np.uint64), [-(2**63)]):
        assert "may not fit in 64 bits" in refusal(correlator.process, block)
    assert correlator.process([2**62 - 1]).tolist() == [6 - 2**62]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("dtype", ["float32", "complex64"])
def test_a_nan_or_infinity_spoils_only_its_own_windows(method, dtype):
    code, samples = built("pair"), noise(2000, dtype)
    expected = by_scipy(samples, code.symbols())
    samples[[300, 1000, 1001]] = np.nan, np.inf, -np.inf
    found = in_blocks(golaykit.Correlator(code, method=method), samples, [301, 1100])
    spoiled = np.isin(np.arange(found.shape[1]), [*range(173, 301), *range(873, 1002)])
    assert (np.isfinite(found) == ~spoiled).all()
    assert_close(found[:, ~spoiled], expected[:, ~spoiled])


@pytest.mark.parametrize("method", ["fft", "stages", "compiled"])
def test_large_blocks_that_threads_share_join_without_a_seam(method):
    code, samples = built("long pair"), noise(450_007, np.int16)
    signs = 1 - 2 * code.phases.astype(float)
    expected = [scipy.signal.oaconvolve(samples, row[::-1], "valid").round() for row in signs]
    found = in_blocks(golaykit.Correlator(code, method=method), samples, [5, 200_001, 200_004])
    assert np.array_equal(found, expected)


def test_the_machine_code_writes_nothing_outside_its_result():
    code, samples = built("pair"), noise(3000, np.complex64)
    network = golaykit.adder_network(code)
    compiled = kernel.Kernel(network, passes.fuse(network).loops, samples.dtype)
    lines, start = kernel.DelayLines(compiled, samples[:127]), 127
    expected = by_scipy(samples, code.symbols())
    for count in [*range(1, 40), 127, 128, 129, 1000]:
        room = np.full((2, count + 32), 7, np.complex64)
        lines.feed(samples[start : start + count], room[:, 16:-16])
        assert_close(room[:, 16:-16], expected[:, start - 127 : start - 127 + count])
        assert (room[:, :16] == 7).all()
        assert (room[:, -16:] == 7).all()
        start += count


def test_values_phases_and_selections_are_taken():
    samples, code = noise(700, complex), built("ternary ccc")
    template = noise(2 * 3 * 50, complex, seed=1).reshape(2, 3, 50)
    assert_close(golaykit.correlate(samples, template), by_scipy(samples, template))
    assert_close(golaykit.correlate(samples, code[1], q=3), by_scipy(samples, code.symbols()[1]))
    part = Selection(code, [2, 0, 2], [1])
    for method in METHODS:
        found = golaykit.correlate(samples, part, method=method)
        assert_close(found, by_scipy(samples, code.symbols()[[2, 0, 2], 1:2]))
    assert golaykit.correlate([1, 2, 3], [0.5, 2]).tolist() == [4.5, 7]


def test_a_stream_widens_its_type_ignores_empty_blocks_and_can_be_reset():
    code, samples = built("pair"), noise(600, np.int16)
    correlator = golaykit.Correlator(code, method="compiled")
    blocks = [samples[:200], [], samples[200:400].astype(np.float32), samples[400:]]
    results = [correlator.process(block) for block in blocks]
    assert [str(result.dtype) for result in results] == ["int64", "int64", "float64", "float64"]
    assert_close(np.hstack(results), by_scipy(samples, code.symbols()))
    correlator.reset()
    assert np.array_equal(correlator.process(samples), golaykit.correlate(samples, code))


def test_a_stream_keeps_a_copy_of_its_past_and_does_not_grow():
    correlator, block = golaykit.Correlator([1, 1]), np.ones(3)
    correlator.process(block)
    block[:] = 5
    assert correlator.process(block).tolist() == [6, 10, 10]
    correlator, block = golaykit.Correlator(built("pair"), method="compiled"), np.ones(10_000)
    correlator.process(block)
    tracemalloc.start()
    for _ in range(100):
        correlator.process(block)
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < block.nbytes


def test_a_long_stream_of_small_blocks_moves_to_machine_code_and_the_cache_lets_the_code_go():
    code, samples = golaykit.build(chain(2, 10, kind="css")), noise(40_000, np.int16)
    correlator = golaykit.Correlator(code)
    found = in_blocks(correlator, samples, range(40, 40_000, 40))
    assert np.array_equal(found, by_scipy(samples, code.symbols()).real.round())
    assert bank.bank_of(code).kernels
    alive = weakref.ref(code)
    del code, correlator
    gc.collect()
    assert alive() is None


def test_threads_can_share_a_code():
    code = golaykit.build(scrambled(2, 8, kind="css"))
    signals = [noise(20_000, np.float32, seed) for seed in range(8)]
    with ThreadPoolExecutor(8) as pool:
        jobs = [
            pool.submit(golaykit.correlate, samples, code, method=method)
            for samples, method in zip(signals, ["compiled"] * 4 + ["auto", "fft"] * 2, strict=True)
        ]
    for samples, job in zip(signals, jobs, strict=True):
        assert_close(job.result(), by_scipy(samples, code.symbols()))


def test_a_small_job_loads_no_compiler():
    script = (
        "import sys, numpy, golaykit\n"
        "code = golaykit.build({'construction': {'plugin': 'golay', 'length': 128}})\n"
        "golaykit.correlate(numpy.ones(20_000, 'complex64'), code)\n"
        "assert not {'llvmlite', 'numba', 'scipy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


def test_without_the_compiler_the_result_is_the_same(monkeypatch):
    monkeypatch.setitem(sys.modules, "llvmlite.binding", None)
    monkeypatch.setattr(bank.costs, "compiling", lambda *_: 0)
    code, samples = golaykit.build(chain(2, 6, kind="css")), noise(200_000, np.complex64)
    with pytest.warns(UserWarning, match="could not be compiled.*NumPy instead"):
        assert_close(golaykit.correlate(samples, code), by_scipy(samples, code.symbols()))
    assert "could not be compiled" in refusal(golaykit.correlate, samples, code, method="compiled")


def test_random_stages_give_the_network_of_their_product():
    """Any sparse factors with one path to each position: a Kronecker product with lane swaps."""
    rng = np.random.default_rng(0)
    for _ in range(25):
        lanes, stages, length = int(rng.integers(1, 4)), [], 1
        values = np.eye(lanes, dtype=complex)[..., None]
        for _ in range(rng.integers(1, 4)):
            width, radix = rng.integers(1, 5, 2).tolist()
            sources = rng.integers(0, lanes, (width, radix))
            weights = golaykit.unit_roots(12)[rng.integers(0, 12, (width, radix))]
            if not stages:
                sources = np.broadcast_to(np.arange(lanes)[:, None, None], (lanes, width, radix))
            columns, places = np.indices(sources.shape)[-2:]
            terms = (sources, columns, places * length, np.broadcast_to(weights, sources.shape))
            stages.append(golaykit.Stage((lanes, width), *(part.ravel() for part in terms)))
            longer = np.zeros((len(values), width, radix, length), complex)
            for source, column, place, weight in zip(*(t.ravel() for t in terms), strict=True):
                longer[:, column, place // length] += weight * values[:, source]
            lanes, length = width, radix * length
            values = longer.reshape(len(values), width, length)
        phases = np.round(np.angle(values) * 6 / np.pi).astype(int) % 12
        code = with_stages(golaykit.Code.from_phases(phases, 12), stages)
        samples = noise(length + 40, complex)
        assert_close(golaykit.correlate(samples, code, method="stages"), by_scipy(samples, values))


def _stage(delays, weights):
    return [
        golaykit.Stage((1, 2), [0] * len(delays), [0, 0, 1, 1, 1][: len(delays)], delays, weights)
    ]


@pytest.mark.parametrize(
    ("stages", "message"),
    [
        (
            _stage([0, 1, 0, 1], [1, 1, 1, 1]),
            "first difference is in row 0, member 1, at position 1",
        ),
        (_stage([0, 1, 0, 1], [1, 1, 1, -1 + 1e-7]), "member 1, at position 1"),
        (_stage([0, 1], [1, 1]), "member 1, at position 0"),
        (_stage([0, 1, 0, 1, 2**50], [1, 1, 1, -1, 1]), "add up to more than 1, its last position"),
        (_stage([0, 1, 0, 1], [1, 1, 1, 1e300]), "weights .* are too large"),
    ],
)
def test_wrong_stages_never_give_a_wrong_result(stages, message):
    code = with_stages(golaykit.Code.from_phases([[0, 0], [0, 1]], 2), stages)
    with pytest.raises(golaykit.GolaykitError, match=message):
        golaykit.adder_network(code)
    samples = noise(400_000, float)
    with pytest.warns(UserWarning, match=message + ".*uses the FFT instead"):
        found = golaykit.correlate(samples, code)
    assert_close(found, np.array([samples[:-1] + samples[1:], samples[:-1] - samples[1:]]))


@pytest.mark.parametrize("name", ["pair", "quaternary", "ternary ccc", "golay 260", "length 1"])
def test_a_code_without_stages_gets_a_network_from_its_symbols(name):
    code, samples = (
        golaykit.Code.from_phases(built(name).phases, built(name).q),
        noise(900, complex),
    )
    for method in ("auto", "stages"):
        found = golaykit.correlate(samples, code, method=method)
        assert_close(found, by_scipy(samples, code.symbols()))


def test_an_array_of_signs_gets_a_network_and_may_be_changed_between_calls():
    samples, signs = noise(900, np.int16), built("pair").symbols()[0].real.copy()
    for _ in range(2):
        found = golaykit.correlate(samples, signs, method="stages")
        assert np.array_equal(found, np.correlate(samples, signs))
        signs[5] *= -1


@pytest.mark.parametrize(
    ("samples", "code", "options", "message"),
    [
        ([1], [1, 1], {}, "samples: needs at least 2 samples, the length of the code, not 1"),
        (
            [[1], [2]],
            [1, 1],
            {},
            "samples: needs at least 2 samples, the length of the code, not 1",
        ),
        (3, [1], {}, "samples: must have one axis, not the shape (); put one sample in a list"),
        ([1, [2]], [1], {}, "samples: must be numbers, in rows of one length"),
        (["a"], [1], {}, "samples: must hold numbers"),
        ([2**70], [1], {}, "samples: must hold numbers of at most 64 bits"),
        ([1], "a.toml", {}, "code: must be a Code or an array, not 'a.toml'; golaykit.build"),
        ([1], [], {}, "code: must hold numbers"),
        ([1], [np.nan], {}, "code: the entry at [0] is nan"),
        ([1], [[1, 1], [1]], {}, "code: the rows differ in length"),
        ([1], [[[[1]]]], {}, "code: must have the shape (L,), (N, L) or (K, N, L)"),
        ([1], np.zeros(1, np.uint8), {}, "code: holds unsigned integers, as the phases"),
        ([1], [2], {"q": 2}, "code: 2 at [0] is not a phase"),
        ([1], [1], {"method": "ft"}, "method: 'ft' is not a method; did you mean 'fft'?"),
        ([1], [2], {"method": "compiled"}, 'method: "compiled" needs a Code'),
    ],
)
def test_bad_input_is_explained(samples, code, options, message):
    assert refusal(golaykit.correlate, samples, code, **options).startswith(message)


def test_a_code_in_the_wrong_place_or_with_another_q_is_explained():
    code = built("pair")
    assert "not a Code" in refusal(golaykit.correlate, code, np.ones(200))
    endless = golaykit.build(chain(2, 50))
    assert "needs at least 1,125,899,906,842,624" in refusal(golaykit.correlate, [1], endless)
    assert "the code has q = 2, not 4" in refusal(golaykit.Correlator, code, 4)
    assert "must be a golaykit.Code" in refusal(golaykit.adder_network, code.phases)
