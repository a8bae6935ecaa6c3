import json
import os
import subprocess
import sys
from pathlib import Path

import attrs
import jsonschema
import numpy as np
import pytest
import tomli

import golaykit
import golaykit.testing
from golaykit._host.registry import plugins_in
from support import COMMAND, CONFIGS, ROOT, chain, refusal, save

BUILT_IN = [p for p in plugins_in(golaykit.Registry()).plugins if p.provider == "golaykit"]
SYLVESTER = '''
import attrs, golaykit, numpy as np
print("loading", flush=True)

@attrs.frozen
class Sylvester:
    """Kronecker power of the 2 x 2 Hadamard matrix."""

    n: int

    def matrix(self) -> golaykit.ButsonMatrix:
        phases = np.zeros((1, 1), int)
        for _ in range(self.n):
            phases = np.block([[phases, phases], [phases, 1 - phases]])
        return golaykit.ButsonMatrix(phases, q=2)

@golaykit.hookimpl
def golaykit_matrix_sources():
    return {"sylvester": Sylvester}
'''


def use(cli, source, *flags, name="sylvester", status=0):
    Path("mine.py").write_text(source)
    save("c.toml", chain({"plugin": name, "n": 2}, 2))
    return cli("run", "c.toml", "--plugin", "mine.py", *flags, status=status)


def failed_checks(cls, options=None):
    failed = {}
    for check in golaykit.testing.checks(cls, options):
        try:
            check()
        except AssertionError as error:
            failed[check.name] = str(error)
    return failed


@pytest.mark.parametrize("plugin", BUILT_IN, ids=lambda p: f"{p.kind}-{p.name}")
def test_every_built_in_conforms(plugin, monkeypatch):
    # The checks draw dozens of pictures, so they get the quickest view.
    monkeypatch.setattr("golaykit_plugins.sinks._figures.VIEWS", ["envelope"])
    options = {"view": "envelope"} if plugin.name == "plot" else {}
    assert failed_checks(plugin.cls, options) == {}


def test_a_single_file_works_with_nothing_installed_and_leaves_nothing_behind(cli):
    result = use(cli, SYLVESTER, "--json")
    assert (result.json["shape"], result.err) == ([4, 4, 16], "loading\n")
    assert "no matrix plugin 'sylvester'" in cli("run", "c.toml", status=2).err


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("import attrs", "import absent_package, attrs", "ModuleNotFoundError: No module named"),
        ('print("loading", flush=True)', "raise SystemExit(3)", "SystemExit: 3"),
        ("n: int", "n: int int", "SyntaxError"),
        ("matrix_sources", "matrix_source", "did you mean 'golaykit_matrix_sources'?"),
        ("@golaykit.hookimpl", "", "lacks the decorator @golaykit.hookimpl"),
        ('{"sylvester": Sylvester}', "{}", "it contributes nothing"),
        ('{"sylvester": Sylvester}', "[Sylvester]", "must return a dict"),
        (": Sylvester}", ": Sylvester(2)}", "must be a class"),
        ("def matrix", "def table", "has no method matrix()"),
        ("sources():", "sources(extra):", "extra"),
    ],
)
def test_a_broken_plugin_is_shown_and_stops_only_the_runs_that_need_it(old, new, reason, cli):
    assert reason in use(cli, SYLVESTER.replace(old, new), status=2).err
    (broken,) = cli("plugins", "--plugin", "mine.py", "--json").json["broken"]
    assert reason in broken["reason"]
    assert "broken" in cli("plugins", "--plugin", "mine.py").out
    cli("run", CONFIGS / "theorem-3.toml", "--plugin", "mine.py")
    assert "FAILED" in cli("check-plugin", "mine.py", status=1).out


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1 - phases", "phases", "matrix: plugin 'sylvester' from mine: not a Butson matrix"),
        (
            "golaykit.ButsonMatrix(phases, q=2)",
            "phases",
            "returned ndarray, not golaykit.ButsonMatrix",
        ),
        (
            "range(self.n)",
            "range(self.n // 0)",
            "plugin 'sylvester' from mine raised ZeroDivisionError",
        ),
        ("n: int", "n: int = attrs.field(validator=attrs.validators.ge(3))", "'n' must be >= 3"),
    ],
)
def test_a_plugin_at_fault_is_named_and_debug_shows_the_traceback(old, new, message, cli):
    source = SYLVESTER.replace(old, new)
    plain = use(cli, source, status=2).err
    assert message in plain
    assert "Traceback" not in plain
    assert "Traceback" in use(cli, source, "--debug", status=2).err


def test_two_providers_of_one_name_are_both_named_and_either_can_be_chosen(cli):
    source = SYLVESTER.replace('"sylvester"', '"dft"')
    assert "write 'golaykit:dft' or 'mine:dft'" in use(cli, source, name="dft", status=2).err
    assert use(cli, source, "--json", name="mine:dft").json["q"] == 2


def test_installed_entry_points_load_one_by_one(tmp_path):
    for name, source in (("aaa", "1 / 0"), ("good", SYLVESTER), ("rival", SYLVESTER)):
        (tmp_path / f"{name}.py").write_text(source)
        info = tmp_path / f"{name}-1.0.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Name: {name}\nVersion: 1.0\n")
        (info / "entry_points.txt").write_text(f"[golaykit]\nsame = {name}\n")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    found = json.loads(
        subprocess.run([*COMMAND, "plugins", "--json"], env=environment, capture_output=True).stdout
    )
    assert [p["provider"] for p in found["plugins"] if p["name"] == "sylvester"] == [
        "good",
        "rival",
    ]
    assert [(b["provider"], b["reason"]) for b in found["broken"]] == [
        ("aaa", "ZeroDivisionError: division by zero")
    ]


