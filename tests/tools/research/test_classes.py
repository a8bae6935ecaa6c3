"""Canonical forms, switching, and the search for new classes."""

import hashlib
import io
import itertools
import json
import math
import re
from pathlib import Path

import numpy as np
import pytest

import golaykit
from golaykit_plugins.seeds.tables import read_table
from golaykit_tools.research import colours, switching, symmetry
from golaykit_tools.research.graph import MatrixGraph
from support import CONFIGS, ROOT, chain, dft, refusal, save

STORED = ROOT / "tests" / "stored"
VECTORS = json.loads((STORED / "codebook-graphs-v1.json").read_text())


def hadamard(size):
    return golaykit.matrix("hadamard", size=size)


def shuffled(found, rng, multiple=1):
    size, q = found.size, found.q * multiple
    table = multiple * found.phases[rng.permutation(size)][:, rng.permutation(size)].astype(int)
    return golaykit.ButsonMatrix((table + rng.integers(q, size=(size, 1))) % q, q)


def slow_quadruples(signs):
    size = len(signs)
    wanted = size - 8 if size % 8 else size
    return [
        rows
        for rows in itertools.combinations(range(size), 4)
        if abs(signs[list(rows)].prod(axis=0).sum()) == wanted
    ]


@pytest.mark.parametrize("case", VECTORS, ids=lambda case: case["name"])
def test_the_words_are_those_from_before_the_colours(case):
    book = golaykit.codebook(case["config"])
    assert book.size == int(case["size"])
    for index, digest in case["sha256_of_words"].items():
        word = book.word(int(index))
        assert hashlib.sha256(word.tobytes()).hexdigest()[:16] == digest
    assert book.index(word) == int(index)


@pytest.mark.parametrize(
    "table",
    [
        {"plugin": "switched", "base": {"plugin": "hadamard", "size": 24}, "steps": 9},
        {"plugin": "small-butson", "size": 14, "q": 6},
        {"plugin": "two-circulant", "rows": {"plugin": "golay", "length": 11}},
        {"plugin": "scarpis", "base": dft(5)},
    ],
    ids=lambda table: table["plugin"],
)
def test_the_colours_follow_an_equivalence_and_lose_no_symmetry(table):
    found, rng = golaykit.classify(table)[0].matrix, np.random.default_rng(0)
    size, q = found.size, found.q
    order = rng.permutation(size)
    turned = found.phases[order][:, rng.permutation(size)] + rng.integers(q, size=size)
    turned = (turned + rng.integers(q, size=(size, 1))) % q
    ours, theirs = (colours.colouring_of(t.astype(int), q) for t in (found.phases, turned))
    assert np.array_equal(ours.colours[order], theirs.colours)
    joined = [c.joined | c.joined.T for c in (ours, theirs)]
    assert np.array_equal(joined[0][np.ix_(order, order)], joined[1])
    coloured, plain = symmetry.symmetry_of(found.phases, q), colours.one_colour(size)
    assert coloured.order == MatrixGraph(coloured.table, q, plain, plain).count_symmetries()


@pytest.mark.parametrize("seed", range(4))
def test_a_matrix_with_few_symmetries_is_recognized_in_any_order(seed):
    found = golaykit.switch(hadamard(32), steps=30, seed=seed)
    transposed = golaykit.ButsonMatrix(found.phases.T, 2)
    first, *others = golaykit.classify(
        [found, shuffled(found, np.random.default_rng(seed)), transposed]
    )
    assert first.members[:2] == [0, 1]
    assert first.equivalent_to_transpose == (not others)


def test_orders_above_64_are_classified():
    found = golaykit.switch(hadamard(72), steps=3)
    (only,) = golaykit.classify([found, shuffled(found, np.random.default_rng(0))])
    assert only.members == [0, 1]
    # These rows are fixed by a multiplier of order 3, which is then a symmetry of the array.
    table = {"plugin": "goethals-seidel", "rows": read_table("periodic_rows")[43]}
    (only,) = golaykit.classify(table)
    assert (only.matrix.size, only.automorphisms % 3) == (172, 0)


