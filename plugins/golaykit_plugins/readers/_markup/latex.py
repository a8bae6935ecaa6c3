"""LaTeX's mathematics and tables, through pylatexenc. A macro that is not listed stays text."""

from __future__ import annotations

import re
from bisect import bisect_right
from typing import Any

from pylatexenc import latexwalker as walker
from pylatexenc.macrospec import EnvironmentSpec, MacroSpec

from golaykit import Skipped
from golaykit_plugins.readers._markup.page import RULE, Page

_STYLES = re.compile(
    r"(?:math|text)(?:bf|rm|it|tt|sf|cal|bb|normal)?|bm|boldsymbol|emph|vec|mbox|ensuremath|num"
    r"|operatorname|(?:sub)*section|paragraph|caption|textcolor|multicolumn|multirow|boxed"
)
"""These show their last argument as it is."""
_SPACES = re.compile(
    r"[ ,;:!\n]|q?quad|left|right|[bB]igg?[lr]?|nonumber|notag|displaystyle|centering|noindent"
    r"|small|footnotesize|tiny|scriptsize|bf|rm|tt|it|maketitle|endhead|[hv]?phantom|[hv]space"
    r"|label|tag|cite\w?|(?:eq)?ref|documentclass|usepackage|(?:re)?newcommand|setlength"
    r"|rowcolor|cellcolor|color"
)
"""These show nothing, or only space."""
_RULES = re.compile(r"[hc]line|(?:top|c?mid|bottom)rule|hdashline")
_SIGNS = {"{": "{", "}": "}", "lbrace": "{", "rbrace": "}", "lbrack": "[", "rbrack": "]"}
_SIGNS |= {"langle": "(", "rangle": ")", "imath": "i", "jmath": "j", "textminus": "-", "_": "_"}
_SIGNS |= {"pi": "pi", "cdot": "*", "top": "T", "intercal": "T", "coloneqq": "=", "triangleq": "="}
_SIGNS |= dict.fromkeys(("dots", "ldots", "cdots", "vdots", "ddots"), " ... ")
_ARGUMENTS = {"multicolumn": "{{{", "multirow": "{{{", "caption": "[{", "cline": "{", "tag": "*{"}
_ARGUMENTS |= dict.fromkeys(("phantom", "hphantom", "vphantom", "cmidrule", "bm", "num"), "{")
_ARGUMENTS |= dict.fromkeys(("boldsymbol", "operatorname", "rowcolor", "cellcolor", "boxed"), "{")
_TABLES = {"tabular": "[{", "array": "[{", "longtable": "[{", "tabularx": "{{", "tabular*": "{{"}


def write_latex(page: Page, text: str, *, square: bool = False) -> None:
    """Add the lines of a document."""
    context = walker.get_default_latex_context_db()
    context.add_context_category(
        "tables",
        macros=[MacroSpec(name, arguments) for name, arguments in _ARGUMENTS.items()],
        environments=[EnvironmentSpec(name, arguments) for name, arguments in _TABLES.items()],
        prepend=True,
    )
    nodes, _, _ = walker.LatexWalker(text, context, tolerant_parsing=True).get_latex_nodes()
    start, writer = len(page.lines), _Writer(page, text, square)
    writer.nodes(nodes)
    page.end_line()
    for index, line in enumerate(page.lines[start:], start):
        shown = re.sub(r"(?<=[\])])\s*\^\(?T\)?", ".'", line.text)
        # A number before a matrix multiplies it.
        shown = re.sub(r"(?<=[)0-9]) ?(?=\[[^\]]*&)", "*", shown) if "=" in shown else shown
        if writer.has_bars and re.fullmatch(r"(?:\w+ ?=)?[-1 ,.()\[\]]+", shown):
            shown = re.sub("(?<=[ (\\[=])1{2,}|^1{2,}", lambda ones: " ".join(ones[0]), shown)
        page.lines[index] = line._replace(text=shown)


def plain(mathematics: str) -> str:
    """The text of a formula."""
    write_latex(page := Page(), mathematics)
    return "\n".join(line.text for line in page.lines)


