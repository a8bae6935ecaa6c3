"""The families of matrices, each against the definition, and the orders that they reach."""

import hashlib
import json
from pathlib import Path

import numpy as np
import pytest
import scipy.linalg

import golaykit
import slow
from golaykit_plugins import matrices
from golaykit_plugins.matrices.hadamard import recipe
from golaykit_plugins.seeds import base_sequences
from golaykit_plugins.seeds.tables import as_signs
from support import ROOT, dft, refusal

ORDERS = range(4, 1201, 4)
STORED = ROOT / "tests" / "stored" / "hadamard-v1.json"


def hadamard(size):
    return {"plugin": "hadamard", "size": size}


def golay(length):
    return {"plugin": "golay", "length": length}


def published(shared, name):
    lines = (shared / "seeds" / name).read_text().splitlines()
    return {int(n): rows for n, *rows in (line.split() for line in lines if line[0] != "#")}


def as_text(rows):
    return ["".join("+" if sign > 0 else "-" for sign in row) for row in rows]


def is_hadamard(matrix):
    """Freivalds's test of H H^T = N I, in exact integers."""
    signs = 1.0 - 2 * matrix.phases
    probes = np.random.default_rng(0).integers(2**20, size=(matrix.size, 2))
    return matrix.q == 2 and np.array_equal(signs @ (signs.T @ probes), matrix.size * probes)


@pytest.mark.parametrize(
    ("name", "options", "size", "q"),
    [
        ("twice-prime", {"p": 3}, 6, 3),
        ("twice-prime", {"p": 17}, 34, 17),
        ("conference", {"size": 10}, 10, 4),
        ("conference", {"size": 30}, 30, 4),
        ("odd-square", {"r": 5}, 25, 6),
        ("odd-square", {"r": 7}, 49, 6),
        ("odd-square", {"r": 9}, 81, 6),
        ("scarpis", {"base": dft(3)}, 6, 3),
        ("scarpis", {"base": dft(5)}, 20, 5),
        ("scarpis", {"base": {"plugin": "conference", "size": 10}}, 90, 4),
        ("scarpis", {"base": {"plugin": "paley", "size": 8}}, 56, 2),
        ("two-circulant", {"rows": golay(10)}, 20, 2),
        ("two-circulant", {"rows": golay(11)}, 22, 4),
        ("miyamoto", {"base": hadamard(4)}, 20, 2),
        ("miyamoto", {"base": hadamard(8)}, 36, 2),
        ("miyamoto", {"base": hadamard(28)}, 116, 2),
        ("t-sequences", {"t": 23}, 92, 2),
        ("t-sequences", {"t": 2, "w": 5}, 40, 2),
        ("t-sequences", {"t": 3, "w": 11}, 132, 2),
        ("t-sequences", {"t": 5, "w": 13}, 260, 2),
        ("goethals-seidel", {"rows": ["+"] * 4}, 4, 2),
        ("goethals-seidel", {"rows": ["+++", "+ - -", "+\N{MINUS SIGN}-", "+--"]}, 12, 2),
        ("goethals-seidel", {"rows": {"plugin": "chain", "m": 2, "matrix": hadamard(4)}}, 64, 2),
        ("goethals-seidel", {"rows": ["+-", "+-", "--", "-+"]}, 12, 2),
        ("goethals-seidel", {"rows": ["++--", "++--", "+-+-", "+++-"]}, 20, 2),
        ("small-butson", {"size": 7, "q": 6}, 7, 6),
        ("small-butson", {"size": 9, "q": 10}, 9, 10),
    ],
)
def test_the_rows_are_orthogonal(name, options, size, q):
    found = golaykit.matrix(name, **options)
    values = slow.symbols(found.phases, found.q)
    assert (found.size, found.q) == (size, q)
    assert np.allclose(values @ values.conj().T, size * np.eye(size))


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("hadamard", {"size": 30}, "order 30 exists, since an order above 2 must be a multiple"),
        ("hadamard", {"size": 3}, "The nearest orders are 2 and 4"),
        ("hadamard", {"size": 668}, 'plugin = "goethals-seidel" and rows'),
        ("hadamard", {"size": 668}, "four rows of 167 signs"),
        ("hadamard", {"size": 10**30}, "above the limit of 4,096"),
        ("goethals-seidel", {"rows": ["+"] * 3}, "rows: needs four rows, not 3"),
        ("goethals-seidel", {"rows": ["++", "+0", "++", "++"]}, "rows[1]: entry 1 is '0'"),
        ("goethals-seidel", {"rows": ["++", "++", "+", "++"]}, "rows[2]: has 1 entries"),
        ("goethals-seidel", {"rows": [""] * 4}, "rows[0]: is empty"),
        ("goethals-seidel", {"rows": ["+++"] * 4}, "sum to 12 at shift 1"),
        ("goethals-seidel", {"rows": ["+" * 1025] * 4}, "order is 4,100"),
        ("goethals-seidel", {"rows": golay(10)}, "must give a set of 4 sequences, not 2"),
        (
            "goethals-seidel",
            {"rows": {"plugin": "chain", "m": 1, "matrix": dft(4)}},
            "rows: must hold only 1 and -1",
        ),
        ("two-circulant", {"rows": golay(2**40)}, "above the limit of 2,048"),
        ("t-sequences", {"t": 3, "w": 4}, "w: must be odd"),
        ("t-sequences", {"t": 1019}, "t: no base sequences of total length 1019"),
        ("miyamoto", {"base": hadamard(20)}, "base: has order 20, and 21 is not a prime power"),
        ("miyamoto", {"base": dft(4)}, "base: must hold only 1 and -1"),
        ("scarpis", {"base": dft(7)}, "base: has order 7, and 6 is not a prime power"),
        ("scarpis", {"base": dft(65)}, "order is 4,160"),
        ("twice-prime", {"p": 9}, "p: 9 is not a prime"),
        ("conference", {"size": 8}, "1 modulo 4, and 7 is not"),
        ("odd-square", {"r": 4}, "r: 4 is not an odd prime power"),
        ("small-butson", {"size": 5, "q": 6}, "(size, q) can be (7, 6), "),
    ],
)
def test_each_refusal_names_its_rule(name, options, message):
    assert message in refusal(golaykit.matrix, name, **options)


