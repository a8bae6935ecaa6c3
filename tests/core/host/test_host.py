"""How the host loads plugins and hands them their options."""

import enum
import json
import os
import sys
from collections import UserDict
from pathlib import Path

import attrs
import numpy as np
import pytest

import golaykit
from golaykit._host import entry_points
from support import chain, refusal, tool

WITH_TABLES = """
import golaykit
{top}

class Mine:
    def matrix(self):
        {inside}
        return golaykit.matrix("dft", size=tables.SIZE)

@golaykit.hookimpl
def golaykit_matrix_sources():
    return {{"{name}": Mine}}
"""


class Two:
    def matrix(self):
        return golaykit.ButsonMatrix([[0, 0], [0, 1]], 2)


@pytest.mark.parametrize(
    ("top", "inside"),
    [
        ("import tables", ""),
        ("", "import tables"),
        ("from data import tables", ""),
        ("import importlib; tables = importlib.import_module('numbers_of_mine')", ""),
    ],
)
def test_each_plugin_file_gets_the_modules_of_its_own_folder(top, inside, tmp_path):
    registry = golaykit.Registry()
    for name, size in (("a", 3), ("b", 5)):
        (tmp_path / name / "data").mkdir(parents=True)
        (tmp_path / name / "numbers_of_mine.py").write_text(f"SIZE = {size}")
        for tables in ("tables.py", "data/tables.py"):
            (tmp_path / name / tables).write_text("from numbers_of_mine import SIZE")
        file = tmp_path / name / "plugin.py"
        file.write_text(WITH_TABLES.format(top=top, inside=inside, name=name))
        registry.add_file(file)
    assert [golaykit.matrix(name, registry=registry).size for name in "ab"] == [3, 5]
    assert not {"tables", "numbers_of_mine"} & set(sys.modules)


def test_neither_a_sink_nor_a_plugin_s_own_lists_can_change_the_record(tmp_path):
    @attrs.frozen
    class Popping:
        images: list[int]

        def permutation(self, domain):
            given = list(self.images)
            self.images.reverse()
            return given

    class Meddling:
        def write(self, code, target):
            target.config["code"]["m"] = 9
            del target.config["matrix"]["size"]
            target.open().write(b"x")

    link = {"index": 1, "left": {"plugin": "popping", "images": [0, 2, 1]}}
    registry = golaykit.Registry().add_class("popping", Popping)
    config = chain(3, 2) | {"link": [link], "sink": [{"plugin": Meddling(), "path": "x"}]}
    first = golaykit.run(config, tmp_path, registry=registry)
    assert np.array_equal(golaykit.build(first.record, registry=registry).phases, first.code.phases)


def test_a_sink_may_pass_its_stream_to_numpy(tmp_path):
    class Saving:
        def write(self, code, target):
            np.save(target.open(), code.phases)

    result = golaykit.run(chain(3, 2), tmp_path, sinks=[{"plugin": Saving(), "path": "x.npy"}])
    assert np.array_equal(np.load(result.files[0]), result.code.phases)


class Side(enum.Enum):
    LEFT = "left"
    RIGHT = "right"


@attrs.frozen
class Swap:
    """Swaps two labels."""

    labels: tuple[int, int] = golaykit.option("Which.", example=[0, 1])
    side: Side = golaykit.option("Unused.", default=Side.LEFT)

    def permutation(self, domain):
        assert isinstance(self.side, Side)
        images = np.arange(domain.size)
        images[list(self.labels)] = self.labels[::-1]
        return images


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"labels": [0, 1, 2]}, "labels: must be a list of 2 values (integers), not [0, 1, 2]"),
        ({"labels": [0, "1"]}, "labels[1]: must be an integer"),
        ({"side": "up"}, 'side: must be "left" or "right", not the text \'up\''),
    ],
)
def test_tuples_and_enums_are_checked(options, message):
    table = {"plugin": Swap, "labels": [0, 1]} | options
    assert message in refusal(golaykit.build, chain(3, 2) | {"permutation": table})


def test_the_listing_shows_an_enum_s_default_and_none_for_a_required_option():
    (found,) = golaykit.list_plugins("swap", registry=golaykit.Registry().add_class("swap", Swap))
    assert [option["default"] for option in found.options] == [None, "left"]


def test_an_enum_is_recorded_as_its_value(tmp_path):
    registry = golaykit.Registry().add_class("swap", Swap)
    config = chain(3, 2) | {"permutation": {"plugin": "swap", "labels": [0, 2], "side": "RIGHT"}}
    record = golaykit.run(config, tmp_path, registry=registry).record
    assert json.loads(record.read_text())["config"]["permutation"]["side"] == "right"


def test_a_broken_file_gives_a_warning_and_its_reason(tmp_path):
    (tmp_path / "bad.py").write_text("1 / 0")
    with pytest.warns(UserWarning, match="bad.py .* is broken: ZeroDivisionError"):
        registry = golaykit.Registry().add_file(tmp_path / "bad.py")
    assert registry.broken == {str(tmp_path / "bad.py"): "ZeroDivisionError: division by zero"}


def test_a_class_serves_as_hooks_or_as_the_plugin_and_an_optional_hook_is_no_fault():
    class Hooks:
        @golaykit.hookimpl
        def golaykit_matrix_sources(self):
            return {"two": Two}

        @golaykit.hookimpl(optionalhook=True)
        def golaykit_from_a_later_release(self, argument):
            raise AssertionError

    registry = golaykit.Registry(installed=False).add(Hooks).add(Two, "alone")
    assert (registry.names("matrix"), registry.broken) == (["alone", "two"], {})