@pytest.mark.parametrize("size", [8, 12, 16, 20])
def test_the_quadruples_are_those_of_brute_force_and_each_switch_is_hadamard(size):
    signs = switching.signs_of(golaykit.switch(hadamard(size), steps=3))
    found = list(switching.switches(signs, np.random.default_rng(0)))
    for of_columns, table in ((False, signs), (True, signs.T)):
        lines = [switch.lines for switch in found if switch.of_columns == of_columns]
        assert sorted(lines) == slow_quadruples(table)
    for switch in found:
        switched = switch.applied_to(signs).astype(int)
        assert np.array_equal(switched @ switched.T, size * np.eye(size))
        assert not np.array_equal(switched, signs)


@pytest.mark.parametrize(
    "base", [hadamard(32), golaykit.matrix("paley", size=28, type=2)], ids=repr
)
def test_a_switch_gives_one_class_whichever_columns_it_negates(base):
    """So one switch for each quadruple is enough for `explore` to be complete."""
    signs, rng = switching.signs_of(golaykit.switch(base, steps=9)), np.random.default_rng(0)
    switch = next(s for s in switching.switches(signs, rng) if not s.of_columns)
    results = (switch.applied_to(np.roll(signs, k, axis=1)) for k in range(8))
    assert len(golaykit.classify(results)) == 1


def test_a_seed_gives_the_same_matrix_in_every_release():
    for case in json.loads((STORED / "switched-v1.json").read_text()):
        phases = golaykit.matrix("switched", **case["options"]).phases
        assert hashlib.sha256(phases.tobytes()).hexdigest()[:16] == case["sha256"]


def test_different_seeds_give_different_classes():
    tables = [
        {"plugin": "switched", "base": {"plugin": "hadamard", "size": 32}, "steps": 12, "seed": s}
        for s in (0, 1, 2, 3, 0)
    ]
    assert [found.members for found in golaykit.classify(tables)] == [[0, 4], [1], [2], [3]]


def test_a_real_matrix_in_other_phases_can_be_switched():
    turned = shuffled(hadamard(16), np.random.default_rng(0), multiple=3)
    assert len(golaykit.classify([turned, golaykit.switch(turned)])) == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"base": dft(4)},
            "base: switching needs a real Hadamard matrix, and this one needs q = 4",
        ),
        ({"base": dft(2)}, "base: cannot be switched: it has fewer than four rows"),
        ({"base": {"plugin": "paley", "size": 24}}, "factors have the orders 2 and 12"),
        ({"base": {"plugin": "paley", "size": 44}}, "constant but for four entries"),
        ({"base": dft(2), "steps": 10**9}, "steps: the number of steps is 1,000,000,000"),
    ],
)
def test_what_cannot_be_switched_is_refused(options, message):
    assert message in refusal(golaykit.matrix, "switched", **options)


def test_all_five_published_classes_of_order_16_are_found(shared):
    found = golaykit.explore(hadamard(16))
    together = golaykit.classify([shared / "hadamard" / "had16.txt", *found.matrices])
    assert found.complete
    assert [len(c.members) for c in together] == [2] * 5


@pytest.mark.exhaustive
def test_59_classes_of_order_24_are_found():
    found = golaykit.explore(hadamard(24))
    assert (len(found.classes), found.complete) == (59, True)


def test_the_classes_are_saved_and_read_again(cli):
    found = cli("classify", "--explore", "paley", "size=20", "--classes", 2, "--json").json
    again = cli("classify", "out/classes-20.txt", "--json").json["classes"]
    assert (len(found["classes"]), found["complete"]) == (2, False)
    assert [c["automorphisms"] for c in again] == [c["automorphisms"] for c in found["classes"]]


def test_a_start_that_cannot_be_switched_gets_the_way_out(cli):
    printed = cli("classify", "--explore", "paley", "size=24").out
    assert "1 of order 24; switching leads to no others" in printed
    assert "factors have the orders 2 and 12" in printed


