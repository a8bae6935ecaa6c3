"""`ieee-802.11ay` and `delays-and-weights`, against the recursion written out."""

import itertools

import numpy as np
import pytest

import golaykit
from support import refusal

WEIGHTS = [
    "- - - - + - - + + +",
    "- - - + - - + - + +",
    "- - - + - + + - + +",
    "- - - + + + - - + +",
]
LENGTHS = [128, 256, 384, 512, 768, 1024]


def recursion(start, delays, weights):
    a, b = (np.pad(np.array(row, complex), (0, sum(delays))) for row in start)
    for delay, weight in zip(delays, weights, strict=False):
        a, b = weight * a + np.roll(b, delay), weight * a - np.roll(b, delay)
    return np.array([a, b])


def built(length, stream):
    return golaykit.build(
        {"construction": {"plugin": "ieee-802.11ay", "length": length, "stream": stream}}
    )


@pytest.mark.parametrize("length", LENGTHS)
def test_every_stream_follows_the_recipe_and_has_a_short_network(length):
    for stream in range(1, 9):
        weights = [int(sign + "1") for sign in WEIGHTS[(stream - 1) // 2].split()]
        if length % 3:
            delays = [d for d in (1, 8, 2, 4, 16, 32, 64, 128, 256, 512) if d < length]
            start, weights[0] = [[1], [1]], -1 if stream % 2 else 1
        else:
            delays = [d for d in (3, 24, 6, 12, 48, 96, 192, 384) if d < length]
            start = [[-1, 1, 1], [1, 1j, 1]] if stream % 2 else [[1, -1j, 1], [-1, -1, 1]]
            weights = [*weights[:7], 1]
        code = built(length, stream)
        assert np.array_equal(code.symbols(), recursion(start, delays, weights)[:, ::-1].conj())
        assert code.q == (2 if length % 3 else 4)
        assert len(golaykit.adder_network(code).adders) == 2 * len(delays) + 4 * (code.q == 4)


@pytest.mark.parametrize("length", LENGTHS)
def test_only_neighbouring_streams_are_mates(length):
    pairs = [built(length, stream).symbols() for stream in range(1, 9)]
    for first, second in itertools.combinations(range(8), 2):
        cross = sum(map(np.correlate, pairs[first], pairs[second], ["full"] * 2))
        assert cross.any() == (first // 2 != second // 2)


def test_stream_1_is_the_published_pair_of_802_11ad(shared):
    published = [np.loadtxt(shared / "golay" / f"G{name}128.txt") for name in "ab"]
    assert np.array_equal(built(128, 1).symbols(), published)


@pytest.mark.parametrize("seed", range(12))
def test_any_start_weights_and_order_of_delays(seed):
    rng, names = np.random.default_rng(seed), {1: 1, -1: -1, 1j: "j", -1j: "-j"}
    start = np.array(golaykit.golay_pair([1, 2, 3, 5, 10, 11][seed % 6]))
    delays = (start.shape[1] * 2 ** rng.permutation(1 + seed % 4)).tolist()
    weights = rng.choice([1, -1] if seed == 4 else list(names), len(delays))
    reverse, conjugate = (bool(flag) for flag in rng.integers(2, size=2))
    keys = {"delays": delays, "weights": [names[w] for w in weights], "reverse": reverse}
    keys |= {"start": [[names[v] for v in row] for row in start], "conjugate": conjugate}
    code = golaykit.build({"construction": {"plugin": "delays-and-weights"} | keys})
    expected = recursion(start, delays, weights)[:, :: -1 if reverse else 1]
    assert np.array_equal(code.symbols(), expected.conj() if conjugate else expected)
    assert np.array_equal(code[1, 1:-1], code.phases[1, 1:-1])
    assert golaykit.adder_network(code).length == code.length


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"start": [[1, 1], [1, 1]], "delays": [2]}, "start: must be a Golay pair"),
        ({"start": [[1, 1], [1]], "delays": [2]}, "start: must be two lists of one length"),
        ({"start": [[1, 1], [1, -1]], "delays": [1]}, "2 times the powers of 2 from 1 to 1"),
        ({"plugin": "ieee-802.11ay", "length": 64}, "length: "),
        ({"plugin": "ieee-802.11ay", "length": 128, "stream": 9}, "stream: "),
    ],
)
def test_bad_options_are_explained(keys, message):
    keys = keys if "plugin" in keys else {"plugin": "delays-and-weights", "weights": [1]} | keys
    assert message in refusal(golaykit.build, {"construction": keys})
