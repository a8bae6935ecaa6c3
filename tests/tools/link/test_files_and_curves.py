import csv
import hashlib
import io
import json
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
import scipy.stats
import tomli

import golaykit
from golaykit_tools.codebook import curves, error_rates
from golaykit_tools.link import modem
from support import CONFIGS, chain, contents, refusal, save

QUINARY = CONFIGS / "quinary-ccc.toml"


def payload(size):
    Path("in.bin").write_bytes(np.random.default_rng(size).bytes(size))
    return Path("in.bin").read_bytes()


@pytest.mark.parametrize("size", [0, 1, 29, 37, 1000])
@pytest.mark.parametrize(
    ("name", "flags"), [("x.cf32", []), ("x.sc16", ["--oversampling", 1, "--cyclic-prefix", 9])]
)
def test_any_file_comes_back(size, name, flags, cli, monkeypatch):
    monkeypatch.setattr(modem, "_PIECE_SAMPLES", 1)
    sent = payload(size)
    cli("encode", QUINARY, "in.bin", name, *flags)
    cli("decode", QUINARY, name, "out.bin", *flags)
    assert Path("out.bin").read_bytes() == sent


def test_a_codebook_of_few_bits_carries_a_file_too(cli, monkeypatch):
    monkeypatch.setattr(modem, "_PIECE_SAMPLES", 1)
    sent = payload(20)
    cli("encode", save("c.toml", chain(2, 2)), "in.bin", "x")
    cli("decode", "c.toml", "x", "out.bin")
    assert Path("out.bin").read_bytes() == sent


def test_the_samples_are_ofdm_symbols_within_full_scale(cli):
    sigmf = pytest.importorskip("sigmf")
    sent = payload(300)
    cli(
        "encode",
        QUINARY,
        "in.bin",
        "x.sigmf-data",
        "--oversampling",
        8,
        "--cyclic-prefix",
        50,
        "--sample-rate",
        1e6,
    )
    recording = sigmf.fromfile("x.sigmf-meta")
    recording.validate()
    symbols = recording.read_samples().reshape(-1, 1050)
    assert np.array_equal(symbols[:, :50], symbols[:, -50:])
    assert 0.9 < np.abs(symbols).max() <= 1 + 1e-6
    header = np.unpackbits(np.frombuffer(b"\x01" + (300).to_bytes(8, "big"), np.uint8))
    word = golaykit.codebook(QUINARY).encode(header[:46])
    waves = np.exp(2j * np.pi * np.outer(np.arange(1000), np.arange(-62, 63)) / 1000)
    assert np.allclose(symbols[0, 50:], waves @ np.exp(2j * np.pi * word / 5) / 25, atol=1e-5)
    cli("decode", QUINARY, "x.sigmf-meta", "out.bin")
    assert Path("out.bin").read_bytes() == sent
    assert (
        "another codebook"
        in cli("decode", CONFIGS / "davis-jedwab.toml", "x.sigmf-meta", "o", status=2).err
    )


@pytest.mark.parametrize(
    ("name", "sha256"), [("cf32", "7d6b3f992d8baea3"), ("sc16", "70ac8f6965ddc97e")]
)
def test_without_sync_the_samples_are_those_of_the_first_release(name, sha256):
    stream = io.BytesIO()
    flags = {"oversampling": np.int64(2), "cyclic_prefix": 3, "sample_format": name}
    sent = golaykit.encode_file(chain(2, 1), io.BytesIO(b"golaykit"), stream, **flags)
    assert len(stream.getvalue()) == sent.symbols * 7 * {"cf32": 8, "sc16": 4}[name]
    assert hashlib.sha256(stream.getvalue()).hexdigest()[:16] == sha256


def test_a_double_precision_fft_gives_the_same_samples(monkeypatch):
    """NumPy 1.x has no other."""
    streams, ifft = (io.BytesIO(), io.BytesIO()), np.fft.ifft
    golaykit.encode_file(QUINARY, io.BytesIO(b"x"), streams[0])
    monkeypatch.setattr(np.fft, "ifft", lambda x, **more: ifft(x.astype(complex), **more))
    golaykit.encode_file(QUINARY, io.BytesIO(b"x"), streams[1])
    assert np.allclose(*(np.frombuffer(s.getvalue(), "<c8") for s in streams), atol=1e-6)


