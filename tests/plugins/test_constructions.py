"""The constructions of other lengths and sizes, each against its rule written out in values."""

import itertools

import numpy as np
import pytest

import golaykit
import slow
from golaykit_plugins.seeds.tables import as_signs, read_table
from support import dft, refusal


def table(plugin, **options):
    return {"plugin": plugin} | options


def golay(length):
    return table("golay", length=length)


def base(n):
    return table("base-sequences", n=n)


def triad(length):
    return table("triad", length=length)


def build(construction):
    return golaykit.build({"construction": construction})


def values(construction):
    """With three axes."""
    code = build(construction)
    return slow.symbols(code.phases, code.q).reshape(code.grid)


def star(rows):
    return rows[..., ::-1].conj()


CHAIN_3 = table("chain", m=1, matrix=dft(3))
QUATERNARY = table("delays-and-weights", delays=[2, 4, 1], weights=["j", -1, "-j"], reverse=True)
CASES = [
    (table("sum", parts=[golay(10), golay(3)]), (2, 4, 13), 4),
    (table("sum", parts=[golay(2), golay(1), golay(4)]), (2, 6, 7), 6),
    (table("sum", parts=[triad(5), CHAIN_3]), (6, 8), 6),
    (table("sum", parts=[golay(1)] * 4, matrix=table("paley", size=4)), (2, 8, 4), 2),
    (table("union", parts=[golay(5), triad(5)], copies=2), (8, 5), 12),
    (table("union", parts=[CHAIN_3, golay(3)]), (2, 5, 3), 12),
    (table("mate", base=table("sum", parts=[base(2), base(1)])), (2, 8, 8), 2),
    (table("mate", base=table("union", parts=[triad(2)], copies=2)), (2, 6, 2), 6),
    (table("mate", base=QUATERNARY), (2, 2, 8), 4),
    (table("scale", base=base(1), factor=20), (2, 4, 60), 2),
    (table("scale", base=CHAIN_3, factor=2), (2, 3, 6), 6),
    (table("scale", base=table("doubling", base=golay(3)), factor=2), (4, 4, 6), 2),
    (table("doubling", base=golay(11)), (4, 4, 11), 2),
    (table("doubling", base=table("base-sequences", pair=golay(3))), (2, 8, 7), 2),
    (table("concatenate", base=triad(2), matrix=dft(3), times=2), (3, 18), 3),
    (table("concatenate", base=table("mate", base=base(1)), matrix=dft(2)), (2, 4, 6), 2),
    (base(7), (4, 15), 2),
    (table("base-sequences", pair=golay(5)), (4, 11), 4),
    (table("turyn-type", n=6), (4, 17), 2),
    (table("yang", first=base(3), second=table("base-sequences", pair=golay(2))), (4, 35), 2),
    (table("product", factors=[triad(2), golay(3)]), (2, 6, 6), 12),
    (triad(7), (3, 7), 3),
    (QUATERNARY, (2, 8), 4),
    (table("z-complementary", base=golay(5), matrix=dft(3)), (6, 2, 15), 12),
    (table("z-pair", base=golay(6)), (2, 13), 4),
]
each_case = pytest.mark.parametrize(
    ("construction", "shape", "q"), CASES, ids=[case[0]["plugin"] for case in CASES]
)


@each_case
def test_the_claim_holds_by_the_definition(construction, shape, q):
    code = build(construction)
    assert (code.shape, code.q) == (shape, q)
    shifts = [abs(shift) for *_, shift in slow.failures(code.phases.reshape(code.grid), q)]
    # A zone is as wide as it can be.
    assert min(shifts, default=None) == (None if code.claim.zone is None else code.claim.zone + 1)


@each_case
def test_a_block_is_that_part_of_the_whole(construction, shape, q):
    code, whole = build(construction), build(construction).phases
    whole, rng = whole.reshape(code.grid), np.random.default_rng(1)
    for _ in range(12):
        rows, members = (rng.integers(size, size=3) for size in code.grid[:2])
        start, stop = sorted(rng.integers(code.length + 1, size=2))
        expected = whole[np.ix_(rows, members)][..., start:stop]
        assert np.array_equal(code.block(rows, members, start, stop), expected)


@each_case
def test_the_stages_multiply_to_the_code(construction, shape, q):
    code = build(construction)
    if construction["plugin"] == "yang":
        assert code.stages is None
        return
    z = np.exp(0.7j) * 0.97
    product = np.eye(code.grid[0])
    for stage in code.stages:
        matrix = np.zeros(stage.shape, complex)
        np.add.at(matrix, (stage.rows, stage.columns), stage.weights * z**stage.delays)
        product = product @ matrix
        assert code.q > 2 or set(stage.weights.tolist()) <= {1, -1}, "hardware only adds"
    assert np.allclose(product, values(construction) @ z ** np.arange(code.length))


def test_a_part_without_stages_gives_a_code_without_stages():
    yang = table("yang", first=base(1), second=base(1))
    for construction in (
        table("sum", parts=[base(1), yang]),
        table("union", parts=[yang, base(4)]),
        table("scale", base=yang, factor=2),
        table("doubling", base=yang),
    ):
        assert build(construction).stages is None


def test_a_sum_is_each_member_followed_by_the_other_and_by_its_negative():
    x, y = values(golay(10)), values(golay(3))
    expected = np.block([[x, y], [x, -y]])
    assert np.allclose(values(table("sum", parts=[golay(10), golay(3)])), expected)


