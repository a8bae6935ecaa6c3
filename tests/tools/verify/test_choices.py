"""Where a file can be read in two ways, the flag in the message settles it."""

import io
import re
from pathlib import Path

import numpy as np
import pytest

import golaykit
from support import refusal


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("1,2\n0,0\n0,0\n0,1\n1,0", "--header"),
        ("0 1 1 1 -1\n1 1 1 -1 1", "--index"),
        ("0 90 0 -90\n0 90 180 90", "--degrees"),
        ("0 -1.5708 0 1.5708\n0 -1.5708 3.1416 -1.5708", "--radians"),
        ("0 -1 0 1\n0 -1 2 -1", "--phases --q 4"),
        ("0 0 1 5\n0 0 5 1", "--q 8"),
        ("+++-\n++-+\n\n+++-\n++-+", "--group each"),
        ("+++-\n+++-\n\n++-+\n++-+", "--group all"),
        ("1 1 1 1\n1 1 1 1\n1 -1 1 -1\n-1 1 -1 1", "--layout columns"),
        ("0x1AE\n0x1F9", "--word-bits 10"),
        ("I,Q\n1,1\n1,1\n1,-1\n-1,1", "--no-iq"),
        ("+++-++-++++---+- +++-++-+---+++-+\n+++-++-++++---+- +++-++-+---+++-+", "--no-join"),
    ],
)
def test_a_reading_is_never_chosen_because_it_passes(text, flags, cli):
    Path("x.txt").write_text(text)
    message = cli("verify", "x.txt", status=2).err
    passing, failing = re.search("With (.*) the check passes, and with (.*) it", message).groups()
    assert passing == flags
    cli("verify", "x.txt", *passing.split())
    cli("verify", "x.txt", *failing.split(), status=1)


def test_the_json_has_a_verdict_for_each_set_and_every_skipped_line(cli):
    Path("x.txt").write_text("# notes\nLength 4\n+++-\n++-+ second\n\nLength 8\n+++-++-+\n+++-++-+")
    found = cli("verify", "x.txt", "--json", status=1).json
    assert [(group["name"], group["ok"]) for group in found["groups"]] == [
        ("Length 4", True),
        ("Length 8", False),
    ]
    assert [part["line"] for part in found["skipped"]] == [1, 2, 4, 6]
    assert (found["ok"], found["shape"], found["sidelobe_db"]) == (False, [2, 8], -8.52)
    assert "Sets     1 of 2 pass" in cli("verify", "x.txt", status=1).out


def test_a_wrapped_sequence_is_not_taken_for_a_set():
    lines = "+1 +1 +1 -1\n+1 +1 -1 +1"
    text = f"Table 1: The sequence Ga8(n)\n{lines}\n\nTable 2: The sequence Gb8(n)\n{lines}"
    result = golaykit.verify_file(io.StringIO(text))
    assert (result.ok, result.name, result.shape) == (False, "Ga8, Gb8", (2, 8))


def test_columns_are_picked_by_name_or_number(cli):
    Path("x.csv").write_text("a,noise,b\n1,0.31,1\n1,-0.12,1\n1,0.77,-1\n-1,0.05,1")
    assert "'noise' could hold sequences" in cli("verify", "x.csv", status=2).err
    for flags in (["--column", "a,3"], ["--name", "a", "--name", "b"]):
        assert cli("verify", "x.csv", *flags, "--json").json["name"] == "a, b"
    assert "there is no column '4'" in cli("verify", "x.csv", "--column", 4, status=2).err


def test_a_gap_in_an_index_is_refused():
    text = "n,a,b\n" + "".join(f"{n},1,{1 - n % 2 * 2}\n" for n in (0, 1, 2, 3, 4, 5, 7))
    assert "rows may be missing" in refusal(golaykit.verify_file, io.StringIO(text))


def test_trailing_zeros_are_digits_that_the_file_shows():
    def verdict(real, imaginary):
        w, v = f"{real}+{imaginary}i", f"{real}-{imaginary}i"
        return golaykit.verify_file(io.StringIO(f"1 1 1\n1 {w} {v}\n1 {v} {w}"))

    rounded, wrong = verdict("-0.50", "0.87"), verdict("-0.500000", "0.870000")
    assert (rounded.ok, rounded.exact, rounded.q) == (True, True, 3)
    assert (wrong.ok, wrong.exact, wrong.q) == (False, False, None)


def test_a_long_table_is_read_like_a_short_one():
    code = golaykit.build({"code": {"kind": "css"}, "golay": {"length": 8192}})
    lines = [f"{n},{a:g},{b:g}" for n, (a, b) in enumerate(code.symbols().real.T)]
    (found,) = golaykit.read_sequences(io.StringIO("\n".join(["n,a,b", *lines])))
    assert np.array_equal(found.phases, code.phases)
    lines[5000] = "5000,1,l"
    assert "line 5001: 'l' is not a number" in refusal(
        golaykit.read_sequences, io.StringIO("\n".join(lines))
    )


def test_each_line_of_the_published_seeds_is_a_set(shared):
    result = golaykit.verify_file(shared / "seeds/base_sequences.txt")
    assert (result.ok, result.groups[2].lengths) == (True, (4, 4, 3, 3))
    rows = golaykit.verify_file(shared / "seeds/goethals_seidel.txt", name=np.int64(37))
    assert (rows.ok, rows.shape) == (False, (4, 37))
    assert "periodic complementary set" in rows.remarks[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"nmae": "a"}, "nmae: there is no such option; did you mean 'name'?"),
        ({"unit": "turns"}, 'unit: must be "phases" or'),
        ({"shape": (2, 0)}, "shape: must be at least 1"),
        ({"iq": "yes"}, "iq: must be True or False"),
        ({"name": [1.5]}, "name: must be a name"),
        ({"reader": "json"}, "it is not in the format of the reader 'json'"),
        ({"reader": "jsn"}, "reader: there is no reader plugin 'jsn'"),
    ],
)
def test_a_bad_option_is_refused(options, message):
    assert message in refusal(golaykit.verify_file, io.StringIO("++\n+-"), **options)


def test_many_members_do_not_change_how_the_alphabet_is_inferred(tmp_path):
    """20 cube roots cannot cancel, so the fourth phase is absent by chance, as it is for 8."""
    for members in (8, 20):
        np.save(tmp_path / "x.npy", np.tile([[0, 0], [0, 2], [1, 0], [0, 1]], (members // 4, 1)))
        assert golaykit.read_sequences(tmp_path / "x.npy", layout="rows")[0].q == 4
