"""Constructions as plugins: claims, blame, nesting, records and the short forms."""

import json

import attrs
import numpy as np
import pytest

import golaykit
import slow
from golaykit import Claim, Code
from golaykit._base import limits
from support import chain, contents, dft, field, refusal, save, scrambled

NPY = {"plugin": "npy", "path": "code.npy"}
PAIR = [[0, 0, 0, 1], [0, 0, 1, 0]]


def golay(length):
    return {"plugin": "golay", "length": length}


def built(table, **code):
    return golaykit.build({"code": code, "construction": table}, registry=REGISTRY)


@attrs.frozen
class Reversed:
    """Lazy, and as true as its base."""

    base: golaykit.Construction

    def code(self):
        base = self.base.code()

        def read(rows, members, start, stop):
            return base.block(rows, members, base.length - stop, base.length - start)[..., ::-1]

        return Code.lazy(read, base.shape, base.q)


@attrs.frozen
class Faulty:
    fault: str

    def code(self):
        reads = {
            "lazy lie": lambda rows, members, start, stop: np.zeros(
                (1, len(members), stop - start)
            ),
            "shape": lambda *span: np.zeros((2, 4), int),
            "range": lambda *span: np.full((1, 2, 4), 2),
            "crash": lambda *span: 1 / 0,
        }
        if self.fault in reads:
            return Code.lazy(reads[self.fault], (2, 4), 2)
        return {
            "lie": lambda: Code.from_phases([[0, 0], [0, 0]], 2),
            "skew": lambda: Code.from_phases([PAIR, PAIR], 2),
            "zone": lambda: Code.from_phases([[0, 0, 0], [0, 1, 0]], 2, claim=Claim(2)),
            "periodic": lambda: Code.from_phases(PAIR, 2, claim=Claim(1, periodic=True)),
            "array": lambda: np.array(PAIR),
        }[self.fault]()


REGISTRY = golaykit.Registry().add_class("reversed", Reversed).add_class("faulty", Faulty)


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("lie", "claims a complementary sequence set of size 2, but that is false: not compl"),
        ("lazy lie", "but that is false: not complementary: the autocorrelations sum to 6"),
        ("skew", "rows 0 and 1 are not orthogonal"),
        ("zone", "the zero-correlation zone is 1, short of 2"),
        ("periodic", "the zero-correlation zone is 0, short of 1"),
        ("array", "code() returned ndarray, not golaykit.Code"),
        ("shape", "read() gave the shape (2, 4), not (1, 2, 4)"),
        ("range", "2 at [0, 0, 0] is not a phase from 0 to 1"),
        ("crash", "raised ZeroDivisionError"),
    ],
)
def test_a_fault_is_blamed_on_the_innermost_plugin_and_nothing_is_written(fault, message, tmp_path):
    table = {"plugin": "reversed", "base": {"plugin": "faulty", "fault": fault}}
    with pytest.raises(golaykit.PluginError) as caught:
        golaykit.run({"construction": table, "sink": [NPY]}, tmp_path, registry=REGISTRY)
    assert caught.value.plugin == "faulty"
    assert str(caught.value).startswith("construction.base: plugin 'faulty' from local")
    assert message in str(caught.value)
    assert contents(tmp_path) == {}


def test_a_false_claim_is_caught_by_the_one_pass_check_too(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "RUN_PROOF_SYMBOLS", 0)
    config = {"construction": {"plugin": "faulty", "fault": "lazy lie"}}
    message = refusal(golaykit.run, config, tmp_path, registry=REGISTRY)
    assert "plugin 'faulty'" in message
    assert "the one-pass check failed" in message


