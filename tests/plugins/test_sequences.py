import itertools
import math

import numpy as np
import pytest
import scipy.signal

import golaykit
import slow
from golaykit_plugins import sequences
from support import chain, refusal


def is_prime(n):
    return n > 1 and all(n % d for d in range(2, math.isqrt(n) + 1))


FIELDS = [(p, n) for p in range(2, 1025) if is_prime(p) for n in range(1, 11) if p**n <= 1024]
EXTENSIONS = [(p, n) for p, n in FIELDS if n > 1]


def leaders(p, n):
    """One exponent prime to p^n - 1 from each cyclotomic coset; its multiples by p add nothing."""
    period = p**n - 1
    units = (r for r in range(1, max(period, 2)) if math.gcd(r, period) == 1)
    return [r for r in units if period == 1 or all(r * p**i % period >= r for i in range(n))]


VALID = {
    "m-sequence": [{"p": p, "n": n} for p, n in FIELDS if n > 1 or p < 50 or p == 257],
    "gmw": [
        {"p": p, "n": n, "subfield": d, "r": r}
        for p, n in EXTENSIONS
        for d in range(2, n)
        if n % d == 0
        for r in leaders(p, d)
    ],
    "three-term": [{"n": n} for n in (5, 7, 9)],
    "five-term": [{"n": n} for n in (4, 5, 7, 8, 10)],
    "welch-gong": [{"n": n} for n in (4, 5, 7, 8, 10)],
    "dillon-dobbertin": [
        {"n": n, "k": k} for n in range(2, 11) for k in range(1, n) if math.gcd(k, n) == 1
    ],
    **{name: [{"n": n} for n in (3, 5, 7, 9)] for name in ("segre", "glynn-1", "glynn-2")},
    "legendre": [{"period": p} for p in range(3, 1024, 4) if is_prime(p)],
    "hall": [{"period": p} for a in range(16) if is_prime(p := 4 * a * a + 27)],
    "lin": [{"n": 3}, {"n": 5}],
    "helleseth-gong": [
        {"p": p, "n": n, "k": k, "s": s}
        for p, n in EXTENSIONS
        for k, s in itertools.product(range(1, n + 1), repeat=2)
        if 2 < p < 8 and n % k == 0 and n // k % 2 and math.gcd(s, n // k) == 1
    ],
    "gauss-sum": [{"n": 5, "a": 14, "b": 80}, {"n": 5, "a": 40, "b": 62}],
    "subfield": [
        {"n": 10, "r": 3, "inner": {"plugin": "hall", "period": 31}},
        {"n": 6, "inner": {"plugin": "legendre", "period": 7}},
        {"p": 3, "n": 6, "r": 5, "inner": {"plugin": "lin", "n": 3}},
        {"n": 8, "r": 7, "inner": {"plugin": "m-sequence", "n": 4, "modulus": "x^4+x^3+1"}},
    ],
    "trace": [{"n": 5, "poly": "x + x^5 + x^7"}, {"p": 3, "n": 3, "poly": "Tr(y) + Tr(y^7)"}],
    "values": [{"values": "0110100"}, {"p": 3, "values": [0, 1, 2, 2, 0, 2, 1, 1]}],
}


def test_every_family_is_covered_here():
    assert sorted(VALID) == sorted(sequences.golaykit_sequence_sources())


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.exhaustive] if len(cases) > 30 else [])
        for name, cases in VALID.items()
    ],
)
def test_valid_parameters_up_to_order_1024_give_two_levels_and_a_set(name):
    for options in VALID[name]:
        values = golaykit.sequence(name, **options)
        code = golaykit.build(chain({"plugin": name} | options, 1, kind="css", linear="random"))
        assert slow.is_two_level(values, code.q), options
        assert code.shape == (len(values) + 1,) * 2
        assert golaykit.verify(code).ok, options


@pytest.mark.parametrize(
    ("name", "options", "span"),
    [
        ("m-sequence", {"p": 3, "n": 5}, 5),
        ("gmw", {"n": 6, "subfield": 3, "r": 3}, 12),
        ("gmw", {"n": 8, "subfield": 4, "r": 7}, 32),
        ("gmw", {"p": 3, "n": 4, "subfield": 2, "r": 5}, 12),
        ("subfield", {"n": 10, "inner": {"plugin": "three-term", "n": 5}}, 70),
        ("three-term", {"n": 9}, 27),
        *(("five-term", {"n": n}, span) for n, span in ((7, 35), (8, 40), (10, 50))),
        *(("welch-gong", {"n": n}, span) for n, span in ((7, 35), (8, 40), (10, 130))),
        *(("dillon-dobbertin", {"n": n, "k": 2}, span) for n, span in ((7, 35), (9, 81))),
        *((name, {"n": 7}, s) for name, s in (("segre", 35), ("glynn-1", 21), ("glynn-2", 35))),
        *((name, {"n": 9}, s) for name, s in (("segre", 81), ("glynn-1", 63), ("glynn-2", 63))),
        ("legendre", {"period": 31}, 15),
        ("hall", {"period": 43}, 42),
        ("hall", {"period": 127}, 21),
        ("lin", {"n": 7}, 14),
        ("helleseth-gong", {"p": 3, "n": 5}, 15),
        ("helleseth-gong", {"p": 5, "n": 3}, 6),
        *(
            ("gauss-sum", {"n": n, "a": a, "b": b}, span)
            for n, a, b, span in (
                (5, 14, 80, 15),
                (5, 40, 62, 25),
                (7, 14, 728, 56),
                (7, 122, 728, 21),
                (7, 224, 340, 35),
                (7, 364, 548, 91),
            )
        ),
    ],
)
def test_linear_complexities_are_the_known_ones(name, options, span):
    values = golaykit.sequence(name, **options)
    assert golaykit.linear_complexity(values, int(values.max()) + 1) == span


