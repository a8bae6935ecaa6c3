"""Triggered shots. Each trace is the convolution of the written samples with a known response."""

import io
import tracemalloc
import wave
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.signal

import golaykit
from golaykit_tools.measure.shots import average, examine, stored
from support import chain, refusal

PAIR = {"code": {"kind": "css"}, "golay": {"length": 64}}
ULTRASOUND = {"sample_rate": 50e6, "samples_per_chip": 10, "carrier": 5e6, "guard": 2000}
CUBE = "shot,channel,sample"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def send(config=PAIR, **waveform):
    """The record, and the samples that it wrote: (transmitters, shots, n)."""
    sink = {"plugin": "npy", "path": "tx.npy", "samples": "train"}
    run = golaykit.run(config | {"waveform": {"guard": 400} | waveform, "sink": [sink]}, "out")
    period = golaykit.PulseTrain(run.code, golaykit.Waveform(**{"guard": 400} | waveform)).period
    samples = np.atleast_2d(np.load("out/tx.npy"))
    return run.record, samples.reshape(len(samples), -1, period)


def hear(sent, responses, width=None, noise=0.0, seed=0):
    """(shots, receivers, width) for responses (receivers, transmitters, taps)."""
    traces = scipy.signal.fftconvolve(sent[None], responses[:, :, None], axes=-1).sum(axis=1)
    traces = traces.swapaxes(0, 1)[..., : width or sent.shape[-1]]
    parts = np.random.default_rng(seed).normal(0, noise, (2, *traces.shape))
    return traces + (parts[0] + 1j * parts[1] if traces.dtype.kind == "c" else parts[0])


def sparse(receivers=1, transmitters=1, taps=300, kind=float, seed=1):
    rng = np.random.default_rng(seed)
    responses = np.zeros((receivers, transmitters, taps), kind)
    for path in np.ndindex(receivers, transmitters):
        gains = rng.uniform(0.05, 0.2, 3) * (np.exp(6j * rng.random(3)) if kind is complex else 1)
        responses[path][rng.choice(np.arange(2, taps), 3, replace=False)] = gains
    return responses


def pulse_echo(at=940, receivers=1, gain=0.05):
    responses = np.zeros((receivers, 1, 1500))
    responses[..., at - 40 : at + 41] = gain * scipy.signal.gausspulse(
        np.arange(-40, 41) / 50e6, 5e6, 0.6
    )
    return responses


def error(found, truth):
    taps = min(found.shape[-1], truth.shape[-1])
    return max(
        np.abs(found[..., :taps] - truth[..., :taps]).max(),
        np.abs(found[..., taps:]).max(initial=0),
    )


@pytest.mark.parametrize(
    ("config", "waveform", "kind"),
    [
        (PAIR, {}, float),
        (PAIR, {"repeats": 5, "backoff_db": 6}, complex),
        (PAIR, {"repeats": 8, "order": "thue-morse"}, float),
        (PAIR, {"repeats": 2, "unipolar": True}, float),
        (PAIR, {"samples_per_chip": 3}, float),
        (chain(3, 3, kind="css"), {"repeats": 3, "order": "thue-morse"}, complex),
        (chain(4, 4), {"repeats": 2}, complex),
    ],
)
def test_the_response_is_exact_whole_or_repeat_by_repeat(config, waveform, kind):
    record, sent = send(config, **waveform)
    truth = sparse(3, len(sent), kind=kind)
    traces = hear(sent, truth) + 0.25
    result = golaykit.measure(record, traces, axes=CUBE)
    assert result.response.shape == (3, len(sent), 401)
    # Wide chips lack some frequencies altogether.
    most = 2e-4 if "samples_per_chip" in waveform else 1e-9
    assert error(result.response, truth) < most
    assert result.warnings == ()
    assert result.latency_samples == np.flatnonzero(truth.any(axis=(0, 1)))[0]
    each = golaykit.measure(record, traces, 350, axes=CUBE, each_repeat=True)
    assert each.response.shape == (waveform.get("repeats", 1), 3, len(sent), 350)
    assert error(each.response, truth) < most


@pytest.mark.parametrize(("per_chip", "most"), [(1, 1e-9), (4, 1e-3)])
def test_traces_may_end_while_the_echoes_go_on(per_chip, most):
    record, sent = send(samples_per_chip=per_chip, unipolar=True, guard=2000)
    truth = 0.01 * np.exp(-np.arange(1900) / 900)[None, None]
    result = golaykit.measure(record, hear(sent, truth, 900), axes=CUBE)
    assert result.response.shape[-1] == 901 - 64 * per_chip
    assert error(result.response, truth) < 0.01 * most
    assert result.warnings == ()


