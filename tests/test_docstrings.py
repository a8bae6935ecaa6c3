"""Every public name is documented, and every example in a docstring runs."""

import ast
import doctest
import importlib
import inspect
import pickle
import re
import typing

import numpy as np
import pytest

import golaykit
import golaykit.plot
import golaykit.testing
from support import ROOT, scrambled

SOURCES = sorted([*(ROOT / "framework").rglob("*.py"), *(ROOT / "plugins").rglob("*.py")])
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (golaykit, golaykit.plot, golaykit.testing)
    for name in module.__all__
    if name not in ("__version__", "hookimpl")
}


@pytest.mark.parametrize(
    "path",
    [path for path in SOURCES if ">>> " in path.read_text()],
    ids=lambda path: path.relative_to(ROOT).as_posix(),
)
def test_the_examples_run(path, tmp_path, monkeypatch):
    parts = path.relative_to(ROOT).with_suffix("").parts[1:]
    module = importlib.import_module(".".join(parts).removesuffix(".__init__"))
    documented = (ast.Module, ast.ClassDef, ast.FunctionDef)
    nodes = [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, documented)]
    for number, text in enumerate(filter(None, map(ast.get_docstring, nodes))):
        (tmp_path / str(number)).mkdir()
        monkeypatch.chdir(tmp_path / str(number))
        test = doctest.DocTestParser().get_doctest(text, dict(vars(module)), path.name, None, 0)
        assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_its_parameters_an_example_and_its_source(name):
    value = PUBLIC[name]
    text = inspect.getdoc(value)
    assert "Examples\n--------\n" in text
    if inspect.isfunction(value):
        for parameter in inspect.signature(value).parameters:
            assert re.search(rf"(?m)^(\w+, )*\**{parameter}\b", text), parameter
    assert re.search(rf"(?m)^(class|def) {value.__name__}\b", inspect.getsource(value))


def test_type_hints_and_pickle_work():
    assert typing.get_type_hints(golaykit.RunResult)["code"] is golaykit.Code
    factors = [{"golay": {"length": 10}}, scrambled(3, 1, seed=None)]
    for code in (
        golaykit.build({"factor": factors, "zcz": {}}),
        golaykit.Code.from_phases([[0, 0], [0, 1]], 2),
    ):
        assert np.array_equal(pickle.loads(pickle.dumps(code)).phases, code.phases)
