"""`design` and `golay_pair`: what they find is built and checked."""

import itertools
from pathlib import Path

import numpy as np
import pytest

import golaykit
import slow
from golaykit._design.search import Search
from golaykit._design.theorems import obstacle
from support import refusal


def design(cli, size, length, q=None, *more, status=0):
    flags = ["--size", size] * bool(size) + ["--length", length] + ["--q", q] * bool(q)
    return cli("design", *flags, *more, "--json", status=status).json


def assert_complementary(config, sets, size, length, q):
    """By the spectra, which owe nothing to the proof of golaykit."""
    code = golaykit.build(config)
    assert (code.grid, code.q) == ((sets, size, length), q)
    spectra = np.fft.fft(slow.symbols(code.phases, q).reshape(code.grid), 2 * length)
    products = np.einsum("amf,bmf->fab", spectra, spectra.conj())
    assert np.allclose(products, size * length * np.eye(sets), atol=1e-4)
    assert golaykit.verify(code).ok


@pytest.mark.parametrize(
    ("sets", "size", "q", "lengths"),
    [
        (1, 8, 2, [1, 2, 12, 48, 199, 242, 1200, 3300, 7919, 9973]),
        (1, 8, 4, [3, 52, 1021, 9999]),
        (1, 4, 4, [7, 73, 242, 999, 1000]),
        (1, 4, 2, [3, 31, 47, 59, 67, 83, 93, 142, 195]),
        (1, 3, 3, [1, 2, 3, 5, 6, 7, 8, 9, 11, 12, 13, 14, 15, 17, 18, 21, 24]),
        (2, 8, 4, [1, 19, 127, 199]),
        (1, 6, 2, [52]),
        (1, 6, 6, [7, 101]),
        (1, 10, 4, [66]),
        (1, 10, 10, [97]),
        (4, 4, 2, [1, 3, 5, 11, 13, 18, 32, 66]),
        (3, 12, 2, [22]),
        (4, 8, 2, [23]),
        (1, 100, 2, [59]),
    ],
)
def test_the_lengths_of_real_systems_are_exact(sets, size, q, lengths):
    for length in lengths:
        answer = golaykit.design(size, length, q, sets)
        assert answer.status == "exact", length
        assert_complementary(answer.config, sets, size, length, q)


def test_whatever_is_listed_is_what_it_says():
    rng = np.random.default_rng(13)
    for _ in range(25):
        size, length = rng.integers(2, 13), rng.integers(1, 60)
        q, sets = [None, 2, 3, 4, 6][rng.integers(5)], rng.choice([1, 1, 2, size])
        answer = golaykit.design(size, length, q, sets, top=2)
        assert (answer.status == "exact") == answer.candidates[0].exact
        for each in answer.candidates:
            assert each.exact == ((each.size, each.length) == (size, length))
            assert_complementary(each.config, sets, each.size, each.length, q or each.q)


@pytest.mark.parametrize(
    ("size", "length", "q"),
    [
        (4, 1000, 4),
        (2, 260, 2),
        (2, 11, 4),
        (4, 32, 2),
        (4, 9, 4),
        (8, 15, 4),
        (6, 12, 6),
        (12, 144, 2),
        (24, 120, 2),
        (5, 125, 10),
        (9, 27, 3),
        (4, 1, 2),
        (16, 3301, 2),
    ],
)
def test_an_exact_match_comes_first_and_everything_listed_builds(size, length, q, cli):
    found = design(cli, size, length, q, "--write", "best.toml", "--top", 3)
    assert found["status"] == "exact"
    assert max(map(len, Path("best.toml").read_text().splitlines())) <= 100
    result = golaykit.run("best.toml")
    assert (result.code.shape, result.code.q) == ((size, length), q)
    assert np.array_equal(result.code, golaykit.build(found["candidates"][0]["config"]))
    for candidate in found["candidates"]:
        code = golaykit.build(candidate["config"])
        assert (code.shape, code.q) == ((size, candidate["length"]), q)
        assert golaykit.verify(code).ok


