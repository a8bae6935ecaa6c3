import itertools
import math

import numpy as np
import pytest
import scipy.signal

import golaykit
import slow
from golaykit._codes import code as code_module
from golaykit._codes.table_sum import table_sum
from support import chain, dft, field, refusal, scrambled

ORDERS = {2: (2, 1), 3: (3, 1), 4: (2, 2), 5: (5, 1), 6: (6, 1), 8: (2, 3), 9: (3, 2), 32: (2, 5)}


def typed_chain(size, m, q, kind, rng):
    """A config with every table typed out, and the same as a function of (u, v, t)."""
    p, n = ORDERS[size]
    sides = [(rng.permutation(size), rng.permutation(size)) for _ in range(m + 1)]
    linear, order = rng.integers(q, size=(m, size)), rng.permutation(m * n).tolist()
    config = chain(size, m, q=q, kind=kind, linear=linear.tolist(), variable_order=order)
    config["link"] = [{"index": k, "left": a, "right": b} for k, (a, b) in enumerate(sides)]
    links = [np.outer(a, b) % size * (q // size) for a, b in sides]

    def symbol(*index):
        u, v = (*index[:-1], 0, 0)[:2]
        return slow.chain_symbol(links, linear, order, p, q, kind, u, v, int(index[-1]))

    return golaykit.build(config), symbol


@pytest.mark.parametrize("kind", ["sequence", "css", "ccc"])
@pytest.mark.parametrize(
    ("size", "m", "q"),
    [
        (2, 1, 2),
        (2, 5, 256),
        (3, 3, 129),
        (4, 2, 12),
        (5, 2, 5),
        (6, 2, 6),
        (8, 1, 8),
        (2, 3, 2**16),
        (3, 2, 65535),
    ],
)
def test_every_symbol_is_that_of_the_definition(size, m, q, kind):
    code, symbol = typed_chain(size, m, q, kind, np.random.default_rng(size * m))
    assert code.phases.dtype.kind == "u"
    assert code.phases.ravel().tolist() == [symbol(*index) for index in np.ndindex(code.shape)]


@pytest.mark.parametrize(
    ("size", "m", "q"),
    [(2, 22, 2), (2, 20, 6), (3, 13, 3), (4, 9, 200), (5, 8, 5), (32, 3, 32), (9, 5, 9)],
)
def test_large_codes_take_the_same_values(size, m, q):
    rng = np.random.default_rng(m)
    code, symbol = typed_chain(size, m, q, "ccc", rng)
    for index in rng.integers(code.shape, size=(300, 3)):
        assert code.phases[tuple(index)] == symbol(*index)


@pytest.mark.parametrize(("size", "m"), [(2, 40), (2, 62), (3, 25), (32, 8), (6, 4)])
def test_any_block_is_computed_alone(size, m):
    rng = np.random.default_rng(m)
    code, symbol = typed_chain(size, m, size, "ccc", rng)
    for start in [
        0,
        code.length - 70,
        code.length // size - 30,
        *rng.integers(code.length - 70, size=5),
    ]:
        count, (u, v) = int(rng.integers(1, 71)), rng.integers(size, size=2)
        expected = [symbol(u, v, start + t) for t in range(count)]
        assert code[u, v, start : start + count].tolist() == expected


def test_a_sum_of_tables_is_what_broadcasting_gives():
    rng = np.random.default_rng(0)
    for q in [2, 3, 8, 127, 128, 129, 256, 1000] * 8:
        shape = tuple(rng.choice([1, 2, 3, 5], size=rng.integers(1, 13)).tolist())
        shape = shape if math.prod(shape) < 2**19 else shape[:7]
        tables = [
            rng.integers(q, size=[n if rng.random() < 0.3 else 1 for n in shape])
            for _ in range(rng.integers(1, 9))
        ]
        assert np.array_equal(table_sum(tables, shape, q), np.broadcast_to(sum(tables) % q, shape))


@pytest.mark.parametrize(
    "key",
    [
        1,
        -1,
        (0, 2),
        (..., 5),
        (slice(None, None, -1), 1, slice(20, 3, -4)),
        (1, ..., slice(9, 9)),
        (),
    ],
)
def test_indexing_is_that_of_numpy(key):
    config = scrambled(3, 3)
    assert np.array_equal(golaykit.build(config)[key], golaykit.build(config).phases[key])


@pytest.mark.parametrize("batch", [7, 27, 100, 300])
def test_blocks_stream_every_symbol_in_order(batch, monkeypatch):
    expected = golaykit.build(scrambled(3, 3)).phases
    monkeypatch.setattr(code_module, "BATCH_SYMBOLS", batch)
    blocks = list(golaykit.build(scrambled(3, 3)).blocks())
    assert np.array_equal(np.concatenate([piece for _, _, piece in blocks]), expected.ravel())
    for index, start, piece in blocks:
        assert np.array_equal(expected[index][start : start + len(piece)], piece)


def test_a_code_too_large_for_memory_says_so():
    code = golaykit.build(chain(2, 40))
    assert "is 2^42, above the limit of 2^32" in refusal(lambda: code.phases)
    assert "1,099,511,627,776" in code._repr_html_()


@pytest.mark.parametrize("seed", range(6))
def test_mixed_links_are_complementary_by_the_definition(seed):
    config = scrambled(4, 2, seed, q=12) | {"link": [{"index": 1, "matrix": field(2, 2)}]}
    assert slow.failures(golaykit.build(config).phases, 12) == []


def test_the_array_view_is_a_complete_complementary_array():
    code = golaykit.build(scrambled(3, 2))
    arrays = code.arrays()
    assert arrays.shape == (3, 3, 3, 3)
    assert arrays[1, 2, 1, 2] == code.phases[1, 2, 1 + 3 * 2]
    for a, b in itertools.product(range(3), repeat=2):
        pairs = zip(slow.symbols(arrays[a], 3), slow.symbols(arrays[b], 3), strict=True)
        expected = np.zeros((5, 5))
        expected[2, 2] = 27 * (a == b)
        assert np.allclose(sum(scipy.signal.correlate(x, y) for x, y in pairs), expected)


def test_stage_orders_move_whole_stages():
    by_stage = golaykit.build(chain(4, 3, variable_order=[2, 0, 1]))
    by_digit = golaykit.build(chain(4, 3, variable_order=[4, 5, 0, 1, 2, 3]))
    assert np.array_equal(by_stage.phases, by_digit.phases)


def test_a_linear_polynomial_is_in_the_digits_of_the_output():
    plain = chain(dft(4), 2, kind="sequence", variable_order=[3, 0, 1, 2])
    with_linear = plain | {"code": plain["code"] | {"linear": "3*x0*x3 + x1 + 2"}}
    added = (golaykit.build(with_linear).phases.astype(int) - golaykit.build(plain).phases) % 4
    assert added.tolist() == [(3 * (t & 1) * (t >> 3) + (t >> 1 & 1) + 2) % 4 for t in range(16)]