def test_a_power_of_2_gives_sylvester_s_matrix():
    for size in (2, 4, 64):
        phases = golaykit.matrix("hadamard", size=size).phases
        assert np.array_equal(1 - 2 * phases.astype(int), scipy.linalg.hadamard(size))


@pytest.mark.parametrize(
    "orders", [range(425), pytest.param(range(425, 1201), marks=pytest.mark.exhaustive)], ids=str
)
def test_hadamard_builds_its_orders_and_their_matrices_never_change(orders):
    stored = json.loads(STORED.read_text())
    reached = [size for size in ORDERS if recipe(size)]
    assert len(reached) >= 291
    assert reached[:106] == list(range(4, 425, 4))
    assert set(map(int, stored)) <= set(reached)
    for size in filter(orders.__contains__, reached):
        found = golaykit.matrix("hadamard", size=size)
        digest = hashlib.sha256(found.phases.tobytes()).hexdigest()[:16]
        assert found.size == size
        assert is_hadamard(found)
        assert stored.get(str(size), digest) == digest, size


def test_the_larger_orders_keep_their_recipes():
    """They are too slow to build here. A new seed or family must not change how they are made."""
    kept = json.loads(Path(__file__).with_name("hadamard_recipes.json").read_text())
    found = {
        size: hashlib.sha256(repr(recipe(int(size))).encode()).hexdigest()[:6] for size in kept
    }
    assert found == kept


def test_published_rows_give_the_other_orders_up_to_1200(shared):
    rows = {4 * n: four for n, four in published(shared, "goethals_seidel.txt").items()}
    for n, four in published(shared, "orders_668_716_892_1132.txt").items():
        rows[4 * n if n % 2 else 4 * n + 4] = four
    turyn_type = as_signs(published(shared, "turyn_type.txt")[36])
    rows[428] = as_text(base_sequences.joined(base_sequences.from_turyn_type(turyn_type)))
    tables = {size: {"plugin": "goethals-seidel", "rows": four} for size, four in rows.items()}
    tables[856] = {"plugin": "kronecker", "factors": [dft(2), tables[428]]}
    missing = [size for size in ORDERS if not recipe(size)]
    assert 668 in missing
    for size in missing:
        found = golaykit.matrix("kronecker", factors=[tables[size]])
        assert found.size == size
        assert is_hadamard(found)


@pytest.mark.parametrize("q", [None, 2, 3, 4, 10, 12])
def test_what_is_offered_is_built(q):
    built = 0
    for name, family in matrices.golaykit_matrix_sources().items():
        for size in range(1, 30 if hasattr(family, "offers") else 0):
            for options in family.offers(golaykit.Request(size, q=q)):
                if "Request" not in repr(options):
                    found = golaykit.matrix(name, **options)
                    assert found.size == size
                    assert (q or found.q) % found.q == 0
                    built += 1
    assert built >= 6


def test_design_builds_84_of_the_87_known_small_cases(shared):
    known = [
        (size, q)
        for size, marks in published(shared, "butson_existence.txt").items()
        for q, mark in enumerate(marks, 2)
        if mark == "y"
    ]
    missing = []
    for size, q in known:
        answer = golaykit.design(size, 1, q=q, sets=size, top=1)
        if answer.status != "exact":
            missing.append((size, q))
            continue
        code = golaykit.build(answer.config)
        values = slow.symbols(code.phases[..., 0], code.q)
        assert q % code.q == 0
        assert np.allclose(values @ values.conj().T, size * np.eye(size))
    assert len(known) == 87
    assert set(missing) <= {(14, 10), (19, 6), (19, 12)}