def test_the_axes_may_come_in_any_order_and_from_any_container(monkeypatch):
    monkeypatch.setattr(stored, "_SPARE_ITEMS", 600)
    monkeypatch.setattr(average, "BLOCK_SAMPLES", 2**11)
    record, sent = send(repeats=3, sample_rate=48000)
    traces = hear(sent, sparse(4), 380, 1e-3)
    expected = golaykit.measure(record, traces, axes=CUBE).response
    assert error(expected, sparse(4)) < 3e-4
    np.save("c.npy", traces.transpose(2, 0, 1))
    np.save("f.npy", np.asfortranarray(traces.reshape(3, 2, 4, 380)))
    scipy.io.savemat("m.mat", {"rf": traces.transpose(2, 1, 0), "fs": 48e3, "t": np.arange(380.0)})
    traces.astype("<f4").tofile("raw.f32")
    scipy.io.wavfile.write("w.wav", 48000, traces.transpose(0, 2, 1).reshape(-1, 4).astype("f4"))
    for shot, block in enumerate(traces):
        scipy.io.wavfile.write(f"{shot}.wav", 48000, block.T.astype("f4"))
    for data, axes, options in [
        (traces.transpose(1, 2, 0), "channel, sample, shot", {}),
        (traces.reshape(3, 2, 4, 380).swapaxes(1, 2), ["repeat", "channel", "shot", "sample"], {}),
        (list(traces), CUBE, {}),
        ([traces[:4], traces[4:]], CUBE, {}),
        (list(traces.swapaxes(0, 1)), "channel,shot,sample", {}),
        (list(traces.reshape(3, 2, 4, 380)), "repeat,shot,channel,sample", {}),
        (traces.reshape(2, 3, 4, 380), "repeat,shot,channel,sample", {}),
        ("c.npy", "sample,shot,channel", {}),
        ("f.npy", "repeat,shot,channel,sample", {}),
        ("m.mat", "sample,channel,shot", {"name": "rf"}),
        ("raw.f32", "shot,channel=4,sample=380", {}),
        ("w.wav", "shot=6,channel,sample", {}),
        ([f"{shot}.wav" for shot in range(6)], CUBE, {}),
    ]:
        assert error(golaykit.measure(record, data, axes=axes, **options).response, expected) < 1e-6
    picked = golaykit.measure(record, "c.npy", axes="sample,shot,channel", channels=[3, 1])
    assert [each.channel for each in picked.receivers] == [3, 1]
    assert error(picked.response, expected[[3, 1]]) < 1e-9
    paired = golaykit.measure(record, traces, axes=CUBE, stereo_iq=True).response
    assert error(paired, expected[::2] + 1j * expected[1::2]) < 1e-4
    words = np.rint(traces * 2**15).astype(np.int16)
    assert error(golaykit.measure(record, words, axes=CUBE).response, expected) < 1e-5
    assert "choose with --name" in refusal(golaykit.measure, record, "m.mat", axes=CUBE)


def test_a_continuous_recording_is_cut_at_the_period():
    record, sent = send(repeats=3)
    recording = np.pad(np.convolve(sent.ravel(), sparse()[0, 0]), (777, 0))
    result = golaykit.measure(record, recording, axes="shot,sample", start=777)
    assert error(result.response, sparse()) < 1e-9
    assert result.receivers[0].first_tap_sample == 777
    assert "the last 299 samples" in result.warnings[0]
    np.save("two.npy", [recording, -recording])
    for data, axes in (
        ("two.npy", "channel,shot,sample"),
        (np.load("two.npy").T, "shot,sample,channel"),
    ):
        result = golaykit.measure(record, data, axes=axes, start=777)
        assert error(result.response, np.concatenate([sparse(), -sparse()])) < 1e-9


