import numpy as np
import pytest

import golaykit
import slow
from support import CONFIGS, chain, dft, refusal, scrambled


def pair(length, **code):
    return golaykit.build({"code": code, "golay": {"length": length}})


BINARY = sorted(
    n for a in range(12) for b in range(4) for c in range(3) if (n := 2**a * 10**b * 26**c) <= 3000
)


def test_every_binary_length_gives_a_pair_and_its_mate():
    for length in BINARY:
        code = pair(length)
        assert (code.shape, code.q) == ((2, 2, length), 2)
        assert golaykit.verify(code).ok


@pytest.mark.parametrize("length", [3, 5, 6, 11, 13, 18, 22, 30, 50, 66, 78, 108, 130, 242, 338])
def test_quaternary_lengths_are_complementary_by_the_definition(length):
    code = pair(length)
    assert (code.shape, code.q) == ((2, 2, length), 4)
    assert slow.failures(code.phases, 4) == []


def test_the_kernels_are_the_published_pairs(shared):
    for path in [*shared.glob("golay/binary_*"), *shared.glob("golay/quaternary_*")]:
        rows = [
            [complex(w.replace("i", "j")) for w in line.split()]
            for line in path.read_text().splitlines()
        ]
        assert np.allclose(pair(len(rows[0]), kind="css").symbols(), rows), path.name


@pytest.mark.parametrize("length", [32, 64, 128])
def test_the_802_11ad_configs_follow_the_standard_s_recursion(length):
    delays, weights = {
        32: ([1, 4, 8, 2, 16], "-+-+-"),
        64: ([2, 1, 4, 8, 16, 32], "++--+-"),
        128: ([1, 8, 2, 4, 16, 32, 64], "----+--"),
    }[length]
    a = b = np.eye(length)[0]
    for delay, weight in zip(delays, weights, strict=True):
        a, b = (int(weight + "1") * a + sign * np.roll(b, delay) for sign in (1, -1))
    code = golaykit.build(CONFIGS / f"ieee-802.11ad-{length}.toml")
    assert np.array_equal(code.symbols(), [a[::-1], b[::-1]])


@pytest.mark.parametrize("length", [32, 64, 128])
def test_the_802_11ad_configs_give_the_published_symbols(length, shared):
    published = [np.loadtxt(shared / "golay" / f"G{x}{length}.txt") for x in "ab"]
    assert np.array_equal(
        golaykit.build(CONFIGS / f"ieee-802.11ad-{length}.toml").symbols(), published
    )


def test_a_product_is_the_kronecker_product_on_three_axes():
    factors = [{"golay": {"length": 5}}, {"code": {"m": 2}, "matrix": dft(3)}, {"matrix": dft(2)}]
    code = golaykit.build({"factor": factors})
    parts = pair(5).symbols(), golaykit.build(chain(3, 2)).symbols(), [[[1], [1]], [[1], [-1]]]
    assert code.q == 12
    assert np.allclose(code.symbols(), np.kron(np.kron(parts[0], parts[1]), parts[2]))
    assert golaykit.verify(code).ok


@pytest.mark.parametrize(
    "config",
    [
        {"golay": {"length": 780}},
        {
            "code": {"kind": "css", "q": 8},
            "factor": [{"golay": {"length": 26}}, {"golay": {"length": 6}}],
        },
        scrambled(3, 3) | {"zcz": {}},
    ],
)
def test_blocks_of_any_code_match_the_whole(config):
    whole, lazy = golaykit.build(config).phases, golaykit.build(config)
    for start, stop in np.sort(np.random.default_rng(0).integers(lazy.length, size=(40, 2))):
        assert np.array_equal(lazy[1, ..., start:stop], whole[1, ..., start:stop])


def test_a_block_of_a_very_long_pair_needs_only_itself():
    code = pair(10**6 * 26**4)
    assert np.array_equal(code[1, 0, :1000], code[0, 1, -1000:][::-1])


@pytest.mark.parametrize(
    ("config", "repeats"),
    [
        (scrambled(2, 3), 2),
        (scrambled(3, 2), 3),
        (scrambled(2, 2, q=6), 3),
        ({"golay": {"length": 10}}, 2),
    ],
)
def test_a_zcz_set_has_the_zone_that_is_measured(config, repeats):
    size, _, length = golaykit.build(config).shape
    code = golaykit.build(config | {"zcz": {"repeats": repeats}})
    assert code.shape == (size, repeats * size * length)
    phases, zone = code.phases.astype(int), golaykit.verify(code).zone

    def is_clear(shift):
        pairs = [(a, b) for a in range(size) for b in range(size) if shift or a != b]
        return all(slow.vanishes(np.roll(phases[a], shift) - phases[b], code.q) for a, b in pairs)

    assert zone >= length
    assert [is_clear(shift) for shift in range(zone + 2)] == [True] * (zone + 1) + [False]


@pytest.mark.parametrize(
    ("config", "message"),
    [
        (
            {"golay": {"length": 7}},
            "golay.length: no construction here gives a Golay pair of length 7",
        ),
        ({"code": {"q": 2}, "golay": {"length": 6}}, "only for a multiple of q = 4"),
        (chain(2, 2) | {"golay": {"length": 4}}, "matrix: has no meaning beside [golay]"),
        (chain(3, 1, q=6) | {"zcz": {"repeats": 2}}, "zcz.repeats: 2 does not work"),
        (chain(2, 1, kind="css") | {"zcz": {}}, "[zcz] needs a complete code"),
        (
            {"factor": [{"matrix": dft(2)}, {"matrix": dft(9999)}]},
            "factor[1].matrix.size: the matrix's",
        ),
        (
            {"factor": [{"code": {"m": 1, "q": 3}, "matrix": dft(2)}]},
            "factor[0].code.q: 3 cannot hold",
        ),
    ],
)
def test_what_cannot_be_built_is_refused(config, message):
    assert message in refusal(golaykit.build, config)
