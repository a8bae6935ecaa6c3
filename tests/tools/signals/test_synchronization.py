import numpy as np
import pytest

from golaykit_tools.signals.carrier import mix
from golaykit_tools.signals.resampling import margin, resample
from golaykit_tools.signals.search import MatchedFilters, moving_sum, peak_offset


def tones(times, frequencies):
    return np.exp(2j * np.pi * np.outer(times, frequencies) + 1j * frequencies * 99).sum(axis=1)


@pytest.mark.parametrize("part", [np.real, np.asarray])
@pytest.mark.parametrize("length", [125, 128])
def test_resampling_is_exact_up_to_the_highest_frequency(part, length):
    frequencies = np.array([-62, -7, 0, 31, 62]) / length
    found = resample(part(tones(np.arange(length), frequencies)), 0.3, 1.0001, 100)
    assert np.allclose(found, part(tones(0.3 + 1.0001 * np.arange(100), frequencies)), atol=1e-10)


@pytest.mark.parametrize(("step", "band"), [(6.0003, (0.06, 0.09)), (1 / 6, (0.4, 0.5))])
def test_with_a_band_the_margin_is_enough(step, band):
    kept = np.random.default_rng(0).uniform(-band[0], band[0], 20)
    frequencies = np.append(kept, [0.2] * (step > 1))
    block = tones(np.arange(2 * margin(band) + int(300 * step)), frequencies).astype(np.complex64)
    found = resample(block, margin(band), step, 300, band)
    assert found.dtype == np.complex64
    error = found - tones(margin(band) + step * np.arange(300), kept)
    assert np.abs(error).max() < 10 ** (-70 / 20) * np.abs(found).max()


def test_mixing_keeps_its_phase_across_blocks():
    parts = [mix(np.ones(5), 0.123, first) for first in (10**6, 10**6 + 5)]
    assert np.allclose(np.concatenate(parts), np.exp(2j * np.pi * 0.123 * np.arange(10)))


def test_matched_filters_sums_and_peaks():
    rng = np.random.default_rng(0)
    block, templates = rng.normal(size=50), rng.normal(size=(3, 7, 2)) @ [1, 1j]
    for used, real in ((templates, False), (templates.real, True)):
        expected = [np.correlate(block, template) for template in used]
        assert np.allclose(MatchedFilters(used, 60, real=real)(block), expected)
    assert np.allclose(moving_sum(block, 4), np.convolve(block, np.ones(4), "valid"))
    assert peak_offset(*(-((x - 0.3) ** 2) for x in (-1, 0, 1))) == pytest.approx(0.3)