SCOPES = {
    "rigol": ("X,CH1,Start,Increment,\nSequence,Volt,{t0:e},{step:e},\n", "{n},{v:.4e},"),
    "rigol-edited": ("x, CH1, start, increment\n#1, V, {t0:e}, {step:e},,\n", "{n},{v:.4e}"),
    "rigol-bare": ("CH1V,t0 ={t0:e}, tInc = {step:e},\n", "{v:.4e},,"),
    "keysight": ("x-axis,1\nsecond,Volt\n", "{t:+.6E},{v:+.6E}"),
    "lecroy": (
        "LECROY,1,Waveform\nSegments,1,SegmentSize,9\n#1,01-Jan-2026,0\nTime,Ampl\n",
        "{t:.7e},{v:.6g}",
    ),
    "pico": ("Time,Channel A\n(us),(mV)\n\n", "{us:.5f},{mv:.4f}"),
    "tektronix": ("Model,MSO\nSample Interval,{step:e}\n,\nLabel,\nTIME,CH1\n", "{t:.4e},{v:.4g}"),
    "beside": ("Record Length,9,,{t0:.12f},0,\n", ",,,{t:.12f},{v:.5f},"),
    "counted": ("nr;time_ms;ch1\n", "{n};{ms:.8f};{v:.5f}"),
    "bare": ("", "{t:.8e}\t{v:.6f}"),
}


def scope_file(path, style, values, step, before):
    head, row = SCOPES[style]
    times = (np.arange(len(values)) - before) * step
    lines = [
        row.format(n=n, t=t, us=t * 1e6, ms=t * 1e3, v=v, mv=v * 1e3)
        for n, (t, v) in enumerate(zip(times, values, strict=True))
    ]
    text = head.format(t0=times[0], step=step) + "\n".join(lines[style == "beside" :]) + "\n"
    Path(path).write_text(text, newline="\r\n")
    return path


@pytest.mark.parametrize("style", SCOPES)
def test_an_oscilloscopes_file_gives_the_rate_the_trigger_and_volts(style):
    record, sent = send(sample_rate=1e7)
    traces = hear(sent, sparse(), noise=1e-4)[:, 0]
    files = [
        scope_file(f"{shot}.csv", style, np.pad(traces[shot], (before, 40 - before)), 1e-7, before)
        for shot, before in enumerate((25, 31))
    ]
    result = golaykit.measure(record, files, 300, axes="shot,sample")
    assert error(result.response, sparse()) < 1e-4
    assert result.receivers[0].first_tap_sample == 25
    assert [each for each in result.warnings if "longer than a burst" not in each] == []


def test_a_faster_oscilloscope_that_triggers_between_its_samples():
    record, sent = send(**ULTRASOUND)
    traces = hear(sent, pulse_echo())[:, 0]
    fine = scipy.signal.resample(traces, 20 * traces.shape[1], axis=1)
    files = [
        scope_file(f"{shot}.csv", "keysight", fine[shot, late::8][:6000] + 0.1, 8e-9, -late / 8)
        for shot, late in enumerate((0, 5))
    ]
    result = golaykit.measure(record, files, 1500, axes="shot,sample", keep_pulse=True)
    expected = golaykit.measure(record, traces, 1500, axes="shot,sample", keep_pulse=True).response
    assert error(result.response[..., 1:], expected[..., 1:]) < 1e-3 * expected.max()
    assert "was resampled to 50,000,000 Hz" in result.warnings[0]


def test_segments_a_delayed_window_and_a_missing_row():
    record, sent = send(sample_rate=1e7)
    truth = np.pad(sparse(taps=200), ((0, 0), (0, 0), (100, 0)))
    traces = hear(sent, truth)[:, 0]
    rows = [f"{n * 1e-7:.4e},{v:.6f}" for trace in traces for n, v in enumerate(trace) if n >= 50]
    Path("s.csv").write_text("\n".join(["Time,Ampl", *rows]))
    result = golaykit.measure(record, "s.csv", axes="shot,sample")
    assert error(result.response[..., 50:], truth[..., 50:]) < 1e-5
    assert result.warnings == ("the traces begin after the trigger, so taps 0 to 49 are not valid",)
    Path("s.csv").write_text("\n".join(["Time,Ampl", *rows[:99], *rows[100:414]]))
    message = refusal(golaykit.measure, record, ["s.csv"] * 2, axes="shot,sample")
    assert message.startswith("s.csv: its times do not rise evenly, at row 100")


def scenes():
    """A few echoes, and echoes everywhere."""
    dense = np.random.default_rng(3).normal(0, 0.02, (1, 1, 400))
    return [sparse(), dense]


