import numpy as np
import pytest

import golaykit
import slow
from golaykit_plugins.scores.doppler import DopplerTolerance
from golaykit_plugins.scores.side_lobes import MeritFactor, PeakSidelobe
from support import chain, refusal, scrambled

BARKER_13 = np.array([[0, 0, 0, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0]])


@pytest.mark.parametrize(
    ("length", "q"), [(1, 2), (2, 4), (3, 3), (7, 2), (16, 4), (33, 1000), (64, 2)]
)
def test_pmepr_is_the_peak_of_the_continuous_envelope(length, q):
    words = np.random.default_rng(length).integers(q, size=(25, length))
    expected = [slow.pmepr(word, q) for word in words]
    assert golaykit.pmepr(words, q) == pytest.approx(expected, rel=3e-6)


@pytest.mark.parametrize(
    "config", [scrambled(2, 7), scrambled(2, 6, q=8), scrambled(5, 2), chain(4, 3)]
)
def test_pmepr_holds_where_many_peaks_nearly_tie(config):
    code = golaykit.build(config)
    found = golaykit.pmepr(code)
    assert found.shape == code.shape[:2]
    assert found.max() <= code.pmepr_bound + 1e-9
    assert found[0] == pytest.approx([slow.pmepr(x, code.q) for x in code.phases[0]], rel=3e-6)


def test_a_peak_between_samples_is_found():
    """A linear phase moves the full peak L to any time."""
    slopes = np.arange(0, 997, 7)[:, None]
    assert golaykit.pmepr(slopes * np.arange(500) % 997, 997) == pytest.approx(500, rel=3e-6)


def test_a_large_batch_gives_what_each_word_gives_alone():
    words = np.random.default_rng(1).integers(4, size=(6000, 16))
    alone = [golaykit.pmepr(word, 4) for word in words[::200]]
    assert golaykit.pmepr(words, 4)[::200] == pytest.approx(alone, rel=1e-9)


def test_the_barker_code_has_its_published_scores():
    symbols = slow.symbols(BARKER_13, 2)
    assert PeakSidelobe().score(symbols) == pytest.approx([1])
    assert MeritFactor().score(symbols) == pytest.approx([169 / 12])


def test_doppler_tolerance_is_where_the_peak_sinks_to_twice_the_side_lobes():
    x = slow.symbols(BARKER_13[0], 2)

    def margin(doppler):
        output = np.abs(
            np.correlate(x * np.exp(2j * np.pi * doppler * np.arange(13) / 13), x, "full")
        )
        return output[12] - 2 * np.delete(output, 12).max()

    tolerance = DopplerTolerance().score(x[None])[0]
    for sign in (1, -1):
        assert margin(sign * (tolerance - 0.005)) > 0 > margin(sign * (tolerance + 0.005))
    assert DopplerTolerance().score(np.ones((1, 8), complex)).tolist() == [0]


def test_the_matched_filter_recovers_every_channel_at_once():
    rng = np.random.default_rng(0)
    code = golaykit.build(scrambled(4, 2))
    channels = rng.standard_normal((4, 30)) + 1j * rng.standard_normal((4, 30))
    heard = np.array(
        [[np.convolve(x, h) for x in row] for row, h in zip(code.symbols(), channels, strict=True)]
    )
    assert np.abs(golaykit.matched_filter(heard.sum(axis=0), code) - channels).max() < 1e-13
    assert np.abs(golaykit.matched_filter(heard[2], code.phases[2], 4) - channels[2]).max() < 1e-13
    assert "needs 4 rows of at least 16 samples" in refusal(
        golaykit.matched_filter, heard[0, :3], code
    )
    assert "is nan" in refusal(golaykit.matched_filter, heard[0].real * np.nan, code)
