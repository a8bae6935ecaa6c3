"""How `design` uses plugins that are not built in."""

import contextlib
import itertools
import re
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import attrs
import numpy as np
import pytest

import golaykit
import golaykit.testing
from golaykit import Request
from golaykit._design import outside

# BH(6, 3). The tests that use it leave out the built-in matrices, which have one too.
ROWS = ("000000", "001122", "010221", "012012", "022101", "021210")
SIX = [[int(digit) for digit in row] for row in ROWS]


@pytest.fixture
def few_steps(monkeypatch):
    for part in ("EXACT", "NEAREST", "OTHER_SIZES", "ALPHABET", "ONE_TRY"):
        monkeypatch.setattr(f"golaykit._design.query._{part}_STEPS", 300)


def with_plugin(cls, *, installed=True):
    registry = golaykit.Registry(installed=installed)
    if not installed:
        from golaykit_plugins import constructions

        registry.add(constructions, provider="golaykit")
    return registry.add_class("mine", cls)


@attrs.frozen
class Sixth:
    """A Golay pair of length 10 over the sixth roots of unity, with a phase ramp on it."""

    def code(self):
        pair = golaykit.build({"golay": {"length": 10}}).phases[0]
        return golaykit.Code.from_phases((3 * pair + np.arange(10)) % 6, 6)

    @classmethod
    def offers(cls, request):
        if (request.size, request.length) == (2, 10):
            yield {}