@pytest.mark.parametrize("truth", scenes(), ids=["sparse", "dense"])
@pytest.mark.parametrize("options", [{}, {"each_repeat": True}], ids=["mean", "each"])
def test_a_wrong_order_or_trigger_is_refused(truth, options):
    def message(record, traces):
        return refusal(golaykit.measure, record, traces, axes=CUBE, **options)

    record, sent = send(repeats=4)
    traces = hear(sent, truth, noise=0.01)
    assert "whole sets of 2 shots" in message(record, traces[:7])
    assert "shot 0 holds member 1, not member 0" in message(record, traces[[1, 0]])
    assert "shot 1 holds member 0" in message(record, traces[[0, 2, 4, 6, 1, 3, 5, 7]])
    assert "shot 3 holds member 0, not member 1" in message(record, traces[[0, 1, 2, 4, 5, 6]])
    assert "in the right order?" in message(record, traces.transpose(2, 1, 0))
    for delay, words in (
        (1, "1 sample later"),
        (-2, "2 samples earlier"),
        (90, "90 samples later"),
    ):
        for count, shot in ((2, 1), (8, 5)):
            moved = traces[:count].copy()
            moved[shot] = np.roll(moved[shot], delay)
            assert f"in shot {shot} the echoes come {words}" in message(record, moved)
    record, sent = send(unipolar=True)
    traces = hear(sent, truth, noise=0.003)
    assert "shot 1 holds member 1, not member 0" in message(record, traces[[0, 2, 1, 3]])


@pytest.mark.parametrize("truth", scenes(), ids=["sparse", "dense"])
def test_a_wrong_sign_gain_or_code_is_not_averaged_in_silence(truth):
    record, sent = send(repeats=4)
    traces = hear(sent, truth, noise=0.003)
    other = hear(
        send(chain(2, 6, kind="css", variable_order=[2, 0, 4, 1, 5, 3]), repeats=4)[1],
        truth,
        noise=0.003,
    )
    record = send(repeats=4)[0]
    for count in (2, 8):
        for wrong in (traces * np.tile([1, -1], 4)[:, None, None], other):
            assert " sign" in refusal(golaykit.measure, record, wrong[:count], axes=CUBE)
        uneven = traces * np.tile([1, 1.3], 4)[:, None, None]
        assert (
            "differ from shot to shot"
            in golaykit.measure(record, uneven[:count], axes=CUBE).warnings[0]
        )


def test_one_set_says_that_a_smooth_response_may_hide_a_wrong_sign():
    record, sent = send({"code": {"kind": "css"}, "golay": {"length": 20}}, guard=1500)
    truth = 0.01 * np.exp(-np.arange(1500) / 500)[None, None]
    traces = hear(sent, truth, noise=0.01) * np.array([1, -1])[:, None, None]
    (warning,) = golaykit.measure(record, traces, axes=CUBE).warnings
    assert "record two sets" in warning


def test_a_trigger_that_jitters_within_a_chip_is_noticed():
    record, sent = send(**ULTRASOUND, repeats=8)
    speckle = np.random.default_rng(0).normal(0, 1, (1, 1, 300))
    traces = hear(sent, scipy.signal.fftconvolve(speckle, pulse_echo(50, gain=0.002)), noise=1e-3)
    for spread, words in ((0.3, "Does the trigger jitter?"), (2, "share a trigger")):
        delays = np.random.default_rng(1).normal(0, spread, (16, 1, 1))
        turns = np.exp(-2j * np.pi * np.fft.rfftfreq(2640) * delays)
        moved = np.fft.irfft(np.fft.rfft(traces) * turns)
        try:
            said = " ".join(golaykit.measure(record, moved, axes=CUBE, keep_pulse=True).warnings)
        except golaykit.GolaykitError as problem:
            said = str(problem)
        assert words in said


@pytest.mark.parametrize("keep_pulse", [True, False])
def test_a_clipped_start_and_dead_channels_spoil_nothing_else(keep_pulse):
    record, sent = send(**ULTRASOUND, repeats=2)
    clean = hear(sent, pulse_echo(receivers=6), noise=1e-3)
    traces = clean.copy()
    traces[:, [0, 1, 2, 4]] = np.clip(clean + 3 * sent[0][:, None], -0.5, 0.5)[:, [0, 1, 2, 4]]
    traces[:, 3], traces[:, 5] = 0.1, hear(sent, 0 * pulse_echo(), noise=1e-3)[:, 0]
    result, expected = (
        golaykit.measure(record, data, axes=CUBE, keep_pulse=keep_pulse) for data in (traces, clean)
    )
    assert result.warnings == (
        "samples are clipped in channels 0 to 2, 4, so taps 0 to 639 are not valid there",
        "no signal was found in channels 3, 5; the result there is noise",
    )
    live = [0, 1, 2, 4]
    most = (1e-6 if keep_pulse else 0.02) * expected.response.max()
    assert error(result.response[live, :, 700:], expected.response[live, :, 700:]) < most
    assert result.envelope[0, 0, 640:].argmax() + 640 == 940
    assert "was not found" in refusal(golaykit.measure, record, traces, axes=CUBE, channels=[3, 5])


