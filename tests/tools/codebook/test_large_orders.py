"""The searches behind the soft decoder, against their definitions."""

import itertools

import numpy as np
import pytest

import golaykit
from golaykit_tools.codebook.link_search import LinkSearch
from golaykit_tools.codebook.neighbours import Neighbours
from golaykit_tools.research.symmetry import symmetry_of
from links import gaussian
from support import chain, field

PALEY_12 = {"plugin": "paley", "size": 12}


@pytest.mark.parametrize(
    ("config", "ebn0_db", "count"),
    [
        (chain(7, 2), 6, 50),
        (chain(7, 3), 4, 8),
        (chain(field(2, 3), 3), 3, 10),
        (chain(field(3, 2), 2), 4, 8),
        (chain(PALEY_12, 2), 3, 6),
        (chain(2, 7, q=8) | {"codebook": {"cosets": 2}}, 4, 100),
    ],
)
def test_no_word_found_fits_worse_than_the_one_sent(config, ebn0_db, count):
    """Maximum likelihood never does. Reading the terms off the data alone often did."""
    book, rng = golaykit.codebook(config), np.random.default_rng(0)
    roots = golaykit.unit_roots(book.q)
    sent = roots[book.encode(rng.integers(0, 2, (count, book.bits)))]
    noise = gaussian(rng, sent.shape) * np.sqrt(book.length / book.bits / 10 ** (ebn0_db / 10))
    found = roots[book.encode(book.decode(sent + noise))]
    assert ((found - sent).conj() * (sent + noise)).real.sum(axis=1).min() > -1e-9


@pytest.mark.parametrize(
    ("matrix", "q"),
    [({"plugin": "dft", "size": 6}, 12), (field(2, 3), 2), (field(3, 2), 3), (PALEY_12, 4)],
)
def test_pruning_by_symmetry_loses_no_link(matrix, q):
    options = dict(matrix)
    base, rng = golaykit.matrix(options.pop("plugin"), **options), np.random.default_rng(0)
    search, size, roots = (
        LinkSearch(symmetry_of(base.phases, base.q), q),
        base.size,
        golaykit.unit_roots(q),
    )
    for _ in range(10):
        link = base.phases[rng.permutation(size)][:, rng.permutation(size)] * (q // base.q)
        values = roots[(link + rng.integers(q, size=(size, 1))) % q]
        _, found = search.best((values.real if q == 2 else values)[..., None], 64)[0]
        assert np.allclose(np.abs((values * roots[found].conj()).sum(axis=0)), size)


def test_the_losses_of_neighbours_are_those_of_the_words_written_out():
    size, m, q = 3, 3, 6
    turned = gaussian(np.random.default_rng(0), (1, size**m))
    near, y = Neighbours(turned, size, m, q), np.indices((size,) * m).reshape(m, -1)[::-1]

    def loss(change):
        return (turned[0] * (1 - np.exp(-2j * np.pi * change / q))).real.sum()

    for (s, step), a, b in itertools.product(enumerate((1, -1)), range(size), range(size)):
        assert near.one_entry()[0, s, b, a] == pytest.approx(loss(step * (y[b] == a)), abs=1e-5)
        for pair, (i, j) in enumerate(itertools.combinations(range(m), 2)):
            change = step * (y[i] == a) - step * (y[j] == b)
            assert near.two_entries()[0, s, pair, a, b] == pytest.approx(loss(change), abs=1e-5)
