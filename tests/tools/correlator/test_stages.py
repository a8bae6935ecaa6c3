"""Stages, and the size of the networks made from them."""

import pytest

import golaykit
from support import field, refusal, scrambled


@pytest.mark.parametrize(
    ("matrix", "m", "adders"), [(2, 10, 20), (4, 5, 40), (8, 2, 48), (field(2, 4), 2, 128)]
)
def test_a_chain_takes_n_log_n_adders_a_stage(matrix, m, adders):
    network = golaykit.adder_network(golaykit.build(scrambled(matrix, m, kind="css")))
    assert len(network.adders) <= adders


def test_the_repeats_in_a_pair_are_found_without_its_stages():
    pair = golaykit.build({"code": {"kind": "css"}, "golay": {"length": 256}})
    assert len(golaykit.adder_network(golaykit.Code.from_phases(pair.phases, 2)).adders) <= 4 * 8


def test_a_network_that_would_be_too_large_is_refused():
    long = golaykit.build({"golay": {"length": 2**30}})
    code = golaykit.Code.lazy(long.block, long.shape, 2)
    assert "terms in the correlator is 2^33, above" in refusal(golaykit.adder_network, code)


@pytest.mark.parametrize(
    ("make", "arguments", "message"),
    [
        (golaykit.Stage, (2, [0], [0], [0], [1]), "shape: must be (rows, columns), not 2"),
        (golaykit.Stage, ((1, 2), [1], [0], [0], [1]), "rows: must be from 0 to 0"),
        (golaykit.Stage, ((1, 2), [0], [0], [-1], [1]), "delays: must be from 0 to"),
        (golaykit.Stage, ((1, 2), [0], [0, 1], [0], [1]), "columns: needs one value for each"),
        (golaykit.Stage, ((1, 2), [0], [0], [0], ["x"]), "weights: must be a list of finite"),
        (golaykit.Stage.from_matrix, ([[1, 1], [1]],), "weights: must be a matrix of finite"),
        (golaykit.Stage.from_matrix, ([[1, 1]], [0, 1, 2]), "delays: the shape (3,) does not fit"),
    ],
)
def test_a_bad_stage_is_explained(make, arguments, message):
    assert refusal(make, *arguments).startswith(message)