@pytest.mark.parametrize(
    ("function", "arguments", "keywords", "message"),
    [
        ("encode_file", (io.StringIO(), "x"), {}, "source: must be open to read in binary mode"),
        ("encode_file", (io.BytesIO(), None), {}, "target: must be a path"),
        ("encode_file", (io.BytesIO(), "x"), {"sync": "no"}, "sync: must be True or False"),
        ("decode_file", (io.BytesIO(), "x"), {"oversampling": 2.5}, "must be an integer"),
        ("simulate", ("3",), {}, "ebn0_db: must be up to 200 numbers"),
        ("simulate", (3,), {"channels": ["foggy"]}, "channels: must be from awgn, multipath"),
        ("simulate", (3,), {"words": 0}, "words: must be at least 1"),
    ],
)
def test_bad_arguments_in_python_get_a_clear_error(function, arguments, keywords, message, cli):
    assert message in refusal(getattr(golaykit, function), QUINARY, *arguments, **keywords)


@pytest.mark.parametrize(
    ("config", "lengths", "last"),
    [
        ({"golay": {"length": 48}}, [32, 64], 'm = 6, q = 4  [matrix] plugin = "dft", size = 2'),
        ({"construction": {"plugin": "golay", "length": 64}}, [64], "m = 6, q = 2"),
        (
            {"factor": [{"golay": {"length": 10}}, {"golay": {"length": 2}}]},
            [16, 64],
            'm = 3, q = 2  [matrix] plugin = "field-hadamard", p = 2, n = 2',
        ),
    ],
)
def test_a_config_with_no_codebook_gets_the_nearest_that_have_one(config, lengths, last):
    first, *offers = refusal(golaykit.codebook, config).splitlines()
    assert first.endswith("The nearest configs that have one:")
    assert last in offers[-1]
    for offer, length in zip(offers, lengths, strict=True):
        text = offer.partition(": ")[2].replace("]", "]\n").replace(",", "\n").replace("[", "\n[")
        assert golaykit.codebook(tomli.loads(text)).length == length


def with_noise(samples, level):
    return samples + level * np.random.default_rng(0).standard_normal(len(samples)).astype("<f4")


def test_a_file_comes_back_through_noise(cli):
    sent = payload(500)
    cli("encode", QUINARY, "in.bin", "x")
    with_noise(np.fromfile("x", "<f4"), 0.45).tofile("x")
    cli("decode", QUINARY, "x", "out.bin")
    assert Path("out.bin").read_bytes() == sent