def test_there_is_a_binary_4_by_4_code_of_every_power_of_2(cli):
    for k in range(8):
        found = design(cli, 4, 2**k, 2, "--kind", "ccc", "--top", 1)
        assert_complementary(found["candidates"][0]["config"], 4, 4, 2**k, 2)


def test_near_lengths_come_nearest_first(cli):
    found = design(cli, 2, 1010, 2)
    assert [c["length"] for c in found["candidates"][:3]] == [1000, 1024, 1040]
    assert [c.length for c in golaykit.design(7, 1000, 7, top=2).candidates[:2]] == [343, 49]
    assert [c.length for c in golaykit.design(4, 73, 2).candidates[:4]] == [72, 74, 71, 75]


def test_both_ways_out_and_the_zone_are_shown(cli):
    text = cli("design", "--size", 2, "--length", 21, "--q", 2, "--top", 2).out
    assert "impossible: a binary Golay pair has even length" in text
    assert "2     20      2  Golay pair of length 20" in text
    assert "larger size found for length 21:\nsize  length  q  construction\n4     21 " in text
    assert "|shift| <= 10" in text
    pair = golaykit.design(2, 21, 2).z_pair
    shifts = [shift for *_, shift in slow.failures([golaykit.build(pair.config).phases], 2)]
    assert min(map(abs, shifts)) == pair.zone + 1 == 11
    assert golaykit.design(2, 20, 2).z_pair is None


@pytest.mark.parametrize(
    ("length", "q", "sets", "size"),
    [(52, 2, 1, 2), (48, 2, 1, 4), (73, 2, 1, 8), (48, None, 1, 2), (7, None, 1, 3), (7, 2, 4, 8)],
)
def test_without_a_size_the_smallest_is_given(length, q, sets, size, cli):
    best = design(cli, None, length, q, "--sets", sets, "--top", 1)["candidates"][0]
    assert (best["size"], best["length"], best["sets"], best["exact"]) == (size, length, sets, True)


def test_without_q_the_alphabet_is_the_least():
    asked = [(2, 10), (2, 3), (3, 5), (4, 73), (5, 25)]
    assert [golaykit.design(*each).candidates[0].q for each in asked] == [2, 4, 3, 4, 5]


@pytest.mark.parametrize(
    ("size", "length", "q", "status", "exit_status"),
    [
        (3, 27, 2, "impossible", 1),
        (4, 16, 3, "impossible", 1),
        (2, 7, 2, "impossible", 0),
        (2, 18, 2, "impossible", 0),
        (6, 9, 2, "impossible", 0),
        (2, 34, 2, "no construction here", 0),
        (3, 10, 3, "no construction here", 0),
        (6, 36, 2, "no construction here", 0),
        (5, 25, 6, "no construction here", 0),
    ],
)
def test_impossible_is_kept_apart_from_no_construction(size, length, q, status, exit_status, cli):
    found = design(cli, size, length, q, "--write", "best.toml", status=exit_status)
    assert found["status"] == status
    assert found["candidates"]
    assert not any(candidate["exact"] for candidate in found["candidates"])
    assert Path("best.toml").exists() == (exit_status == 0)