@attrs.frozen
class Twice:
    base: golaykit.Construction

    def code(self):
        inner = self.base.code()
        x = inner.phases.reshape(inner.grid)[0].astype(int)
        return golaykit.Code.from_phases(
            np.block([[x, x], [x, x + inner.q // 2]]) % inner.q, inner.q
        )

    @classmethod
    def offers(cls, request):
        if request.size % 2 == request.length % 2 == 0:
            yield {"base": Request(request.size // 2, request.length // 2, request.q)}


def test_an_outside_construction_takes_our_parts_and_is_listed_first():
    registry = with_plugin(Twice)
    first, second = golaykit.design(8, 62, 2, registry=registry).candidates
    assert first.construction == "mine with base = (base sequences BS(16, 15) of length 31)"
    assert second.exact
    assert golaykit.verify(golaykit.build(first.config, registry=registry)).ok


def test_our_constructions_take_outside_parts(shared):
    """The outsider brings the longest published base sequences."""
    line = (shared / "seeds/base_sequences.txt").read_text().splitlines()[-1]
    n, a, b, c, d = line.split()
    other = str.maketrans("+-", "-+")
    rows = [a + c, a + c.translate(other), b + d, b + d.translate(other)]

    class Published:
        def code(self):
            return golaykit.Code.from_phases([[int(s == "-") for s in row] for row in rows], 2)

        @classmethod
        def offers(cls, request):
            if (request.size, request.length) == (4, 2 * int(n) + 1):
                yield {}

    registry = with_plugin(Published)
    for size, length, sets in [(4, 20 * len(rows[0]), 2), (12, len(rows[0]), 1)]:
        answer = golaykit.design(size, length, 2, sets, registry=registry)
        assert answer.status == "exact"
        assert golaykit.verify(golaykit.build(answer.config, registry=registry)).ok


def test_an_outside_construction_is_asked_even_if_ours_use_all_the_steps(monkeypatch):
    monkeypatch.setattr("golaykit._design.query._EXACT_STEPS", 1)
    assert golaykit.design(8, 62, 2, registry=with_plugin(Twice)).status == "exact"


def test_a_sum_is_split_among_outside_parts():
    @attrs.frozen
    class Pairs:
        parts: list[golaykit.Construction]

        def code(self):
            return golaykit.build({"construction": {"plugin": "sum", "parts": self.parts}})

        @classmethod
        def offers(cls, request):
            yield {"parts": golaykit.Split(Request(2, request.length, request.q), 2)}

    config = golaykit.design(4, 36, 2, registry=with_plugin(Pairs)).config["construction"]
    assert (config["plugin"], [part["length"] for part in config["parts"]]) == ("mine", [26, 10])


def test_an_offer_over_another_alphabet_is_passed_over():
    for q, used in [(2, False), (6, True)]:
        answer = golaykit.design(2, 10, q, registry=with_plugin(Sixth))
        assert (answer.candidates[0].construction == "mine", answer.warnings) == (used, [])


@pytest.mark.parametrize(
    ("offers", "fault"),
    [
        (lambda request: missing, "raised NameError"),  # noqa: F821
        (lambda request: [3], "must yield dicts, not 3"),
        (lambda request: [{"colour": 1}], "offered options that it does not take"),
        (lambda request: [{}], "but that is false"),
    ],
)
def test_a_fault_of_a_plugin_is_reported(offers, fault, few_steps):
    code = {"code": lambda self: golaykit.Code.from_phases(np.zeros((2, 7), int), 2)}
    faulty = type("Faulty", (), code | {"offers": staticmethod(offers)})
    answer = golaykit.design(2, 7, 4, top=1, registry=with_plugin(faulty))
    assert answer.reason == "a plugin failed, so the search is not complete"
    assert "plugin 'mine'" in answer.warnings[0]
    assert fault in answer.warnings[0]


def test_offers_without_an_end_are_cut_off(few_steps):
    @attrs.frozen
    class Endless(Twice):
        @classmethod
        def offers(cls, request):
            yield {"base": request}
            while True:
                yield {"base": attrs.evolve(request, length=request.length * 7)}

    assert golaykit.design(2, 7, 4, top=1, registry=with_plugin(Endless)).status != "exact"


def test_a_matrix_without_offers_is_found_by_guessing():
    calls = []

    @attrs.frozen
    class Six:
        half: int = 1

        def matrix(self):
            calls.append(self.half)
            if self.half != 3:
                raise golaykit.GolaykitError("must be 3", key="half")
            return golaykit.ButsonMatrix(SIX, 3)

    registry = with_plugin(Six, installed=False)
    answer = golaykit.design(6, 36, 3, "all", top=6, registry=registry)
    assert answer.config["matrix"] == {"plugin": "mine", "half": 3}
    assert len(calls) < 20


def test_the_crash_of_a_guessed_matrix_is_not_hidden(few_steps):
    class Broken:
        def matrix(self):
            return missing  # noqa: F821

    answer = golaykit.design(6, 1, 3, 6, registry=with_plugin(Broken, installed=False))
    assert "plugin 'mine' from local raised NameError" in answer.warnings[0]


def test_the_suggested_command_has_the_plugin_file(cli):
    Path("my matrix.py").write_text(
        "import golaykit\n"
        "class Two:\n"
        "    def matrix(self): return golaykit.ButsonMatrix([[0, 0], [0, 1]], 2)\n"
        "@golaykit.hookimpl\n"
        "def golaykit_matrix_sources(): return {'two': Two}\n"
    )
    flags = ["--size", 2, "--length", 4, "--write", "c.toml", "--plugin", "my matrix.py"]
    assert "golaykit run c.toml --plugin 'my matrix.py'" in cli("design", *flags).out


def failed_offers(cls):
    (check,) = [c for c in golaykit.testing.checks(cls) if c.name == "offers-are-right"]
    with pytest.raises(AssertionError) as caught:
        check()
    return str(caught.value)


def test_the_scaffold_finds_only_pairs_that_exist_at_any_length(cli):
    cli("new-plugin", "mine", "--kind", "construction")
    registry = golaykit.Registry().add_file("mine/golaykit_mine/__init__.py")
    for length in (4_194_308, 2**39 + 4):
        answer = golaykit.design(2, length, 2, registry=registry)
        assert (answer.status != "exact", answer.warnings) == (True, [])
        for candidate in answer.candidates:
            code = golaykit.build(candidate.config, registry=registry)
            assert code.shape == (candidate.size, candidate.length)
    assert (
        golaykit.design(2, 2**39, 2, registry=registry).config["construction"]["plugin"] == "mine"
    )


@pytest.mark.parametrize("offered", [range(2**40), [1000]])
def test_a_plugin_that_gives_another_length_is_no_match_and_fails_its_check(offered):
    @attrs.frozen
    class Long:
        length: int = golaykit.option("The length.", example=500)

        def code(self):
            return golaykit.build({"golay": {"length": 2 * self.length}})

        @classmethod
        def offers(cls, request):
            if request.size == 2 and request.length in offered:
                yield {"length": request.length}

    answer = golaykit.design(2, 2**30, 2, registry=with_plugin(Long))
    assert [each.construction for each in answer.candidates if "mine" in each.construction] == []
    assert "offers the size 2 and the length 2" in failed_offers(Long)


def test_a_small_lazy_offer_is_proved(few_steps):
    class Zeros(Sixth):
        def code(self):
            return golaykit.Code.lazy(lambda r, m, a, b: np.zeros((1, len(m), b - a)), (2, 10), 2)

    answer = golaykit.design(2, 10, 2, registry=with_plugin(Zeros))
    assert len(answer.candidates) == 1
    assert "but that is false" in answer.warnings[0]


def no_memory():
    raise MemoryError


@pytest.mark.parametrize("work", [no_memory, lambda: time.sleep(60)])
@pytest.mark.parametrize(("length", "limit"), [(7, "BUILD"), (7 * 2**30, "LAZY_CODE")])
def test_an_offer_that_cannot_be_built_is_no_match(work, length, limit, monkeypatch, few_steps):
    monkeypatch.setattr(outside, f"_SECONDS_FOR_A_{limit}", 0.2)

    class Eager:
        def code(self):
            work()

        @staticmethod
        def offers(request):
            return [{}] if request.length == length else []

    answer = golaykit.design(2, length, 4, top=1, registry=with_plugin(Eager))
    assert answer.status != "exact"
    assert "needs too much time or memory" in answer.warnings[0]


def spinning(request):
    while True:
        with contextlib.suppress(Exception):
            sum(range(1000))


SLOW_OFFERS = {
    "sleeps": lambda request: time.sleep(60),
    "spins": spinning,
    "is slow each time": lambda request: time.sleep(0.07),
    "never yields": lambda request: ({} for n in itertools.count() if n < 0),
    "never ends": lambda request: itertools.repeat({}),
}


@pytest.mark.parametrize("fault", SLOW_OFFERS)
def test_slow_or_endless_offers_are_stopped_and_named(fault, monkeypatch, few_steps):
    monkeypatch.setattr(outside, "_SECONDS_OF_A_PLUGIN", 0.1)
    cls = type("Slow", (Sixth,), {"offers": staticmethod(SLOW_OFFERS[fault])})
    answer = golaykit.design(2, 7, 4, registry=with_plugin(cls))
    assert re.match("plugin 'mine' from local (took|has) over", answer.warnings[0])
    assert answer.candidates[0].length in (6, 8)
    assert re.match("plugin 'Slow' from Python (took|has) over", failed_offers(cls))


def test_offers_are_stopped_in_any_thread_and_leave_a_program_s_alarm_alone(monkeypatch):
    monkeypatch.setattr(outside, "_SECONDS_OF_A_PLUGIN", 0.1)
    registry = with_plugin(type("Slow", (Sixth,), {"offers": staticmethod(spinning)}))
    with ThreadPoolExecutor(1) as pool:
        assert (
            "took over"
            in pool.submit(golaykit.design, 2, 8, registry=registry).result().warnings[0]
        )
    handler = signal.getsignal(signal.SIGALRM)
    signal.alarm(1000)
    golaykit.design(2, 8, registry=registry)
    assert (signal.alarm(0) > 900, signal.getsignal(signal.SIGALRM)) == (True, handler)


@pytest.mark.parametrize("words", [["design", "--size", 2, "--length", 7], ["check-plugin"]])
def test_ctrl_c_names_the_plugin_that_was_running(words, cli):
    Path("mine.py").write_text(
        "import golaykit\n"
        "class Slow:\n"
        "    def code(self): return golaykit.build({'golay': {'length': 2}})\n"
        "    @staticmethod\n"
        "    def offers(request): raise KeyboardInterrupt\n"
        "@golaykit.hookimpl\n"
        "def golaykit_constructions(): return {'slow': Slow}\n"
    )
    error = cli(*words, "--plugin", "mine.py", status=130).err
    assert re.match("error: interrupted while plugin '[sS]low' from .* was running", error)
