"""Files that other programs write, made by those programs' own libraries where there is one."""

import json
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
from scipy.io import wavfile

import golaykit
from support import refusal, scrambled, tool

PAIR = golaykit.build({"code": {"kind": "css"}, "golay": {"length": 32}}).symbols().real
GAP = np.zeros(7)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def found(path, **options):
    result = golaykit.verify_file(path, **options)
    return result.kind, result.shape


def save_sigmf(data, datatype, annotations, about=None):
    Path("x.sigmf-data").write_bytes(data.tobytes())
    document = {
        "global": {"core:datatype": datatype, "core:version": "1.2.0"} | (about or {}),
        "captures": [{"core:sample_start": 0}],
        "annotations": [{f"core:{key}": value for key, value in a.items()} for a in annotations],
    }
    Path("x.sigmf-meta").write_text(json.dumps(document))


@pytest.mark.parametrize(
    ("datatype", "data"),
    [
        ("rf64_be", PAIR.astype(">f8")),
        ("ri32_le", (PAIR * (2**31 - 1)).astype("<i4")),
        ("ru8", (128 + 100 * PAIR).astype("u1")),
        ("ci16_be", np.stack([PAIR, -PAIR], -1).astype(">i2")),
    ],
)
def test_sigmf_of_any_type_with_a_last_annotation_that_has_no_count(datatype, data):
    save_sigmf(data, datatype, [{"sample_start": 0, "sample_count": 32}, {"sample_start": 32}])
    assert found("x.sigmf-meta") == ("pair", (2, 32))


def test_sigmf_archives_and_datasets_of_another_name():
    spans = [{"sample_start": start, "sample_count": 32} for start in (0, 32)]
    save_sigmf(PAIR.astype("<f4"), "rf32_le", spans)
    with tarfile.open("x.sigmf", "w") as archive:
        for suffix in ("meta", "data"):
            archive.add(f"x.sigmf-{suffix}", f"x/x.sigmf-{suffix}")
    assert found("x.sigmf") == ("pair", (2, 32))
    save_sigmf(PAIR.astype("<f4"), "rf32_le", spans, {"core:dataset": "raw.bin"})
    Path("x.sigmf-data").rename("raw.bin")
    assert found("x.sigmf-meta") == ("pair", (2, 32))


def test_samples_that_no_annotation_covers_are_not_dropped():
    spans = [{"sample_start": 32 * n, "sample_count": 32, "label": "ab"[n]} for n in (0, 1)]
    save_sigmf(PAIR[[0, 1, 0]].astype("<f4"), "rf32_le", spans)
    assert "sample 64 is not 0, and no annotation covers it" in refusal(found, "x.sigmf-meta")
    assert found("x.sigmf-meta", name=["a", "b"]) == ("pair", (2, 32))


def test_wav_holds_a_pair_in_channels_or_in_bursts():
    one_after_the_other = np.r_[GAP, PAIR[0], GAP, PAIR[1]]
    for samples in (PAIR.T, one_after_the_other, np.repeat(one_after_the_other, 3)):
        wavfile.write("x.wav", 8000, np.where(samples > 0, 32767, 32768 * samples).astype("i2"))
        assert found("x.wav") == ("pair", (2, 32))
    wavfile.write("x.wav", 8000, (PAIR * [[0.5], [0.45]]).T.astype("f4"))
    assert found("x.wav") == ("none", (2, 32))


def test_a_waveform_is_never_called_a_failing_set():
    held = np.repeat(PAIR, 8, axis=1)
    smooth = np.array([np.convolve(row, np.hanning(9)) for row in held])
    for rows in (
        smooth,
        held * np.cos(0.9 * np.arange(256)),
        held * 1j ** np.arange(256),
        held + 1,
    ):
        np.hstack([rows, np.zeros((2, 40))]).astype("c8").tofile("x.cf32")
        assert "waveform" in refusal(found, "x.cf32") or "--shape" in refusal(found, "x.cf32")


def test_raw_samples_without_gaps_need_a_shape():
    PAIR.astype("c8").tofile("x.cf32")
    assert "With --shape 2x32 the check passes" in refusal(found, "x.cf32")
    assert found("x.cf32", shape=(2, 32)) == ("pair", (2, 32))
    np.array([1, 1, -1, 0, 0, 1, 0, 1, 0, 0], "c8").tofile("x.cf32")
    assert found("x.cf32", shape=(2, 3)) == ("pair", (2, 3))


