"""`golaykit.toolkit`, and the config sections that a plugin adds."""

import ast
import inspect
import json
import pickle
from pathlib import Path

import attrs

import golaykit
from golaykit import toolkit
from support import ROOT, chain, refusal

TOOLS = ROOT / "plugins" / "golaykit_tools"


def imports(folder):
    """Each file with each module and name that it imports."""
    for path in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                yield from ((path, node.module, alias.name) for alias in node.names)


def test_the_toolkit_holds_just_what_the_tools_use_and_the_manual_lists_it():
    used = {name for _, module, name in imports(ROOT / "plugins") if module == "golaykit.toolkit"}
    assert used == set(toolkit.__all__) == set(dir(toolkit))
    page = (ROOT / "docs" / "commands.md").read_text()
    assert [name for name in toolkit.__all__ if f"`{name}`" not in page] == []
    for name in set(toolkit.__all__) - {"out_option"}:
        value = getattr(toolkit, name)
        assert value.__doc__ or not (inspect.isfunction(value) or inspect.isclass(value)), name


def test_a_tool_takes_no_other_tool_s_name_from_golaykit():
    """import-linter would not see such an import, so it could close a circle."""
    homes = {name: home for home, names in golaykit._NAMES_OF.items() for name in names}
    for path, module, name in imports(TOOLS):
        if module == "golaykit" and name != "__version__":
            assert homes.get(name, "").startswith("golaykit._"), (path, name)


@attrs.frozen
class Panel:
    """A panel."""

    recorded = True
    rows: int = golaykit.option("Its rows.", minimum=1)
    matrix: golaykit.MatrixSource | None = golaykit.option("Its matrix.", default=None)

    def __attrs_post_init__(self):
        assert self.rows != 13


class Hooks:
    @golaykit.hookimpl
    def golaykit_config_sections(self):
        return {"panel": Panel, "code": Panel}


def test_a_plugin_s_section_is_checked_described_and_recorded(tmp_path):
    registry = golaykit.Registry().add(Hooks)
    config = chain(2, 2) | {"panel": {"rows": 3, "matrix": {"plugin": "dft", "size": 3}}}
    assert "panel: unknown key" in refusal(golaykit.build, config)
    panel = toolkit.Config.load(config, registry).section("panel")
    assert (panel.rows, panel.matrix.matrix().size) == (3, 3)
    record = golaykit.run(config, tmp_path, registry=registry).record
    assert json.loads(record.read_text())["config"]["panel"] == config["panel"]
    assert golaykit.config_schema(registry=registry)["properties"]["panel"]["required"] == ["rows"]
    for wrong, message in [
        ({"panel": {"rows": 0}}, "panel.rows: must be at least 1"),
        ({"panel": 3}, "panel: must be a table"),
        ({"panle": {}}, "did you mean 'panel'?"),
        ({"panel": {"rows": 13}}, "plugin 'panel' from local raised AssertionError"),
    ]:
        assert message in refusal(golaykit.build, chain(2, 2) | wrong, registry=registry)


def test_the_built_in_sections_work_with_any_registry():
    config = chain(golaykit.matrix("dft", size=2), 3) | {"codebook": {"cosets": 2}}
    assert golaykit.count(config, registry=golaykit.Registry(installed=False)).cosets == 2


def test_a_recipe_brings_its_plugin_file(tmp_path):
    path = Path(tmp_path, "mine.py")
    path.write_text(
        "import golaykit\n"
        "class Mine:\n"
        "    def matrix(self): return golaykit.matrix('dft', size=3)\n"
        "@golaykit.hookimpl\n"
        "def golaykit_matrix_sources(): return {'mine': Mine}\n"
    )
    made = toolkit.make_plugin("matrix", "mine", golaykit.Registry().add_file(path))
    packed = pickle.dumps(toolkit.PluginRecipe.of(made))
    path.unlink()
    assert pickle.loads(packed).make().matrix().size == 3