def test_a_longer_search_begins_with_the_shorter_and_a_stored_file_opens(tmp_path):
    found = golaykit.explore(hadamard(32), classes=np.int64(5), seed=1)
    stored = STORED / "classes-v1.txt"
    assert [golaykit.read_matrix(stored, index) for index in range(3)] == found.matrices[:3]
    text, binary = io.StringIO(), io.BytesIO()
    for file in (text, binary, tmp_path / "a.txt"):
        found.save(file)
    assert text.getvalue().encode() == binary.getvalue() == (tmp_path / "a.txt").read_bytes()
    assert "open for writing" in refusal(found.save, None)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--classes 5 dft size=2", "--classes: works only together with --explore"),
        ("--explore 50 dft size=2", "or `--classes 50` for a number of classes"),
        ("--explore dft size=3", "dft size=3: switching needs a real Hadamard matrix"),
        ("--explore dft size=2 paley size=4", "has order 4, but dft size=2 has order 2"),
        ("--explore dft size=2 --out a.npy", "saved as text, not as .npy"),
        ("--explore paley size=32 --out .", "cannot write .: it is a folder"),
        ("--explore h.txt --out h.txt", "h.txt: the output would overwrite this input"),
        ("--explore paley size=32 --classes 1000000", "classes x order^2 is 1,024,000,000"),
    ],
)
def test_a_bad_search_is_refused_and_writes_nothing(cli, words, message):
    Path("h.txt").write_text("++\n+-\n")
    assert message in cli("classify", *words.split(), status=2).err
    assert [(p.name, p.read_text()) for p in Path().iterdir()] == [("h.txt", "++\n+-\n")]


def test_the_count_of_found_classes_follows_from_their_groups(cli):
    config = CONFIGS / "order-32.toml"
    rows = cli("count", config, "--classes", "2,8", "--json").json["families"]
    classes = golaykit.explore(config, classes=8).classes
    transposed = [golaykit.ButsonMatrix(c.matrix.phases.T, 2) for c in classes]
    together = golaykit.classify([c.matrix for c in classes] + transposed)[:8]
    terms = [2 * math.factorial(32) ** 2 // c.automorphisms for c in together]
    two_way = sum(t for t, c in zip(terms, together, strict=True) if len(c.members) == 2)
    assert [row["classes"] for row in rows] == [2, 8]
    assert int(rows[0]["sequences"]) == golaykit.count(config).sequences
    assert int(rows[1]["sequences"]) == 3 * (2 * sum(terms) ** 2 - two_way**2) * 2 ** (3 * 31 + 1)


def test_a_count_takes_the_matrices_of_a_file_and_stops_at_the_last_class(cli):
    config = save("c.toml", chain({"plugin": "hadamard", "size": 16}, 3))
    golaykit.explore(config).save("all.txt")
    expected = golaykit.count(CONFIGS / "order-16.toml")
    assert golaykit.count(config, matrices="all.txt") == expected
    assert golaykit.count_classes(config, [100, 200]) == {5: expected}
    assert len(golaykit.count_each(config, matrices="all.txt")) == 5
    assert "leads to only 5 classes" in cli("count", config, "--classes", 100).out
    assert "--classes: must be numbers" in cli("count", config, "--classes", "2;3", status=2).err


def test_the_research_page_shows_what_its_command_prints(cli):
    """Only the first two rows, since the third takes minutes."""
    page = (ROOT / "docs" / "research.md").read_text()
    printed = cli("count", CONFIGS / "order-32.toml", "--classes", "2,100").out
    assert len(printed.splitlines()) == 13
    for line in printed.splitlines():
        assert " ".join(line.split()) in re.sub(" +", " ", page)


def test_matrices_come_as_arrays_tables_paths_and_open_files():
    signs, path = np.array([[1, 1], [1, -1]]), CONFIGS / "hadamard-12.txt"
    given = [signs, dft(2), path, str(path), io.StringIO("++\n+-\n\n+-\n++\n")]
    assert [c.members for c in golaykit.classify(given)] == [[0, 1, 4, 5], [2, 3]]
    assert "matrices[1]: must be a golaykit.ButsonMatrix, " in refusal(
        golaykit.classify, [signs, 3]
    )
    assert golaykit.classify(chain(3, 2))[0].matrix == golaykit.matrix("dft", size=3)
    assert "must be one or more" in refusal(golaykit.classify, [])