@attrs.frozen
class Turn:
    """Turns the labels."""

    steps: int = golaykit.option("How far.", default=1)

    def permutation(self, domain):
        return np.roll(np.arange(domain.size), -self.steps)


def test_objects_arrays_and_classes_go_straight_into_a_config():
    expected = golaykit.build(
        chain(3, 2) | {"permutation": {"plugin": "table", "values": [2, 0, 1]}}
    ).phases
    fourier = np.outer(range(3), range(3)) % 3
    for matrix in (
        fourier,
        fourier.tolist(),
        np.exp(2j * np.pi * fourier / 3),
        golaykit.ButsonMatrix(fourier, 3),
    ):
        for permutation in (Turn(2), {"plugin": Turn, "steps": 2}, np.array([2, 0, 1])):
            config = {"code": {"m": np.int64(2)}, "matrix": matrix, "permutation": permutation}
            assert np.array_equal(golaykit.build(config).phases, expected)
    assert "0 and 1 both map to 0" in refusal(
        golaykit.build, chain(3, 2) | {"permutation": [0, 0, 1]}
    )


def test_a_registry_of_one_s_own_affects_no_other():
    config = chain(3, 2) | {"permutation": {"plugin": "turn"}}
    assert golaykit.build(config, registry=golaykit.Registry().add_class("turn", Turn)).length == 9
    assert "no permutation plugin 'turn'" in refusal(golaykit.build, config)
    assert "no matrix plugin 'dft'" in refusal(
        golaykit.build, config, registry=golaykit.Registry(installed=False)
    )


def test_each_check_catches_its_fault(tmp_path):
    @attrs.frozen
    class Careless:
        steps: int = 1

        def permutation(self, domain):
            return np.random.default_rng().permutation(domain.size // self.steps * self.steps)

    class Collapsing:
        """Wrong at one order only."""

        def permutation(self, domain):
            return np.arange(domain.size) * 11 % domain.size

    class Straying:
        """Writes a log of its own."""

        def write(self, code, target):
            target.open().write(b"x")
            if not (tmp_path / "log").exists():
                (tmp_path / "new").write_text("x")
                (tmp_path / "new").rename(tmp_path / "log")

    assert failed_checks(Turn) == {}
    assert {
        "is-documented",
        "options-are-documented",
        "is-deterministic",
        "bad-options-are-refused",
    } == set(failed_checks(Careless))
    assert "both map to 0" in failed_checks(Collapsing)["is-bijective"]
    assert list(failed_checks(Straying)) == ["writes-only-where-told"]


@pytest.mark.parametrize(
    "kind",
    ["matrix", "sequence", "permutation", "construction", "score", "reader", "sink", "command"],
)
def test_a_new_plugin_runs_conforms_and_passes_its_own_tests(kind, cli):
    cli("new-plugin", "my-thing", "--kind", kind)
    source = "my-thing/golaykit_my_thing/__init__.py"
    cli(
        {"score": "sweep", "reader": "verify", "command": "my-thing"}.get(kind, "run"),
        "my-thing/example.toml",
        "--plugin",
        source,
    )
    cli("check-plugin", source)
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q"],
        cwd="my-thing",
        env=os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout
    assert "already exists" in cli("new-plugin", "my-thing", "--kind", kind, status=2).err


@pytest.mark.parametrize("name", ["9lives", 'a"b', "dft", "plugins"])
def test_a_name_that_cannot_work_is_refused(name, cli):
    assert "name" in cli("new-plugin", name, "--kind", "matrix", status=2).err


def test_every_snippet_is_toml_that_the_schema_takes(cli):
    schema = cli("plugins", "--schema").json
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    for plugin in BUILT_IN:
        for entry in cli("plugins", plugin.name, "--json").json["plugins"]:
            validator.validate(tomli.loads(entry["toml"]))
    for path in CONFIGS.glob("*.toml"):
        validator.validate(tomli.loads(path.read_text()))
    for wrong in (
        {"plugin": "dtf"},
        {"plugin": "dft"},
        {"plugin": "dft", "size": "5"},
        {"plugin": "dft", "size": 5, "n": 1},
    ):
        assert not validator.is_valid({"matrix": wrong})


def test_the_reference_page_is_current(cli):
    """To renew it: golaykit plugins --markdown > docs/reference.md"""
    assert cli("plugins", "--markdown").out == (ROOT / "docs" / "reference.md").read_text()


def test_a_record_holds_options_as_given_and_remembers_the_provider(tmp_path):
    @attrs.frozen
    class Converting:
        steps: int = attrs.field(converter=lambda n: n - 1)
        ceiling: float = float("inf")

        def permutation(self, domain):
            return np.roll(np.arange(domain.size), self.steps)

    registry = golaykit.Registry().add_class("turn", Turn).add_class("turn", Converting)
    config = chain(5, 2) | {"permutation": {"plugin": "turn", "steps": 3}}
    first = golaykit.run(config, tmp_path, registry=registry)
    again = golaykit.run(first.record, tmp_path, registry=registry.add_class("turn", Turn, "rival"))
    assert np.array_equal(again.code.phases, first.code.phases)


def test_an_edited_file_is_loaded_again_and_may_import_its_neighbour(tmp_path):
    registry, path = golaykit.Registry(), list(sys.path)
    (tmp_path / "beside_the_plugin.py").write_text("")
    for extra, size in ((0, 2), (1, 4)):
        source = SYLVESTER.replace("self.n", f"self.n + {extra}") + "import beside_the_plugin"
        (tmp_path / "mine.py").write_text(source)
        registry.add_file(tmp_path / "mine.py")
        assert golaykit.matrix("sylvester", n=1, registry=registry).size == size
    assert sys.path == path
