import csv
from pathlib import Path

import numpy as np
import pytest
import scipy.stats

import golaykit
from golaykit._ofdm import transport
from support import CONFIGS, chain, contents, save

QUINARY = CONFIGS / "quinary-ccc.toml"


def payload(size):
    Path("in.bin").write_bytes(np.random.default_rng(size).bytes(size))
    return Path("in.bin").read_bytes()


@pytest.mark.parametrize("size", [0, 1, 29, 37, 1000])
@pytest.mark.parametrize(
    ("name", "flags"), [("x.cf32", []), ("x.sc16", ["--oversampling", 1, "--cyclic-prefix", 9])]
)
def test_any_file_comes_back(size, name, flags, cli, monkeypatch):
    monkeypatch.setattr(transport, "_PIECE_SAMPLES", 1)
    sent = payload(size)
    cli("encode", QUINARY, "in.bin", name, *flags)
    cli("decode", QUINARY, name, "out.bin", *flags)
    assert Path("out.bin").read_bytes() == sent


def test_a_codebook_of_few_bits_carries_a_file_too(cli, monkeypatch):
    monkeypatch.setattr(transport, "_PIECE_SAMPLES", 1)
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
        (lambda x: x[:-3], 2, "it is cut off"),
        (lambda x: x[:-1000], 2, "it is cut off: it has 89 of the 90 symbols sent"),
        (lambda x: x[:0], 2, "it is cut off"),
        (lambda x: np.where(np.arange(len(x)) == 7000, np.nan, x), 2, "sample 3,500 is"),
        (
            lambda x: np.where(np.arange(len(x)) // 1000 == 40, with_noise(0 * x, 1), x),
            1,
            "doubtful symbols are 40",
        ),
        (lambda x: with_noise(x, 9), 1, "the header cannot be read"),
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


def test_simulated_error_rates_are_those_of_theory(cli):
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