def test_scaling_is_turyn_s_product_on_each_two_members():
    (a, b), quad = values(golay(10))[0], values(table("base-sequences", pair=golay(3)))[0]
    u, v, expected = (a + b) / 2, (a - b) / 2, []
    for c, d in (quad[:2], quad[2:]):
        expected += [np.kron(u, c) + np.kron(v, star(d)), np.kron(u, d) - np.kron(v, star(c))]
    scaled = table("scale", base=table("base-sequences", pair=golay(3)), factor=10)
    assert np.allclose(values(scaled)[0], expected)


def test_doubling_has_the_blocks_x_y_y_and_minus_x():
    code = values(golay(5))
    x, y = code.real + code.imag, code.real - code.imag
    expected = np.vstack([np.hstack([x, y]), np.hstack([y, -x])])
    assert np.allclose(values(table("doubling", base=golay(5))), expected)


def test_yang_s_product_follows_its_formula():
    def spread(n):
        rows, places = as_signs(read_table("base_sequences")[n]), np.zeros((4, 2 * n + 1))
        places[:2, ::2], places[2:, 1::2] = rows[:2], rows[2:]
        return places

    (a, b, c, d), (f, g, h, e), k = spread(5), spread(3), np.kron
    expected = [
        k(star(f), a) + k(g, c) - k(e, star(b)) + k(h, d),
        k(star(f), b) + k(star(g), d) + k(e, star(a)) - k(star(h), c),
        k(star(g), a) - k(f, c) - k(h, b) - k(e, star(d)),
        k(g, b) - k(f, d) + k(star(h), a) + k(e, star(c)),
    ]
    assert np.allclose(values(table("yang", first=base(5), second=base(3)))[0], expected)


@pytest.mark.parametrize("reverse", [False, True])
def test_delays_and_weights_follow_the_recursion(reverse):
    named, rng = {1: 1, -1: -1, "j": 1j, "-j": -1j}, np.random.default_rng(2)
    for m in range(1, 7):
        delays = (2 ** rng.permutation(m)).tolist()
        weights = [list(named)[i] for i in rng.integers(2 + m % 2 * 2, size=m)]
        a = b = np.eye(2**m)[0]
        for delay, weight in zip(delays, weights, strict=True):
            a, b = (named[weight] * a + sign * np.roll(b, delay) for sign in (1, -1))
        pair = table("delays-and-weights", delays=delays, weights=weights, reverse=reverse)
        assert np.allclose(values(pair)[0], np.array([a, b])[:, :: -1 if reverse else 1])


def test_z_complementary_sets_are_rows_of_the_matrix_times_the_sets():
    code, rows = values(golay(2)), slow.symbols(np.outer(range(3), range(3)), 3)
    expected = [np.kron(row, one_set) for row, one_set in itertools.product(rows, code)]
    assert np.allclose(values(table("z-complementary", base=golay(2), matrix=dft(3))), expected)


def test_the_constructions_are_lazy():
    long = table("base-sequences", pair=golay(10**9))
    scaled = table("scale", base=table("yang", first=base(3), second=long), factor=26)
    both = table("sum", parts=[table("doubling", base=golay(3 * 2**30)), scaled])
    code = build(table("concatenate", base=table("mate", base=both), matrix=dft(2), times=20))
    assert code.shape == (2, 8, 2**20 * (3 * 2**30 + 26 * 7 * (2 * 10**9 + 1)))
    middle = code.length // 2
    assert np.array_equal(code[1, 5, middle - 9 : middle + 9][9:], code[1, 5, middle : middle + 9])


def test_a_large_alphabet_does_not_overflow():
    wide = table("chain", m=2, matrix=dft(2), q=252, linear="random", seed=1)
    mate = table("mate", base=table("sum", parts=[wide, golay(3)]))
    assert golaykit.verify(build(table("scale", base=mate, factor=10))).ok


@pytest.mark.parametrize(
    ("construction", "message"),
    [
        (table("sum", parts=[golay(2)]), "parts: a sum needs at least 2 parts, not 1"),
        (table("sum", parts=[golay(2), base(1)]), "parts[1]: has size 4, but the first part has"),
        (table("sum", parts=[golay(2)] * 2, matrix=dft(3)), "order 3, but there are 2 parts"),
        (table("sum", parts=[golay(2), table("z-pair", base=golay(2))]), "at every shift"),
        (table("union", parts=[]), "a union needs at least one part"),
        (table("union", parts=[golay(2), golay(4)]), "parts[1]: has length 4, but the first"),
        (table("union", parts=[golay(2)], copies=10**12), "above the limit of 4,096"),
        (table("mate", base=triad(2)), "base: must have an even size, not 3"),
        (table("scale", base=base(1), factor=6), "factor: must be a length 2^a 10^b 26^c"),
        (table("scale", base=golay(2**40), factor=2**40), "above the limit of 2^62"),
        (table("doubling", base=triad(2)), "base: must have q = 2 or 4, not q = 3"),
        (table("concatenate", base=triad(2), matrix=dft(2)), "does not divide the size 3"),
        (base(99), "n: no BS(n+1, n) with n = 99 is included; n can be 3, 4,"),
        (table("base-sequences"), "give either n or pair"),
        (table("base-sequences", pair=base(3)), "pair: must be a pair, not a set of size 4"),
        (table("turyn-type", n=7), "The construction `file` takes sequences from your own table"),
        (triad(4), "no triad of length 4 is included; length can be 2, 5, 7,"),
        (table("yang", first=base(3), second=table("turyn-type", n=4)), "second: must be binary"),
        (table("delays-and-weights", delays=[1, 2, 2], weights=[1] * 3), "4 is missing"),
        (table("delays-and-weights", delays=[1, 2], weights=[1]), "each of the 2 delays, not 1"),
        (table("delays-and-weights", delays=[1], weights=[0]), 'must be 1 or -1 or "j" or "-j"'),
    ],
)
def test_a_wrong_option_is_named(construction, message):
    assert message in refusal(build, construction)
