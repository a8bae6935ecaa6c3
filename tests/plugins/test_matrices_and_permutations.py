import itertools
import math

import numpy as np
import pytest

import golaykit
import slow
from golaykit_plugins import permutations
from support import chain, dft, field, refusal

CLASSES = permutations.golaykit_permutation_sources()


def images(name, gf, **options):
    return CLASSES[name](**options).permutation(golaykit.Domain(gf.order, field=gf)).tolist()


def images_or_none(name, gf, **options):
    try:
        return images(name, gf, **options)
    except golaykit.GolaykitError:
        return None


def if_bijective(values):
    return values.tolist() if len(set(values.tolist())) == len(values) else None


@pytest.mark.parametrize(
    ("size", "kind"),
    [(4, 1), (12, 1), (12, 2), (20, 2), (28, 1), (28, 2), (36, 2), (52, 2), (100, 2), (244, 1)],
)
def test_paley_matrices_of_both_types_over_prime_powers(size, kind):
    signs = 1 - 2 * golaykit.matrix("paley", size=size, type=kind).phases.astype(int)
    assert np.array_equal(signs @ signs.T, size * np.eye(size))
    assert np.array_equal(signs + signs.T, 2 * np.eye(size) if kind == 1 else 2 * signs)


def test_a_size_that_paley_lacks_gets_the_rule():
    assert "92 is not a Paley order: it needs size - 1" in refusal(
        golaykit.matrix, "paley", size=92
    )


def test_kronecker_composes_any_sources():
    inner = {"plugin": "kronecker", "factors": [dft(3), {"plugin": "legendre", "period": 3}]}
    product = golaykit.matrix("kronecker", factors=[inner, np.array([[1, 1], [1j, -1j]])])
    parts = golaykit.matrix("dft", size=3), golaykit.matrix("legendre", period=3)
    expected = np.kron(np.kron(*(slow.symbols(m.phases, m.q) for m in parts)), [[1, 1], [1j, -1j]])
    assert product.q == 12
    assert np.allclose(slow.symbols(product.phases, 12), expected)
    assert "factors[1].size: " in refusal(golaykit.matrix, "kronecker", factors=[dft(2), dft(1)])
    assert "order is 8,192" in refusal(golaykit.matrix, "kronecker", factors=[dft(2)] * 30)


def test_the_field_matrix_of_order_4_is_the_paper_s():
    x0, x1, x2, x3 = (np.indices((4, 4))[axis] >> bit & 1 for axis in (0, 1) for bit in (0, 1))
    assert np.array_equal(
        golaykit.matrix("field-hadamard", p=2, n=2).phases, (x1 * x3 + x0 * x3 + x1 * x2) % 2
    )


@pytest.mark.parametrize(("p", "n"), [(2, 2), (5, 1), (7, 1), (2, 3), (3, 2), (2, 4)])
def test_each_named_permutation_is_refused_exactly_when_it_does_not_permute(p, n):
    gf = golaykit.Field(p, n)
    x = gf.elements
    for a in (0, 1, gf.order - 1):
        assert images_or_none("affine", gf, a=a, b=1) == if_bijective(gf.add(gf.multiply(a, x), 1))
        before, dickson, power = 0 * x + 2 % p, x, x
        for k in range(1, 25):
            assert images_or_none("dickson", gf, degree=k, a=a) == if_bijective(dickson)
            assert images_or_none("monomial", gf, exponent=k) == if_bijective(power)
            before, dickson = dickson, gf.subtract(gf.multiply(x, dickson), gf.multiply(a, before))
            power = gf.multiply(power, x)
    for cs in itertools.product(range(4), repeat=min(n, 2)):
        text = " + ".join(f"{c}x^{p**i}" for i, c in enumerate(cs))
        assert images_or_none("linearized", gf, coefficients=list(cs)) == if_bijective(
            gf.evaluate(text, x)
        )


def test_affine_is_modulo_n_where_the_matrix_has_no_field():
    for a in range(-3, 12):
        if math.gcd(a, 12) == 1:
            found = CLASSES["affine"](a=a, b=5).permutation(golaykit.Domain(12))
            assert found.tolist() == [(a * x + 5) % 12 for x in range(12)]


@pytest.mark.parametrize(
    ("matrix", "permutation", "message"),
    [
        (field(2, 4), {"plugin": "monomial", "exponent": 3}, "gcd(3, 15) = 3"),
        (dft(15), {"plugin": "affine", "a": 3}, "gcd(3, 15) = 3"),
        (field(2, 2), {"plugin": "dickson", "degree": 3}, "gcd(3, 15) = 3"),
        (field(2, 2), {"plugin": "linearized", "coefficients": [1, 1]}, "but 1 maps to 0 too"),
        (field(2, 2), {"plugin": "affine", "a": "x"}, "permutation.a: must be a constant"),
        (
            dft(4),
            {"plugin": "gbf", "anf": "x0 + x1"},
            "x0 + x1 is not a permutation of Z_4: 1 and 2 both map to 1",
        ),
        (dft(6), {"plugin": "gbf", "anf": "x0"}, "needs an order that is a power of 2"),
        (
            dft(3),
            {"plugin": "table", "values": [0, 1]},
            "has 2 entries, and the matrix has order 3",
        ),
        (dft(3), {"plugin": "table", "values": [1, 2, 3]}, "3 is outside the labels 0 to 2"),
    ],
)
def test_each_refusal_has_its_own_rule(matrix, permutation, message):
    assert message in refusal(golaykit.build, chain(matrix, 1) | {"permutation": permutation})