def test_a_moving_echo_is_named_and_can_be_followed():
    record, sent = send(repeats=32)
    still, moving = np.zeros((2, 3, 1, 300), complex)
    still[..., 50], moving[2, 0, 200] = 0.3, 0.03
    turns = np.exp(2j * np.pi * np.arange(32).repeat(2) / 8)[:, None, None]
    traces = hear(sent, still, noise=1e-3) + hear(sent, moving) * turns
    assert "the strongest is at tap 200" in golaykit.measure(record, traces, axes=CUBE).warnings[-1]
    result = golaykit.measure(record, traces, axes=CUBE, each_repeat=True)
    assert error(result.response, still + moving * turns[::2, None]) < 1e-3
    assert result.warnings == ()
    alone = golaykit.measure(
        record, hear(sent, moving, noise=1e-3) * turns, axes=CUBE, each_repeat=True
    )
    assert alone.warnings == ("no signal was found in channels 0 to 1; the result there is noise",)


@pytest.mark.parametrize("seed", range(40))
def test_sound_shots_give_no_warning_and_the_noise_that_theory_predicts(seed):
    rng = np.random.default_rng(seed)
    length, repeats = rng.choice([8, 26, 64, 128]).item(), rng.choice([1, 2, 7]).item()
    waveform = [{}, {"unipolar": True}, {"samples_per_chip": 4, "carrier": 0.25, "sample_rate": 1}]
    waveform = waveform[seed % 3] | {"repeats": repeats, "guard": 900}
    record, sent = send({"code": {"kind": "css"}, "golay": {"length": length}}, **waveform)
    truth = sparse(2, taps=700, seed=seed) if seed % 2 else rng.normal(0, 0.01, (2, 1, 900))
    noise = 10 ** rng.uniform(-4, -1.6)
    traces = hear(sent, truth, noise=noise, seed=seed)
    if seed % 5 == 0:
        traces = np.rint(traces / noise) * noise
    result, clean = (
        golaykit.measure(record, data, axes=CUBE, keep_pulse=True)
        for data in (traces, hear(sent, truth))
    )
    assert clean.warnings == ()
    if repeats == 1 and max(each.dynamic_range_db for each in result.receivers) < 25:
        assert len(result.warnings) == 1
        assert "record two sets" in result.warnings[0]
    else:
        assert result.warnings == ()
    energy = (np.abs(sent[0]) ** 2).sum()
    ideal = noise * np.sqrt((2 if waveform.get("unipolar") else 1) / energy)
    assert 0.8 < np.std(result.response - clean.response) / ideal < 1.25


def test_somebody_elses_pair_with_flags(cli):
    a, b = np.array([1, 1, -1, 1, -1, 1, -1, -1, 1, 1]), np.array([1, 1, -1, 1, 1, 1, 1, 1, -1, -1])
    Path("pair.m").write_text(f"a = {a};\nb = {b};\n")
    time = np.arange(3000) / 100e6 - 12e-6
    for per_chip, carrier in ((20, 5e6), (100 / 3.5, 3.5e6)):
        chips = np.floor(time * carrier + 1e-9).astype(int)
        for name, member in zip("ab", (a, b), strict=True):
            trace = (
                0.2
                * member[chips % 10]
                * (chips >= 0)
                * (chips < 10)
                * np.sin(2 * np.pi * carrier * time)
            )
            scope_file(f"{name}.csv", "lecroy", trace, 1e-8, 0)
        flags = ["--axes", "shot,sample", "--samples-per-chip", per_chip, "--carrier", carrier]
        cli(
            "measure",
            "pair.m",
            "a.csv",
            "b.csv",
            *flags,
            "--keep-pulse",
            "--view",
            "envelope",
            "--speed",
            5900,
            "--out",
            "scan.csv",
        )
        table = np.genfromtxt("scan.csv", delimiter=",", names=True)
        peak = table[table["rx0_tx0_envelope"].argmax()]
        assert peak["distance_m"] == pytest.approx(5900 * 6e-6, abs=1e-4)
        assert peak["rx0_tx0_envelope"] == pytest.approx(0.2, rel=0.1)
    Path("bad.txt").write_text("++++\n++-+\n")
    assert (
        "not a complementary set"
        in cli("measure", "bad.txt", "a.csv", "b.csv", *flags, status=2).err
    )
    assert "--guard and --repeats" in refusal(golaykit.measure, "pair.m", np.zeros(99))
    train = np.tile(np.pad([a, b], ((0, 0), (0, 30))).ravel(), 20)
    recording = np.convolve(train, [0] * 50 + [0.5, 0, -0.2])
    found = golaykit.measure([a, b], recording, 3, waveform={"guard": 30, "repeats": 20}, start=50)
    assert error(found.response, np.array([0.5, 0, -0.2])) < 1e-6


