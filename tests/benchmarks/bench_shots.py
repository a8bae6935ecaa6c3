"""`matched_filter` and `measure` on cubes of shots, against SciPy's FFT convolution and a sum."""

import tempfile
from pathlib import Path

import numpy as np
import scipy.fft
import scipy.signal
from timing import Row, best_times, duration, measured

import golaykit

AGAINST = "`scipy.signal.fftconvolve` and a sum"
AXES = "repeat,channel,shot,sample"


def rows():
    pair, long_pair = (
        golaykit.build({"code": {"kind": "css"}, "golay": {"length": length}})
        for length in (64, 1024)
    )
    rng = np.random.default_rng(0)
    cube = 0.01 * rng.standard_normal((32, 128, 2, 4096), np.float32)
    cube[..., 900:964] += 0.1 * pair.symbols().real.astype(np.float32)
    words = (cube * 2**15).astype(np.int16)
    pulses = rng.standard_normal((256, 2, 16384), np.float32).view(np.complex64)
    for name, data, code, dtype in [
        ("float32 (32, 128, 2, 4096), length 64", cube, pair, np.float32),
        ("int16 of that shape", words, pair, np.float32),
        ("complex64 (256, 2, 8192), length 1,024", pulses, long_pair, np.complex64),
    ]:
        yield _row(
            f"`matched_filter`, {name}",
            lambda data=data, code=code, dtype=dtype: golaykit.matched_filter(
                data, code, dtype=dtype
            ),
            data,
            code,
            8,
        )
    with tempfile.TemporaryDirectory() as folder:
        sink = {"plugin": "npy", "path": "bursts.npy", "samples": "bursts"}
        record = golaykit.run(pair, folder, sinks=[sink]).record
        for flag, limit in (("", 3), (" --each-repeat", None)):
            yield _row(
                f"`measure --axes{flag}` on the first cube",
                lambda flag=flag: (
                    golaykit.measure(record, cube, axes=AXES, each_repeat=bool(flag)).response
                ),
                cube,
                pair,
                limit,
            )
        small, large = (_peak_memory(record, cube, copies, Path(folder)) for copies in (10, 40))
    sizes = f"{large / 1e6:.0f} MB / {small / 1e6:.0f} MB"
    yield Row(
        "Peak memory of `measure --axes` on a file of 5 GiB", "1.25 GiB", large / small, 1.5, sizes
    )


def _row(job, ours, data, code, limit):
    filters = code.symbols().real[:, ::-1].astype(np.float32)[(None,) * (data.ndim - 2)]
    # SciPy would take integers in double precision, which is slower than converting them first.
    dtype = np.result_type(data, np.float32)

    def theirs(workers=1):
        with scipy.fft.set_workers(workers):
            samples = data.astype(dtype, copy=False)
            return scipy.signal.fftconvolve(samples, filters, "valid", axes=-1).sum(axis=-2)

    found, expected = np.squeeze(ours()), theirs() / filters.size
    expected = expected if found.ndim == expected.ndim else expected.mean(axis=0)
    assert np.abs(found - expected).max() < 1e-4 * np.abs(expected).max()
    own, one, two, copy = best_times(ours, theirs, lambda: theirs(2), data.copy)
    detail = (
        f"{duration(one)} / {duration(own)}; {two / own:.1f} with two workers; "
        f"{own / copy:.1f} times a copy"
    )
    return Row(job, AGAINST, one / own, limit, detail, at_least=True)


def _peak_memory(record, cube, copies, folder):
    path, shape = folder / "cube.npy", (copies * len(cube), *cube.shape[1:])
    with path.open("wb") as stream:
        header = {"descr": "<f4", "fortran_order": False, "shape": shape}
        np.lib.format.write_array_header_1_0(stream, header)
        for _ in range(copies):
            stream.write(cube.data)
    call = f"golaykit.measure({str(record)!r}, {str(path)!r}, axes={AXES!r})"
    return measured(f"import golaykit\ndef job(): {call}")[1]