def test_the_aperiodic_zone_is_that_of_the_definition():
    rng, zones = np.random.default_rng(0), set()
    for q, shape in [(2, (1, 2, 5)), (2, (2, 2, 2)), (3, (1, 3, 3)), (4, (1, 2, 3))] * 60:
        phases = rng.integers(q, size=shape)
        x = slow.symbols(phases, q)

        def cancels(shift, x=x, length=shape[2]):
            sums = np.einsum("avt,bvt->ab", x[..., shift:], x[..., : length - shift].conj())
            return np.allclose(sums, np.diag(np.diag(sums)) if shift == 0 else 0)

        expected = [*map(cancels, range(shape[2])), False].index(False) - 1
        found = golaykit.verify(Code.from_phases(phases, q, claim=Claim(1)))
        assert (found.zone, found.ok) == (expected, expected >= 1)
        zones.add(expected)
    assert zones >= {-1, 0, 1, 2}


@pytest.mark.parametrize(
    ("short", "table"),
    [
        ({"golay": {"length": 30}}, golay(30)),
        (
            {"factor": [{"golay": {"length": 3}}, {"matrix": dft(3)}]},
            {"plugin": "product", "factors": [golay(3), {"plugin": "matrix", "matrix": dft(3)}]},
        ),
        ({"golay": {"length": 10}, "zcz": {}}, {"plugin": "zcz", "base": golay(10)}),
        (
            chain(4, 2, seed=5, linear="random") | {"permutation": {"plugin": "random"}},
            {"plugin": "chain", "m": 2, "matrix": dft(4), "seed": 5}
            | {"linear": "random", "permutation": "random"},
        ),
    ],
)
def test_a_short_form_and_its_construction_give_the_same_symbols(short, table):
    assert np.array_equal(golaykit.build(short).phases, built(table).phases)


def test_a_short_form_needs_nothing_of_the_caller_s_registry():
    config = {"factor": [{"golay": {"length": 10}}] * 2, "zcz": {}}
    assert golaykit.build(config, registry=golaykit.Registry(installed=False)).shape == (4, 800)


def test_kind_and_sets_take_the_first_part_of_any_construction():
    table = {"plugin": "product", "factors": [golay(3), golay(2)]}
    whole = built(table).phases
    assert np.array_equal(built(table, kind="css").phases, whole[0])
    assert np.array_equal(built(table, kind="sequence", q=8).phases, 2 * whole[0, 0])
    some = built(table, sets=3)
    assert (some.kind, some.pmepr_bound) == ("orthogonal-sets", 4)
    assert np.array_equal(some.phases, whole[:3])


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"code": {"sets": 3}}, "code.sets: is 3, but the construction gives only 2"),
        ({"code": {"sets": 1, "kind": "css"}}, "code.sets: has no meaning beside kind"),
        ({"code": {"m": 2}}, "code.m: has no meaning beside [construction]"),
        ({"code": {"q": 6}}, "code.q: 6 cannot hold the construction, whose alphabet is 4"),
        ({"golay": {"length": 2}}, "golay: has no meaning beside [construction]"),
        (
            {"code": {"kind": "ccc"}, "construction": {"plugin": "table", "phases": PAIR, "q": 2}},
            'code.kind: is "ccc", but the construction gives a complementary sequence set',
        ),
        (
            {
                "construction": {
                    "plugin": "product",
                    "factors": [{"plugin": "zcz", "base": golay(2)}],
                }
            },
            "construction.factors[0]: must be complementary at every shift",
        ),
        (
            {"construction": {"plugin": "chain", "m": 2, "matrix": dft(2), "q": 3}},
            "construction.q: 3 cannot hold matrix",
        ),
        (
            {"construction": {"plugin": "table", "phases": ["00", "0x"], "q": 2}},
            "construction.phases: 'x' in '0x' is not a phase",
        ),
    ],
)
def test_what_cannot_be_built_is_refused(config, message):
    assert message in refusal(golaykit.build, {"construction": golay(3)} | config)


