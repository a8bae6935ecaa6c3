"""What the verdict says about its reading, and the check that follows every reader."""

import io
import json
from pathlib import Path

import numpy as np
import pytest

import golaykit
from golaykit import Skipped, Table
from support import refusal

A, B = [1, 1, 1, -1], [1, 1, -1, 1]


def sources(text, name="x.txt", **options):
    stream = io.StringIO(text)
    stream.name = name
    result = golaykit.verify_file(stream, **options)
    return [[sequence["source"] for sequence in group.sequences] for group in result.groups]


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("Title\n1 1 1 -1\n\n# b\n\n1 1 -1 1", "x.txt", [["Title, line 2", "b, line 6"]]),
        ("a: +++-\n===\nb: ++-+", "x.txt", [["a, line 1", "b, line 3"]]),
        (
            "n,A,B\n0,1,1\n1,1,1\n2,1,-1\n3,-1,1",
            "x.csv",
            [["column A, from line 2", "column B, from line 2"]],
        ),
        ("x = 1;\nGa = [1 1 1 -1];\nGb = [1 1 ...\n -1 1];", "x.m", [["Ga, line 2", "Gb, line 3"]]),
        (
            "S = [[1, 1, 1, -1], [1, 1, -1, 1]]",
            "x.py",
            [["row 1 of S, from line 1", "row 2 of S, from line 1"]],
        ),
        (
            "Ga = [1 1 1 -1\n1 1 -1 1];\nGb = [1 1 -1 1\n1 1 1 -1];",
            "x.m",
            [["Ga, line 1", "Gb, line 3"], ["Ga, line 2", "Gb, line 4"]],
        ),
        ("+++-\n++-+\n====\n+-++\n-+++", "x.txt", [["line 1", "line 2", "line 4", "line 5"]]),
        (
            "# T\n\n| a | 1 | 1 | 1 | -1 |\n|-|-|-|-|-|\n| b | 1 | 1 | -1 | 1 |",
            "x.md",
            [["a, line 3", "b, line 5"]],
        ),
    ],
)
def test_each_sequence_names_its_source(text, name, expected):
    assert sources(text, name, **({"group": "all"} if "====" in text else {})) == expected


def test_the_ends_of_each_sequence_are_printed_and_in_the_json(cli):
    Path("a.txt").write_text("0x121D12E2")
    np.save("b.npy", [int(bit) for bit in f"{0x121DED1D:032b}"])
    out = cli("verify", "a.txt", "b.npy").out
    assert "hexadecimal words, a symbol for each bit" in out
    assert "0 0 0 1 0 0 1 0 ... 1 1 1 0 0 0 1 0" in out
    first, second = cli("verify", "a.txt", "b.npy", "--json").json["groups"][0]["sequences"]
    assert (first["source"][:5], second["source"][:5]) == ("a.txt", "b.npy")
    assert (second["first"], second["last"]) == ("0 0 0 1 0 0 1 0", "0 0 0 1 1 1 0 1")


def test_a_large_code_shows_its_first_sequences(cli):
    code = golaykit.build({"code": {"kind": "ccc", "m": 2}, "matrix": {"plugin": "dft", "size": 4}})
    np.save("x.npy", code.symbols())
    result = golaykit.verify_file("x.npy")
    assert [s["source"] for s in result.sequences[3:5]] == ["[0, 3]", "[1, 0]"]
    shown = result.sequences[7]["first"].split()
    assert np.allclose([complex(word) for word in shown], code.symbols()[1, 3])
    assert "and 8 more" in cli("verify", "x.npy").out


def with_reader(*parts):
    class Theirs:
        """Gives fixed parts."""

        def read(self, file):
            return list(parts)

    class Module:
        @golaykit.hookimpl
        def golaykit_readers(self):
            return {"theirs": Theirs}

    registry = golaykit.Registry()
    registry.add(Module())
    return {"registry": registry}


@pytest.mark.parametrize("text", ["1 1 1 1", "<1><1><1><-1>", "c: ++-+", "x" * 90 + " 1 1 1 1"])
@pytest.mark.parametrize("shown", [None, "line three"])
def test_a_row_that_an_outside_reader_skips_is_a_doubt(text, shown):
    options = with_reader(Table(A, "a", 1), Table(B, "b", 2), Skipped(3, shown or text, "a remark"))
    message = refusal(golaykit.verify_file, io.StringIO(f"a\nb\n{text}"), **options)
    assert "line 3: it looks like a row of symbols, but it was taken for a remark" in message


