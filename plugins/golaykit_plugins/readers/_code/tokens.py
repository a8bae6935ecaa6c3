"""Source code as a tree of tokens and brackets, in any of the usual languages."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple, TypeAlias

from golaykit import GolaykitError
from golaykit_plugins.readers._code.languages import FORTRAN, MATLAB, VHDL, Language

_MAX_NESTING = 50
# Notes and printed output have no language, so all the usual comments count.
_ANY_COMMENT = re.compile(
    r"""("[^"\n]*+")|/\*.*?(?:\*/|\Z)|\(\*\s.*?\*\)|\"\"\".*?\"\"\"|\'\'\'.*?\'\'\'
    |%\{[ \t]*\n.*?(?:\n[ \t]*%\}|\Z)|(?:%|(?<!:)//|\#(?!define\b|N/A))[^\n]*""",
    re.VERBOSE | re.DOTALL,
)
# Pygments finds comments and strings. It cuts `1i` and `8'hA5` differently in each language, so
# the code between them is cut here.
# `...` continues a line. Alone on a line it is where NumPy left rows out, and stays a mark.
_TOKENS = re.compile(
    r"""
    (?P<space>\\\n|(?<=\S)[ \t]*+\.\.\.[ \t]*+\n|[^\S\n]++)
  | (?P<directive>(?:^|(?<=[\n ]))[\#`][ \t]*+(?:if|else|elif|elsif|endif|include|pragma)[^\n]*+)
  | (?P<newline>\n)
  | (?P<bits>0[xXbB][0-9a-fA-F_]++[uUlLn]{0,3}\b
      |(?<![\w\])}.'])[0-9]*+'[sS]?[hHbBoO][0-9a-fA-F_]++(?!')\b
      |[0-9]*+[uUsS]?[xXbBoO]"[0-9a-fA-F_]++")
  | (?P<decimal>[0-9]*+'[sS]?[dD][0-9]{1,18}\b)
  | (?P<number>(?:[0-9]{1,300}+(?:\.(?![.*/^'])[0-9]{0,60}+)?|\.[0-9]{1,60}+)
      (?:(?:[eEdD]|\*\^)[-+]?[0-9]{1,3}+)?
      (?:im|[fF]?[ijJ][fF]?|_?[fiu](?:8|16|32|64)|[fFuUlL]{1,3})?(?![\w]))
  | (?P<string>"[^"\n]*+"|(?<![\w\])}.'])'(?![{(])[^'\n]*+'|(?<=\b[bru])'[^'\n]*+')
  | (?P<name>[\w$`]++(?:(?:\.|::)[A-Za-z_]\w*+)*+(?:!(?=\[))?)
  | (?P<open>'?[{]|[\[(])
  | (?P<close>[\])}])
  | (?P<mark>::|&&|:=|<-|<=|=>|==|>=|[!~]=|[-+*/^|&]=|\.\.\.|\.[*/^']|\*\*|\S)
""",
    re.VERBOSE,
)


class Token(NamedTuple):
    """A word, a number or a mark."""

    kind: str
    text: str
    line: int
    spaced: bool
    """Whether there is space before it."""
    offset: int = 0
    """Its number among the tokens of the file."""


class Group(NamedTuple):
    """What stands between two brackets."""

    kind: str
    text: str
    """The opening bracket."""
    line: int
    spaced: bool
    offset: int
    nodes: list[Node]


Node: TypeAlias = Token | Group


def parse(text: str, language: Language) -> tuple[list[Node], list[Token]]:
    """The tree, and the comments. A bracket that is never closed is an error."""
    if language is FORTRAN:
        text = text.replace("(/", "{").replace("/)", "}").replace("&\n", "\\\n")
    comments: list[Token] = []
    stack = [Group("group", "", 1, False, 0, [])]
    for token in _tokens(text, language):
        if token.kind == "comment":
            comments.append(token)
        elif token.kind == "open":
            group = Group("group", token.text[-1], token.line, token.spaced, token.offset, [])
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


def spelled(nodes: Sequence[Node], space: str = "") -> str:
    """The nodes as text again, with `space` where they had any."""
    closing = {"(": ")", "[": "]", "{": "}"}
    return "".join(
        space * node.spaced
        + node.text
        + (spelled(node.nodes, space) + closing[node.text] if isinstance(node, Group) else "")
        for node in nodes
    )


def split_at_commas(nodes: list[Node]) -> list[list[Node]]:
    """The arguments of a call."""
    pieces: list[list[Node]] = [[]]
    for node in nodes:
        if node.text == ",":
            pieces.append([])
        elif node.text != "\n":
            pieces[-1].append(node)
    return [piece for piece in pieces if piece]


def _tokens(text: str, language: Language) -> Iterator[Token]:
    line, spaced, is_continued = 1, True, False
    for offset, (kind, word) in enumerate(_words(text, language)):
        # A comment may stand between `...` and the end of its line.
        if kind == "newline" and is_continued:
            kind = "space"
        elif kind not in ("space", "continuation"):
            yield Token(kind, word, line, spaced, offset)
        is_continued = kind == "continuation" or (is_continued and kind == "comment")
        spaced = kind in ("space", "comment", "newline")
        line += word.count("\n")


def _words(text: str, language: Language) -> Iterator[tuple[str, str]]:
    spans = _spans(text, language) if language.name else _spans_of_notes(text)
    for kind, span in spans:
        if kind != "code":
            yield kind, span.rstrip("\n")
            yield from [("newline", "\n")] * (len(span) - len(span.rstrip("\n")))
            continue
        dots = re.search(r"(?<=\S)[ \t]*\.\.\.[ \t]*\Z", span[-80:])
        code = span[: -len(dots[0])] if dots else span
        yield from ((match.lastgroup or "mark", match[0]) for match in _TOKENS.finditer(code))
        yield from [("continuation", "...")] * bool(dots)


def _spans_of_notes(text: str) -> Iterator[tuple[str, str]]:
    start = 0
    for match in _ANY_COMMENT.finditer(text):
        if not match[1]:
            yield from (("code", text[start : match.start()]), ("comment", match[0]))
            start = match.end()
    yield "code", text[start:]


def _spans(text: str, language: Language) -> Iterator[tuple[str, str]]:
    """The text as runs of code, comments and strings."""
    from pygments.lexers import get_lexer_by_name
    from pygments.token import Comment, String

    def kind_of(item: tuple[int, Any, str]) -> str:
        if item[1] in Comment.Preproc or item[1] in Comment.PreprocFile:
            return "code"
        if item[1] in Comment or item[1] in String.Doc:
            return "comment"
        # In VHDL a string may be a part of a word, as in `12x"ABC"`.
        is_string = item[1] in String and item[1] not in String.Affix and language is not VHDL
        return "string" if is_string else "code"

    if language is MATLAB:
        # Pygments takes the transpose in `c{1}'` for the start of a string.
        text = re.sub(r"(\w\{[^{}'\n]*\})'", r"\1.'", text)
        # And it does not know that words after `...` are a comment.
        text = re.sub(r"(?m)^([^'\"%\n]*\.\.\.)(?= *[A-Za-z])", r"\1%", text)
    found = get_lexer_by_name(language.name).get_tokens_unprocessed(text + "\n")
    runs = ((kind, "".join(item[2] for item in items)) for kind, items in groupby(found, kind_of))
    for kind, span in runs:
        yield "code" if kind == "string" and span[0] not in "\"'`" else kind, span
