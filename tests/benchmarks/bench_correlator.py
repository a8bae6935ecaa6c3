"""The correlator against SciPy's overlap-add convolution with the same filters."""

import numpy as np
import scipy.signal
from timing import Row, best_times, chain, duration, faster, measured

import golaykit

SAMPLES = 2**22
AGAINST = "`scipy.signal.oaconvolve`"
TABLE = [
    ("binary pair, length 128", chain(2, 7, kind="css"), 8),
    ("binary pair, length 1,024", chain(2, 10, kind="css"), 8),
    ("binary pair, length 16,384", chain(2, 14, kind="css"), 6),
    ("N = 4, length 1,024", chain(4, 5, kind="css"), 3),
    ("Golay pair, length 2,600", {"code": {"kind": "css"}, "golay": {"length": 2600}}, 1),
    ("N = 5, length 625", chain(5, 4, kind="css"), 1),
]

SETUP = f"""
import numpy as np, scipy.signal, golaykit
code = golaykit.build({TABLE[1][1]!r})
filters = code.symbols()[:, ::-1].astype(np.complex64)
samples = np.ones({SAMPLES}, np.complex64)
golaykit.correlate
"""
STREAM = """
def job():
    correlator = golaykit.Correlator(code)
    for _ in range({}):
        correlator.process(samples[:2**16])
"""


def rows():
    samples = np.random.default_rng(0).standard_normal(2 * SAMPLES, np.float32).view(np.complex64)
    for name, config, limit in TABLE:
        code = golaykit.build(config)
        yield _against_scipy(f"Correlate 2^22 samples, {name}", samples, code, limit)
    pair = golaykit.build(TABLE[1][1])
    job = "The pair of length 1,024"
    yield _against_scipy(f"{job} as an array of signs", samples, pair.symbols(), 1)
    tapered = pair.symbols() * np.hamming(pair.length)
    yield _against_scipy(f"{job} with a taper, so by FFT", samples, tapered, 1)

    def stream():
        correlator = golaykit.Correlator(pair)
        for block in samples.reshape(-1, 2**14):
            correlator.process(block)

    yield faster(f"{job} in blocks of 16,384", AGAINST, stream, _scipy(samples, pair), 1)
    yield _first_call(job)
    short, long = (measured(SETUP + STREAM.format(count))[1] for count in (256, 4096))
    sizes = f"{long / 1e6:.0f} MB / {short / 1e6:.0f} MB"
    yield Row("Peak memory of a stream of 2^28 samples", "2^24 samples", long / short, 1.05, sizes)
    yield _worst_case(samples)


def _scipy(samples, code):
    values = code.symbols() if isinstance(code, golaykit.Code) else code
    filters = values.conj()[:, ::-1].astype(np.complex64)
    return lambda: [scipy.signal.oaconvolve(samples, taps, "valid") for taps in filters]


def _against_scipy(job, samples, code, limit):
    theirs = _scipy(samples, code)
    found, expected = golaykit.correlate(samples, code)[-1], theirs()[-1]
    assert np.abs(found - expected).max() < 1e-5 * np.abs(expected).max()
    return faster(job, AGAINST, lambda: golaykit.correlate(samples, code), theirs, limit)


def _first_call(job):
    calls = (
        "golaykit.correlate(samples, code)",
        "[scipy.signal.oaconvolve(samples, taps, 'valid') for taps in filters]",
    )
    ours, theirs = (
        min(measured(f"{SETUP}def job(): {call}")[0] for _ in range(2)) for call in calls
    )
    detail = f"{duration(theirs)} / {duration(ours)}"
    return Row(f"{job}, first call, which compiles", AGAINST, theirs / ours, 1, detail, True)


def _worst_case(samples):
    """The choice of method, over small and middling jobs and small and large matrices."""
    cases = []
    for size, m in ((2, 2), (2, 7), (2, 14), (3, 5), (4, 3), (8, 3), (31, 2)):
        for count in (1, 100, 10**4, 2 * 10**5):
            code = golaykit.build(chain(size, m, kind="css"))
            part = samples[: code.length + count - 1]
            ours, theirs = best_times(
                lambda part=part, code=code: golaykit.correlate(part, code),
                _scipy(part, code),
                repeats=3,
            )
            cases.append((theirs / ours, f"N = {size}, length {code.length:,}, {count:,} outputs"))
    ratio, detail = min(cases)
    return Row(f"Correlate, worst of {len(cases)} smaller jobs", AGAINST, ratio, 1, detail, True)
