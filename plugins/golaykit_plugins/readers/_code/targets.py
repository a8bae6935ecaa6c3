"""Statements, and the names that they assign to."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from golaykit_plugins.readers._code.tokens import Group, Node, leaves, spelled

_ASSIGNMENTS = ("=", ":=", "<-", "<=", "=>", "+=", "-=", "*=", "/=", "^=", "|=", "&=")
_OPEN_ENDS = (*_ASSIGNMENTS, "&", "*", "+", ".*")
_ATTRIBUTES = ("PROGMEM", "__attribute__")
_LABEL_WORDS = ("case", "default", "else", "otherwise", "try")


class Target(NamedTuple):
    """The left side of an assignment."""

    name: str = ""
    subscript: str = ""
    """As in `G(1,:)`: the part of the variable that is set."""
    sizes: tuple[str, ...] = ()
    """As in `int g[2][4]`: the declared sizes."""
    changes: bool = False
    """Whether the operator is one like `*=`."""
    declaration: str = ""
    """All that stands before the mark, with the type."""
    offset: int = -1
    """Of the token of the name."""


def statements(nodes: list[Node]) -> Iterator[list[Node]]:
    """Split at semicolons, commas and line ends, and before the second of `a = [..] b = [..]`."""
    current: list[Node] = []
    for index, node in enumerate(nodes):
        following = nodes[index + 1] if index + 1 < len(nodes) else None
        if node.text == "\n":
            is_open = (
                bool(current) and current[-1].text in _OPEN_ENDS and current[-1].kind == "mark"
            )
            goes_on = following is not None and following.text in (":=", "=", "&")
            if is_open or goes_on:
                continue
        is_end = node.text in (";", ",", "\n") and not isinstance(node, Group)
        # A sentence may say `a = (..) and b = (..)`.
        has_and = len(current) > 2 and current[-1].text == "and"
        after_value = len(current) > 1 and current[-1 - has_and].kind in ("group", "string", "bits")
        starts_next = (
            after_value
            and node.kind == "name"
            and following is not None
            and following.text == "="
            and any(earlier.text == "=" for earlier in current[-40:])
        )
        if (is_end or starts_next) and current:
            yield current[:-1] if has_and else current
            current = []
        if not is_end:
            current.append(node)
    if current:
        yield current


def assignment(nodes: list[Node]) -> tuple[Target, list[Node]] | None:
    """The target and the right side, if the statement gives something a name."""
    marks = [node.text if node.kind == "mark" else "" for node in nodes]
    if len(nodes) > 2 and (spelled(nodes[:2]) == "#define" or nodes[0].text == "`define"):
        start = 2 if nodes[0].text == "#" else 1
        return Target(nodes[start].text, declaration="define", offset=nodes[start].offset), nodes[
            start + 1 :
        ]
    places = [i for i, mark in enumerate(marks) if mark in _ASSIGNMENTS and i]
    is_key = ":" in marks[1:] and "?" not in marks and marks.count(":") == 1
    places = places or ([marks.index(":")] if is_key else [])
    if not places:
        return _initialized(nodes)
    earlier = places[-2] + 1 if len(places) > 1 else 0
    left, right = nodes[earlier : places[-1]], nodes[places[-1] + 1 :]
    changes = len(marks[places[-1]]) == 2 and marks[places[-1]][0] in "+-*/^|&"
    return _declared(left)._replace(changes=changes), right


def _initialized(nodes: list[Node]) -> tuple[Target, list[Node]] | None:
    """`std::vector<int> a{1, -1}` in C++."""
    if len(nodes) < 3:
        return None
    *left, last = nodes
    if last.text != "{" or not isinstance(last, Group) or left[-1].text == "(":
        return None
    is_code = any(node.text in (";", "=") for node in last.nodes) or left[0].text == "enum"
    has_numbers = any(node.kind in ("number", "bits") for node in leaves(last.nodes[:20]))
    is_declared = left[-1].text == "[" or left[-2].text == ">"
    return (_declared(left), [last]) if is_declared and has_numbers and not is_code else None


def _declared(left: list[Node]) -> Target:
    """The target, with its declaration and the place of its name."""
    ends = [i for i, node in enumerate(left) if node.text in _ATTRIBUTES and i > 1]
    left = left[: ends[0]] if ends else left
    # Only what follows a function's body belongs to this declaration.
    starts = [i + 1 for i in range(len(left) - 1) if _ends_a_block(left, i)]
    left = left[starts[-1] if starts else 0 :]
    target = _target(left)
    word = target.name.rpartition(".")[2]
    named = (n for n in left if n.kind == "name" and n.text.rpartition(".")[2] == word)
    first = next((node for node in left if node.kind == "name"), None)
    token = next(named, first if "." in target.name else None)
    return target._replace(declaration=spelled(left, " "), offset=token.offset if token else -1)


def _ends_a_block(left: list[Node], index: int) -> bool:
    node, following = left[index : index + 2]
    return node.text == "{" and node.spaced and following.kind == "name"


def _target(left: list[Node]) -> Target:
    texts = [node.text for node in left]
    if "::" in texts:
        # Fortran declares `integer :: a(16)`.
        return Target(texts[min(texts.index("::") + 1, len(texts) - 1)])
    if ":" in texts[1:]:
        # `constant GA : bits` and `ga: list[int]` have the name first; `case 1: a` has it last.
        colon = texts.index(":", 1)
        if left[colon - 1].kind == "name" and not set(texts[:colon]) & set(_LABEL_WORDS):
            return Target(texts[colon - 1])
        left = left[colon + 1 :]
    end = len(left)
    while end and isinstance(left[end - 1], Group):
        end -= 1
    groups = [node for node in left[end:] if isinstance(node, Group)]
    if not end:
        return Target()
    if end > 2 and left[end - 2].text == "[" and left[0].text == "var":
        # Go declares `var a [16]int`.
        return Target(left[1].text)
    name = left[end - 1].text.strip("\"'").removeprefix("self.").lstrip(".")
    is_declared = end > 1 and left[end - 2].text not in (
        "assign",
        "begin",
        "then",
        ".",
        *_LABEL_WORDS,
    )
    is_declared = is_declared and left[end - 2].text != "(" and all(g.text == "[" for g in groups)
    if is_declared and groups:
        return Target(name, sizes=tuple(spelled(group.nodes) for group in groups))
    if end > 1 and left[end - 2].text == ".":
        return Target(spelled(left))
    if end == 2 and left[0].kind == "name" and left[1].kind == "number":
        name = f"{left[0].text} {name}"
    return Target(name, spelled(list(groups)))
