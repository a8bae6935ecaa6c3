import numpy as np
import pytest

import golaykit
import slow
from golaykit._base import limits
from golaykit._codes import code as code_module
from golaykit._proof.check import check
from golaykit._proof.one_pass import OnePass
from support import chain, field, refusal, scrambled


def test_the_verdict_and_the_place_are_those_of_the_definition():
    rng = np.random.default_rng(0)
    passed = 0
    for _ in range(1200):
        q = int(rng.choice([2, 2, 2, 3, 4, 5, 6, 8, 10, 12]))
        sets = rng.integers(
            q, size=(rng.choice([1, 1, 2, 3]), rng.integers(1, 5), rng.integers(1, 5))
        )
        report, wrong = golaykit.verify(sets, q), slow.failures(sets, q)
        assert (report.ok, report.exact) == (not wrong, True)
        passed += report.ok
        if wrong:
            a, b, shift = min(wrong, key=lambda f: (f[0], f[1], abs(f[2]), -f[2]))
            assert (report.rows, report.shift) == ((a, b), shift)
            value = slow.symbols(slow.correlation_exponents(sets[a], sets[b], shift), q).sum()
            assert report.value == pytest.approx(value)
    assert passed > 100


@pytest.mark.parametrize(
    "config", [scrambled(2, 4), scrambled(3, 2), scrambled(2, 2, q=10), chain(5, 1)]
)
def test_every_single_change_fails(config):
    code = golaykit.build(config)
    for index in np.ndindex(code.shape):
        for step in range(1, code.q):
            phases = code.phases.copy()
            phases[index] = (phases[index] + step) % code.q
            assert not golaykit.verify(phases, code.q).ok
            assert not golaykit.verify(phases[index[0]], code.q).ok or code.length == 1


@pytest.mark.parametrize(
    "config",
    [scrambled(field(2, 5), 2), scrambled(8, 3), scrambled(2, 17), scrambled(2, 5, q=2**12)],
    ids=["single-precision", "conjugates", "long", "fine-alphabet"],
)
def test_the_smallest_change_fails_in_a_large_code(config):
    code = golaykit.build(config)
    assert golaykit.verify(code).ok
    for position in (0, code.length // 2):
        phases = code.phases.copy()
        phases[1, 1, position] = (phases[1, 1, position] + 1) % code.q
        report = golaykit.verify(phases, code.q)
        assert (report.ok, report.rows) == (False, (0, 1))


def test_a_sum_that_is_tiny_but_not_zero_fails():
    """(1 - omega)^6 for q = 4096 is 1e-17: any tolerance would pass it."""
    q, counts = 4096, [1, 6, 15, 20, 15, 6, 1]
    exponents = [k + k % 2 * q // 2 for k, count in enumerate(counts) for _ in range(count)]
    assert abs(slow.symbols(exponents, q).sum()) < 1e-12
    report = golaykit.verify([[0, e] for e in exponents], q)
    assert (report.ok, report.shift) == (False, 1)


def test_a_lone_sequence_is_proved_with_its_set():
    assert "a member of a complementary set" in str(
        golaykit.verify(golaykit.build(scrambled(5, 2, kind="sequence")))
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0, 1], 2), "needs 2 axes (a set) or 3"),
        (([[0, 1], [0, 2]], 2), "2 at [1, 1] is not a phase from 0 to 1"),
        (([[0, 1], [0, 0]],), "q: an array of phases needs its alphabet size"),
        (([[0, np.nan], [0, 0]], 2), "nan at [0, 1] is not an integer"),
        (([[1j, 1], [1, 1]], 4), "not complex values"),
        (([[]], 2), "non-empty"),
        (([[0]], True), "q: must be an integer, not true"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    assert message in refusal(golaykit.verify, *arguments)


@pytest.mark.parametrize("config", [scrambled(2, 13), scrambled(3, 8), scrambled(2, 5, q=1000)])
def test_the_one_pass_check_finds_one_wrong_symbol(config):
    code = golaykit.build(config)
    for position, step in [(0, 0), (0, 1), (code.length // 2, 1), (code.length - 1, 1)]:
        phases = code.phases.copy()
        phases[1, 0, position] = (phases[1, 0, position] + step) % code.q
        one_pass, every = OnePass(code.shape, code.q), range(len(phases))
        one_pass.add(every, every, 17, phases[..., 17:])
        one_pass.add(every, every, 0, phases[..., :17])
        report = one_pass.verdict(code.shape)
        assert (report.ok, report.exact) == (step == 0, False)


@pytest.mark.parametrize("kind", ["sequence", "css", "ccc"])
@pytest.mark.parametrize("batch", [50, 200, 2000])
def test_both_checks_hash_the_same_symbols(kind, batch, monkeypatch):
    config = scrambled(3, 4, kind=kind)
    proved = check(golaykit.build(config))
    monkeypatch.setattr(limits, "RUN_PROOF_SYMBOLS", 0)
    monkeypatch.setattr(code_module, "BATCH_SYMBOLS", batch)
    passed = check(golaykit.build(config))
    assert (proved.verification.exact, passed.verification.exact) == (True, False)
    assert passed.sha256 == proved.sha256
    assert np.array_equal(
        np.concatenate([b for _, _, b in passed.code.blocks()]), proved.code.phases.ravel()
    )


def test_symbols_that_change_after_their_check_are_not_handed_on(monkeypatch):
    monkeypatch.setattr(limits, "RUN_PROOF_SYMBOLS", 0)
    code = golaykit.build(scrambled(3, 4))
    checked = check(code)
    code.chain.linear[0, 0] = (code.chain.linear[0, 0] + 1) % 3
    assert "changed after its check" in refusal(lambda: list(checked.code.blocks()))
