import io

import numpy as np
import pytest
from matplotlib.figure import Figure

import golaykit
import slow
from golaykit import PulseTrain, Waveform, plot
from golaykit_tools.plot import _curves
from support import chain, refusal, scrambled

PAIR = golaykit.build({"golay": {"length": 1024}, "code": {"kind": "css"}})


@pytest.fixture
def axes():
    return Figure().add_subplot()


@pytest.mark.parametrize("guard", [0, 7, 60])
@pytest.mark.parametrize("order", ["natural", "thue-morse"])
def test_the_ambiguity_is_that_of_the_whole_train(guard, order):
    code = golaykit.build(scrambled(3, 2))
    keys = {"samples_per_chip": 2, "guard": guard, "repeats": 4, "order": order}
    waveform, reach = Waveform(sample_rate=1e3, **keys), 18 + guard
    found = golaykit.ambiguity(code, waveform, row=1, max_delay_s=reach / 1e3, doppler_hz=[0, 3.7])
    assert np.allclose(found.delay_s, np.arange(-reach, reach + 1) / 1e3)
    x = PulseTrain(code, waveform).samples()[1]
    for hertz, values in zip(found.doppler_hz, found.values, strict=True):
        echo = x * np.exp(2j * np.pi * hertz * np.arange(len(x)) / 1e3)
        expected = np.correlate(np.pad(echo, reach), x) / np.vdot(x, x)
        assert np.allclose(values, expected)


def test_the_ambiguity_has_defaults_and_refuses_bad_arguments():
    found = golaykit.ambiguity(golaykit.build(chain(2, 3)))
    assert found.values.shape == (81, 15)
    assert np.allclose(found.values[40], found.delay_s == 0)
    assert "max_delay_s: must be from 0 to 2048" in refusal(
        golaykit.ambiguity, PAIR, max_delay_s=-1
    )
    assert "list of numbers" in refusal(golaykit.ambiguity, PAIR, doppler_hz="fast")
    assert "row: must be below 1" in refusal(golaykit.ambiguity, PAIR, row=1)
    assert "must be a golaykit.Code" in refusal(golaykit.ambiguity, [[1, 1], [1, -1]])


def test_a_long_pair_is_drawn_as_mirror_images_with_a_flat_sum(axes):
    assert plot.correlation(PAIR, axes) is axes
    (shifts, first), (_, second), (places, total) = (line.get_data() for line in axes.lines)
    a = PAIR.symbols()[0].real
    assert np.allclose(first, np.correlate(a, a, "full")[shifts + 1023])
    assert np.allclose(first + second, 2048 * (shifts == 0))
    assert np.allclose(total, 2048 * (places == 0))


def test_ranges_and_decibels(axes):
    plot.correlation(PAIR, axes, scale="db", x_range=(-5, 9), y_range=(-70, 3), floor_db=-66)
    assert (axes.get_xlim(), axes.get_ylim()) == ((-5, 9), (-70, 3))
    assert np.allclose(axes.lines[2].get_ydata(), np.where(np.arange(-5, 10), -66, 0))
    assert "the lower one first" in refusal(plot.correlation, PAIR, axes, x_range=(1, 0))
    assert "holds no values" in refusal(plot.correlation, PAIR, axes, x_range=(2e3, 3e3))
    assert 'scale: must be "signed" or' in refusal(plot.envelope, PAIR, axes, scale="log")
    assert "must be matplotlib axes" in refusal(plot.envelope, PAIR, "left")
    assert "png, svg or pdf" in refusal(plot.save, axes, io.BytesIO(), "gif")


def test_a_long_envelope_is_resolved_around_its_peak(axes):
    plot.envelope(PAIR, axes)
    times, power = axes.lines[0].get_data()
    carriers = np.exp(2j * np.pi * np.outer(times[::50], np.arange(1024)))
    assert np.allclose(power[::50], np.abs(carriers @ PAIR.symbols()[0]) ** 2 / 1024)
    highest = max(line.get_ydata().max() for line in axes.lines[:2])
    assert highest == pytest.approx(np.max(golaykit.pmepr(PAIR)), rel=0.01)
    assert times[-1] - times[0] < 0.03


def test_the_side_lobes_of_a_thue_morse_train_are_visible(axes):
    waveform = Waveform(sample_rate=1e8, guard=10**5, repeats=16, order="thue-morse")
    plot.ambiguity(golaykit.build(chain(2, 6)), axes, waveform=waveform, y_range=(-10, 10))
    image = axes.images[0]
    side_lobes = image.get_array()[:, :63]
    assert side_lobes.max() < -60
    assert (side_lobes > image.get_clim()[0] + 10).mean() > 0.1


def test_a_selection_is_not_called_a_whole_set(tmp_path):
    class Legend:
        def write(self, code, target):
            legend = plot.correlation(code, Figure().add_subplot()).get_legend()
            target.open_text().write(";".join(text.get_text() for text in legend.get_texts()))

    sink = {"plugin": Legend(), "path": "x", "members": [3, 1]}
    run = golaykit.run(chain(4, 2) | {"sink": [sink]}, tmp_path)
    assert run.files[0].read_text() == "member 3;member 1;sum of the selected 2"


def test_the_plotted_curves_are_right_and_thinning_keeps_peaks():
    x = slow.symbols(golaykit.build(scrambled(3, 3, kind="css")).phases, 3)
    found = _curves.autocorrelations(x, periodic=False)
    assert np.allclose(found, [np.correlate(member, member, "full") for member in x])
    assert _curves.cross_peaks(x[:, None], periodic=False)[0, 1] == pytest.approx(
        np.abs(np.correlate(x[0], x[1], "full")).max()
    )
    ramp = slow.symbols(np.arange(50_000) * 7 % 997, 997)
    assert _curves.envelope(ramp, 50_000).max() == pytest.approx(50_000, rel=0.02)
    spike = np.zeros(10**6)
    spike[123_457] = 1
    places = _curves.peak_places(spike)
    assert (len(places) <= 1200, spike[places].sum()) == (True, 1)