def test_nested_random_chains_follow_the_config_s_seed_and_their_place():
    part = {"plugin": "chain", "m": 2, "matrix": dft(5), "linear": "random"}
    table = {"plugin": "product", "factors": [part, part]}
    first, again, other = (built(table, seed=seed, kind="sequence").phases for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
    square = first.reshape(25, 25).astype(int)
    assert not np.array_equal(square, square.T)


@pytest.mark.parametrize(
    "config",
    [
        *(scrambled(field(2, 2), 3, kind=kind, q=4) for kind in ("ccc", "css", "sequence")),
        scrambled(6, 1, kind="css"),
        {"golay": {"length": 2 * 10 * 2 * 3 * 11}},
        {"code": {"sets": 5}, "factor": [{"golay": {"length": 6}}, scrambled(3, 2, seed=None)]},
        {"code": {"kind": "sequence"}, "factor": [{"matrix": dft(3)}, {"golay": {"length": 26}}]},
    ],
)
def test_the_stages_multiply_to_the_code(config):
    code = golaykit.build(config)
    product = np.eye(code.grid[0], dtype=complex)[..., None] * (np.arange(code.length) == 0)
    for stage in code.stages:
        longer = np.zeros((code.grid[0], stage.shape[1], code.length), complex)
        terms = zip(stage.rows, stage.columns, stage.delays, stage.weights, strict=True)
        for row, column, delay, weight in terms:
            longer[:, column, delay:] += weight * product[:, row, : code.length - delay]
        product = longer
    assert np.allclose(product, code.symbols().reshape(code.grid))


@pytest.mark.parametrize(
    "code",
    [
        Code.from_phases(PAIR, 2),
        Code.from_phases([[0, 0, 0], [0, 6, 0]], 12, claim=Claim(1)),
        golaykit.build(scrambled(3, 2) | {"zcz": {}}),
        golaykit.build(scrambled(3, 2, kind="sequence")),
    ],
    ids=lambda code: code.kind,
)
def test_a_code_runs_with_its_sinks_and_its_record_runs_again(code, tmp_path):
    first = golaykit.run(code, tmp_path / "a", sinks=[NPY])
    again = golaykit.run(first.record, tmp_path / "b")
    assert np.array_equal(np.load(again.files[0]), code.phases)
    assert (again.code.kind, again.code.claim) == (code.kind, code.claim)


def test_a_record_keeps_a_construction_by_name_and_its_file_as_a_table(cli, tmp_path):
    (tmp_path / "h.txt").write_text("++\n+-")
    part = {"plugin": "chain", "m": 2, "matrix": {"plugin": "file", "path": "h.txt"}}
    save("c.toml", {"construction": {"plugin": "zcz", "base": part | {"linear": "random"}}})
    record = cli("run", "c.toml", "--json").json["record"]
    (tmp_path / "h.txt").unlink()
    stored = json.loads((tmp_path / record).read_text())["config"]["construction"]
    assert (stored["plugin"], stored["base"]["matrix"]["plugin"]) == ("zcz", "table")
    cli("run", record, "--out", "again")


def test_the_record_of_a_code_that_is_too_large_to_store_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SYMBOLS_IN_RECORD", 7)
    record = golaykit.run(Code.from_phases(PAIR, 2), tmp_path).record
    assert "a record leaves them out above" in refusal(golaykit.build, record)


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ({}, "every row is complementary and the rows are mutually orthogonal"),
        ({"rows": [2]}, "the set is complementary"),
        ({"rows": [1], "members": [2, 0, 1]}, "the set is complementary"),
        ({"members": [0, 1]}, "the selection alone need not have its property"),
        ({"members": [0, 1, 1]}, "the selection alone need not have its property"),
        ({"rows": [1, 1]}, "the selection alone need not have its property"),
    ],
)
def test_a_sink_is_told_only_what_holds_for_its_selection(keys, shown, tmp_path):
    class Telling:
        def write(self, code, target):
            assert golaykit.verify(code.phases, code.q).ok == (code.claim is not None)
            target.open_text().write(str(target.verification))

    sink = {"plugin": Telling(), "path": "told"} | keys
    assert golaykit.run(chain(3, 2), tmp_path, sinks=[sink]).files[0].read_text().endswith(shown)


def test_a_code_does_not_share_the_caller_s_array():
    phases = np.array(PAIR, np.uint8)
    code = Code.from_phases(phases, 2)
    phases[:] = 0
    code.block([0], [0, 1], 0, 4)[:] = 0
    assert code.phases.tolist() == PAIR
