import numpy as np
import pytest

import golaykit
import slow
from golaykit import ButsonMatrix, GolaykitError, TwoLevelSequence
from support import refusal


def accepted(kind, *arguments):
    try:
        kind(*arguments)
    except GolaykitError:
        return False
    return True


def test_a_matrix_is_accepted_exactly_when_it_is_butson():
    rng = np.random.default_rng(0)
    verdicts = []
    for size, q in [(2, 2), (2, 4), (2, 10), (3, 3), (2, 12), (4, 2)] * 150:
        table = rng.integers(q, size=(size, size))
        verdicts.append(slow.is_butson(table, q))
        assert accepted(ButsonMatrix, table, q) == verdicts[-1]
    assert 50 < sum(verdicts) < 500


@pytest.mark.parametrize("size", [127, 128, 210])
def test_the_shortcut_for_character_tables_misses_no_fault(size):
    rng = np.random.default_rng(size)
    table = np.outer(rng.permutation(size), rng.permutation(size)) % size
    assert accepted(ButsonMatrix, table, size)
    for row in (0, 1, size - 1):
        wrong = table.copy()
        wrong[row, 5] = (wrong[row, 5] + 1) % size
        assert not accepted(ButsonMatrix, wrong, size)
    table[:, 3] = table[:, 4]
    assert not accepted(ButsonMatrix, table, size)


def test_rows_that_are_only_nearly_orthogonal_are_refused():
    assert "rows 0 and 1" in refusal(ButsonMatrix, [[0, 0], [0, 2**15 + 1]], 2**16)


@pytest.mark.parametrize(
    ("phases", "message"),
    [
        ([[0, 0], [0, 0]], "not a Butson matrix for q = 2: rows 0 and 1 are not orthogonal"),
        ([[1, 1], [1, -1]], "-1 at [1, 1] is not a phase from 0 to 1; write +1 as 0"),
        ([[0, 0], [0]], "the rows differ in length"),
        ([[0, 0, 0], [0, 1, 1]], "must be square and at least 2 x 2, not 2 x 3"),
        ([[0, 0], [0, 0.5]], "0.5 at [1, 1] is not an integer"),
        ([[0, 0], [0, 10**30]], "must hold integers of at most 64 bits"),
    ],
)
def test_a_wrong_matrix_is_told_why(phases, message):
    assert message in refusal(ButsonMatrix, phases, 2)


def test_a_checked_matrix_cannot_be_changed():
    table = np.array([[0, 0], [0, 1]], np.uint8)
    matrix = ButsonMatrix(table, 2)
    table[1, 1] = 0
    assert matrix == ButsonMatrix([[0, 0], [0, 1]], 2)
    with pytest.raises(ValueError, match="read-only"):
        matrix.phases[0, 0] = 1


@pytest.mark.parametrize("field", [None, golaykit.Field(2, 3)])
def test_a_sequence_is_accepted_exactly_when_it_is_two_level(field):
    for number in range(128):
        values = [number >> i & 1 for i in range(7)]
        assert accepted(TwoLevelSequence, values, 2, field) == slow.is_two_level(values, 2)


@pytest.mark.parametrize(("p", "n"), [(2, 3), (3, 2), (5, 1)])
def test_a_constant_offset_is_removed_for_the_matrix(p, n):
    values = golaykit.sequence("m-sequence", p=p, n=n)
    matrix = TwoLevelSequence((values + 1) % p, p).matrix()
    assert slow.is_butson(matrix.phases, p)
    assert matrix.phases[1, 1:].tolist() == values.tolist()


def test_linear_complexity_is_the_rank_of_the_circulant():
    rng = np.random.default_rng(3)
    for p, size in [(2, 12), (2, 31), (3, 9), (5, 24), (2, 70)] * 6:
        values = np.resize(rng.integers(p, size=rng.choice([size, size // 3])), size)
        rows, rank = np.array([np.roll(values, i) for i in range(size)]), 0
        for column in range(size):
            if (pivots := np.flatnonzero(rows[:, column])).size:
                pivot = rows[pivots[0]] * pow(int(rows[pivots[0], column]), -1, p)
                rows, rank = (rows - np.outer(rows[:, column], pivot)) % p, rank + 1
        assert golaykit.linear_complexity(values, p) == rank


def test_one_late_symbol_raises_the_linear_complexity():
    assert golaykit.linear_complexity([0] * 200 + [1]) == 201


@pytest.mark.parametrize(("p", "n"), [(2, 4), (2, 6), (3, 2), (3, 4), (5, 2), (7, 1)])
def test_the_trace_representation_of_any_period_gives_it_back(p, n):
    field = golaykit.Field(p, n)
    for values in np.random.default_rng(p * n).integers(p, size=(5, p**n - 1)):
        text = golaykit.trace_representation(values, p)
        assert field.evaluate(text, field.powers).tolist() == values.tolist()