def test_what_octave_saves_by_default(tmp_path):
    script = """
        a = [1 1 -1]; b = [1 1i 1]; s.Ga = int8([1 1 1 -1])'; s.Gb = single([1 1 -1 1])';
        c = {[1 1; 1 -1], 'note'}; n = 4; t = 0:0.5:9; z = cat(3, [1 1; 1 1], [1 -1; -1 1]);
        save pairs.txt a b s c n t
        save stack.txt z
        a(3) = 1; save broken.mat a b
    """
    tool("octave", "--no-gui", "--norc", "--quiet", "--eval", script, cwd=tmp_path)
    result = golaykit.verify_file("pairs.txt")
    assert [(g.name, g.ok) for g in result.groups] == [
        ("a, b", True),
        ("s.Ga, s.Gb", True),
        ("c{1}", True),
    ]
    assert [part.text for part in result.skipped] == ["c{2}", "n", "t"]
    assert golaykit.read_sequences("stack.txt")[0].values[:, :, 1].tolist() == [[1, -1], [-1, 1]]
    assert found("broken.mat") == ("none", (2, 3))


def test_a_workbook_has_a_verdict_for_each_sheet():
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    book.active.title = "good"
    for row in [["n", "Ga", "Gb"], *np.c_[np.arange(32), PAIR.T].tolist()]:
        book.active.append([None, *row])
    bad = book.create_sheet("bad")
    for row in PAIR[[0, 0], :10].tolist():
        bad.append(row)
    book.save("x.xlsx")
    assert [group.ok for group in golaykit.verify_file("x.xlsx").groups] == [True, False]
    assert found("x.xlsx", sheet="good") == ("pair", (2, 32))
    assert "choose from good, bad" in refusal(found, "x.xlsx", sheet="other")
    book.active["C34"] = "=-C33"
    book.save("x.xlsx")
    assert "sheet 'good', line 34: '#FORMULA!' is not a number" in refusal(found, "x.xlsx")


def test_the_inflated_size_of_an_npz_is_checked_first():
    with zipfile.ZipFile("x.npz", "w") as archive:
        archive.writestr("a.npy", b"")
        archive.filelist[0].file_size = 2**31
    assert "the unpacked size in bytes is 2,147,483,648" in refusal(found, "x.npz")


@pytest.mark.parametrize("suffix", ["npy", "csv", "json", "cf32", "mem"])
def test_our_files_for_single_rows_or_members_verify_together(suffix):
    plugin = {"cf32": "iq", "mem": "readmemh"}.get(suffix, suffix)
    sinks = [
        {"plugin": plugin, "path": f"{key}{n}.{suffix}", key: [n]}
        for key in ("rows", "members")
        for n in (0, 1)
    ]
    golaykit.run(scrambled(2, 3, q=12) | {"sink": sinks}, ".")
    for key in ("rows", "members"):
        result = golaykit.verify_file([f"{key}0.{suffix}", f"{key}1.{suffix}"])
        assert (result.kind, result.shape, result.q) == ("ccc", (2, 2, 8), 12)
    assert not golaykit.verify_file([f"rows0.{suffix}"] * 2)


def test_a_recorded_zone_is_the_claim_that_is_judged():
    code = golaykit.Code.from_phases([[0, 0, 0], [0, 1, 0]], 2, claim=golaykit.Claim(zone=1))
    table = {"plugin": "table", "phases": code.phases.tolist(), "q": 2, "zone": 1}
    result = golaykit.run(
        {"construction": table, "sink": [{"plugin": "csv", "path": "z.csv"}]}, "."
    )
    assert found("z.csv") == ("zcs", (2, 3))
    result.record.unlink()
    alone = golaykit.verify_file("z.csv")
    assert not alone
    assert "cancel for |shift| <= 1" in alone.remarks[0]


def test_a_mat_file_of_ours_whose_arrays_disagree_is_refused():
    import scipy.io

    phases = (1 - PAIR) / 2
    variables = {"phases": phases, "symbols": PAIR[[0, 0]], "q": 2.0, "format_version": 2.0}
    scipy.io.savemat("x.mat", variables)
    assert "'symbols' is not the same as 'phases'" in refusal(found, "x.mat")


@pytest.mark.parametrize("separator", [";", "\t"])
def test_decimal_commas_beside_a_time_column(separator):
    rows = [["Zeit", "A", "B"], *([f"{x:.1f}" for x in (t / 2, *PAIR[:, t])] for t in range(32))]
    Path("x.csv").write_text("\n".join(map(separator.join, rows)).replace(".", ","))
    assert found("x.csv") == ("pair", (2, 32))