def test_no_theorem_rules_out_a_binary_set_that_a_full_search_finds():
    for length in range(2, 8):
        rows = np.array(list(itertools.product((1, -1), repeat=length)))
        single = {tuple(np.correlate(row, row, "full")[length:]) for row in rows}
        sums = [{(0,) * (length - 1)}]
        for _ in range(3):
            sums.append({tuple(map(sum, zip(a, b, strict=True))) for a in sums[-1] for b in single})
        for size in range(2, 7):
            exists = any(tuple(-x for x in a) in sums[size // 2] for a in sums[-(-size // 2)])
            assert not (exists and obstacle(golaykit.Request(size, length, 2)))


@pytest.mark.parametrize(
    ("size", "q", "sets", "words"),
    [
        (6, 2, 6, "multiple of 4"),
        (10, 2, 3, "multiple of 4"),
        (5, 6, 5, "prime 5 to an odd power"),
        (15, 3, 15, "prime 5 to an odd power"),
        (7, 3, 7, "no 7 of them sum to 0"),
        (4, 2, 5, "at most 4 sets of size 4"),
    ],
)
def test_a_matrix_is_impossible_by_a_theorem(size, q, sets, words):
    answer = golaykit.design(size, 1, q, sets, top=1)
    assert answer.status == "impossible"
    assert words in answer.reason


def test_a_request_for_a_matrix_agrees_with_the_published_table(shared):
    lines = (shared / "seeds/butson_existence.txt").read_text().splitlines()[1:]
    search = Search(golaykit.Registry())
    for size, *marks in map(str.split, lines):
        for q, mark in enumerate(marks, 2):
            request = golaykit.Request(int(size), 1, q, int(size))
            assert mark == "n" or not obstacle(request), request
            assert mark == "y" or not search.best(request), request


def test_a_hard_request_says_that_the_search_stopped(monkeypatch):
    monkeypatch.setattr("golaykit._design.query._EXACT_STEPS", 50)
    answer = golaykit.design(8, 9973, 2, top=1)
    assert answer.status == "no construction here"
    assert "the search stopped" in answer.reason


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--size 4 --length 8 --sets 2 --kind ccc", "--sets: is 2, but --kind ccc means as many"),
        ("--size 5000 --length 8", "--size: the size is 5,000, above the limit of 4,096"),
        ("--size 4 --length 8 --q 1", "--q: must be at least 2, not 1"),
        (f"--length {2**41}", "--length: the length is 2^41, above the limit of 2^40"),
    ],
)
def test_a_wrong_flag_is_named(flags, message, cli):
    assert message in cli("design", *flags.split(), status=2).err


def test_write_keeps_a_file_that_is_there(cli):
    Path("mine.toml").write_text("# mine")
    assert "add --force" in design(cli, 2, 4, 2, "--write", "mine.toml", status=2)["error"]
    assert Path("mine.toml").read_text() == "# mine"


@pytest.mark.parametrize(("length", "kind"), [(1, "f"), (np.int16(52), "f"), (66, "c")])
def test_a_golay_pair_comes_as_values(length, kind):
    a, b = golaykit.golay_pair(length)
    assert (a.dtype.kind, b.dtype.kind) == (kind, kind)
    total = np.correlate(a, a, "full") + np.correlate(b, b, "full")
    assert total.tolist() == [0] * (length - 1) + [2 * length] + [0] * (length - 1)


def test_a_missing_pair_names_the_ways_out():
    message = refusal(golaykit.golay_pair, 12, q=2)
    assert "no Golay pair of length 12 with q = 2 exists" in message
    assert "nearest lengths are 8 and 10. golaykit.design(4, 12, q=2) gives a larger set" in message
    assert "no construction here gives a Golay pair of length 7." in refusal(golaykit.golay_pair, 7)
    assert "length: must be an integer, not 2.0" in refusal(golaykit.golay_pair, 2.0)


@pytest.mark.parametrize("q", [None, 2, 3, 4, 5, 6, 9])
@pytest.mark.parametrize("length", [2, 7, 14, 21, 1001])
def test_a_z_pair_is_offered_only_if_it_can_be_built(length, q):
    answer = golaykit.design(2, length, q, top=1)
    assert (answer.z_pair is None) == (answer.status == "exact" or (q or 2) % 2 == 1)
    if pair := answer.z_pair:
        code = golaykit.build(pair.config)
        assert (code.shape, code.q) == ((2, pair.length), q or pair.q)
        assert golaykit.verify(code).zone >= pair.zone
