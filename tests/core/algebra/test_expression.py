import random
import re

import pytest

from golaykit import Field, GolaykitError, build, truth_table
from support import chain, refusal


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


def test_a_product_of_many_brackets_is_refused_before_it_is_expanded():
    def config(text):
        return chain(2, 50, linear=text)

    brackets = [f"(x{2 * i} + x{2 * i + 1})" for i in range(25)]
    assert "a lower bound on the number of products" in refusal(build, config("".join(brackets)))
    # Modulo 2 this one is 0, and the next is x0 + x1.
    assert build(config("2" + "".join(brackets))).length == 2**50
    assert build(config(brackets[0] * 25)).length == 2**50


def by_python(text, names):
    """The value as Python computes it, for text in which each token stands between spaces."""
    python = re.sub(r"(?<=[\w)]) (?=[\w(])", " * ", text).replace("^", "**")
    return eval(python, {}, names)


def test_random_text_gives_the_right_value_or_a_message():
    rng, read = random.Random(2), 0
    words = [*"+-*^()()1237./", "x0", "x1", "x0", "x1", "**", "_", "\u0663"]
    for _ in range(6000):
        text = " ".join(rng.choices(words, k=rng.randrange(1, 8)))
        try:
            found = truth_table(text, 2, p=3, q=8).tolist()
        except GolaykitError:
            continue
        assert found == [by_python(text, {"x0": t % 3, "x1": t // 3}) % 8 for t in range(9)], text
        if "x1" not in text:
            in_field = Field(5).evaluate(text.replace("x0", "x"), range(5)).tolist()
            assert in_field == [by_python(text, {"x0": x}) % 5 for x in range(5)], text
        read += 1
    assert read > 300


@pytest.mark.parametrize(("p", "q"), [(3, 8), (5, 12), (6, 6), (7, 7), (4, 2**16), (9, 27)])
def test_high_powers_are_reduced_without_changing_the_function(p, q):
    for e in (q - 1, q, q + 1, 2 * q + 3, 10**9 + 7):
        expected = [pow(t % p, 2 * e + 1, q) * pow(t // p, e, q) % q for t in range(p * p)]
        assert truth_table(f"x0^{e} (x0 x1)^{e} x0", 2, p=p, q=q).tolist() == expected