@pytest.mark.parametrize(
    ("damage", "status", "message"),
    [
        (lambda x: x[:-3], 1, "it is cut off"),
        (lambda x: x[:-1000], 1, "it is cut off: it has 89 of the 90 symbols sent"),
        (lambda x: x[:0], 1, "it is cut off"),
        (lambda x: np.where(np.arange(len(x)) == 7000, np.nan, x), 2, "sample 3,500 is"),
        (
            lambda x: np.where(np.arange(len(x)) // 1000 == 40, with_noise(0 * x, 1), x),
            1,
            "doubtful symbols are 40",
        ),
        (lambda x: with_noise(x, 9), 1, "the header cannot be read"),
        (lambda x: (x.view("<c8") * np.complex64(1j)).view("<f4"), 1, "turned by 90 degrees"),
        (lambda x: np.r_[0, 0, x], 1, "its start, phase or frequency is shifted"),
    ],
)
def test_damage_gets_a_clear_error_and_no_output(damage, status, message, cli):
    payload(500)
    cli("encode", QUINARY, "in.bin", "x")
    damage(np.fromfile("x", "<f4")).astype("<f4").tofile("x")
    Path("out.bin").write_text("earlier")
    before = contents(".")
    assert message in cli("decode", QUINARY, "x", "out.bin", status=status).err
    assert contents(".") == before


def test_the_input_is_never_overwritten(cli):
    payload(5)
    cli("encode", save("c.toml", chain(5, 2)), "in.bin", "x.sigmf-data")
    for output in ("x.sigmf-meta", "c.toml"):
        assert "would overwrite" in cli("decode", "c.toml", "x.sigmf-data", output, status=2).err
    assert "would overwrite this input" in cli("encode", QUINARY, "in.bin", "in.bin", status=2).err


def test_simulated_error_rates_are_those_of_theory(cli, monkeypatch):
    """With m = 1 the code is two uncoded BPSK symbols."""
    flags = [
        "--ebn0",
        "0,4",
        "--words",
        20_000,
        "--errors",
        10**6,
        "--decoder",
        "soft",
        "--decoder",
        "ml",
    ]
    monkeypatch.setattr(curves, "can_plot", lambda: False)
    points = cli("simulate", save("c.toml", chain(2, 1)), *flags, "--taps", 1, "--json").json[
        "points"
    ]
    assert len(points) == 8
    for point in points:
        snr = 10 ** (point["ebn0_db"] / 10)
        # One Rayleigh tap gives an exponential power gain; these are its quantiles.
        gains = 1 if point["channel"] == "awgn" else -np.log((np.arange(5000) + 0.5) / 5000)
        p = scipy.stats.norm.sf(np.sqrt(2 * snr * gains))
        # One bit is the first symbol, and the other is the difference of the two.
        for name, rate in (("wer", 1 - (1 - p) ** 2), ("ber", (p + 2 * p * (1 - p)) / 2)):
            width = point[f"{name}_high"] - point[f"{name}_low"]
            assert point[name] == pytest.approx(np.mean(rate), abs=width)
        interval = scipy.stats.binomtest(point["word_errors"], point["words"]).proportion_ci(
            method="wilson"
        )
        assert (point["wer_low"], point["wer_high"]) == pytest.approx(interval)
        assert point["ml_errors_at_least"] == point["word_errors"]


def test_the_uncoded_rates_are_those_of_bpsk():
    """With m = 1 a word is two uncoded BPSK symbols, which one tap fades together."""
    result = golaykit.simulate(chain(2, 1), 3, words=20_000, errors=10**6, taps=1)
    for point, uncoded in zip(result.points, result.uncoded, strict=True):
        assert uncoded.wer == pytest.approx(point.wer, abs=point.wer_high - point.wer_low)
    gains = -np.log((np.arange(50_000) + 0.5) / 50_000)
    wanted = [scipy.stats.norm.sf(np.sqrt(2 * 10**0.3 * g)).mean() for g in (np.ones(1), gains)]
    assert [uncoded.ber for uncoded in result.uncoded] == pytest.approx(wanted, rel=1e-3)


def test_ctrl_c_keeps_the_finished_points(cli, monkeypatch):
    batches, shown = error_rates.Simulation._batches, []

    def interrupted(self, book, channel, hard, level):
        yield from batches(self, book, channel, hard, level)
        if level == 2:
            raise KeyboardInterrupt

    @contextmanager
    def track(description, total):
        yield lambda amount: shown.append(description())

    monkeypatch.setattr(error_rates.Simulation, "_batches", interrupted)
    monkeypatch.setattr(error_rates, "track", track)
    monkeypatch.setattr(curves, "can_plot", lambda: False)
    done = cli("simulate", save("c.toml", chain(2, 3)), "--words", 200, "--json", status=130)
    assert [point["ebn0_db"] for point in done.json["points"]] == [0, 1]
    assert "the finished points are kept" in done.err
    assert len(Path("out/c-errors.csv").read_text().splitlines()) == 3
    assert json.loads(Path("out/c.simulation.json").read_text())["interrupted"]
    assert shown[-1].startswith("awgn, soft, 2 dB: ")


def test_a_simulation_writes_its_tables_and_plots_and_repeats(cli):
    for out in "ab":
        cli(
            "simulate",
            QUINARY,
            "--ebn0",
            "3:9:6",
            "--words",
            200,
            "--decoder",
            "hard",
            "--out",
            out,
        )
    assert contents("a") == contents("b")
    assert sum(content.startswith(b"\x89PNG") for content in contents("a").values()) == 2
    with open("a/quinary-ccc-ccdf.csv") as stream:
        beyond = next(row for row in csv.DictReader(stream) if float(row["pmepr_db"]) >= 7)
    assert float(beyond["codebook"]) == 0 < float(beyond["uncoded_psk"])


@pytest.mark.parametrize(
    "flags", [["--ebn0", "a"], ["--ebn0", "0:1:0"], ["--ebn0", "nan"], ["--decoder", "ml"]]
)
def test_a_simulation_that_cannot_work_is_refused(flags, cli):
    assert cli("simulate", QUINARY, *flags, status=2).err.count("\n") == 1
    assert not Path("out").exists()
