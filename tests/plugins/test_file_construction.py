"""The `file` construction, alone and as a part of others."""

from pathlib import Path

import numpy as np
import pytest

import golaykit
import slow
from support import refusal

TABLE = "# n A B C D\n3 +--+ +++- +++ +-+\n5 +-+-++ +--++- ++++- ++++-\n"


@pytest.fixture
def saved(tmp_path):
    def save(text, **options):
        (tmp_path / "own.txt").write_text(text)
        return {"plugin": "file", "path": tmp_path / "own.txt"} | options

    return save


def build(construction):
    return golaykit.build({"construction": construction})


def test_a_set_is_taken_as_it_is(saved):
    code = build(saved("a = [1 1 -1]\nb = [1 1i 1]\n"))
    assert (code.q, code.phases.tolist()) == (4, [[0, 0, 2], [0, 1, 0]])


def test_base_and_turyn_type_sequences_give_their_set_of_four(saved):
    assert build(saved(TABLE, name=3)).phases[:2].tolist() == [
        [0, 1, 1, 0, 0, 0, 0],
        [0, 1, 1, 0, 1, 1, 1],
    ]
    own = build({"plugin": "turyn-type", "n": 4})
    assert np.array_equal(build(saved("++++\n+-++\n++--\n+-+\n")), own)


def test_the_options_of_the_reader_are_passed_on(saved):
    mixed = "3 +--+ +++- +++ +-+\n4 ++++ +-++ ++-- +-+\n"
    assert "add read = { join = false }" in refusal(build, saved(mixed, name=4))
    assert build(saved(mixed, name=4, read={"join": False})).shape == (4, 11)
    assert "read.jion: there is no such" in refusal(build, saved(mixed, read={"jion": False}))
    assert "read.q: does not belong" in refusal(build, saved(mixed, read={"q": 2}))


def test_it_is_a_part_of_other_constructions(saved):
    seeds = saved(TABLE, name=3)
    yang = {"plugin": "yang", "first": seeds, "second": {"plugin": "base-sequences", "n": 1}}
    code = build(
        {"plugin": "sum", "parts": [yang, {"plugin": "scale", "base": seeds, "factor": 2}]}
    )
    assert code.shape == (8, 35)
    assert not slow.failures([code.phases], 2)


def test_a_record_repeats_the_run_without_the_file(saved, cli):
    part = {"plugin": "mate", "base": saved(TABLE, name=3)}
    first = golaykit.run({"construction": part, "sink": [{"plugin": "npy", "path": "a.npy"}]})
    Path("own.txt").unlink()
    assert np.array_equal(golaykit.build(first.record), first.code)


@pytest.mark.parametrize(("table", "factor"), [("base_sequences", 2), ("turyn_type", 3)])
def test_the_longest_published_seeds_are_taken(table, factor, shared):
    path = shared / "seeds" / f"{table}.txt"
    for line in path.read_text().splitlines()[-3:]:
        n = int(line.split()[0])
        code = build({"plugin": "file", "path": path, "name": n})
        assert code.shape == (4, 2 * n + 1 if factor == 2 else 3 * n - 1)
        assert not slow.failures([code.phases], 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE, "has 2 separate sets (3; 5); choose one with name"),
        ("+++-\n++--\n", "has sequences that are not complementary"),
        ("+++-\n", "has a single sequence"),
        ("1 0 -1\n1 0 1\n", "not roots of unity"),
        ("+--+\n+++-\n+++\n+++\n", "lengths 4, 4, 3, 3, but they are not base sequences"),
        ("+--+\n+++\n++\n++\n", "but base sequences have m, m, n, n"),
        ("+--+\n+++\n", "and a set needs one length"),
    ],
)
def test_a_file_that_holds_no_set_is_refused(text, message, saved):
    found = refusal(build, saved(text))
    assert found.startswith("construction.path: ")
    assert message in found