def test_the_known_periods(cli):
    assert "1001011001111100011011101010000" in cli("sequence", "m-sequence", "n=5").out
    found = cli("sequence", "three-term", "n=5", "--json").json
    assert "".join(map(str, found["values"])) == "1110110111100010101110000100100"
    assert (found["trace"], found["linear_complexity"]) == ("Tr(x + x^5 + x^7)", 15)


def test_gmw_is_the_subfield_construction_on_an_m_sequence():
    inner = {"plugin": "m-sequence", "p": 3, "n": 2}
    lifted = golaykit.sequence("subfield", p=3, n=4, r=5, inner=inner)
    assert np.array_equal(lifted, golaykit.sequence("gmw", p=3, n=4, subfield=2, r=5))


def test_decimation_and_shift(cli):
    s = golaykit.sequence("three-term", n=5)
    expected = [s[(3 * i - 4) % 31] for i in range(31)]
    assert golaykit.sequence("three-term", n=5, decimation=3, shift=-4).tolist() == expected
    printed = cli(
        "sequence", "three-term", "n=5", "--decimation", 3, "--shift", -4, "--values-only"
    )
    assert [int(word) for word in printed.out.split()] == expected
    assert (1 - 2 * s).min() == -1


def test_degree_20_is_scipy_s_sequence_and_builds_no_matrix():
    ours = golaykit.sequence("m-sequence", n=20, modulus="x^20 + x^17 + 1")
    assert np.array_equal(ours, scipy.signal.max_len_seq(20, state=ours[:20])[0])
    assert golaykit.linear_complexity(ours) == 20


def test_the_listed_gauss_sum_pairs_are_exactly_the_valid_ones(cli):
    def is_valid(n, a, b):
        try:
            return slow.is_two_level(golaykit.sequence("gauss-sum", n=n, a=a, b=b), 3)
        except golaykit.GolaykitError:
            return False

    def listed(n):
        return [
            (o["a"], o["b"])
            for o in cli("sequence", "gauss-sum", f"n={n}", "--list", "--json").json["valid"]
        ]

    for n in (3, 5):
        period = 3**n - 1
        some = [r for r in range(1, period) if all(r * 3**i % period >= r for i in range(n))]
        pairs = itertools.combinations_with_replacement(some, 2)
        assert listed(n) == [pair for pair in pairs if is_valid(n, *pair)]
    assert {(14, 80), (40, 62)} <= set(listed(5))
    assert {(14, 728), (122, 728), (224, 340), (364, 548)} <= set(listed(7))


def test_typed_values_lose_their_constant_offset():
    assert golaykit.sequence("values", values="0110100").tolist() == [1, 0, 0, 1, 0, 1, 1]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("m-sequence", {"p": 6, "n": 2}, "p: 6 is not a prime"),
        ("m-sequence", {"n": 40}, "the field's order is 2^40"),
        ("m-sequence", {"n": 4, "decimation": 3}, "gcd(3, 15) = 3"),
        (
            "gmw",
            {"n": 8, "subfield": 4, "r": 3},
            "r: needs gcd(r, p^l - 1) = 1, but gcd(3, 15) = 3",
        ),
        ("gmw", {"n": 8, "subfield": 3, "r": 1}, "3 does not divide 8"),
        ("three-term", {"n": 6}, "n: needs an odd n of at least 5, not 6"),
        ("welch-gong", {"n": 9}, "not a multiple of 3"),
        ("dillon-dobbertin", {"n": 8, "k": 2}, "gcd(2, 8) = 2"),
        ("glynn-1", {"n": 8}, "needs an odd n"),
        ("legendre", {"period": 13}, "needs a prime = 3 mod 4"),
        ("legendre", {"period": 27}, "needs a prime = 3 mod 4"),
        ("hall", {"period": 91}, "needs a prime 4a^2 + 27"),
        ("helleseth-gong", {"p": 3, "n": 4}, "needs n/k to be an odd integer"),
        ("helleseth-gong", {"p": 3, "n": 3, "s": 3}, "gcd(3, 3) = 3"),
        ("gauss-sum", {"n": 5, "a": 2, "b": 4}, "is not a valid pair"),
        (
            "subfield",
            {"n": 6, "inner": {"plugin": "legendre", "period": 11}},
            "inner: has period 11",
        ),
        ("subfield", {"n": 6, "inner": {"plugin": "legendre", "period": 9}}, "inner.period: needs"),
        ("trace", {"n": 4, "poly": "x^3"}, "poly: not two-level"),
        ("values", {"values": [0, 0, 0, 1, 1, 1, 1]}, "autocorrelation at shift 1 is not -1"),
    ],
)
def test_invalid_parameters_get_the_rule(name, options, message):
    assert message in refusal(golaykit.sequence, name, **options)