def test_the_files_that_a_user_recorded_for_each_member(shared):
    folder = shared.parent / "faults" / "measure"
    record = golaykit.run(folder / "sig1.toml", "out").record
    result = golaykit.measure(
        record, [folder / "member_a.wav", folder / "member_b.wav"], axes="shot,sample"
    )
    truth = np.load(folder / "member_truth.npy").ravel()
    assert np.sum((result.response[0, 0, 500:6500] - truth) ** 2) < 1e-4 * np.sum(truth**2)
    assert result.warnings == ()


def test_a_cube_in_a_file_is_never_held_whole(monkeypatch):
    monkeypatch.setattr(average, "BLOCK_SAMPLES", 2**16)
    monkeypatch.setattr(examine, "_PROBED_SAMPLES", 2**14)
    record, sent = send(guard=960)
    np.save("cube.npy", np.tile(hear(sent, sparse(16), noise=1e-3).astype("f4"), (100, 1, 1)))
    tracemalloc.start()
    result = golaykit.measure(record, "cube.npy", axes=CUBE)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert error(result.response, sparse(16)) < 1e-3
    assert peak < Path("cube.npy").stat().st_size / 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"axes": "shot,chanel,sample"}, "axes: 'chanel' is not an axis; did you mean 'channel'"),
        ({"axes": "shot,shot,sample"}, "axes: names shot twice"),
        ({"axes": "channel,sample"}, "axes: must name both shot and sample"),
        ({"axes": "shot,channel=0,sample"}, "axes: 'channel=0' is not a name"),
        ({"axes": 3}, "axes: must be names"),
        ({"axes": "shot,sample"}, "recordings: it has the shape (2, 3, 464), but --axes names 2"),
        (
            {"axes": "shot,channel=4,sample"},
            "recordings: it has the shape (2, 3, 464), but --axes has",
        ),
        ({"axes": CUBE, "taps": 402}, "taps: must be at most 401"),
        (
            {"axes": CUBE, "start": 450},
            "--axes gives 2 shots of 464 samples, 14 of them from tap 0",
        ),
        ({"axes": CUBE, "drift_ppm": 5}, "drift_ppm: has no meaning for triggered shots"),
        ({"axes": CUBE, "waveform": {}}, "the record says how the code was sent"),
        ({}, "give --axes"),
    ],
)
def test_bad_arguments_are_explained(options, message):
    record, sent = send()
    assert message in refusal(golaykit.measure, record, hear(sent, sparse(3)), **options)


def test_bad_samples_are_named():
    record, sent = send()
    traces = hear(sent, sparse(3))
    short = [traces[0], traces[1, :, :-1]]
    assert "463 samples in a trace, but" in refusal(golaykit.measure, record, short, axes=CUBE)
    assert "cannot be cut into" in refusal(
        golaykit.measure, record, traces.ravel(), axes="shot,sample=500"
    )
    stream = io.BytesIO()
    with wave.open(stream, "wb") as file:
        file.setparams((2, 2, 8000, 0, "NONE", ""))
        file.writeframes(bytes(4000))
    assert "it has 2 channels" in refusal(
        golaykit.measure, record, [stream] * 2, axes="shot,sample"
    )
    traces[1, 2, 77] = np.nan
    assert "sample 77 of shot 1, channel 2, is nan" in refusal(
        golaykit.measure, record, traces, axes=CUBE
    )
