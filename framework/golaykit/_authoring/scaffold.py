"""`golaykit new-plugin`: a package that works from the start."""

from __future__ import annotations

import os
import re
from pathlib import Path
from string import Template

from golaykit._base.errors import GolaykitError, brief, suggest
from golaykit._base.paths import as_path
from golaykit._base.version import __version__
from golaykit._files.staging import staged
from golaykit._host.kinds import LISTED_KINDS, serving_as
from golaykit._host.registry import installed_registry, plugins_in

_TEMPLATES = Path(__file__).with_name("templates")
_TAKEN = ("plugins", "tools", "file")


def example_command(name: str, kind: str) -> str:
    """The arguments of `golaykit` that use a new plugin of this kind."""
    verb = {"score": "sweep", "reader": "verify", "command": name}.get(kind, "run")
    return f"{verb} example.toml"


def new_plugin(folder: str | os.PathLike[str], kind: str) -> list[Path]:
    """Write a plugin package with a working example, a config and tests.

    Parameters
    ----------
    folder : str or path
        The folder to create. Its name is the plugin's name.
    kind : str
        "matrix", "sequence", "permutation", "construction", "score", "reader", "sink" or "command".

    Returns
    -------
    list of Path
        The files that were written.

    Examples
    --------
    >>> import golaykit
    >>> golaykit.new_plugin("my-score", "score")[0].as_posix()
    'my-score/pyproject.toml'
    """
    folder = as_path(folder, "folder")
    if not isinstance(kind, str) or kind not in LISTED_KINDS:
        cause = f"there is no kind {brief(kind)}; {suggest(str(kind), LISTED_KINDS)}"
        raise GolaykitError(cause, key="kind")
    name = folder.name
    if not re.fullmatch("[A-Za-z][A-Za-z0-9]*(?:[-_][A-Za-z0-9]+)*", name) or len(name) > 40:
        raise GolaykitError(
            f"{brief(name)} cannot name a plugin; start with a letter, and use up to 40 letters "
            "and digits with single - or _ between them"
        )
    kinds = serving_as("matrix" if kind == "sequence" else kind)
    reserved = [p.name for p in plugins_in(installed_registry()).of_kind(*kinds) if p.is_reserved]
    if name.lower().replace("_", "-") in (*_TAKEN, *reserved):
        raise GolaykitError(f"golaykit itself uses the name {name!r}; choose another")
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise GolaykitError(f"{folder} already exists; choose another name, or remove it")
    words = re.split("[-_]", name)
    module = "_".join(["golaykit", *words]).lower()
    fields = {
        "name": name,
        "kind": kind,
        "module": module,
        "package": module.replace("_", "-"),
        "cls": "".join(word.capitalize() for word in [*words, kind]),
        "version": __version__,
        "command": example_command(name, kind),
    }
    own_test = f"test-{kind}.py"
    files = {
        "pyproject.toml": "pyproject.toml",
        "README.md": "README.md",
        "example.toml": f"{kind}.toml",
        f"{module}/__init__.py": f"{kind}.py",
        f"tests/test_{module}.py": own_test
        if (_TEMPLATES / f"{own_test}.in").is_file()
        else "test.py",
    }
    with staged(folder) as staging:
        for path, template in files.items():
            text = Template((_TEMPLATES / f"{template}.in").read_text("utf-8")).substitute(fields)
            staging.open(folder / path).write(text.encode())
    return [folder / path for path in files]
