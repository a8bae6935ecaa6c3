"""`matched_filter` and `correlate` on many rows, against the definition."""

import mmap
import sys
import tracemalloc

import numpy as np
import pytest

import golaykit
from golaykit_tools.correlator import bank, costs, results, rows
from support import chain, dft, refusal

CODES = {
    "pair": {"code": {"kind": "css"}, "golay": {"length": 64}},
    "turyn": {"code": {"kind": "css"}, "golay": {"length": 260}},
    "quaternary": {"code": {"kind": "css"}, "golay": {"length": 12}},
    "ternary-complete": chain(dft(3), 3),
    "complete": chain(dft(4), 2),
    "length-1": {"code": {"kind": "css"}, "golay": {"length": 1}},
}


def noise(shape, dtype, seed=0):
    values = np.random.default_rng(seed).normal(0, 50, (2, *shape))
    if np.dtype(dtype).kind == "c":
        return (values[0] + 1j * values[1]).astype(dtype)
    return (np.abs(values[0]) if np.dtype(dtype).kind == "u" else values[0]).astype(dtype)


def by_definition(received, symbols):
    windows = np.lib.stride_tricks.sliding_window_view(received, symbols.shape[-1], -1)
    sets = symbols.reshape(-1, *symbols.shape[-2:])
    sums = np.einsum("...vkt,uvt->...uk", windows.astype(complex), sets.conj())
    sums /= (np.abs(sets) ** 2).sum(axis=(1, 2))[:, None]
    return sums if symbols.ndim == 3 else sums[..., 0, :]


@pytest.fixture(params=["direct", "fft", "stages", "compiled"])
def method(request, monkeypatch):
    """Make one method look free, and cut the rows into many pieces."""
    for name in ("factoring", "compiling"):
        monkeypatch.setattr(costs, name, lambda *_, **__: 0)
    monkeypatch.setattr(costs.Job, request.param, lambda *_: 1e-12)
    monkeypatch.setattr(costs, "THREADS_ABOVE_SECONDS", 0)
    monkeypatch.setattr(rows, "_PIECE_BYTES", 2**12)
    monkeypatch.setattr(rows, "_LEAST_LENGTHS", 2)
    return request.param


@pytest.mark.parametrize("name", CODES)
def test_every_method_gives_the_sum_over_the_members(name, method):
    code = golaykit.build(CODES[name])
    members, length = code.grid[1:]
    for seed, (taps, kind) in enumerate([(1, "c8"), (8, "i2"), (37, "f4"), (1100, "c8")]):
        received = noise((3, 2, members, length + taps - 1), kind, seed)
        found = golaykit.matched_filter(received, code, dtype=np.complex64)
        assert found.dtype == np.complex64
        assert np.abs(found - by_definition(received, code.symbols())).max() < 2e-4
    assert bool(bank.bank_of(code, summed=True).kernels) or method != "compiled"


def test_samples_of_any_layout_and_type(method):
    code, cube = golaykit.build(CODES["pair"]), noise((4, 3, 2, 300), "f4")
    layouts = [
        np.asfortranarray(cube),
        cube.transpose(1, 0, 2, 3),
        cube[::-1, :, ::-1, 5:-7],
        cube[..., ::-2],
        np.broadcast_to(cube[0, 0], (2, 2, 300)),
        cube.transpose(0, 2, 1, 3).copy().transpose(0, 2, 1, 3),
        cube.astype(">f4"),
        cube[0, 0],
        noise((2, 2, 99), "u1"),
    ]
    for received in layouts:
        found = golaykit.matched_filter(received, code, dtype="float32")
        assert found.dtype == np.float32
        assert np.abs(found - by_definition(received, code.symbols())).max() < 2e-5
    found = golaykit.matched_filter(cube, code)
    assert found.dtype == np.complex128
    assert np.abs(found - by_definition(cube, code.symbols())).max() < 1e-12


def test_a_bad_sample_is_named_wherever_it_lies(method):
    code = golaykit.build(CODES["pair"])
    for place in (0, 1, 63, 64, 130, 190, 199):
        received = noise((3, 2, 200), "f4")
        received[2, 1, place] = np.inf
        message = refusal(golaykit.matched_filter, received, code, dtype="f4")
        assert message == f"received: the entry at [2, 1, {place}] is inf"


@pytest.mark.skipif(sys.platform != "linux", reason="it guards a page with mprotect")
def test_the_machine_code_reads_nothing_beyond_the_samples():
    import ctypes

    page, code = mmap.PAGESIZE, golaykit.build(CODES["pair"])
    memory = np.frombuffer(mmap.mmap(-1, 3 * page), np.float32)
    for guard in (0, 2):
        address = ctypes.c_void_p(memory.ctypes.data + guard * page)
        assert ctypes.CDLL(None).mprotect(address, page, 0) == 0
    usable = memory[page // 4 : page // 2]
    usable[:] = noise(usable.shape, "f4")
    for count in (79, 80, 95, 333, 400):
        for row in (usable[None, :count], usable[None, -count:]):
            found = golaykit.correlate(row, code, method="compiled")
            assert np.allclose(found[0], golaykit.correlate(row[0], code), atol=1e-3)


@pytest.mark.parametrize("method", ["auto", "direct", "fft", "stages", "compiled"])
@pytest.mark.parametrize(("name", "kind"), [("pair", "i2"), ("pair", "f4"), ("complete", "c16")])
def test_correlate_takes_each_row_by_itself(name, kind, method):
    code = golaykit.build(CODES[name])
    for count in (code.length, 700):
        samples = noise((3, 2, count), kind).transpose(1, 0, 2)
        if kind == "f4":
            samples[0, 0, -1], samples[0, 1] = np.nan, 1e9 * samples[0, 1]
        found = golaykit.correlate(samples, code, method=method)
        assert found.shape == (2, 3, *code.shape[:-1], count - code.length + 1)
        for row in np.ndindex(2, 3):
            alone = golaykit.correlate(samples[row], code, method="direct")
            error = 0 if kind == "i2" else 1e-5 * np.abs(np.nan_to_num(samples[row])).max() * 64
            assert found.dtype == alone.dtype
            np.testing.assert_allclose(found[row], alone, atol=error, rtol=0)
    assert golaykit.correlate(np.zeros((0, 99)), code).shape[0] == 0


def test_a_cube_on_disk_needs_little_memory(tmp_path, monkeypatch):
    code, cube = golaykit.build(CODES["pair"]), noise((1024, 2, 2048), "i2")
    expected = golaykit.matched_filter(cube, code, dtype="f4")
    np.save(tmp_path / "cube.npy", cube)
    monkeypatch.setattr(results, "_memory_bytes", lambda: 2**20)
    monkeypatch.setattr(rows, "_PIECE_BYTES", 2**17)
    tracemalloc.start()
    found = golaykit.matched_filter(np.load(tmp_path / "cube.npy", "r"), code, dtype="f4")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < expected.nbytes / 2
    assert np.abs(found - expected).max() < 1e-4


def test_a_type_that_cannot_hold_the_result_is_refused():
    pair, received = golaykit.build(CODES["pair"]), noise((2, 70), "c8")
    assert "take complex64" in refusal(golaykit.matched_filter, received, pair, dtype="f4")
    for dtype in (np.int16, "loud", 3):
        assert "dtype: must be float32" in refusal(
            golaykit.matched_filter, received, pair, dtype=dtype
        )
    huge = np.full((2, 70), 1e300)
    assert "too large for float32" in refusal(golaykit.matched_filter, huge, pair, dtype="f4")
    assert "Correlator of its own" in refusal(golaykit.Correlator(pair).process, received)
