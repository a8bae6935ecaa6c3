"""The one routine for correlation sums, against the definition."""

import itertools

import numpy as np
import pytest

from golaykit._algebra import correlation
from golaykit._algebra.correlation import Correlations


def by_definition(first, second, shift, periodic):
    length = first.shape[1]
    return sum(
        ours[(t + shift) % length] * theirs[t].conjugate()
        for ours, theirs in zip(first, second, strict=True)
        for t in range(length)
        if periodic or 0 <= t + shift < length
    )


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("shape", [(1, 1, 1), (3, 1, 2), (2, 3, 5), (5, 2, 8)])
@pytest.mark.parametrize("large", [False, True])
def test_every_sum_is_that_of_the_definition(shape, periodic, large, monkeypatch):
    if large:
        monkeypatch.setattr(correlation, "_SYMBOLS_FOR_SCIPY", 0)
        monkeypatch.setattr(correlation, "_SUMS_AT_ONCE", 64)
    sets = np.random.default_rng(0).normal(size=(*shape, 2)) @ [1, 1j]
    found, shifts = Correlations(sets, periodic=periodic), range(1 - shape[2], shape[2])
    lobes = dict(found.side_lobes())
    assert list(lobes) == list(itertools.combinations_with_replacement(range(shape[0]), 2))
    for (a, b), shift in itertools.product(lobes, shifts):
        expected = by_definition(sets[a], sets[b], shift, periodic)
        assert found.between(a, b)[shift] == pytest.approx(expected)
        assert lobes[a, b][shift] == pytest.approx(0 if (a, shift) == (b, 0) else expected)
    reach = shape[2] // 2 if periodic else shape[2] - 1
    expected = [[by_definition(x, x, s, periodic) for s in range(reach + 1)] for x in sets]
    assert found.of_each_set() == pytest.approx(np.array(expected))
