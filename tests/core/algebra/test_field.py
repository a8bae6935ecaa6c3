import galois
import numpy as np
import pytest

from golaykit import Field
from support import refusal


@pytest.mark.parametrize(
    ("p", "n", "modulus"),
    [
        (2, 4, None),
        (3, 3, None),
        (5, 2, None),
        (7, 1, None),
        (3, 2, "x^2 + 1"),
        (2, 4, "x^4+x^3+x^2+x+1"),
    ],
)
def test_arithmetic_and_labels_are_those_of_galois(p, n, modulus):
    ours = Field(p, n, modulus)
    galois.GF(p, compile="python-calculate")
    theirs = galois.GF(p**n, irreducible_poly=modulus, compile="python-calculate")
    x, y = np.indices((p**n, p**n)).reshape(2, -1)
    assert np.array_equal(ours.add(x, y), theirs(x) + theirs(y))
    assert np.array_equal(ours.subtract(x, y), theirs(x) - theirs(y))
    assert np.array_equal(ours.multiply(x, y), theirs(x) * theirs(y))
    assert np.array_equal(ours.power(ours.elements, 11), theirs.elements**11)
    assert np.array_equal(ours.power(ours.elements[1:], -1), theirs.elements[1:] ** -1)
    assert np.array_equal(ours.trace(ours.elements), theirs.elements.field_trace())
    assert np.array_equal(ours.powers, theirs.primitive_element ** np.arange(p**n - 1))
    assert type(ours.trace(x)) is np.ndarray


def test_a_label_holds_coordinates_in_the_basis():
    field = Field(2, 3, basis=["a^3", "a^5", "a^6"])
    assert field.basis == (3, 7, 5)
    assert field.elements.tolist() == [0, 3, 7, 4, 5, 6, 2, 1]
    assert field.label(field.elements).tolist() == list(range(8))


def test_the_trace_onto_a_subfield_lands_in_it():
    field = Field(2, 6)
    values = field.trace(field.elements, 2)
    assert np.array_equal(field.power(values, 4), values)
    assert len(set(values.tolist())) == 4


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((4, 1), "p: 4 is not a prime"),
        ((2, 0), "n: must be at least 1, not 0"),
        ((2, 10**9), "n: the field's order is 2^1000000000, above the limit of 16,777,216"),
        ((2, 4, "x^4 + 1"), "modulus: x^4 + 1 is reducible over GF(2): x + 1 divides it"),
        ((2, 4, "x^3 + x + 1"), "has degree 3, and GF(2^4) needs 4"),
        ((3, 2, "2x^2 + 1"), "is not monic"),
        ((2, 2, None, [1, 1]), "basis: [1, 1] is linearly dependent over GF(2)"),
        ((2, 2, None, [1]), "basis: a basis of GF(2^2) has 2 elements"),
        ((2, 2, None, [1, "x"]), "x is not a constant"),
    ],
)
def test_what_is_no_field_is_refused(arguments, message):
    assert message in refusal(Field, *arguments)