class _Writer:
    def __init__(self, page: Page, text: str, square: bool) -> None:
        self._page, self._text, self._square = page, text, square
        self._starts = [match.end() for match in re.finditer("\n", text)]
        # What parts the cells and the rows here. In running text, a line break ends a row.
        self._cell, self._row = " & ", "\n"
        self.has_bars = False

    def _number(self, position: int) -> int:
        return bisect_right(self._starts, position) + 1

    def _write(self, text: str, node: Any) -> None:
        self._page.write(text, self._number(node.pos))

    def nodes(self, nodes: list[Any]) -> None:
        for node in filter(None, nodes):
            if isinstance(node, walker.LatexCharsNode):
                self._characters(node)
            elif isinstance(node, walker.LatexCommentNode):
                number = self._number(node.pos)
                self._page.skipped.append(Skipped(number, f"%{node.comment}", "a comment"))
                if self._row == "\n":
                    self._page.end_line()
            elif isinstance(node, walker.LatexGroupNode):
                is_power = self._text[node.pos - 1 : node.pos] == "^"
                self._around("(" * is_power, node.nodelist, ")" * is_power, node)
            elif isinstance(node, walker.LatexMathNode):
                self._mathematics(node)
            elif isinstance(node, walker.LatexEnvironmentNode):
                self._environment(node)
            elif isinstance(node, walker.LatexMacroNode):
                self._macro(node)
            else:
                self._write(
                    {"&": self._cell, "~": " "}.get(node.specials_chars, node.specials_chars), node
                )

    def _around(self, opening: str, nodes: list[Any], closing: str, at: Any) -> None:
        self._write(opening, at)
        self.nodes(nodes)
        self._write(closing, at)

    def _characters(self, node: Any) -> None:
        first, lines = self._number(node.pos), node.chars.split("\n")
        for offset, line in enumerate(lines):
            if offset and self._row == "\n":
                self._page.end_line()
                if offset < len(lines) - 1 and not line.strip():
                    self._page.add("", first + offset)
            self._page.write(" " * bool(offset) + line.replace("\t", " "), first + offset)

    def _inside(self, nodes: list[Any], cell: str, row: str) -> None:
        outer = self._cell, self._row
        self._cell, self._row = cell, row
        self.nodes(nodes)
        self._cell, self._row = outer

    def _mathematics(self, node: Any) -> None:
        """A formula that defines a list gets a line of its own, unless it stands in a cell."""
        is_apart = self._row == "\n" and (
            node.displaytype == "display" or "=" in node.latex_verbatim()
        )
        if is_apart:
            self._page.end_line()
        self._inside(node.nodelist, self._cell, "" if self._row == "\n" else self._row)
        if is_apart:
            self._page.end_line()

    def _environment(self, node: Any) -> None:
        name = node.environmentname
        if name in ("verbatim", "lstlisting"):
            lines = node.latex_verbatim().split("\n")[1:-1]
            self._page.add("\n".join([*lines, ""]), self._number(node.pos) + 1)
        elif name == "comment":
            self._page.skipped.append(Skipped(self._number(node.pos), "% comment", "a comment"))
        elif name.rstrip("*").endswith("matrix") and not self._square:
            # In brackets it stays a part of its formula, so that a factor before it counts.
            self._write("[", node)
            self._inside(node.nodelist, " & ", ";")
            self._write("]", node)
        else:
            is_table = name in _TABLES or name.endswith("matrix")
            is_text = not (is_table or re.match("align|eq|gather|split|multline|.*math", name))
            self._page.end_line()
            self._inside(node.nodelist, "\t" if is_table else " ", "\n" if is_text else "")
            self._page.add("", self._number(node.pos + node.len - 1))

    def _macro(self, node: Any) -> None:
        name = node.macroname
        arguments = [one for one in getattr(node.nodeargd, "argnlist", None) or () if one]
        last = arguments[-1].latex_verbatim().strip("{} ") if arguments else ""
        if name in ("\\", "cr", "item", "newline", "par", "tabularnewline"):
            self._write(self._row.strip(), node)
            self._page.end_line()
            # A row in brackets may look like the option of the line break before it.
            if arguments and not re.fullmatch(r"\*|\[.*(?:pt|[cme]m|ex|in)\]", last):
                self._around("[", arguments[-1:], "]", node)
        elif _RULES.fullmatch(name):
            if self._row != ";":
                self._page.add(RULE, self._number(node.pos))
        elif name in ("bar", "overline") and last == "1":
            self.has_bars = True
            self._write(" -1 ", node)
        elif name in ("frac", "tfrac", "dfrac") and len(arguments) == 2:
            self._around("(", arguments[:1], ")/", node)
            self._around("(", arguments[1:], ")", node)
        elif name == "sqrt" and len(arguments) == 1:
            self._around("sqrt(", arguments, ")", node)
        elif name == "verb":
            self._write(node.nodeargd.verbatim_text, node)
        elif _STYLES.fullmatch(name):
            self.nodes(arguments[-1:])
        elif _SPACES.fullmatch(name):
            self._write(" " * (name not in ("!", "left", "right", "phantom", "hphantom")), node)
        elif name in _SIGNS:
            self._write(_SIGNS[name], node)
        else:
            self._around(
                f"\\{name}" + "(" * bool(arguments), arguments, ")" if arguments else " ", node
            )
