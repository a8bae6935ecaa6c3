"""The readers `markdown`, `html`, `latex`, `notebook`, `yaml` and `xml`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import golaykit
from golaykit import GolaykitError
from golaykit_plugins.readers import _shared

if TYPE_CHECKING:
    from golaykit_plugins.readers._shared import Parts

# After the readers that know a file by its content alone, and before `source`.
_ORDER = 55
# Files with these suffixes may hold any markup.
_PLAIN_SUFFIXES = ("", ".txt", ".text", ".dat")
_FOR_PEOPLE = "it is a page to be read by people, not a data format"


def _text_of(file: golaykit.InputFile, suffixes: str, sign: str = "(?!)") -> str | None:
    """The text, if its suffix names the markup, or its start shows the markup's `sign`."""
    suffix = file.path.suffix.lower()
    if suffix in suffixes.split():
        return file.text
    text = file.text if suffix in _PLAIN_SUFFIXES else None
    return text if text and re.search(sign, text[:4096]) else None


class Markdown:
    """Markdown: its tables, lists, formulas and blocks of code."""

    order = _ORDER

    def read(self, file: golaykit.InputFile) -> Parts | None:
        text = _text_of(file, ".md .markdown .rmd .qmd")
        if text is None:
            return None
        from golaykit_plugins.readers._markup import markdown, page

        markdown.write_markdown(found := page.Page(), text, as_written=file.as_written)
        return found.parts(file, "Markdown")


class Html:
    """HTML: its tables, lists, paragraphs and scripts."""

    order = _ORDER

    def read(self, file: golaykit.InputFile) -> Parts | None:
        text = _text_of(file, ".html .htm .xhtml", r"(?im)^\s*<(?:table|html|!doctype html)\b")
        if text is None or "<" not in text:
            return None
        if 'content="golaykit report' in text[:1000]:
            raise GolaykitError(_FOR_PEOPLE)
        from golaykit_plugins.readers._markup import html, page

        with _shared.reporting_damage("HTML"):
            html.write_html(found := page.Page(), text)
        return found.parts(file, "HTML")


class Latex:
    """LaTeX: its formulas, matrices and tables."""

    order = _ORDER

    def read(self, file: golaykit.InputFile) -> Parts | None:
        text = _text_of(file, ".tex .latex", r"\\begin\{|(?m:^\$.*\$)")
        if file.text and file.text.startswith("% golaykit LaTeX"):
            raise GolaykitError(_FOR_PEOPLE)
        if text is None or not re.search(r"\\[A-Za-z{]|\$|\{[-+]\}", text):
            return None
        from golaykit_plugins.readers._markup import latex, page

        with _shared.reporting_damage("LaTeX"):
            latex.write_latex(found := page.Page(), text, square=file.square)
        return found.parts(file, "LaTeX")


class Notebook:
    """Jupyter notebooks. The code cells are read as one program, and nothing is run."""

    # Before `json`.
    order = 38

    def read(self, file: golaykit.InputFile) -> Parts | None:
        if file.path.suffix.lower() != ".ipynb" or file.text is None:
            return None
        import json

        from golaykit_plugins.readers._markup import notebook, page

        # With lines left out, it might be no JSON.
        text = golaykit.InputFile(file.path, file.data).text or ""
        with _shared.reporting_damage("notebook"):
            notebook.write_notebook(found := page.Page(), json.loads(text), text, file)
        return found.parts(file, "the notebook's markup")


class Yaml:
    """YAML: nested lists of numbers or of signs, under any keys."""

    order = _ORDER

    def read(self, file: golaykit.InputFile) -> Parts | None:
        text = _text_of(file, ".yaml .yml")
        if text is None:
            return None
        from golaykit_plugins.readers._markup import trees
        from golaykit_plugins.readers._tree import tree_parts

        try:
            document = trees.yaml_tree(text)
        except trees.InvalidYamlError:
            # Without list marks, its rows can be read as plain text.
            if re.search(r"(?m)^\s*- ", text):
                raise
            return None
        return None if isinstance(document, str) else tree_parts(document, file)


class Xml:
    """XML: numbers or signs in the texts or the attributes of any elements."""

    order = _ORDER

    def read(self, file: golaykit.InputFile) -> Parts | None:
        text = _text_of(file, ".xml", r"^\s*<\?xml\b")
        if text is None or "<" not in text:
            return None
        if "<!ENTITY" in text:
            raise GolaykitError("XML that defines entities is not read")
        from golaykit_plugins.readers._markup import trees
        from golaykit_plugins.readers._tree import tree_parts

        return tree_parts(trees.xml_tree(re.sub(r"^\s*<\?xml[^>]*>", "", text)), file)