@pytest.mark.parametrize(
    "text", ["# 1 1 1 1", "2026-01-01 10:01:01", "v1.0.0.1", "0 1 2 3 4", "--------"]
)
def test_a_comment_a_date_a_count_and_a_rule_are_no_rows(text):
    options = with_reader(Table(A, "a", 1), Table(B, "b", 2), Skipped(3, text, "a remark"))
    assert golaykit.verify_file(io.StringIO(f"a\nb\n{text}"), **options)


def test_a_rule_that_an_outside_reader_passes_over_still_separates_sets():
    options = with_reader(Table([A, A, B, B], line=1, layout="rows"), Skipped(3, "====", "a rule"))
    message = refusal(golaykit.verify_file, io.StringIO("+++-\n+++-\n====\n++-+\n++-+"), **options)
    assert "With --group all the check passes, and with --group each it fails" in message


def test_as_written_judges_the_literals_and_says_so(cli):
    Path("x.py").write_text(f"a = np.uint8({A})\nb = flip({B})\nshuffle(a)")
    assert "--as-written" in cli("verify", "x.py", status=2).err
    found = cli("verify", "x.py", "--as-written", "--json").json
    assert "the literals as they are written" in found["notes"]
    assert [(part["line"], part["reason"]) for part in found["skipped"]] == [
        (3, "this line is not known to leave 'a' as it is")
    ]


@pytest.mark.parametrize(
    "text",
    ["1 1 1 -1\n1 1 x 1", "1,1\n1,1\n1,?\n-1,1\n1,1\n1,1", "a = [1 1 w -1]\nb = [1 1 w 1]"],
)
def test_no_advice_leaves_out_the_data_itself(text):
    message = refusal(golaykit.verify_file, io.StringIO(text))
    assert message.endswith("; correct it")


def test_the_header_of_pandas_above_bits_is_listed():
    result = golaykit.verify_file(io.StringIO("0,1\n0,0\n0,0\n0,1\n1,0"))
    assert (result.ok, result.shape, result.skipped[0].line) == (True, (2, 4), 1)


def test_an_alphabet_whose_top_phases_are_absent_is_found():
    result = golaykit.verify_file(io.StringIO("0 0 0 4 1 1 5 1\n0 0 0 4 5 5 1 5"))
    assert (result.ok, result.q) == (True, 8)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("x.csv", "mag,phase\n1,0\n2,90\n1,0\n1,0", "its columns are magnitudes and phases"),
        (
            "x.csv",
            "seq,n,v\n" + "".join(f"{s},{n},1\n" for s in (0, 1) for n in (0, 1, 2, 4)),
            "long form",
        ),
        ("x.yaml", "a: &x [1, *x]", "the nesting"),
        ("x.yaml", "a: !!python/object/apply:os.system [1, 1]", "the tag"),
        ("x.yaml", "- [1, 1\n- [1, -1]", "it is not valid YAML"),
        ("x.xml", "<a><b>1 1</a>", "it is not valid XML"),
        ("x.ipynb", json.dumps({"cells": 3}), "it is not a readable notebook file"),
    ],
)
def test_what_is_not_read_is_refused_by_name(name, text, message):
    assert message in refusal(sources, text, name)


@pytest.mark.parametrize("text", ["----\n-+-+\n--++\n-++-", "- - - -\n- + - +\n- - + +\n- + + -"])
def test_a_square_of_signs_in_markdown_keeps_its_dashes(text):
    stream = io.StringIO(text)
    stream.name = "x.md"
    assert golaykit.read_matrix(stream).size == 4


@pytest.mark.parametrize("letters", ["PN", "01"])
def test_a_skipped_word_that_is_spelled_like_the_sequences_is_a_doubt(letters):
    text = "a PPPN\nb PPNP\nc PPPP".translate(str.maketrans("PN", letters))
    options = with_reader(Table(A, "a", 1), Table(B, "b", 2), Skipped(3, text[-6:], "a remark"))
    assert "line 3: it looks like a row" in refusal(
        golaykit.verify_file, io.StringIO(text), **options
    )