def test_a_hook_wrapper_sees_the_other_providers_and_may_change_their_plugins():
    class Aliasing:
        @golaykit.hookimpl(hookwrapper=True)
        def golaykit_matrix_sources(self):
            for classes in (yield).get_result():
                classes.pop("paley", None)
                classes.update(
                    {f"my-{name}": classes[name] for name in {"dft", "two"} & {*classes}}
                )

    registry = golaykit.Registry().add(Aliasing(), "mine").add_class("two", Two)
    assert golaykit.matrix("mine:my-dft", size=3, registry=registry).size == 3
    assert golaykit.matrix("my-two", registry=registry).size == 2
    assert golaykit.matrix("golaykit:dft", size=5, registry=registry).size == 5
    assert "paley" not in registry.names("matrix")
    assert "paley" in golaykit.Registry().names("matrix")


def test_a_failing_wrapper_harms_no_other_plugin():
    class Failing:
        @golaykit.hookimpl(hookwrapper=True)
        def golaykit_sinks(self):
            raise RuntimeError("no")
            yield

    with pytest.warns(UserWarning, match="RuntimeError: no"):
        assert "npy" in golaykit.Registry().add(Failing()).names("sink")


def test_an_outside_plugin_keeps_its_name_against_a_later_built_in(tmp_path):
    @attrs.frozen
    class Mine:
        length: int

        def code(self):
            return golaykit.Code.from_phases([[0], [0], [0]], 2)

    registry = golaykit.Registry().add_class("golay", Mine, "mine")
    config = {"construction": {"plugin": "golay", "length": 10}}
    ours, theirs = (
        golaykit.run(config, tmp_path / "a"),
        golaykit.run(config, tmp_path, registry=registry),
    )
    assert theirs.code.shape == (3, 1)
    assert golaykit.build({"golay": {"length": 10}}, registry=registry).length == 10
    assert golaykit.build(ours.record, registry=registry).length == 10
    assert "the record used 'golay' from mine" in refusal(golaykit.build, theirs.record)


def test_a_name_that_a_reader_shares_still_means_the_sink(cli):
    assert cli("plugins", "npy", "--json").json["plugins"][0]["kind"] == "sink"
    checks = cli("check-plugin", "npy", "values=signs", "--json").json["checks"]
    assert {check["plugin"] for check in checks} == {"sink npy"}


def test_entry_points_are_those_that_the_standard_library_finds(tmp_path, monkeypatch):
    lines = (
        "[console_scripts]\nx = y\n\n[golaykit]\n# a = b\none = os.path\r\n t w o=os:path.sep [x]\n"
    )
    for folder, metadata, name in [
        ("late/My.Plugin-1.0.dist-info", "METADATA", "My.Plugin"),
        ("early/my_plugin-2.0.dist-info", "METADATA", "my-plugin"),
        ("late/old.egg-info", "PKG-INFO", "old"),
    ]:
        (tmp_path / folder).mkdir(parents=True)
        (tmp_path / folder / metadata).write_text(f"Name: {name}\nVersion: 1\n\nName: not this")
        (tmp_path / folder / "entry_points.txt").write_text(lines + "[golaykit.other]\nc = d\n")
    monkeypatch.setattr(sys, "path", [str(tmp_path / "early"), str(tmp_path / "late"), *sys.path])
    found = sorted(entry_points.from_folders())
    assert found == sorted(entry_points.from_importlib())
    assert [entry.load() for entry in found if entry.provider == "old"] == [os.path, os.sep]


def test_the_schema_s_patterns_compile_in_javascript(cli):
    Path("schema.json").write_text(cli("plugins", "--schema").out)
    script = """
    let count = 0;
    JSON.parse(require("fs").readFileSync("schema.json"), (key, value) => {
        if (key == "pattern") { new RegExp(value, "u"); count++; }
        return value;
    });
    console.log(count);
    """
    assert int(tool("node", "-e", script, cwd=".")) >= 7


def failed_checks(cls):
    failed = []
    for check in golaykit.testing.checks(cls):
        try:
            check()
        except AssertionError:
            failed.append(check.name)
    return failed


def test_the_checks_of_constructions_and_scores_catch_their_faults():
    pair = golaykit.build({"golay": {"length": 4}})

    class Sloppy:
        """Ignores the order of the members, and has the stages of another code."""

        def code(self):
            def read(rows, members, start, stop):
                return pair.block(rows, sorted(members), start, stop)

            stages = [golaykit.Stage.from_matrix(np.eye(2))]
            return golaykit.Code.lazy(read, pair.shape, 2, stages=lambda: stages)

        @classmethod
        def offers(cls, request):
            yield {"length": request.length}

    class Ranking:
        """Depends on the batch, and has no direction."""

        def score(self, symbols):
            return np.arange(len(symbols))

    assert failed_checks(Sloppy) == ["blocks-agree", "stages-give-the-code", "offers-are-right"]
    assert failed_checks(Ranking) == ["states-its-direction", "scores-each-sequence-alone"]


def test_a_mapping_that_is_no_dict_is_read_only_when_a_class_is_needed():
    class Lazy(UserDict):
        def __getitem__(self, name):
            return Two if name == "two" else 1 / 0

    class Hooks:
        @golaykit.hookimpl
        def golaykit_matrix_sources(self):
            return Lazy(two=None, bad=None)

    registry = golaykit.Registry().add(Hooks)
    assert golaykit.matrix("two", registry=registry).size == 2
    message = refusal(golaykit.matrix, "bad", registry=registry)
    assert "bad (from local) is broken: ZeroDivisionError" in message
