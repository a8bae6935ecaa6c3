"""The settings of the site: `sphinx-build -W docs docs/_site`."""

import inspect
from pathlib import Path

import golaykit
import golaykit.plot
import golaykit.testing

project = "golaykit"
release = golaykit.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.napoleon"]
exclude_patterns = ["_site", "jupyter_execute"]
html_theme = "furo"
html_title = "golaykit"
html_show_copyright = False

default_role = "py:obj"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_raise_on_error = True
nb_execution_timeout = 300
napoleon_use_ivar = True
autodoc_typehints = "none"
autodoc_member_order = "bysource"
autodoc_default_options = {"members": True}


def _api_pages() -> None:
    """One page for each public name, and a table of them."""
    folder = Path(__file__).with_name("api")
    folder.mkdir(exist_ok=True)
    pages = {}
    for module in (golaykit, golaykit.plot, golaykit.testing):
        for name in module.__all__:
            value = getattr(module, name)
            if inspect.isclass(value) or inspect.isfunction(value):
                kind = "class" if inspect.isclass(value) else "function"
                pages[module.__name__, kind, name] = f"{module.__name__}.{name}-{kind}"
    for old in folder.glob("*.rst"):
        old.unlink()
    for (module, kind, name), page in pages.items():
        title = f"{module}.{name}".removeprefix("golaykit.")
        text = f"{title}\n{'=' * len(title)}\n\n"
        text += f".. currentmodule:: {module}\n\n.. auto{kind}:: {name}\n"
        (folder / f"{page}.rst").write_text(text)
    tables = []
    for heading, kind in (("Functions", "function"), ("Classes", "class")):
        names = "".join(f"   {module}.{name}\n" for module, each, name in pages if each == kind)
        tables.append(
            f"{heading}\n{'-' * len(heading)}\n\n.. autosummary::\n   :nosignatures:\n\n{names}"
        )
    (folder / "tables.txt").write_text("\n".join(tables))


_api_pages()
