import contextlib
import random

import pytest

from golaykit import Field, GolaykitError, truth_table
from support import refusal


@pytest.mark.parametrize(
    "text",
    [
        "x^3 + 3x^2 + 3x",
        "(x+1)^3 + 4",
        "x**3 + 3*x**2 + 3*x",
        "X^3 - 2 X^2 + -2X",
        "y(y^{2} + 3y + 3)",
        "x\u00b3 + 3\u00b7x\u00b2 \u2212 2x",
        "x^(2^2-1) + 8x^6 + x*-2",
        "(x + 1)(x + 1)(x + 1) - 1",
    ],
)
def test_polynomials_read_as_people_write_them(text):
    assert Field(5).evaluate(text, range(5)).tolist() == [((x + 1) ** 3 + 4) % 5 for x in range(5)]


def test_a_sign_binds_more_loosely_than_a_power():
    assert Field(7).evaluate("-x^2", [2]).tolist() == [3]


def test_random_expressions_agree_with_integer_arithmetic():
    rng = random.Random(1)

    def tree(depth):
        """The text, and the same as a function."""
        if depth == 0:
            i = rng.randrange(12)
            return (f"x{i}", lambda x: x[i]) if i < 3 else (str(i), lambda x: i)
        (a, f), (b, g), e = tree(depth - 1), tree(rng.randrange(depth)), rng.randrange(5)
        return rng.choice(
            [
                (f"({a} + {b})", lambda x: f(x) + g(x)),
                (f"({a} - {b})", lambda x: f(x) - g(x)),
                (f"({a})({b})", lambda x: f(x) * g(x)),
                (f"({a})^{e}", lambda x: f(x) ** e),
            ]
        )

    for p, q in [(2, 8), (3, 3), (3, 9), (6, 6)] * 25:
        text, function = tree(3)
        expected = [function([t % p, t // p % p, t // p**2]) % q for t in range(p**3)]
        assert truth_table(text, 3, p=p, q=q).tolist() == expected, text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the expression is empty"),
        ("x +", "expected a number, a variable or ( but found the end at character 4"),
        ("(x + 1", "expected ) but found the end"),
        ("x 3", "found '3' at character 3"),
        ("x / 2", "found '/'"),
        ("1.5x", "found '.'"),
        ("x^x", "an exponent must be an integer"),
        ("x^9^9^9", "an exponent has more than 4096 bits"),
        ("z + 1", "unknown name z"),
        ("x + y", "use one variable"),
        ("4x", "4 is not an element of GF(2^2)"),
        ("__import__('os')", "found '_' at character 1"),
        pytest.param("(" * 500 + "x", "nesting of the expression is 51, above", id="deep"),
        pytest.param("x+" * 2**21, "length of the expression is 4,194,304", id="long"),
        pytest.param("9" * 5000, "a number has more than 100 digits", id="number"),
    ],
)
def test_a_mistake_is_named_with_its_place(text, message):
    assert message in refusal(Field(2, 2).evaluate, text, range(4))


def test_an_expansion_that_would_not_end_is_refused():
    text = "(" + "+".join(f"x{i}" for i in range(8)) + ")^40"
    assert "number of products" in refusal(truth_table, text, 8, p=3, q=2**15)


def test_random_text_gives_a_value_or_a_message():
    rng, field = random.Random(2), Field(3, 2)
    words = [*"x+-*^(){}a_ 0129.", "x0", "x1", "Tr(", "**", "alpha", "\u00b2", "\u0663", "\n"]
    read = 0
    for _ in range(3000):
        text = "".join(rng.choices(words, k=rng.randrange(1, 8)))
        with contextlib.suppress(GolaykitError):
            read += field.evaluate(text, range(9)).max() < 9
        with contextlib.suppress(GolaykitError):
            read += truth_table(text, 2, q=4).max() < 4
    assert read > 100
