"""The proof against pairwise correlation, PMEPR against an FFT, and a long m-sequence."""

import itertools

import numpy as np
import scipy.signal
from timing import chain, faster, slower

import golaykit


def rows():
    for plugin in ("field-hadamard", "dft"):
        yield _verify(golaykit.build(chain(32, 2, plugin)))
    for size, m, count in ((5, 3, 4000), (2, 10, 500)):
        book = golaykit.codebook(chain(size, m))
        words = book.encode(np.random.default_rng(0).integers(0, 2, (count, book.bits)))
        yield _pmepr(words, book.q)
    golaykit.sequence("m-sequence", n=20)
    yield slower(
        "m-sequence of degree 20",
        "`scipy.signal.max_len_seq`",
        lambda: golaykit.sequence("m-sequence", n=20),
        lambda: scipy.signal.max_len_seq(20),
        10,
    )


def _verify(code):
    phases = code.phases
    symbols = code.symbols().real.copy() if code.q == 2 else code.symbols()

    def pairwise():
        for a, b in itertools.combinations_with_replacement(symbols, 2):
            sum(scipy.signal.correlate(x, y) for x, y in zip(a, b, strict=True))

    def ours():
        assert golaykit.verify(phases, code.q).ok

    job = f"Prove a 32 x 32 x 1024 CCC, q = {code.q}"
    return faster(job, "`scipy.signal.correlate` on the 528 row pairs", ours, pairwise, 50)


def _pmepr(words, q):
    symbols, length = golaykit.unit_roots(q)[words], words.shape[1]
    return slower(
        f"PMEPR of {len(words)} words of length {length}",
        "NumPy's 16x oversampled FFT alone",
        lambda: golaykit.pmepr(words, q),
        lambda: np.fft.fft(symbols, 16 * length),
        1,
    )
