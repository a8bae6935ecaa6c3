"""Source code as a tree of tokens and brackets, in any of the usual languages."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from golaykit import GolaykitError

_MAX_NESTING = 50
_COMMENTS = {
    "block": r"/\*(?s:.*?)(?:\*/|\Z)|\(\*\s(?s:.*?)\*\)|\"\"\"(?s:.*?)\"\"\"|'''(?s:.*?)'''",
    "matlab": r"%\{[ \t]*\n(?s:.*?)(?:\n[ \t]*%\}|\Z)|%[^\n]*",
    "slashes": r"//[^\n]*",
    "hash": r"\#[ \t]*if[ \t]+0\b(?s:.*?)\#[ \t]*e(?:lse|ndif)|\#(?!define\b|N/A)[^\n]*",
    "verilog": r"\#(?!\s*[(0-9])[^\n]*",
    "dashes": r"--[^\n]*",
    "fortran": r"![^\n]*",
}
_COMMENTS_OF = {
    "matlab": ("matlab", "hash"),
    "c": ("block", "slashes", "hash"),
    "python": ("block", "hash"),
    "verilog": ("block", "slashes", "verilog"),
    "vhdl": ("block", "dashes"),
    "fortran": ("fortran",),
    "": ("block", "matlab", "slashes", "hash"),
}
_SUFFIXES = {
    "c": ".c .h .cc .cpp .hpp .cu .ino .java .js .ts .go .rs .cs",
    "python": ".py .r",
    "verilog": ".v .sv .vh .svh",
    "vhdl": ".vhd .vhdl",
    "fortran": ".f90 .f95",
}
# `...` continues a line. Alone on a line it is where NumPy left rows out, and stays a mark.
_TOKENS = r"""
    (?P<space>\\\n|(?<=\S)[ \t]*+\.\.\.[ \t]*+(?:%[^\n]*+)?\n|[^\S\n]++)
  | (?P<comment>{comments})
  | (?P<newline>\n)
  | (?P<bits>0[xXbB][0-9a-fA-F_]++[uUlLn]{{0,3}}\b
      |(?<![\w\])}}.'])[0-9]*+'[sS]?[hHbBoO][0-9a-fA-F_]++(?!')\b
      |[0-9]*+[uUsS]?[xXbBoO]"[0-9a-fA-F_]++")
  | (?P<decimal>[0-9]*+'[sS]?[dD][0-9]{{1,18}}\b)
  | (?P<number>(?:[0-9]{{1,300}}+(?:\.(?![.*/^'])[0-9]{{0,60}}+)?|\.[0-9]{{1,60}}+)
      (?:(?:[eEdD]|\*\^)[-+]?[0-9]{{1,3}}+)?
      (?:im|[fF]?[ijJ][fF]?|_?[fiu](?:8|16|32|64)|[fFuUlL]{{1,3}})?(?![\w]))
  | (?P<string>"[^"\n]*+"|(?<![\w\])}}.'])'(?![{{(])[^'\n]*+'|(?<=\b[bru])'[^'\n]*+')
  | (?P<name>[\w$`]++(?:(?:\.|::)[A-Za-z_]\w*+)*+(?:!(?=\[))?)
  | (?P<open>'?[{{]|[\[(])
  | (?P<close>[\])}}])
  | (?P<mark>::|:=|<-|<=|=>|==|>=|[!~]=|[-+*/^|&]=|\.\.\.|\.[*/^']|\*\*|\S)
"""


class Token(NamedTuple):
    """A word, a number or a mark."""

    kind: str
    text: str
    line: int
    spaced: bool
    """Whether there is space before it."""


class Group(NamedTuple):
    """What stands between two brackets."""

    kind: str
    text: str
    """The opening bracket."""
    line: int
    spaced: bool
    nodes: list[Node]


Node: TypeAlias = Token | Group


def language_of(text: str, suffix: str) -> str:
    """The language, as far as it decides what a comment and a line break mean; else empty."""
    if suffix == ".m" and not re.search(r"\(\*\s|\{\{", text):
        return "matlab"
    if re.search(r"(?i)\b(?:constant|signal)\s+\w+\s*:[^=]", text):
        return "vhdl"
    if re.search(r"\b(?:localparam|endmodule)\b", text):
        return "verilog"
    return next((name for name, known in _SUFFIXES.items() if suffix in known.split()), "")


def parse(text: str, language: str) -> tuple[list[Node], list[Token]]:
    """The tree, and the comments. A bracket that is never closed is an error."""
    if language == "fortran":
        text = text.replace("(/", "{").replace("/)", "}").replace("&\n", "\\\n")
    comments: list[Token] = []
    stack = [Group("group", "", 1, False, [])]
    for token in _tokens(text, language):
        if token.kind == "comment":
            comments.append(token)
        elif token.kind == "open":
            group = Group("group", token.text[-1], token.line, token.spaced, [])
            stack[-1].nodes.append(group)
            stack.append(group)
            if len(stack) > _MAX_NESTING:
                raise GolaykitError(f"the nesting of brackets is above the limit of {_MAX_NESTING}")
        elif token.kind == "close" and len(stack) > 1:
            stack.pop()
        else:
            stack[-1].nodes.append(token)
    if len(stack) > 1:
        raise GolaykitError(f"the bracket of line {stack[1].line} is not closed; is it cut off?")
    return stack[0].nodes, comments


def leaves(nodes: list[Node]) -> Iterator[Token]:
    """The tokens at every depth."""
    for node in nodes:
        if isinstance(node, Group):
            yield from leaves(node.nodes)
        else:
            yield node


def spelled(nodes: list[Node]) -> str:
    """The nodes as text again, without spaces."""
    closing = {"(": ")", "[": "]", "{": "}"}
    return "".join(
        node.text + spelled(node.nodes) + closing[node.text]
        if isinstance(node, Group)
        else node.text
        for node in nodes
    )


def _tokens(text: str, language: str) -> Iterator[Token]:
    comments = "|".join(_COMMENTS[kind] for kind in _COMMENTS_OF[language])
    pattern = _TOKENS.format(comments=comments)
    line, spaced = 1, True
    for match in re.finditer(pattern, text, re.VERBOSE):
        kind, word = match.lastgroup or "mark", match[0]
        if kind != "space":
            yield Token(kind, word, line, spaced)
        spaced = kind in ("space", "comment", "newline")
        if spaced:
            line += word.count("\n")
