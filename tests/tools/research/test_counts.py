import math
import sys

import numpy as np
import pytest

import golaykit
import slow
from golaykit_tools.research import symmetry
from golaykit_tools.research.terms import _Class
from support import CONFIGS, chain, dft, field, refusal, save

BH_6_3 = [
    [int(c) for c in row] for row in ("000000", "001122", "010221", "012012", "022101", "021210")
]


def matrix(table):
    return golaykit.matrix(table["plugin"], **{k: v for k, v in table.items() if k != "plugin"})


def shuffled(found, rng, multiple=1):
    size, q = found.size, found.q * multiple
    table = (
        found.phases[np.ix_(rng.permutation(size), rng.permutation(size))].astype(int) * multiple
    )
    return golaykit.ButsonMatrix(
        (table + rng.integers(q, size=size) + rng.integers(q, size=(size, 1))) % q, q
    )


@pytest.mark.parametrize(
    "table",
    [dft(2), dft(3), dft(4), dft(5), field(2, 2), {"plugin": "table", "q": 3, "phases": BH_6_3}],
)
def test_the_terms_are_those_of_brute_force(table):
    found = shuffled(matrix(table), np.random.default_rng(0))
    terms = golaykit.quadratic_terms(found)
    listed = list(terms)
    assert sorted(t.tolist() for t in listed) == sorted(
        t.tolist() for t in slow.all_terms(found.phases, found.q)
    )
    ranks = range(0, terms.size, 1 + terms.size // 150)
    assert [terms.index(listed[rank]) for rank in ranks] == list(ranks)


def test_known_numbers_of_terms():
    assert [golaykit.quadratic_terms(matrix(dft(n))).size for n in range(2, 8)] == [
        1,
        2,
        18,
        144,
        7200,
        86400,
    ]
    assert golaykit.quadratic_terms(matrix(field(2, 3))).size == 151_200
    assert (
        golaykit.quadratic_terms([matrix(dft(4)), matrix(field(2, 2)), matrix(dft(4))]).size == 24
    )


@pytest.mark.parametrize(
    "table", [dft(6), dft(8), dft(9), dft(12), field(2, 3), field(3, 2), field(2, 4)]
)
def test_the_closed_form_and_igraph_give_the_same_numbering(table):
    rng = np.random.default_rng(1)
    found = shuffled(matrix(table), rng)
    closed = symmetry.affine_symmetry(found.phases, found.q)
    ours, theirs = _Class(closed), _Class(symmetry.graph_symmetry(closed.table, closed.q))
    assert ours.count == theirs.count
    for rank in (int(share * (ours.count - 1)) for share in rng.random(10)):
        assert np.array_equal(ours.unrank(rank), theirs.unrank(rank))


@pytest.mark.parametrize(
    "table",
    [dft(32), field(2, 5), {"plugin": "three-term", "n": 5}, {"plugin": "paley", "size": 12}],
)
def test_any_equivalent_matrix_is_ranked_and_found_again(table):
    rng, found = np.random.default_rng(2), matrix(table)
    terms = golaykit.quadratic_terms(found)
    for _ in range(3):
        other = shuffled(found, rng).phases
        assert np.array_equal(terms[terms.index(other)], slow.dephased(other, found.q))
    assert "is not a term" in refusal(terms.index, 0 * found.phases)


@pytest.mark.parametrize(
    ("tables", "m", "q"),
    [
        ([dft(2)], 1, 2),
        ([dft(2)], 2, 4),
        ([dft(2)], 3, 2),
        ([dft(2)], 3, 4),
        ([dft(2)], 4, 2),
        ([dft(3)], 1, 3),
        ([dft(3)], 2, 3),
        ([field(2, 2)], 2, 2),
    ],
)
def test_sizes_words_and_distances_are_those_of_brute_force(tables, m, q):
    config = chain(tables[0], m, q=q) | {"codebook": {"matrices": tables}}
    terms = [
        t * (q // found.q)
        for found in map(matrix, tables)
        for t in slow.all_terms(found.phases, found.q)
    ]
    expected, counted, book = (
        slow.all_words(terms, m, q),
        golaykit.count(config),
        golaykit.codebook(config),
    )
    words = book.word(np.arange(book.size))
    assert counted.sequences == book.size == len(expected)
    assert set(map(bytes, words)) == expected
    assert (counted.min_distance, counted.min_distance_is_exact) == (slow.min_distance(words), True)


@pytest.mark.parametrize(
    ("size", "m", "cosets"), [(2, 4, 1), (2, 4, 2), (2, 3, 2), (2, 5, 3), (3, 2, 1)]
)
def test_the_distance_of_a_subcode_is_exact_too(size, m, cosets):
    config = chain(size, m) | {"codebook": {"cosets": cosets}}
    book = golaykit.codebook(config)
    assert golaykit.count(config).min_distance == slow.min_distance(book.word(np.arange(book.size)))


def test_quinary_terms_lie_further_apart_than_linear_ones():
    """So the distance 5^(m-1) within a coset is the least: no difference of terms is lighter."""
    terms = np.array(slow.all_terms(matrix(dft(5)).phases, 5))
    differences = np.concatenate([terms[:1], terms[1:] - terms[0]])
    rows = np.indices((1, 5, 5, 5, 5)).reshape(5, -1).T[:, :, None]
    values = (differences[:, None] + rows) % 5
    agreeing = np.max([(values == c).sum(axis=2) for c in range(5)], axis=0).sum(axis=2)
    assert 25 - agreeing.max() == 8


def test_the_published_counts(cli):
    assert [golaykit.count(chain(3, m)).sequences for m in (2, 3, 4)] == [486, 26_244, 1_889_568]
    found = cli("count", CONFIGS / "quinary-ccc.toml", "--json").json
    assert (found["quadratic_terms"], found["cosets"], found["sequences"]) == (
        "144",
        "62208",
        "75937500000000",
    )
    assert (found["bits"], found["pmepr_bound"], found["min_distance"]) == (46, 5, 25)
    assert (round(found["information_rate"], 3), round(found["code_rate"], 3)) == (0.369, 0.159)


def test_a_count_keeps_every_digit(cli):
    digits = cli("count", save("c.toml", chain(509, 4)), "--json").json["sequences"]
    expected = 12 * (math.factorial(508) ** 2 // 508) ** 3 * 509 ** (4 * 508 + 1)
    assert len(digits) > 10_000
    assert "sequences=about 2^" in repr(golaykit.count(chain(509, 4)))
    assert (int(digits[:50]), int(digits[-1000:])) == (
        expected // 10 ** (len(digits) - 50),
        expected % 10**1000,
    )


def test_the_published_classes_of_order_16(shared, cli):
    files = [shared / "hadamard" / f"had.16.{k}.txt" for k in range(5)]
    classes = cli(
        "classify", *files, shared / "hadamard/had16.txt", CONFIGS / "order-16.toml", "--json"
    ).json["classes"]
    assert [int(c["automorphisms"]) for c in classes] == [10321920, 294912, 49152, 86016, 86016]
    assert [c["equivalent_to_transpose"] for c in classes] == [True, True, True, False, False]
    assert [len(c["members"]) for c in classes] == [3] * 5


def test_the_three_term_matrix_is_the_quadratic_residue_one(cli):
    words = ["three-term", "n=5", "m-sequence", "n=5", "legendre", "period=31"]
    first, second = cli("classify", *words, "--json").json["classes"]
    assert (first["members"], first["automorphisms"]) == (
        ["three-term n=5", "legendre period=31"],
        "29760",
    )
    assert second["members"] == ["m-sequence n=5"]


@pytest.mark.parametrize(
    "table",
    [
        dft(6),
        field(3, 2),
        {"plugin": "table", "q": 3, "phases": BH_6_3},
        {"plugin": "paley", "size": 20},
    ],
)
def test_a_witness_turns_one_matrix_into_the_other(table):
    rng = np.random.default_rng(3)
    a, b = shuffled(matrix(table), rng), shuffled(matrix(table), rng, multiple=2)
    (found,) = golaykit.classify([a, b])
    w = found.witnesses[1]
    moved = 2 * a.phases[np.ix_(w.rows, w.columns)].astype(int) + np.add.outer(
        w.row_phases, w.column_phases
    )
    assert np.array_equal(moved % w.q, b.phases)


def test_igraph_is_asked_for_only_where_it_is_needed(monkeypatch):
    monkeypatch.setitem(sys.modules, "igraph", None)
    for table in (dft(6), field(2, 3)):
        book = golaykit.codebook(chain(table, 2))
        assert book.index(book.word(book.size - 1)) == book.size - 1
        assert not book.decode_with_status(np.arange(book.length) ** 3 % 7 % book.q).ok
    assert 'pip install "golaykit[igraph]"' in refusal(
        golaykit.count, chain({"plugin": "paley", "size": 12}, 2)
    )


def test_a_request_too_large_is_refused_with_its_size():
    assert "is 500, above the limit of 256" in refusal(
        golaykit.count, chain({"plugin": "paley", "size": 500}, 2)
    )
    assert "has only 2" in refusal(golaykit.count, chain(3, 2) | {"codebook": {"cosets": 3}})
