"""The shipped seeds and what follows from them, each against its definition."""

import shutil

import numpy as np
import pytest

import slow
from golaykit_plugins.seeds import base_sequences as seeds
from golaykit_plugins.seeds.tables import as_signs, read_table
from support import ROOT, refusal, tool


def cancel(rows, weights=(1, 1, 1, 1)):
    """Whether rows of 1 and -1 have aperiodic autocorrelations whose weighted sum is 0."""
    total = np.zeros(max(map(len, rows)), int)
    for row, weight in zip(rows, weights, strict=True):
        assert set(row.tolist()) <= {1, -1}
        total[: len(row)] += weight * np.correlate(*[row.astype(int)] * 2, "full")[len(row) - 1 :]
    return not total[1:].any()


def test_the_base_sequences_meet_their_definition():
    table = read_table("base_sequences")
    assert all(seeds.has_adjacent(2 * n + 1) for n in range(1, 34))
    for n, rows in table.items():
        assert [len(row) for row in rows] == [n + 1, n + 1, n, n]
        assert cancel(as_signs(rows))


def test_the_turyn_type_sequences_meet_their_definition():
    table = read_table("turyn_type")
    assert set(range(4, 29, 2)) <= set(table)
    for n, rows in table.items():
        assert [len(row) for row in rows] == [n, n, n, n - 1]
        assert cancel(as_signs(rows), (1, 1, 2, 2))


def test_the_triads_meet_their_definition():
    for length, rows in read_table("triads").items():
        assert [len(row) for row in rows] == [length] * 3
        for shift in range(1, length):
            assert slow.vanishes(slow.correlation_exponents(rows, rows, shift), 3)


def test_base_sequences_and_quads_are_there_where_they_are_promised():
    for length in [*range(1, 110), 130, 169, 265, 470]:
        if seeds.has_base_sequences(length):
            a, b, c, d = rows = seeds.base_sequences(length)
            assert len(a) == len(b) >= len(c) == len(d) == length - len(a)
            assert cancel(rows)
        if seeds.has_quad(length):
            assert seeds.quad(length).shape == (4, length)
            assert cancel(seeds.quad(length))
    assert "total length 199" in refusal(seeds.base_sequences, 199)
    assert "size 4 and length 199" in refusal(seeds.quad, 199)


@pytest.mark.skipif(not shutil.which("cc"), reason="there is no C compiler")
@pytest.mark.parametrize(
    ("program", "searches"),
    [
        ("quads", {"base_sequences": ["base", "14"], "turyn_type": ["turyn", "12"]}),
        ("triads", {"triads": ["11"]}),
    ],
)
def test_the_search_finds_the_shipped_seeds_again(program, searches, tmp_path):
    tool("cc", "-O1", "-o", program, ROOT / "tests/search" / f"{program}.c", "-lm", cwd=tmp_path)
    for table, arguments in searches.items():
        n, *rows = tool(tmp_path / program, *arguments, cwd=tmp_path).split()
        assert tuple(rows) == read_table(table)[int(n)]
